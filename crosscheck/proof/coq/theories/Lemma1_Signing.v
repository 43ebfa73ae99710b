(** Lemma 1: a round pays its best signing. *)
From Tickets Require Export Allocations.

Section Signing.
  Context {g : instance}.

  (** There are as many pluses as minuses, so [b] cancels. *)
  Lemma b_cancels s sign r b :
    balanced sign -> (r < k)%nat ->
    signed_round s sign r = sum n (fun i => sign i r * (played s i r - b)).
  Proof.
    intros [_ zero] Hr.
    rewrite (sum_ext n _ (fun i => sign i r * played s i r - b * sign i r)) by (intros; lia).
    rewrite sum_sub, sum_scale, zero; unfold signed_round; lia.
  Qed.

  (** Every payment is at least every balanced signed sum. *)
  Lemma signed_le_payment s sign r b :
    balanced sign -> (r < k)%nat -> signed_round s sign r <= payment s r b.
  Proof.
    intros Hsign Hr; rewrite (b_cancels s sign r b) by trivial.
    apply sum_le; intros i Hi; destruct (proj1 Hsign i r Hi Hr) as [-> | ->]; lia.
  Qed.

  Lemma signed_le_total s sign total : balanced sign -> wins s total -> signed_total s sign <= total.
  Proof.
    intros Hsign (prize & H & ->); apply sum_le; intros r Hr.
    destruct (H r Hr) as [[b <-] _]; now apply signed_le_payment.
  Qed.

  (** With pluses at or above [b] and minuses at or below it, the two are equal. *)
  Lemma payment_between s sign r b :
    balanced sign -> (r < k)%nat ->
    (forall i, (i < n)%nat -> 0 <= sign i r * (played s i r - b)) ->
    payment s r b = signed_round s sign r.
  Proof.
    intros Hsign Hr H; rewrite (b_cancels s sign r b) by trivial.
    apply sum_ext; intros i Hi; specialize (H i Hi).
    destruct (proj1 Hsign i r Hi Hr) as [E | E]; rewrite E in *; lia.
  Qed.

  Lemma wins_unique s total total' : wins s total -> wins s total' -> total = total'.
  Proof.
    intros (p & H & ->) (p' & H' & ->); apply sum_ext; intros r Hr.
    destruct (H r Hr) as [[b E] low], (H' r Hr) as [[b' E'] low'].
    specialize (low b'); specialize (low' b); lia.
  Qed.

  Hypothesis Hvalid : valid.

  Lemma some_plus sign r : balanced sign -> (r < k)%nat -> exists i, (i < n)%nat /\ sign i r = 1.
  Proof.
    intros [signs zero] Hr; destruct Hvalid as (_ & ? & _).
    destruct (sum_lt_somewhere n (fun _ => -1) (fun i => sign i r)) as (i & Hi & ?).
    - rewrite zero, sum_const; lia.
    - exists i; specialize (signs i r Hi Hr); lia.
  Qed.

  (** The prizes are the upper halves minus the lower halves. The least plus serves as [b]. *)
  Lemma prize_of_halves s sign r :
    upper_halves s sign -> (r < k)%nat -> is_prize s r (signed_round s sign r).
  Proof.
    intros [Hsign ordered] Hr; split; [| intros; now apply signed_le_payment].
    destruct (least n (fun i => (i < n)%nat /\ sign i r = 1) (fun i => played s i r))
      as [none | (low & [Hlow plus] & lowest)]; try (intros; lia).
    { destruct (some_plus sign r Hsign Hr) as [i Hi]; now destruct (none i). }
    exists (played s low r); apply payment_between; trivial.
    intros i Hi; specialize (lowest i); specialize (ordered low i r).
    destruct (proj1 Hsign i r Hi Hr) as [E | E]; rewrite E in *; lia.
  Qed.

  Theorem lemma1 s sign : upper_halves s sign -> wins s (signed_total s sign).
  Proof. intros halves; exists (signed_round s sign); auto using prize_of_halves. Qed.

  (** Such signs exist: plus above the median, and for as many of its equals as are missing. *)
  Definition median_signs (s : allocation) (i r : nat) : Z :=
    let above i := one (median s r <? played s i r) in
    let equal i := one (median s r =? played s i r) in
    2 * (above i + share equal (Z.of_nat (Nat.div2 n) - sum n above) i) - 1.

  Lemma median_between s i r : 0 <= median_signs s i r * (played s i r - median s r).
  Proof. unfold median_signs, share; generalize (sum n), (sum i); intros; cases; nia. Qed.

  Lemma half_of_n : (n = 2 * Nat.div2 n /\ 1 <= Nat.div2 n)%nat.
  Proof. destruct Hvalid as ([h E] & ? & _); rewrite E in *; rewrite Nat.div2_double; lia. Qed.

  Lemma median_signs_balanced s : balanced (median_signs s).
  Proof.
    split; [intros i r _ _; unfold median_signs, share; generalize (sum n), (sum i); intros; cases |].
    intros r _; pose proof half_of_n.
    pose proof (hth_largest_splits (Nat.div2 n) (listed n (fun i => played s i r))) as splits.
    fold (median s r) in splits; cbn zeta in splits; rewrite listed_length, !add_up_listed in splits.
    rewrite (sum_ext n (fun i => one (median s r <=? played s i r))
               (fun i => one (median s r <? played s i r) + one (median s r =? played s i r))),
      sum_add in splits by (intros; cases).
    unfold median_signs; rewrite sum_sub, sum_scale, sum_add, sum_share, sum_const;
      [lia | lia | intros; cases].
  Qed.

  Lemma median_signs_upper s : upper_halves s (median_signs s).
  Proof.
    split; [apply median_signs_balanced |]; intros i i' r _ _ _ plus minus.
    pose proof (median_between s i r) as H; pose proof (median_between s i' r) as H'.
    rewrite plus in H; rewrite minus in H'; lia.
  Qed.

  Theorem referee_wins s : wins s (referee s).
  Proof.
    replace (referee s) with (signed_total s (median_signs s)) by
      (apply sum_ext; intros; symmetry; auto using payment_between, median_signs_balanced, median_between).
    apply lemma1, median_signs_upper.
  Qed.
End Signing.
