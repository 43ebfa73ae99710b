(** Counting, sorting and building tables. Nothing here is about the game. *)
From Tickets Require Export Statement.

(** [one b] counts a true condition. *)
Definition one (b : bool) : Z := if b then 1 else 0.

(** Hand [wanted] out from the left, with no more than [room i] for each. *)
Definition share (room : nat -> Z) (wanted : Z) (i : nat) : Z :=
  Z.min (room i) (Z.max 0 (wanted - sum i room)).

Fixpoint insert (a : Z) (l : list Z) : list Z :=
  match l with [] => [a] | b :: rest => if b <=? a then a :: l else b :: insert a rest end.
Definition descending (l : list Z) : list Z := fold_right insert [] l.

Definition listed (c : nat) (f : nat -> Z) : list Z := map f (seq 0 c).
Fixpoint add_up (f : Z -> Z) (l : list Z) : Z :=
  match l with [] => 0 | a :: rest => f a + add_up f rest end.

(** The [h]-th largest, counting from 1, and the sum of the [h] largest. *)
Definition hth_largest (h : nat) (l : list Z) : Z := nth (h - 1) (descending l) 0.
Definition sum_of_largest (h : nat) (l : list Z) : Z := add_up (fun a => a) (firstn h (descending l)).

Notation allocation := (list (list Z)) (only parsing).

Definition table (height width : nat) (f : nat -> nat -> Z) : list (list Z) :=
  map (fun i => listed width (f i)) (seq 0 height).
