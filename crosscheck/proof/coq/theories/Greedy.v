(** The greedy's rounds really pay what it claims. *)
From Tickets Require Export Lemma4_Dealing Lemma5_Bound.

Section Greedy.
  Context {g : instance}.
  Hypotheses (Hvalid : valid) (Hsorted : sorted_rows).

  (** The second half of lemma 5's proof: at the threshold, each colour plays its farthest. *)
  Lemma cut_plays_farthest t pluses :
    are_counts pluses -> cut_at t pluses -> plays_farthest (deal pluses) (dealt_sign pluses) t.
  Proof.
    intros Hcounts cut i r Hi Hr.
    pose proof (sizes Hvalid) as Hk; pose proof (proj1 Hcounts i Hi) as Hp.
    destruct (slot_range pluses Hvalid i r) as [Hq _].
    assert (between : forall j, unused (deal pluses) i j -> (k - pluses i <= j < m - pluses i)%nat).
    { intros j [Hj E]; unfold deal in E; rewrite table_entry in E by trivial; revert E.
      pose proof (round_range pluses Hvalid i j); pose proof (round_range pluses Hvalid i (j - (m - k))).
      unfold dealt_round; cases. }
    unfold played; rewrite (proj2 (deal_legal pluses Hvalid Hcounts)) by trivial.
    unfold dealt_ticket, dealt_sign, distance; set (q := slot_of pluses i r) in *; clearbody q.
    destruct (Nat.ltb_spec q (k - pluses i)).
    - (* A minus: look at the colour's next gain. *)
      destruct (cut i (pluses i) Hi ltac:(lia)) as [_ next]; specialize (next ltac:(lia)).
      pose proof (Hsorted i q (k - 1 - pluses i)%nat Hi ltac:(lia)).
      pose proof (Hsorted i q (m - 1 - pluses i)%nat Hi ltac:(lia)).
      unfold gain in next; split; [lia |]; intros j Hj%between.
      pose proof (Hsorted i q j Hi ltac:(lia)).
      pose proof (Hsorted i j (m - 1 - pluses i)%nat Hi ltac:(lia)); lia.
    - (* A plus: look at its last gain. *)
      set (p := (pluses i - 1)%nat).
      destruct (cut i p Hi ltac:(lia)) as [last _]; specialize (last ltac:(lia)).
      pose proof (Hsorted i (k - 1 - p)%nat (m - k + q)%nat Hi ltac:(lia)).
      pose proof (Hsorted i (m - 1 - p)%nat (m - k + q)%nat Hi ltac:(lia)).
      unfold gain in last; split; [lia |]; intros j Hj%between.
      pose proof (Hsorted i j (m - k + q)%nat Hi ltac:(lia)).
      pose proof (Hsorted i (k - 1 - p)%nat j Hi ltac:(lia)); lia.
  Qed.

  Theorem greedy_is_certified :
    optimal (chosen (greedy g)) (claimed (greedy g)) /\
    twice_bound (certificate (greedy g)) = 2 * claimed (greedy g).
  Proof.
    unfold greedy; cbn [chosen claimed certificate].
    set (pluses i := nth i (map (pluses_at threshold) (seq 0 n)) O).
    assert (same : forall i, (i < n)%nat -> pluses i = pluses_at threshold i)
      by (intros; now apply nth_map_seq).
    assert (Hcounts : are_counts pluses).
    { destruct (pluses_are_counts Hvalid) as [small all]; split; [| rewrite <- all; apply sum_ext];
        intros; rewrite same; auto. }
    destruct (lemma4 pluses Hvalid Hcounts) as (Hs & Hsign & total).
    change (sum n _) with (sum n (fun i => adds i (pluses i))); rewrite <- total.
    apply lemma5_tight; trivial; apply cut_plays_farthest; trivial.
    intros i p Hi Hp; rewrite same by trivial; now apply pluses_cut.
  Qed.
End Greedy.
