(** The checker accepts only optimal answers. *)
From Coq Require Import Bool.
From Tickets Require Export Lemma5_Bound.

Lemma every_spec c test : every c test = true -> forall i, (i < c)%nat -> test i = true.
Proof. intros H i Hi; apply (proj1 (forallb_forall _ _) H), in_seq; lia. Qed.

Lemma is_shaped_spec t height width : is_shaped t height width = true -> has_shape t height width.
Proof.
  intros [H rows]%andb_prop; split; intros; apply Nat.eqb_eq; trivial.
  now apply (every_spec _ _ rows).
Qed.

Section Checker.
  Context {g : instance}.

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
