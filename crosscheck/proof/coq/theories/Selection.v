(** The largest few of a list: the last one of them, and their sum. *)
From Coq Require Import Sorted Permutation.
From Tickets Require Export Sums.

(** By how much [a] passes [c]. *)
Definition excess (c a : Z) : Z := Z.max 0 (a - c).

Lemma insert_permutes a l : Permutation (a :: l) (insert a l).
Proof. induction l; cbn; [| destruct (_ <=? _)]; eauto using Permutation. Qed.

Lemma descending_permutes l : Permutation l (descending l).
Proof. induction l; cbn; [| rewrite <- insert_permutes]; auto. Qed.

Lemma descending_sorted l : StronglySorted Z.ge (descending l).
Proof.
  apply Sorted_StronglySorted; [intros a b c; lia |].
  induction l as [| a l IH]; [constructor |]. change (Sorted Z.ge (insert a (descending l))).
  induction IH as [| b rest Hrest IH Hb]; cbn; [auto |].
  destruct (Z.leb_spec b a); repeat constructor; trivial; try lia.
  destruct Hb; cbn; [| destruct (_ <=? _)]; constructor; lia.
Qed.

Lemma add_up_descending f l : add_up f l = add_up f (descending l).
Proof. induction (descending_permutes l); cbn; lia. Qed.

Lemma add_up_app f l l' : add_up f (l ++ l') = add_up f l + add_up f l'.
Proof. induction l; cbn; lia. Qed.

Lemma add_up_listed f c a : add_up f (listed c a) = sum c (fun i => f (a i)).
Proof.
  unfold listed; induction c; [reflexivity |].
  rewrite seq_S, map_app, add_up_app, IHc; cbn; lia.
Qed.

Lemma listed_length c a : length (listed c a) = c.
Proof. unfold listed; now rewrite mapped_count, seq_count. Qed.

Lemma add_up_nonneg f l : (forall a, 0 <= f a) -> 0 <= add_up f l.
Proof. intros H; induction l; cbn; [| specialize (H a)]; lia. Qed.

(** Everything about place [p] of a sorted list, by one induction. *)
Lemma sorted_place l :
  StronglySorted Z.ge l -> forall p, (p < length l)%nat ->
  let t := nth p l 0 in
  add_up (fun a => one (t <? a)) l <= Z.of_nat p < add_up (fun a => one (t <=? a)) l /\
  add_up (fun a => a) (firstn (S p) l) = Z.of_nat (S p) * t + add_up (excess t) l.
Proof.
  induction 1 as [| a l _ IH below]; intros p Hp; cbn in Hp; [lia |].
  rewrite firstn_cons; destruct p as [| p]; cbn [nth add_up].
  - assert (add_up (fun b => one (a <? b)) l = 0 /\ add_up (excess a) l = 0) as [-> ->].
    { clear - below; induction below as [| b l Hb _ [IH IH']]; cbn [add_up]; [easy |].
      rewrite IH, IH'; unfold excess; cases. }
    assert (0 <= add_up (fun b => one (a <=? b)) l) by (apply add_up_nonneg; intros; cases).
    rewrite Z.ltb_irrefl, Z.leb_refl; unfold excess; cbn [one firstn add_up]; lia.
  - specialize (IH p ltac:(lia)); cbn zeta in IH; set (t := nth p l 0) in *.
    assert (a >= t) by (apply Forall_nth; [trivial | lia]).
    assert (one (t <? a) <= 1 /\ one (t <=? a) = 1) by cases.
    unfold excess at 1; lia.
Qed.

(** Fewer than [h] lie above the [h]-th largest, and at least [h] reach it. *)
Lemma hth_largest_splits h l :
  (1 <= h <= length l)%nat -> let t := hth_largest h l in
  add_up (fun a => one (t <? a)) l < Z.of_nat h <= add_up (fun a => one (t <=? a)) l.
Proof.
  intros Hh t; rewrite (Permutation_length (descending_permutes l)) in Hh.
  rewrite !(add_up_descending _ l).
  destruct (sorted_place _ (descending_sorted l) (h - 1)%nat) as [H _]; [lia |].
  unfold t, hth_largest; lia.
Qed.

(** The [h] largest add up to the least value, over all [c], of [h * c] and the excess over [c]. *)
Lemma sum_of_largest_le h l c :
  (h <= length l)%nat -> sum_of_largest h l <= Z.of_nat h * c + add_up (excess c) l.
Proof.
  rewrite (Permutation_length (descending_permutes l)), add_up_descending.
  unfold sum_of_largest; generalize (descending l); clear l.
  induction h; intros l Hh.
  - apply add_up_nonneg with (f := excess c); unfold excess; lia.
  - destruct l as [| a l]; cbn in Hh; [lia |]; cbn [firstn add_up].
    specialize (IHh l ltac:(lia)); unfold excess at 1; lia.
Qed.

Lemma sum_of_largest_at_the_last h l :
  (1 <= h <= length l)%nat ->
  sum_of_largest h l = Z.of_nat h * hth_largest h l + add_up (excess (hth_largest h l)) l.
Proof.
  intros Hh; rewrite (Permutation_length (descending_permutes l)) in Hh.
  destruct h as [| p]; [lia |]; unfold hth_largest; replace (S p - 1)%nat with p by lia.
  rewrite add_up_descending; apply (sorted_place _ (descending_sorted l)); lia.
Qed.

Lemma sum_of_largest_eq h l :
  (1 <= h <= length l)%nat -> exists c, sum_of_largest h l = Z.of_nat h * c + add_up (excess c) l.
Proof. intros; eexists; now apply sum_of_largest_at_the_last. Qed.
