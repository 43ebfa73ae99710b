(** The greedy and the checker, as programs. The checker uses nothing of the greedy. *)
From Coq Require Import Bool.
From Tickets Require Export Signs Counts.

Section Choosing.
  Context {g : instance}.

  (** The threshold is the least of the [nk/2] largest gains. *)
  Fixpoint gains_of (colours : nat) : list Z :=
    match colours with O => [] | S i => gains_of i ++ listed k (gain i) end.
  Definition threshold : Z := hth_largest wanted (gains_of n).

  (** A colour takes its gains above [t]. The equal ones that are missing go to the first colours. *)
  Definition above (t : Z) (i : nat) : Z := sum k (fun p => one (t <? gain i p)).
  Definition equal (t : Z) (i : nat) : Z := sum k (fun p => one (t =? gain i p)).
  Definition pluses_at (t : Z) (i : nat) : nat :=
    Z.to_nat (above t i + share (equal t) (Z.of_nat wanted - sum n (above t)) i).
End Choosing.

Section Dealing.
  Context {g : instance} (pluses : nat -> nat).

  Notation K := (Z.of_nat k).

  (** How many pluses the first [c] colours have laid round the circle. *)
  Definition laid (c : nat) : Z := sum c (fun i => Z.of_nat (pluses i)).

  (** A colour has [k] slots. Its minuses start where its pluses stop, and those complete the lap. *)
  Definition round_of (i q : nat) : Z := (laid (S i) + Z.of_nat q) mod K.
  Definition slot_of (i r : nat) : nat := Z.to_nat ((Z.of_nat r - laid (S i)) mod K).

  (** Slot [q] plays ticket [q] as a minus, or ticket [m - k + q] as a plus. *)
  Definition dealt_round (i j : nat) : Z :=
    if (j <? k - pluses i)%nat then round_of i j
    else if (j <? m - pluses i)%nat then -1
    else round_of i (j - (m - k)).
  Definition deal : allocation := table n m dealt_round.

  Definition dealt_ticket (i r : nat) : nat :=
    if (slot_of i r <? k - pluses i)%nat then slot_of i r else m - k + slot_of i r.
  Definition dealt_sign (i r : nat) : Z := if (slot_of i r <? k - pluses i)%nat then -1 else 1.
End Dealing.

Record answer := { claimed : Z; chosen : allocation; certificate : Z }.

Definition greedy (g : instance) : answer :=
  let t := threshold in
  let counts := map (pluses_at t) (seq 0 n) in (* a list, so that each is computed once *)
  let pluses i := nth i counts O in
  {| claimed := sum n (fun i => adds i (pluses i)); chosen := deal pluses; certificate := t |}.

Definition every (c : nat) (test : nat -> bool) : bool := forallb test (seq 0 c).

Definition is_shaped (t : list (list Z)) (height width : nat) : bool :=
  (length t =? height)%nat && every height (fun i => (length (nth i t []) =? width)%nat).

Section Checking.
  Context {g : instance}.

  (** The game master may as well take a median. *)
  Definition median (s : allocation) (r : nat) : Z :=
    hth_largest (Nat.div2 n) (listed n (fun i => played s i r)).

  (** The referee computes the total. *)
  Definition referee (s : allocation) : Z := sum k (fun r => payment s r (median s r)).

  Definition is_valid : bool :=
    Nat.even n && (2 <=? n)%nat && (1 <=? k)%nat && (k <=? m)%nat && is_shaped values n m.

  (** Each round has a ticket, and each used ticket is the first one in its round. *)
  Definition is_legal_row (s : allocation) (i : nat) : bool :=
    every k (fun r => (ticket s i r <? m)%nat && (entry s i (ticket s i r) =? Z.of_nat r)) &&
    every m (fun j => let r := entry s i j in
      (r =? -1) || (0 <=? r) && (r <? Z.of_nat k) && (ticket s i (Z.to_nat r) =? j)%nat).
  Definition is_legal (s : allocation) : bool := is_shaped s n m && every n (is_legal_row s).

  Definition check (s : allocation) (total t : Z) : bool :=
    is_valid && is_legal s && (referee s =? total) && (twice_bound t =? 2 * total).
End Checking.
