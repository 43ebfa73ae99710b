(** The game with the rounds forgotten: counts of pluses, their gains, and moves between them. *)
From Tickets Require Export Tables.

(** The same tickets, with another number of rounds. *)
Definition with_rounds (g : instance) (rounds : nat) : instance :=
  {| n := n; m := m; k := rounds; values := values |}.

Section Counts.
  Context {g : instance}.

  Notation counts := (nat -> nat) (only parsing).

  (** With [p] pluses, the last [p] tickets are high and the first [k - p] are low. *)
  Definition high (p j : nat) : Z := 1 - one (j <? m - p)%nat.
  Definition low (p j : nat) : Z := one (j <? k - p)%nat.

  (** The page's [f(p)], for colour [i]. *)
  Definition adds (i p : nat) : Z :=
    sum m (fun j => high p j * x i j) - sum m (fun j => low p j * x i j).

  (** [chosen] marks [count] tickets with 1, and the others with 0. *)
  Definition marks (chosen : nat -> Z) (count : nat) : Prop :=
    (forall j, chosen j = 0 \/ chosen j = 1) /\ sum m chosen = Z.of_nat count.

  Definition gain (i p : nat) : Z := x i (m - 1 - p) + x i (k - 1 - p).

  (** All rounds together have [nk/2] pluses. *)
  Definition wanted : nat := Nat.div2 n * k.
  (** Counts that can be dealt; and counts that take just the gains down to [t]. *)
  Definition are_counts (pluses : nat -> nat) : Prop :=
    (forall i, (i < n)%nat -> (pluses i <= k)%nat) /\
    sum n (fun i => Z.of_nat (pluses i)) = Z.of_nat wanted.
  Definition cut_at (t : Z) (pluses : nat -> nat) : Prop :=
    forall i p, (i < n)%nat -> (p < k)%nat ->
      ((p < pluses i)%nat -> t <= gain i p) /\ ((pluses i <= p)%nat -> gain i p <= t).

  (** The signed total, if each colour plays its extremes. *)
  Definition value (p : counts) : Z := sum n (fun i => adds i (p i)).
  Definition apart (p q : counts) : Z := sum n (fun i => Z.abs (Z.of_nat (p i) - Z.of_nat (q i))).

  Definition best_counts (q : counts) : Prop :=
    are_counts q /\ forall q', are_counts q' -> value q' <= value q.
  Definition nearest (p q : counts) : Prop :=
    best_counts q /\ forall q', best_counts q' -> apart p q <= apart p q'.

  (** A move takes one plus from the [giver] to the [taker]. *)
  Definition can_move (p : counts) (giver taker : nat) : Prop :=
    (giver < n /\ taker < n /\ giver <> taker /\ 0 < p giver /\ p taker < k)%nat.
  Definition moved (p : counts) (giver taker i : nat) : nat :=
    (if i =? giver then p i - 1 else if i =? taker then S (p i) else p i)%nat.

  (** No move from [p] leads above [most]. *)
  Definition no_move_above (p : counts) (most : Z) : Prop :=
    forall giver taker, can_move p giver taker -> value (moved p giver taker) <= most.

  (** So many best moves lead from the first counts to the last, where no move improves. *)
  Inductive best_moves : counts -> nat -> counts -> Prop :=
  | stop p : no_move_above p (value p) -> best_moves p 0 p
  | step p giver taker length last :
      can_move p giver taker -> value p < value (moved p giver taker) ->
      no_move_above p (value (moved p giver taker)) ->
      best_moves (moved p giver taker) length last -> best_moves p (S length) last.

  (** So many moves of any kind lead from the first counts to the last. *)
  Inductive moves : counts -> nat -> counts -> Prop :=
  | no_move p : moves p 0 p
  | one_move p giver taker length last :
      can_move p giver taker -> moves (moved p giver taker) length last -> moves p (S length) last.
End Counts.
