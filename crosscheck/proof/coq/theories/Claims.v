(** What the theorems say, for every n, m, k and all values. This file and those that it imports
    hold no lemma, and are built before any that does. They are all that has to be read. *)
From Tickets Require Export Programs Exchanges.

(** Lemma 1. A round's prize is its upper half minus its lower half, and no balanced signing gives
    more. *)
Definition a_round_pays_its_best_signing : Prop := forall (g : instance) s sign r,
  valid -> upper_halves s sign -> (r < k)%nat ->
  is_prize s r (signed_round s sign r) /\
  forall other, balanced other -> signed_round s other r <= signed_round s sign r.

(** Lemma 2. A colour with [p] pluses and [k - p] minuses adds at most [f(p)]. Its high and its low
    tickets, of which [f(p)] is the signed sum, are so many, and no ticket is both. *)
Definition a_colour_plays_its_extremes : Prop := forall (g : instance) i p,
  valid -> sorted_rows -> (i < n)%nat -> (p <= k)%nat ->
  (forall pluses minuses, marks pluses p -> marks minuses (k - p) ->
     sum m (fun j => pluses j * x i j) - sum m (fun j => minuses j * x i j) <= adds i p) /\
  marks (high p) p /\ marks (low p) (k - p) /\ forall j, high p j = 0 \/ low p j = 0.

(** Lemma 3. One more plus adds the gain, which never grows. [G], the value of the best counts, is
    the sum of all [f(0)] and of the [nk/2] largest gains. *)
Definition the_largest_gains_win : Prop := forall (g : instance),
  valid -> sorted_rows ->
  (forall i p, (p < k)%nat -> adds i (S p) - adds i p = gain i p) /\
  (forall i p q, (i < n)%nat -> (p <= q)%nat -> gain i q <= gain i p) /\
  exists best, best_counts best /\
    value best = sum n (fun i => adds i 0) + sum_of_largest wanted (gains_of n).

(** Lemma 4. Any counts can be dealt into balanced rounds, in which each colour has its count of
    pluses. With its extremes, the signed total is the sum of the [f(p)]. *)
Definition any_counts_can_be_dealt : Prop := forall (g : instance) pluses,
  valid -> are_counts pluses ->
  exists s sign, legal s /\ balanced sign /\ signed_total s sign = value pluses /\
    forall i, (i < n)%nat -> sum k (fun r => one (sign i r =? 1)) = Z.of_nat (pluses i).

(** The last step of lemma 5. If each colour plays its farthest tickets from [b], with balanced
    signs on their sides, then the allocation is optimal and meets the bound. *)
Definition the_farthest_tickets_are_optimal : Prop := forall (g : instance) s sign t,
  valid -> legal s -> balanced sign -> plays_farthest s sign t ->
  optimal s (signed_total s sign) /\ twice_bound t = 2 * signed_total s sign.

(** Every allocation has exactly one total, so "no allocation wins more" leaves none out. *)
Definition total_is_defined : Prop := forall (g : instance) s,
  valid -> exists! total, wins s total.

(** 1. The greedy's allocation is legal and wins what it claims, and none wins more. *)
Definition greedy_is_optimal : Prop := forall (g : instance),
  valid -> sorted_rows -> optimal (chosen (greedy g)) (claimed (greedy g)).

(** 2. For every integer [t = 2b], no legal allocation passes the bound, ... *)
Definition certificate_is_sound : Prop := forall (g : instance) s total t,
  valid -> legal s -> wins s total -> 2 * total <= twice_bound t.

(** ... the greedy's threshold meets it, ... *)
Definition certificate_is_complete : Prop := forall (g : instance),
  valid -> sorted_rows -> twice_bound (certificate (greedy g)) = 2 * claimed (greedy g).

(** ... and the checker accepts only optimal answers. *)
Definition checker_is_sound : Prop := forall (g : instance) s total t,
  check s total t = true -> optimal s total.

(** 3. Sign each round's upper half plus, which can always be done, ... *)
Definition upper_halves_exist : Prop := forall (g : instance) s,
  valid -> exists sign, upper_halves s sign.

(** ... and a legal allocation that is not optimal has a swap or a move that raises its total. *)
Definition exchange_improves : Prop := forall (g : instance) s sign total,
  valid -> legal s -> wins s total -> ~ optimal s total -> upper_halves s sign ->
  exists s' total', (swap s sign s' \/ move s sign s') /\ legal s' /\ wins s' total' /\ total < total'.

(** 4. Some signing has the game's optimum as its total. If [t = 2b] is tight, no signing passes
    that, and one reaches it exactly when each colour plays its farthest tickets from [b], with
    every sign on its side. For sorted rows, theorem 2 gives a tight [t]. *)
Definition all_the_optima : Prop := forall (g : instance) s optimum,
  valid -> optimal s optimum ->
  (exists role, is_signing role /\ signing_total role = optimum) /\
  forall t role, twice_bound t = 2 * optimum -> is_signing role ->
    signing_total role <= optimum /\
    (signing_total role = optimum <-> forall i, (i < n)%nat -> signs_farthest role t i).

(** 5. With the same tickets, each round from the second to the last adds no more than the one
    before it. [best r] is the optimum of [r] rounds. *)
Definition optimum_is_concave : Prop := forall (g : instance),
  valid -> sorted_rows ->
  exists best : nat -> Z,
    best 0%nat = 0 /\
    (forall r, (1 <= r <= m)%nat -> exists s, @optimal (with_rounds g r) s (best r)) /\
    forall r, (r + 2 <= m)%nat -> best (r + 2)%nat - best (r + 1)%nat <= best (r + 1)%nat - best r.

(** 6. Best moves end at optimal counts, after half the L1 distance to the nearest such counts. *)
Definition best_moves_take_half_the_distance : Prop := forall (g : instance) p length last q,
  valid -> sorted_rows -> are_counts p -> best_moves p length last -> nearest p q ->
  2 * Z.of_nat length = apart p q /\ value last = value q.

(** Such a run exists from any counts, and ends at nearest optimal counts. It has at most [nk/2]
    moves, and no sequence of moves reaches optimal counts sooner. *)
Definition best_moves_are_a_shortest_path : Prop := forall (g : instance) p,
  valid -> sorted_rows -> are_counts p ->
  exists length last,
    best_moves p length last /\ nearest p last /\ (length <= wanted)%nat /\
    forall length' last', moves p length' last' -> best_counts last' -> (length <= length')%nat.
