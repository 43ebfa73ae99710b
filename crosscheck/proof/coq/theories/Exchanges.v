(** Swaps and moves, as docs/proof.md defines them. Theorem 3 is about these definitions. *)
From Tickets Require Export Signs.

Definition transpose (a b j : nat) : nat := if (j =? a)%nat then b else if (j =? b)%nat then a else j.

(** The table [f], with [z] at row [i] and column [r]. *)
Definition put (f : nat -> nat -> Z) (i r : nat) (z : Z) (i' r' : nat) : Z :=
  if ((i' =? i) && (r' =? r))%nat%bool then z else f i' r'.

Section Exchanges.
  Context {g : instance}.

  (** Tickets [a] and [b] of colour [i] change places. *)
  Definition trade (s : allocation) (i a b : nat) : allocation :=
    table n m (fun i' j => entry s i' (if (i' =? i)%nat then transpose a b j else j)).

  (** Colour [i] plays ticket [j] in round [r]; or trades its tickets in two rounds. *)
  Definition play (s : allocation) (i r j : nat) : allocation := trade s i (ticket s i r) j.
  Definition cross (s : allocation) (i r r' : nat) : allocation := play s i r (ticket s i r').

  Context (s : allocation) (sign : nat -> nat -> Z).

  Definition plus (i r : nat) : Prop := (i < n)%nat /\ (r < k)%nat /\ sign i r = 1.
  Definition minus (i r : nat) : Prop := (i < n)%nat /\ (r < k)%nat /\ sign i r = -1.

  Inductive swap : allocation -> Prop :=
  | higher_plus i r j : plus i r -> unused s i j -> played s i r < x i j -> swap (play s i r j)
  | lower_minus i r j : minus i r -> unused s i j -> x i j < played s i r -> swap (play s i r j)
  | crossing i r r' : plus i r -> minus i r' -> played s i r < played s i r' -> swap (cross s i r r').

  (** To change its sign in round [r], a colour plays the same ticket or an unused one. The gain
      that it gives up or takes is the sum of the old ticket and the new. *)
  Definition free (i r j : nat) : Prop := j = ticket s i r \/ unused s i j.
  Definition worth (i r j : nat) : Z := played s i r + x i j.

  (** A colour's last gain is the least that it can give up; its next, the most that it can take. *)
  Definition last_gain (i r j : nat) : Prop :=
    plus i r /\ free i r j /\ forall r' j', plus i r' -> free i r' j' -> worth i r j <= worth i r' j'.
  Definition next_gain (i r j : nat) : Prop :=
    minus i r /\ free i r j /\ forall r' j', minus i r' -> free i r' j' -> worth i r' j' <= worth i r j.

  (** If round [short] is left a plus short, and round [over] with a plus over, then a colour with
      a minus in the first and a plus in the second trades those two tickets. *)
  Inductive dealt_again (moved : allocation) (signs : nat -> nat -> Z) (short over : nat)
    : allocation -> Prop :=
  | same_round : short = over -> dealt_again moved signs short over moved
  | two_rounds i : short <> over -> (i < n)%nat -> signs i short = -1 -> signs i over = 1 ->
      dealt_again moved signs short over (cross moved i short over).

  Inductive move : allocation -> Prop :=
  | move_a_plus giver short j taker over j' s' :
      giver <> taker -> last_gain giver short j -> next_gain taker over j' ->
      worth giver short j < worth taker over j' ->
      dealt_again (play (play s giver short j) taker over j')
                  (put (put sign giver short (-1)) taker over 1) short over s' ->
      move s'.
End Exchanges.
