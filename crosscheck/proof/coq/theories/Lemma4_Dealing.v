(** Lemma 4: any counts can be dealt. *)
From Tickets Require Export Lemma3_Gains.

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

  Hypotheses (Hvalid : valid) (Hcounts : are_counts pluses).

  Lemma sizes : (1 <= k <= m)%nat.
  Proof. apply Hvalid. Qed.

  Lemma round_range i q : 0 <= round_of i q < K.
  Proof. pose proof sizes; apply Z.mod_pos_bound; lia. Qed.

  Lemma slot_range i r : (slot_of i r < k)%nat /\ Z.of_nat (slot_of i r) = (Z.of_nat r - laid (S i)) mod K.
  Proof.
    pose proof sizes; pose proof (Z.mod_pos_bound (Z.of_nat r - laid (S i)) K); unfold slot_of; lia.
  Qed.

  (** A colour never meets a round twice. *)
  Lemma slots_are_rounds i q r :
    (q < k)%nat -> (r < k)%nat -> round_of i q = Z.of_nat r <-> q = slot_of i r.
  Proof.
    intros Hq Hr; unfold round_of; split; intros H.
    - unfold slot_of; rewrite <- H, Zminus_mod_idemp_l, Z.add_simpl_l, Z.mod_small; lia.
    - rewrite H, (proj2 (slot_range i r)), Zplus_mod_idemp_r, Zplus_minus, Z.mod_small; lia.
  Qed.

  Lemma deal_legal :
    legal deal /\ forall i r, (i < n)%nat -> (r < k)%nat -> ticket deal i r = dealt_ticket i r.
  Proof.
    pose proof sizes; apply table_legal.
    - intros i j _ _; pose proof (round_range i j); pose proof (round_range i (j - (m - k))).
      unfold dealt_round; cases.
    - intros i r Hi Hr; pose proof (proj1 Hcounts i Hi); destruct (slot_range i r) as [Hq _].
      unfold dealt_ticket; split; [cases |]; split.
      + destruct (Nat.ltb_spec (slot_of i r) (k - pluses i));
          unfold dealt_round; cases; apply slots_are_rounds; lia.
      + intros j Hj; unfold dealt_round; cases; intros E; apply slots_are_rounds in E; lia.
  Qed.

  (** After [c] steps round the circle, this counts the visits to round [r], less one. *)
  Definition visits (c : Z) (r : nat) : Z := (c - 1 - Z.of_nat r) / K.

  Lemma sign_by_visits i r :
    (i < n)%nat -> dealt_sign i r = 2 * (visits (laid (S i)) r - visits (laid i) r) - 1.
  Proof.
    intros Hi; pose proof (proj1 Hcounts i Hi); destruct (slot_range i r) as [Hq E].
    pose proof (Z.div_mod (Z.of_nat r - laid (S i)) K) as D; rewrite <- E in D.
    specialize (D ltac:(clear - Hq; lia)).
    assert (laid (S i) = laid i + Z.of_nat (pluses i)) by reflexivity.
    set (d := (Z.of_nat r - laid (S i)) / K) in *; unfold dealt_sign, visits.
    set (q := slot_of i r) in *; clearbody d q; clear E.
    rewrite <- (Z.div_unique (laid (S i) - 1 - Z.of_nat r) K (- d - 1) (K - 1 - Z.of_nat q)) by lia.
    destruct (Nat.ltb_spec q (k - pluses i)).
    - rewrite <- (Z.div_unique _ K (- d - 1) (K - 1 - Z.of_nat (q + pluses i))); lia.
    - rewrite <- (Z.div_unique _ K (- d - 2) (2 * K - 1 - Z.of_nat (q + pluses i))); lia.
  Qed.

  (** The walk has [nk/2] steps, which is exactly [n/2] laps. *)
  Lemma deal_balanced : balanced dealt_sign.
  Proof.
    split; [intros i r _ _; unfold dealt_sign; cases |]; intros r Hr.
    assert (H : forall c, (c <= n)%nat ->
              sum c (fun i => dealt_sign i r) = 2 * (visits (laid c) r - visits 0 r) - Z.of_nat c).
    { induction c; intros Hc; cbn [sum]; [change (laid 0) with 0 | rewrite IHc, sign_by_visits]; lia. }
    rewrite H by lia; unfold laid; rewrite (proj2 Hcounts); unfold visits, wanted.
    replace (Z.of_nat (Nat.div2 n * k) - 1 - Z.of_nat r)
      with (Z.of_nat (Nat.div2 n) * K + (0 - 1 - Z.of_nat r)) by lia.
    pose proof (half_of_n Hvalid); rewrite Z.div_add_l; lia.
  Qed.

  (** Each colour plays its extremes, so the signed total is the sum of lemma 2's [f]. *)
  Lemma deal_total : signed_total deal dealt_sign = sum n (fun i => adds i (pluses i)).
  Proof.
    destruct deal_legal as [Hs tickets]; pose proof sizes.
    unfold signed_total, signed_round; rewrite sum_swap; apply sum_ext; intros i Hi.
    pose proof (proj1 Hcounts i Hi).
    set (signed j := if (j <? k - pluses i)%nat then - x i j else x i j).
    transitivity (sum k (fun r => signed (ticket deal i r))).
    - apply sum_ext; intros r Hr; unfold played; rewrite tickets by trivial.
      unfold dealt_sign, dealt_ticket, signed.
      destruct (Nat.ltb_spec (slot_of i r) (k - pluses i)); cases.
    - unfold adds; rewrite sum_by_ticket, <- sum_sub by trivial; apply sum_ext; intros j Hj.
      pose proof (round_range i j); pose proof (round_range i (j - (m - k))).
      unfold deal; rewrite table_entry by trivial; unfold dealt_round, signed, high, low; cases.
  Qed.

  Theorem lemma4 :
    legal deal /\ balanced dealt_sign /\
    signed_total deal dealt_sign = sum n (fun i => adds i (pluses i)).
  Proof. exact (conj (proj1 deal_legal) (conj deal_balanced deal_total)). Qed.
End Dealing.
