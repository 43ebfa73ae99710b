(** The contest's two examples. They also show that the theorems' hypotheses can be met. *)
From Tickets Require Import Theorems.

Definition first : instance := {| n := 2; m := 3; k := 2; values := [[0; 2; 5]; [1; 1; 3]] |}.
Definition second : instance := {| n := 4; m := 2; k := 1; values := [[5; 9]; [1; 4]; [3; 6]; [2; 7]] |}.

(** Try every colour and pair of tickets. *)
Ltac is_sorted :=
  intros i j j'; cbn [n m first second]; intros;
  destruct i as [| [| [| [|]]]], j as [| [| [|]]], j' as [| [| [|]]]; try lia; cbn; lia.

Example first_wins_7 :
  @valid first /\ @sorted_rows first /\ claimed (greedy first) = 7 /\ @optimal first [[0; -1; 1]; [-1; 1; 0]] 7.
Proof.
  split; [now apply is_valid_spec |]; split; [is_sorted |]; split; [reflexivity |].
  now apply (checker_is_sound first _ _ 4).
Qed.

Example second_wins_12 :
  @valid second /\ @sorted_rows second /\ claimed (greedy second) = 12 /\
  @optimal second [[-1; 0]; [0; -1]; [0; -1]; [-1; 0]] 12.
Proof.
  split; [now apply is_valid_spec |]; split; [is_sorted |]; split; [reflexivity |].
  now apply (checker_is_sound second _ _ 9).
Qed.

(** A legal allocation need not be optimal, so theorem 3 has something to speak of. *)
Example first_can_win_2 :
  let s := [[0; 1; -1]; [0; 1; -1]] in @legal first s /\ @wins first s 2 /\ ~ @optimal first s 2.
Proof.
  destruct first_wins_7 as (Hvalid & _ & _ & Hs & Hw & _).
  split; [now apply is_legal_spec |]; split; [exact (referee_wins Hvalid _) |].
  intros (_ & _ & best); specialize (best _ _ Hs Hw); lia.
Qed.
