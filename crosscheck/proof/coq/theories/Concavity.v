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

Theorem concave_in_rounds (g : instance) r s1 s2 s3 total1 total2 total3 :
  valid -> sorted_rows -> (1 <= r)%nat -> (r + 2 <= m)%nat ->
  @optimal (with_rounds g r) s1 total1 ->
  @optimal (with_rounds g (r + 1)) s2 total2 ->
  @optimal (with_rounds g (r + 2)) s3 total3 ->
  total3 - total2 <= total2 - total1.
Proof.
  intros Hvalid Hsorted Hr Hm (legal1 & wins1 & _) (_ & _ & best) (legal3 & wins3 & _).
  assert (still : forall rounds, (1 <= rounds <= m)%nat -> @valid (with_rounds g rounds)).
  { intros rounds H; destruct Hvalid as (? & ? & _ & ?); now split; [| split; [| split]]. }
  destruct (@greedy_is_certified (with_rounds g (r + 1))) as [(legal2 & wins2 & _) tight];
    [apply still; lia | exact Hsorted |].
  set (t := certificate (greedy (with_rounds g (r + 1)))) in *.
  pose proof (best _ _ legal2 wins2); pose proof (bound_is_concave g r t Hm).
  pose proof (@lemma5 (with_rounds g r) (still r ltac:(lia)) _ _ t legal1 wins1).
  pose proof (@lemma5 (with_rounds g (r + 2)) (still (r + 2)%nat ltac:(lia)) _ _ t legal3 wins3).
  lia.
Qed.
