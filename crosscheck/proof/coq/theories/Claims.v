(** What the theorems say, for every n, m, k and all values. This file and those that it imports
    hold no lemma, and are built before any that does. They are all that has to be read. *)
From Tickets Require Export Programs Exchanges.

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

(** 4. If [t = 2b] is tight, no signing passes the optimum, and one reaches it exactly when each
    colour plays its farthest tickets from [b], with every sign on its side. *)
Definition all_the_optima : Prop := forall (g : instance) role t optimum,
  valid -> is_signing role -> twice_bound t = 2 * optimum ->
  signing_total role <= optimum /\
  (signing_total role = optimum <-> forall i, (i < n)%nat -> signs_farthest role t i).

(** 5. With the same tickets, each further round adds no more than the one before it. *)
Definition optimum_is_concave : Prop := forall (g : instance) r s1 s2 s3 total1 total2 total3,
  valid -> sorted_rows -> (1 <= r)%nat -> (r + 2 <= m)%nat ->
  @optimal (with_rounds g r) s1 total1 ->
  @optimal (with_rounds g (r + 1)) s2 total2 ->
  @optimal (with_rounds g (r + 2)) s3 total3 ->
  total3 - total2 <= total2 - total1.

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
