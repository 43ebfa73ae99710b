(** Lemma 5: one b proves it. *)
From Tickets Require Export Lemma1_Signing.

Section Bound.
  Context {g : instance}.

  Hypothesis Hvalid : valid.

  (** For any [c], the [k] tickets that a colour plays come to [k * c] and their excess, at most. *)
  Lemma colour_le_largest s i (d : nat -> Z) :
    legal s -> (i < n)%nat -> sum k (fun r => d (ticket s i r)) <= sum_of_largest k (listed m d).
  Proof.
    intros Hs Hi; destruct (sum_of_largest_eq k (listed m d)) as [c ->].
    { rewrite listed_length; apply Hvalid. }
    enough (H : sum k (fun r => d (ticket s i r) - c) <= sum m (fun j => excess c (d j)))
      by (rewrite sum_sub, sum_const in H; rewrite add_up_listed; lia).
    rewrite (sum_by_ticket s Hs i (fun j => d j - c) Hi); apply sum_le; intros; unfold excess; cases.
  Qed.

  (** If no unused ticket is farther than a played one, those are the [k] largest. *)
  Lemma largest_le_colour s i (d : nat -> Z) :
    legal s -> (i < n)%nat ->
    (forall r j, (r < k)%nat -> unused s i j -> d j <= d (ticket s i r)) ->
    sum_of_largest k (listed m d) <= sum k (fun r => d (ticket s i r)).
  Proof.
    intros Hs Hi farthest; destruct Hvalid as (_ & _ & Hk & _).
    destruct (least k (fun r => (r < k)%nat) (fun r => d (ticket s i r)))
      as [none | (r0 & Hr0 & nearest)]; try (intros; lia); [specialize (none O); lia |].
    set (c := d (ticket s i r0)) in *.
    rewrite (sum_of_largest_le k _ c), add_up_listed by (rewrite listed_length; lia).
    enough (H : sum m (fun j => excess c (d j)) = sum k (fun r => d (ticket s i r) - c))
      by (rewrite sum_sub, sum_const in H; lia).
    transitivity (sum k (fun r => excess c (d (ticket s i r)))).
    - rewrite (sum_by_ticket s Hs i (fun j => excess c (d j)) Hi); apply sum_ext; intros j Hj.
      specialize (farthest r0 j Hr0); unfold unused, excess in *; cases.
    - apply sum_ext; intros r Hr; specialize (nearest r Hr); unfold excess; lia.
  Qed.

  (** The game master's [b] is an integer. A half-integer pays the mean of its two neighbours. *)
  Lemma two_neighbours a t : Z.abs (2 * a - t) = Z.abs (a - t / 2) + Z.abs (a - (t - t / 2)).
  Proof. pose proof (Z.div_mod t 2); pose proof (Z.mod_pos_bound t 2); lia. Qed.

  (** No allocation passes the bound. Rows need not be sorted. *)
  Theorem lemma5 s total t : legal s -> wins s total -> 2 * total <= twice_bound t.
  Proof.
    intros Hs (prize & H & ->).
    transitivity (sum k (fun r => sum n (fun i => distance t i (ticket s i r)))).
    - rewrite <- sum_scale; apply sum_le; intros r Hr; destruct (H r Hr) as [_ lowest].
      unfold distance; rewrite (sum_ext n _ _ (fun i _ => two_neighbours (x i (ticket s i r)) t)), sum_add.
      pose proof (lowest (t / 2)); pose proof (lowest (t - t / 2)); unfold payment, played in *; lia.
    - rewrite sum_swap; apply sum_le; intros; now apply colour_le_largest.
  Qed.

  Lemma meeting_the_bound s total t :
    legal s -> wins s total -> twice_bound t <= 2 * total -> optimal s total.
  Proof.
    intros Hs Hw ?; split; [| split]; trivial.
    intros s' total' Hs' Hw'; pose proof (lemma5 s' total' t Hs' Hw'); lia.
  Qed.

  (** Then [b] cancels from the bound, which leaves the signed total. *)
  Theorem lemma5_tight s sign t :
    legal s -> balanced sign -> plays_farthest s sign t ->
    optimal s (signed_total s sign) /\ twice_bound t = 2 * signed_total s sign.
  Proof.
    intros Hs Hsign far.
    assert (is_distance : forall i r, (i < n)%nat -> (r < k)%nat ->
              distance t i (ticket s i r) = sign i r * (2 * played s i r - t)).
    { intros i r Hi Hr; destruct (far i r Hi Hr) as [H _]; unfold distance, played in *.
      destruct (proj1 Hsign i r Hi Hr) as [E | E]; rewrite E in *; lia. }
    assert (twice_bound t <= 2 * signed_total s sign).
    { transitivity (sum n (fun i => sum k (fun r => distance t i (ticket s i r)))).
      - apply sum_le; intros i Hi; apply largest_le_colour; trivial.
        intros r j Hr Hj; rewrite is_distance by trivial; now apply far.
      - unfold signed_total; rewrite sum_swap, <- sum_scale; apply sum_le; intros r Hr.
        rewrite (sum_ext n _ (fun i => 2 * (sign i r * played s i r) - t * sign i r))
          by (intros; rewrite is_distance; lia).
        rewrite sum_sub, !sum_scale, (proj2 Hsign); unfold signed_round; lia. }
    (* The signed total is at most the real one, which is at most the bound. *)
    pose proof (referee_wins Hvalid s) as Hw.
    pose proof (signed_le_total s sign _ Hsign Hw); pose proof (lemma5 s _ t Hs Hw).
    replace (signed_total s sign) with (referee s) by lia.
    split; [apply (meeting_the_bound s _ t); trivial |]; lia.
  Qed.
End Bound.
