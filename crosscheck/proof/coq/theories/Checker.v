(** A checker, as a program: the referee and the certificate. It knows nothing of the greedy. *)
From Coq Require Import Bool.
From Tickets Require Export Lemma5_Bound.

Definition every (c : nat) (test : nat -> bool) : bool := forallb test (seq 0 c).

Lemma every_spec c test : every c test = true -> forall i, (i < c)%nat -> test i = true.
Proof. intros H i Hi; apply (proj1 (forallb_forall _ _) H), in_seq; lia. Qed.

Definition is_shaped (t : list (list Z)) (height width : nat) : bool :=
  (length t =? height)%nat && every height (fun i => (length (nth i t []) =? width)%nat).

Lemma is_shaped_spec t height width : is_shaped t height width = true -> has_shape t height width.
Proof.
  intros [H rows]%andb_prop; split; intros; apply Nat.eqb_eq; trivial.
  now apply (every_spec _ _ rows).
Qed.

Section Checker.
  Context {g : instance}.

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

  Lemma is_valid_spec : is_valid = true -> valid.
  Proof.
    unfold is_valid; rewrite !andb_true_iff, Nat.even_spec, !Nat.leb_le.
    intros [H ?%is_shaped_spec]; unfold valid; tauto.
  Qed.

  Lemma is_legal_spec s : is_legal s = true -> legal s.
  Proof.
    intros [shape%is_shaped_spec rows]%andb_prop; split; [exact shape |]; split.
    - intros i j Hi Hj; destruct (andb_prop _ _ (every_spec _ _ rows i Hi)) as [_ tickets].
      generalize (every_spec _ _ tickets j Hj); cbn zeta; cases.
    - intros i r Hi Hr; destruct (andb_prop _ _ (every_spec _ _ rows i Hi)) as [rounds tickets].
      exists (ticket s i r); split; [generalize (every_spec _ _ rounds r Hr); cases |].
      intros j [Hj E]; generalize (every_spec _ _ tickets j Hj); cbn zeta.
      rewrite E, Nat2Z.id; cases.
  Qed.

  Theorem check_is_sound s total t : check s total t = true -> valid /\ optimal s total.
  Proof.
    unfold check; rewrite !andb_true_iff, !Z.eqb_eq.
    intros [[[Hvalid%is_valid_spec Hs%is_legal_spec] <-] meets]; split; trivial.
    apply (meeting_the_bound Hvalid s _ t Hs (referee_wins Hvalid s)); lia.
  Qed.
End Checker.
