(** Lemma 3: the largest gains win. *)
From Tickets Require Export Lemma1_Signing Lemma2_Extremes.

Section Gains.
  Context {g : instance}.

  Hypotheses (Hvalid : valid) (Hsorted : sorted_rows).

  Lemma one_more_plus i p : (p < k)%nat -> adds i (S p) = adds i p + gain i p.
  Proof.
    intros Hp; destruct Hvalid as (_ & _ & Hk & _); unfold adds, gain.
    rewrite (sum_change m (fun j => high p j * x i j) (fun j => high (S p) j * x i j) (m - 1 - p)),
      (sum_change m (fun j => low p j * x i j) (fun j => low (S p) j * x i j) (k - 1 - p));
      intros; generalize (sum m); intros; unfold high, low; cases.
  Qed.

  Lemma gains_never_grow i p q : (i < n)%nat -> (p <= q)%nat -> gain i q <= gain i p.
  Proof.
    intros; destruct Hvalid as (_ & _ & Hk & _); apply Z.add_le_mono; apply Hsorted; lia.
  Qed.

  Lemma above_and_equal t i : above t i + equal t i = sum k (fun p => one (t <=? gain i p)).
  Proof. unfold above, equal; rewrite <- sum_add; apply sum_ext; intros; cases. Qed.

  Lemma pluses_between t i :
    Z.of_nat (pluses_at t i) = above t i + share (equal t) (Z.of_nat wanted - sum n (above t)) i /\
    above t i <= Z.of_nat (pluses_at t i) <= above t i + equal t i.
  Proof.
    assert (0 <= above t i /\ 0 <= equal t i) by (split; apply sum_nonneg; intros; cases).
    unfold pluses_at, share; lia.
  Qed.

  (** Gains never grow, so those above [t] come first, and those equal to it next. *)
  Lemma pluses_cut t : cut_at t (pluses_at t).
  Proof.
    intros i p Hi Hp; destruct (pluses_between t i) as [_ between].
    rewrite above_and_equal in between; split; intros H; apply Z.nlt_ge; intros wrong.
    - enough (sum k (fun q => one (t <=? gain i q)) <= sum k (fun q => one (q <? p)%nat))
        by (rewrite sum_below in *; lia).
      apply sum_le; intros q _; pose proof (gains_never_grow i p q Hi); cases.
    - enough (sum k (fun q => one (q <? S p)%nat) <= above t i) by (rewrite sum_below in *; lia).
      apply sum_le; intros q _; pose proof (gains_never_grow i q p Hi); cases.
  Qed.

  Lemma all_gains c :
    length (gains_of c) = (c * k)%nat /\
    forall f, add_up f (gains_of c) = sum c (fun i => sum k (fun p => f (gain i p))).
  Proof.
    induction c as [| c [IH IH']]; cbn [gains_of sum]; [easy |]; split.
    - rewrite joined_count, listed_length; lia.
    - intros; now rewrite add_up_app, add_up_listed, IH'.
  Qed.

  Lemma pluses_are_counts : are_counts (pluses_at threshold).
  Proof.
    split.
    - intros i _; destruct (pluses_between threshold i) as [_ between].
      assert (H : sum k (fun p => one (threshold <=? gain i p)) <= sum k (fun _ => 1))
        by (apply sum_le; intros; cases).
      rewrite sum_const, <- above_and_equal in H; lia.
    - pose proof (half_of_n Hvalid); destruct Hvalid as (_ & _ & Hk & _), (all_gains n) as [size each].
      assert (splits : sum n (above threshold) < Z.of_nat wanted
                         <= sum n (above threshold) + sum n (equal threshold)).
      { rewrite <- sum_add, (sum_ext n _ _ (fun i _ => above_and_equal threshold i)).
        pose proof (hth_largest_splits wanted (gains_of n)) as splits; cbn zeta in splits.
        rewrite !each in splits; apply splits; rewrite size; unfold wanted; nia. }
      rewrite (sum_ext n _ _ (fun i _ => proj1 (pluses_between threshold i))), sum_add, sum_share;
        [lia | lia | intros; apply sum_nonneg; intros; cases].
  Qed.

  (** If each plus costs [t], a colour does best to stop at the cut. *)
  Lemma best_at_a_price t pluses i p :
    cut_at t pluses -> (i < n)%nat -> (p <= k)%nat -> (pluses i <= k)%nat ->
    adds i p - t * Z.of_nat p <= adds i (pluses i) - t * Z.of_nat (pluses i).
  Proof.
    intros cut Hi Hp Hk; destruct (Nat.le_ge_cases p (pluses i)) as [H | H].
    - enough (forall q, (p <= q)%nat -> (q <= pluses i)%nat ->
                adds i p - t * Z.of_nat p <= adds i q - t * Z.of_nat q) by auto.
      induction 1 as [| q ? IH]; intros; [lia |].
      rewrite one_more_plus by lia; specialize (cut i q); lia.
    - induction H as [| q ? IH]; [lia |].
      rewrite one_more_plus by lia; specialize (cut i q); lia.
  Qed.

  Theorem lemma3 others :
    are_counts others ->
    sum n (fun i => adds i (others i)) <= sum n (fun i => adds i (pluses_at threshold i)).
  Proof.
    intros [small all]; destruct pluses_are_counts as [small' all'].
    pose proof (sum_le n _ _ (fun i Hi =>
      best_at_a_price threshold _ i (others i) (pluses_cut threshold) Hi (small i Hi) (small' i Hi))) as H.
    rewrite !sum_sub, !sum_scale, all, all' in H; lia.
  Qed.

  (** Each gain that a colour holds is [t] and its excess, and the others have no excess. *)
  Lemma adds_at_a_cut t pluses i c :
    cut_at t pluses -> (i < n)%nat -> (c <= k)%nat ->
    adds i (Nat.min c (pluses i))
    = adds i 0 + t * Z.of_nat (Nat.min c (pluses i)) + sum c (fun p => excess t (gain i p)).
  Proof.
    intros cut Hi; induction c as [| c IH]; intros Hc; [cbn [Nat.min sum]; lia |].
    specialize (IH ltac:(lia)); destruct (cut i c Hi Hc) as [held left]; cbn [sum].
    unfold excess at 2; destruct (Nat.lt_ge_cases c (pluses i)).
    - rewrite Nat.min_l in * by lia; rewrite one_more_plus by lia; lia.
    - rewrite Nat.min_r in * by lia; lia.
  Qed.

  Theorem value_at_the_threshold :
    value (pluses_at threshold) = sum n (fun i => adds i 0) + sum_of_largest wanted (gains_of n).
  Proof.
    destruct pluses_are_counts as [small all], (all_gains n) as [size each].
    pose proof (half_of_n Hvalid); pose proof Hvalid as (_ & _ & Hk & _).
    rewrite sum_of_largest_at_the_last by (rewrite size; unfold wanted; nia).
    fold threshold; rewrite each, <- all, Z.mul_comm, <- sum_scale, <- !sum_add.
    apply sum_ext; intros i Hi.
    pose proof (adds_at_a_cut threshold _ i k (pluses_cut threshold) Hi (le_n k)) as E.
    rewrite Nat.min_r in E by auto; lia.
  Qed.
End Gains.
