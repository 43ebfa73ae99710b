(** The game, as docs/problem.md gives it. The theorems are about these definitions. *)
From Coq Require Export List ZArith Lia.
Export ListNotations.
Open Scope Z_scope.

(** [sum c f] is [f 0 + ... + f (c - 1)]. *)
Fixpoint sum (c : nat) (f : nat -> Z) : Z :=
  match c with O => 0 | S c' => sum c' f + f c' end.

(** Tables are lists of rows, and count from 0. *)
Definition entry (t : list (list Z)) (i j : nat) : Z := nth j (nth i t []) 0.
Definition has_shape (t : list (list Z)) (height width : nat) : Prop :=
  length t = height /\ forall i, (i < height)%nat -> length (nth i t []) = width.

(** The first place in a row that holds [r]. *)
Fixpoint place (r : Z) (row : list Z) : nat :=
  match row with [] => O | a :: rest => if a =? r then O else S (place r rest) end.

(** [n] colours of [m] tickets, and [k] rounds. As a class, the instance can go unsaid. *)
Class instance := { n : nat; m : nat; k : nat; values : list (list Z) }.

Section Game.
  Context {g : instance}.

  (** Ticket [j] of colour [i] shows [x i j]. Any integers will do. *)
  Definition x (i j : nat) : Z := entry values i j.

  Definition valid : Prop :=
    Nat.Even n /\ (2 <= n)%nat /\ (1 <= k <= m)%nat /\ has_shape values n m.

  Definition sorted_rows : Prop :=
    forall i j j', (i < n)%nat -> (j <= j' < m)%nat -> x i j <= x i j'.

  (** An allocation gives each ticket's round, or -1. Every row holds each round once. *)
  Definition legal (s : list (list Z)) : Prop :=
    has_shape s n m /\
    (forall i j, (i < n)%nat -> (j < m)%nat -> -1 <= entry s i j < Z.of_nat k) /\
    (forall i r, (i < n)%nat -> (r < k)%nat ->
       exists! j, (j < m)%nat /\ entry s i j = Z.of_nat r).

  (** The ticket that colour [i] hands in in round [r], and what it shows. *)
  Definition ticket (s : list (list Z)) (i r : nat) : nat := place (Z.of_nat r) (nth i s []).
  Definition played (s : list (list Z)) (i r : nat) : Z := x i (ticket s i r).

  (** The game master picks the integer [b] that makes the sum of [|a - b|] least. *)
  Definition payment (s : list (list Z)) (r : nat) (b : Z) : Z :=
    sum n (fun i => Z.abs (played s i r - b)).
  Definition is_prize (s : list (list Z)) (r : nat) (prize : Z) : Prop :=
    (exists b, payment s r b = prize) /\ (forall b, prize <= payment s r b).

  (** The total is the sum of the rounds' prizes. *)
  Definition wins (s : list (list Z)) (total : Z) : Prop :=
    exists prize, (forall r, (r < k)%nat -> is_prize s r (prize r)) /\ total = sum k prize.

  (** [s] is legal and wins [total], and no legal allocation wins more. *)
  Definition optimal (s : list (list Z)) (total : Z) : Prop :=
    legal s /\ wins s total /\ forall s' total', legal s' -> wins s' total' -> total' <= total.
End Game.
