(** With the rounds forgotten, best moves reach an optimum in exactly half the L1 distance to the
    nearest optimal counts. *)
From Tickets Require Export Lemma3_Gains.

Section BestMoves.
  Context {g : instance}.
  Notation counts := (nat -> nat) (only parsing).

  Hypotheses (Hvalid : valid) (Hsorted : sorted_rows).

  Lemma sum_moved (f : nat -> nat -> Z) p a b :
    can_move p a b ->
    sum n (fun i => f i (moved p a b i)) =
    sum n (fun i => f i (p i)) + (f a (p a - 1)%nat - f a (p a)) + (f b (S (p b)) - f b (p b)).
  Proof.
    intros (Ha & Hb & Hab & _); set (half i := f i (if i =? a then p i - 1 else p i)%nat).
    rewrite (sum_change n half _ b Hb), (sum_change n (fun i => f i (p i)) half a Ha);
      intros; unfold half, moved; cases.
  Qed.

  Lemma moved_counts p a b : are_counts p -> can_move p a b -> are_counts (moved p a b).
  Proof.
    intros [small all] H; pose proof H as (? & ? & ? & ? & ?); split.
    - intros i Hi; specialize (small i Hi); unfold moved; cases; subst; lia.
    - rewrite (sum_moved (fun _ c => Z.of_nat c)); trivial; lia.
  Qed.

  Lemma value_moved p a b :
    are_counts p -> can_move p a b -> value (moved p a b) = value p + gain b (p b) - gain a (p a - 1).
  Proof.
    intros [small _] H; pose proof H as (Ha & ? & ? & ? & ?); specialize (small a Ha).
    unfold value; rewrite (sum_moved adds), one_more_plus by trivial.
    replace (adds a (p a)) with (adds a (S (p a - 1))) by (f_equal; lia).
    rewrite one_more_plus by (trivial; lia); lia.
  Qed.

  Lemma apart_sym p q : apart p q = apart q p.
  Proof. apply sum_ext; intros; lia. Qed.

  Definition change (from to other : nat) : Z :=
    Z.abs (Z.of_nat to - Z.of_nat other) - Z.abs (Z.of_nat from - Z.of_nat other).

  Lemma apart_moved p q a b :
    can_move p a b ->
    apart (moved p a b) q = apart p q + change (p a) (p a - 1) (q a) + change (p b) (S (p b)) (q b).
  Proof. apply (sum_moved (fun i c => Z.abs (Z.of_nat c - Z.of_nat (q i)))). Qed.

  (** So no sequence of moves is shorter than half the distance. *)
  Lemma one_move_at_most_two p q a b : can_move p a b -> apart p q - 2 <= apart (moved p a b) q.
  Proof. intros H; rewrite apart_moved by trivial; unfold change; lia. Qed.

  (** Counts that differ have a colour with more pluses in the second. *)
  Lemma more_somewhere p q j :
    are_counts p -> are_counts q -> (j < n)%nat -> p j <> q j -> exists i, (i < n /\ p i < q i)%nat.
  Proof.
    intros [_ all_p] [_ all_q] Hj differ.
    destruct (Nat.lt_ge_cases (p j) (q j)); [now exists j |].
    set (filled i := Z.of_nat (if i =? j then p i else q i)%nat).
    destruct (sum_lt_somewhere n (fun i => Z.of_nat (p i)) filled) as (i & Hi & more).
    - rewrite (sum_change n (fun i => Z.of_nat (q i)) filled j Hj); intros; unfold filled; cases.
    - exists i; revert more; unfold filled; cases.
  Qed.

  (** A move that loses nothing leads from best counts to best counts. *)
  Lemma stays_best q a b :
    best_counts q -> can_move q a b -> gain a (q a - 1) <= gain b (q b) -> best_counts (moved q a b).
  Proof.
    intros [Hq best] H level; split; [now apply moved_counts |].
    intros q' Hq'%best; rewrite value_moved by trivial; lia.
  Qed.

  (** If [q] has more pluses than [p] in [a], and [b]'s next gain in [p] is as good as [a]'s, then
      [q] can move a plus from [a] to [b]. The mirror image is for last gains. *)
  Lemma to_the_taker p q a b :
    best_counts q -> (a < n /\ b < n /\ p a < q a /\ q b <= p b < k)%nat ->
    gain a (p a) <= gain b (p b) -> can_move q a b /\ best_counts (moved q a b).
  Proof.
    intros Hq H level; assert (can_move q a b) by (repeat split; try intros ->; lia).
    split; [| apply stays_best]; trivial.
    pose proof (gains_never_grow Hvalid Hsorted a (p a) (q a - 1)).
    pose proof (gains_never_grow Hvalid Hsorted b (q b) (p b)); lia.
  Qed.

  Lemma from_the_giver p q a b :
    are_counts p -> best_counts q -> (a < n /\ b < n /\ 0 < p a <= q a /\ q b < p b)%nat ->
    gain a (p a - 1) <= gain b (p b - 1) -> can_move q a b /\ best_counts (moved q a b).
  Proof.
    intros [small _] Hq H level; specialize (small b).
    assert (can_move q a b) by (repeat split; try intros ->; lia).
    split; [| apply stays_best]; trivial.
    pose proof (gains_never_grow Hvalid Hsorted a (p a - 1) (q a - 1)).
    pose proof (gains_never_grow Hvalid Hsorted b (q b) (p b - 1)); lia.
  Qed.

  (** A best move takes the largest next gain of all, and gives up the least last gain. *)
  Lemma best_move_is_extreme p a b :
    are_counts p -> can_move p a b -> value p < value (moved p a b) ->
    no_move_above p (value (moved p a b)) ->
    (forall i, (i < n /\ p i < k)%nat -> gain i (p i) <= gain b (p b)) /\
    (forall i, (i < n /\ 0 < p i)%nat -> gain a (p a - 1) <= gain i (p i - 1)).
  Proof.
    intros Hp H better best; rewrite value_moved in * by trivial; pose proof H as (? & ? & ? & ? & ?).
    split; intros i Hi;
      pose proof (gains_never_grow Hvalid Hsorted i (p i - 1) (p i)).
    - destruct (Nat.eq_dec i a) as [-> | ?]; [lia |].
      assert (other : can_move p a i) by (unfold can_move; lia).
      specialize (best _ _ other); rewrite value_moved in best by trivial; lia.
    - destruct (Nat.eq_dec i b) as [-> | ?]; [lia |].
      assert (other : can_move p i b) by (unfold can_move; lia).
      specialize (best _ _ other); rewrite value_moved in best by trivial; lia.
  Qed.

  Lemma apart_from_moved p q a b :
    can_move q a b ->
    apart p (moved q a b) = apart p q + change (q a) (q a - 1) (p a) + change (q b) (S (q b)) (p b).
  Proof. rewrite !(apart_sym p); apply apart_moved. Qed.

  (** Counts that are not the same everywhere differ in some colour. *)
  Lemma differ_or_same (p q : counts) :
    (exists j, (j < n)%nat /\ p j <> q j) \/ (apart p q = 0 /\ value p = value q).
  Proof.
    destruct (least n (fun j => (j < n)%nat /\ p j <> q j) (fun _ => 0)) as [same | (j & Hj & _)];
      try (intros; lia); [right | left; eauto].
    split; [unfold apart; rewrite (sum_ext n _ (fun _ => 0)), sum_const; [lia |] | apply sum_ext];
      intros i Hi; specialize (same i); [| f_equal]; lia.
  Qed.

  (** Some nearest optimum has more pluses in the taker, and fewer in the giver. *)
  Lemma some_nearest_lies_ahead p q a b :
    are_counts p -> nearest p q -> can_move p a b -> value p < value (moved p a b) ->
    no_move_above p (value (moved p a b)) ->
    exists q', best_counts q' /\ apart p q' = apart p q /\ (q' a < p a /\ p b < q' b)%nat.
  Proof.
    intros Hp [Hq near] H better best; pose proof H as (? & ? & ? & ? & ?).
    destruct (best_move_is_extreme p a b Hp H better best) as [largest smallest].
    assert (exists q1, best_counts q1 /\ apart p q1 = apart p q /\ (p b < q1 b)%nat)
      as (q1 & Hq1 & as_near & ahead).
    { destruct (Nat.lt_ge_cases (p b) (q b)); [now exists q |].
      destruct (differ_or_same p q) as [(j & Hj & differ) | [_ same]].
      2: { pose proof (proj2 Hq _ (moved_counts p a b Hp H)); lia. }
      destruct (more_somewhere p q j Hp (proj1 Hq) Hj differ) as (i & Hi & more).
      pose proof (proj1 (proj1 Hq) i Hi).
      destruct (to_the_taker p q i b Hq) as [can Hq1]; [lia | apply largest; lia |].
      exists (moved q i b); split; trivial. specialize (near _ Hq1); revert near.
      rewrite apart_from_moved by trivial; destruct can as (_ & _ & ? & _); unfold change, moved; cases. }
    destruct (Nat.lt_ge_cases (q1 a) (p a)); [now exists q1 |].
    destruct (more_somewhere q1 p b (proj1 Hq1) Hp) as (i & Hi & fewer); try lia.
    destruct (from_the_giver p q1 a i Hp Hq1) as [can Hq2]; [lia | apply smallest; lia |].
    exists (moved q1 a i); split; trivial. specialize (near _ Hq2); revert near.
    rewrite apart_from_moved by trivial; destruct can as (_ & _ & ? & _); unfold change, moved; cases.
  Qed.

  (** Where no move improves, the counts are the nearest optimum themselves. *)
  Lemma stuck_is_best p q :
    are_counts p -> nearest p q -> no_move_above p (value p) -> apart p q = 0 /\ value p = value q.
  Proof.
    intros Hp [Hq near] stuck; destruct (differ_or_same p q) as [(j & Hj & differ) | ?]; trivial.
    destruct (more_somewhere p q j Hp (proj1 Hq) Hj differ) as (b & Hb & more).
    destruct (more_somewhere q p j (proj1 Hq) Hp Hj) as (a & Ha & fewer); auto.
    pose proof (proj1 (proj1 Hq) b Hb); pose proof (proj1 Hp a Ha).
    assert (forth : can_move p a b) by (repeat split; try intros ->; lia).
    assert (back : can_move q b a) by (repeat split; try intros ->; lia).
    specialize (stuck _ _ forth); rewrite value_moved in stuck by trivial.
    pose proof (gains_never_grow Hvalid Hsorted b (p b) (q b - 1)).
    pose proof (gains_never_grow Hvalid Hsorted a (q a) (p a - 1)).
    specialize (near _ (stays_best q b a Hq back ltac:(lia))).
    rewrite apart_from_moved in near by trivial; unfold change in near; lia.
  Qed.

  Theorem best_moves_are_shortest p length last :
    best_moves p length last -> are_counts p ->
    forall q, nearest p q -> 2 * Z.of_nat length = apart p q /\ value last = value q.
  Proof.
    induction 1 as [p stuck | p a b length last can better best _ IH]; intros Hp q Hnear.
    - pose proof (stuck_is_best p q Hp Hnear stuck); lia.
    - destruct (some_nearest_lies_ahead p q a b Hp Hnear can better best) as (q' & Hq' & same & ahead).
      assert (closer : apart (moved p a b) q' = apart p q - 2)
        by (rewrite apart_moved by trivial; unfold change; lia).
      destruct Hnear as [Hq near]; destruct (IH (moved_counts p a b Hp can) q') as [? ?].
      + split; trivial; intros other Hother%near.
        pose proof (one_move_at_most_two p other a b can); lia.
      + pose proof (proj2 Hq _ (proj1 Hq')); pose proof (proj2 Hq' _ (proj1 Hq)); lia.
  Qed.

  Lemma any_moves_are_no_shorter p length last : moves p length last -> apart p last <= 2 * Z.of_nat length.
  Proof.
    induction 1 as [p | p a b length last can _ IH].
    - unfold apart; rewrite (sum_ext n _ (fun _ => 0)), sum_const; intros; lia.
    - pose proof (one_move_at_most_two p last a b can); lia.
  Qed.

  Lemma apart_at_most p q : are_counts p -> are_counts q -> 0 <= apart p q <= 2 * Z.of_nat wanted.
  Proof.
    intros [_ all_p] [_ all_q]; split; [apply sum_nonneg; intros; lia |].
    transitivity (sum n (fun i => Z.of_nat (p i) + Z.of_nat (q i))); [apply sum_le; intros; lia |].
    rewrite sum_add; lia.
  Qed.

  Lemma best_moves_are_moves p length last :
    best_moves p length last -> are_counts p -> moves p length last /\ are_counts last.
  Proof.
    induction 1 as [p _ | p a b length last can _ _ _ IH]; intros Hp; [split; [constructor | trivial] |].
    destruct (IH (moved_counts p a b Hp can)); split; [econstructor |]; eauto.
  Qed.

  Lemma greedy_counts_are_best : best_counts (pluses_at threshold).
  Proof. split; [now apply pluses_are_counts | intros; now apply lemma3]. Qed.

  (** Each best move raises the value, which is bounded. So best moves come to an end. *)
  Lemma best_moves_end p : are_counts p -> exists length last, best_moves p length last.
  Proof.
    destruct greedy_counts_are_best as [_ bounded]; set (top := value (pluses_at threshold)) in *.
    remember (Z.to_nat (top - value p)) as room eqn:E; revert p E.
    induction room as [room IH] using lt_wf_ind; intros p E Hp.
    set (pairs := list_prod (seq 0 n) (seq 0 n)).
    assert (is_listed : forall a b, can_move p a b -> In (a, b) pairs)
      by (intros a b (? & ? & _); apply in_prod; apply in_seq; lia).
    destruct (least_in pairs (fun ab => can_move p (fst ab) (snd ab))
                       (fun ab => - value (moved p (fst ab) (snd ab)))) as [none | ([a b] & can & best)].
    - intros; unfold can_move; lia.
    - exists O, p; constructor; intros a b can; now destruct (none (a, b) (is_listed a b can)).
    - cbn [fst snd] in *.
      assert (most : no_move_above p (value (moved p a b))).
      { intros a' b' can'; specialize (best (a', b') (is_listed _ _ can') can'); cbn [fst snd] in best; lia. }
      destruct (Z_lt_le_dec (value p) (value (moved p a b))).
      + pose proof (moved_counts p a b Hp can) as Hnext; pose proof (bounded _ Hnext).
        destruct (IH (Z.to_nat (top - value (moved p a b))) ltac:(lia) _ eq_refl Hnext) as (length & last & run).
        exists (S length), last; now apply (step p a b).
      + exists O, p; constructor; intros a' b' can'%most; lia.
  Qed.

  (** Distances are whole and not negative, so there cannot always be nearer optimal counts. *)
  Lemma some_is_nearest p : are_counts p -> ~ forall q, ~ nearest p q.
  Proof.
    intros Hp none; generalize greedy_counts_are_best; generalize (pluses_at threshold); intros q.
    remember (Z.to_nat (apart p q)) as far eqn:E; revert q E.
    induction far as [far IH] using lt_wf_ind; intros q E Hq.
    apply (none q); split; trivial; intros q' Hq'.
    destruct (Z_lt_le_dec (apart p q') (apart p q)); trivial.
    pose proof (apart_at_most p q' Hp (proj1 Hq')).
    destruct (IH (Z.to_nat (apart p q')) ltac:(lia) q' eq_refl Hq').
  Qed.

  Theorem best_moves_reach_the_nearest p length last :
    are_counts p -> best_moves p length last -> nearest p last.
  Proof.
    intros Hp run; destruct (best_moves_are_moves p length last run Hp) as [path Hlast].
    pose proof (any_moves_are_no_shorter _ _ _ path).
    split; [split; trivial |]; intros q' Hq'; apply Z.nlt_ge; intros contrary;
      apply (some_is_nearest p Hp); intros q Hq;
      destruct (best_moves_are_shortest p length last run Hp q Hq); destruct Hq as [[_ best] near].
    - specialize (best q' Hq'); lia.
    - specialize (near q' Hq'); lia.
  Qed.
End BestMoves.
