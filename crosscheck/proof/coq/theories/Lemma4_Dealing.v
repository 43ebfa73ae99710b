(** Lemma 4: any counts can be dealt. *)
From Tickets Require Export Lemma3_Gains.

Section Dealing.
  Context {g : instance} (pluses : nat -> nat).
  Notation K := (Z.of_nat k).

  Hypotheses (Hvalid : valid) (Hcounts : are_counts pluses).

  Lemma sizes : (1 <= k <= m)%nat.
  Proof. apply Hvalid. Qed.

  Lemma round_range i q : 0 <= round_of pluses i q < K.
  Proof. pose proof sizes; apply Z.mod_pos_bound; lia. Qed.

  Lemma slot_range i r : (slot_of pluses i r < k)%nat /\ Z.of_nat (slot_of pluses i r) = (Z.of_nat r - laid pluses (S i)) mod K.
  Proof.
    pose proof sizes; pose proof (Z.mod_pos_bound (Z.of_nat r - laid pluses (S i)) K); unfold slot_of; lia.
  Qed.

  (** A colour never meets a round twice. *)
  Lemma slots_are_rounds i q r :
    (q < k)%nat -> (r < k)%nat -> round_of pluses i q = Z.of_nat r <-> q = slot_of pluses i r.
  Proof.
    intros Hq Hr; unfold round_of; split; intros H.
    - unfold slot_of; rewrite <- H, Zminus_mod_idemp_l, Z.add_simpl_l, Z.mod_small; lia.
    - rewrite H, (proj2 (slot_range i r)), Zplus_mod_idemp_r, Zplus_minus, Z.mod_small; lia.
  Qed.

  Lemma deal_legal :
    legal (deal pluses) /\ forall i r, (i < n)%nat -> (r < k)%nat -> ticket (deal pluses) i r = dealt_ticket pluses i r.
  Proof.
    pose proof sizes; apply table_legal.
    - intros i j _ _; pose proof (round_range i j); pose proof (round_range i (j - (m - k))).
      unfold dealt_round; cases.
    - intros i r Hi Hr; pose proof (proj1 Hcounts i Hi); destruct (slot_range i r) as [Hq _].
      unfold dealt_ticket; split; [cases |]; split.
      + destruct (Nat.ltb_spec (slot_of pluses i r) (k - pluses i));
          unfold dealt_round; cases; apply slots_are_rounds; lia.
      + intros j Hj; unfold dealt_round; cases; intros E; apply slots_are_rounds in E; lia.
  Qed.

  (** After [c] steps round the circle, this counts the visits to round [r], less one. *)
  Definition visits (c : Z) (r : nat) : Z := (c - 1 - Z.of_nat r) / K.

  Lemma sign_by_visits i r :
    (i < n)%nat -> dealt_sign pluses i r = 2 * (visits (laid pluses (S i)) r - visits (laid pluses i) r) - 1.
  Proof.
    intros Hi; pose proof (proj1 Hcounts i Hi); destruct (slot_range i r) as [Hq E].
    pose proof (Z.div_mod (Z.of_nat r - laid pluses (S i)) K) as D; rewrite <- E in D.
    specialize (D ltac:(clear - Hq; lia)).
    assert (laid pluses (S i) = laid pluses i + Z.of_nat (pluses i)) by reflexivity.
    set (d := (Z.of_nat r - laid pluses (S i)) / K) in *; unfold dealt_sign, visits.
    set (q := slot_of pluses i r) in *; clearbody d q; clear E.
    rewrite <- (Z.div_unique (laid pluses (S i) - 1 - Z.of_nat r) K (- d - 1) (K - 1 - Z.of_nat q)) by lia.
    destruct (Nat.ltb_spec q (k - pluses i)).
    - rewrite <- (Z.div_unique _ K (- d - 1) (K - 1 - Z.of_nat (q + pluses i))); lia.
    - rewrite <- (Z.div_unique _ K (- d - 2) (2 * K - 1 - Z.of_nat (q + pluses i))); lia.
  Qed.

  (** The walk has [nk/2] steps, which is exactly [n/2] laps. *)
  Lemma deal_balanced : balanced (dealt_sign pluses).
  Proof.
    split; [intros i r _ _; unfold dealt_sign; cases |]; intros r Hr.
    assert (H : forall c, (c <= n)%nat ->
              sum c (fun i => dealt_sign pluses i r) = 2 * (visits (laid pluses c) r - visits 0 r) - Z.of_nat c).
    { induction c; intros Hc; cbn [sum]; [change (laid pluses 0) with 0 | rewrite IHc, sign_by_visits]; lia. }
    rewrite H by lia; unfold laid; rewrite (proj2 Hcounts); unfold visits, wanted.
    replace (Z.of_nat (Nat.div2 n * k) - 1 - Z.of_nat r)
      with (Z.of_nat (Nat.div2 n) * K + (0 - 1 - Z.of_nat r)) by lia.
    pose proof (half_of_n Hvalid); rewrite Z.div_add_l; lia.
  Qed.

  (** Each colour plays its extremes, so the signed total is the sum of lemma 2's [f]. *)
  Lemma deal_total : signed_total (deal pluses) (dealt_sign pluses) = sum n (fun i => adds i (pluses i)).
  Proof.
    destruct deal_legal as [Hs tickets]; pose proof sizes.
    unfold signed_total, signed_round; rewrite sum_swap; apply sum_ext; intros i Hi.
    pose proof (proj1 Hcounts i Hi).
    set (signed j := if (j <? k - pluses i)%nat then - x i j else x i j).
    transitivity (sum k (fun r => signed (ticket (deal pluses) i r))).
    - apply sum_ext; intros r Hr; unfold played; rewrite tickets by trivial.
      unfold dealt_sign, dealt_ticket, signed.
      destruct (Nat.ltb_spec (slot_of pluses i r) (k - pluses i)); cases.
    - unfold adds; rewrite sum_by_ticket, <- sum_sub by trivial; apply sum_ext; intros j Hj.
      pose proof (round_range i j); pose proof (round_range i (j - (m - k))).
      unfold deal; rewrite table_entry by trivial; unfold dealt_round, signed, high, low; cases.
  Qed.

  Lemma deal_counts i :
    (i < n)%nat -> sum k (fun r => one (dealt_sign pluses i r =? 1)) = Z.of_nat (pluses i).
  Proof.
    intros Hi; destruct deal_legal as [Hs tickets]; pose proof sizes; pose proof (proj1 Hcounts i Hi).
    set (is_plus j := one (k - pluses i <=? j)%nat).
    transitivity (sum k (fun r => is_plus (ticket (deal pluses) i r))).
    - apply sum_ext; intros r Hr; rewrite tickets by trivial; unfold dealt_sign, dealt_ticket, is_plus.
      destruct (Nat.ltb_spec (slot_of pluses i r) (k - pluses i)); cases.
    - destruct (extremes_fit Hvalid (pluses i)) as [[_ <-] _]; trivial.
      rewrite sum_by_ticket by trivial; apply sum_ext; intros j Hj.
      pose proof (round_range i j); pose proof (round_range i (j - (m - k))).
      unfold deal; rewrite table_entry by trivial; unfold dealt_round, is_plus, high.
      destruct (Nat.ltb_spec j (k - pluses i)), (Nat.ltb_spec j (m - pluses i)); cases.
  Qed.

  Theorem lemma4 :
    legal (deal pluses) /\ balanced (dealt_sign pluses) /\
    signed_total (deal pluses) (dealt_sign pluses) = sum n (fun i => adds i (pluses i)).
  Proof. exact (conj (proj1 deal_legal) (conj deal_balanced deal_total)). Qed.
End Dealing.
