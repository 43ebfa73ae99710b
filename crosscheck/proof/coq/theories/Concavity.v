(** The optimum is concave in [k], because each bound is, and the least bound is the optimum. *)
From Tickets Require Export Greedy.

Lemma bound_is_concave (g : instance) r t :
  (r + 2 <= m)%nat ->
  @twice_bound (with_rounds g r) t + @twice_bound (with_rounds g (r + 2)) t
  <= 2 * @twice_bound (with_rounds g (r + 1)) t.
Proof.
  intros Hr; unfold twice_bound; rewrite <- sum_add, <- sum_scale; apply sum_le; intros i _.
  change (sum_of_largest r (listed m (distance t i)) + sum_of_largest (r + 2) (listed m (distance t i))
          <= 2 * sum_of_largest (r + 1) (listed m (distance t i))).
  set (l := listed m (distance t i)); assert (length l = m) by apply listed_length.
  destruct (sum_of_largest_eq (r + 1) l) as [c ->]; [lia |].
  pose proof (sum_of_largest_le r l c); pose proof (sum_of_largest_le (r + 2) l c); lia.
Qed.

Definition optimum_of (g : instance) (r : nat) : Z :=
  match r with O => 0 | _ => claimed (greedy (with_rounds g r)) end.

Lemma still_valid (g : instance) r : valid -> (1 <= r <= m)%nat -> @valid (with_rounds g r).
Proof. intros (? & ? & _ & ?) Hr; now split; [| split; [| split]]. Qed.

Lemma optimum_is_certified (g : instance) r :
  valid -> sorted_rows -> (1 <= r <= m)%nat ->
  let answer := greedy (with_rounds g r) in
  @optimal (with_rounds g r) (chosen answer) (optimum_of g r) /\
  @twice_bound (with_rounds g r) (certificate answer) = 2 * optimum_of g r.
Proof.
  intros Hvalid Hsorted Hr; destruct r; [lia |].
  apply greedy_is_certified; [now apply still_valid | exact Hsorted].
Qed.

Lemma optimum_below_the_bound (g : instance) r t :
  valid -> sorted_rows -> (r <= m)%nat -> 2 * optimum_of g r <= @twice_bound (with_rounds g r) t.
Proof.
  intros Hvalid Hsorted Hr; destruct r as [| r]; [now apply sum_nonneg |].
  destruct (optimum_is_certified g (S r) Hvalid Hsorted) as [(Hs & Hw & _) _]; [lia |].
  exact (@lemma5 (with_rounds g (S r)) (still_valid g (S r) Hvalid ltac:(lia)) _ _ t Hs Hw).
Qed.

Theorem concave_in_rounds (g : instance) :
  valid -> sorted_rows -> forall r, (r + 2 <= m)%nat ->
  optimum_of g (r + 2) - optimum_of g (r + 1) <= optimum_of g (r + 1) - optimum_of g r.
Proof.
  intros Hvalid Hsorted r Hm.
  destruct (optimum_is_certified g (r + 1) Hvalid Hsorted) as [_ tight]; [lia |].
  set (t := certificate (greedy (with_rounds g (r + 1)))) in *.
  pose proof (bound_is_concave g r t Hm).
  pose proof (optimum_below_the_bound g r t Hvalid Hsorted ltac:(lia)).
  pose proof (optimum_below_the_bound g (r + 2) t Hvalid Hsorted Hm); lia.
Qed.
