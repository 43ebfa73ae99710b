(** All the optima: which signings have the optimum as their signed total. *)
From Tickets Require Export Lemma5_Bound.

(** If no term is larger and the sums are equal, then so are all terms. *)
Lemma sum_tight c f h :
  (forall i, (i < c)%nat -> f i <= h i) -> sum c h <= sum c f -> forall i, (i < c)%nat -> f i = h i.
Proof.
  induction c; cbn [sum]; intros H same i Hi; [lia |].
  assert (sum c f <= sum c h) by (apply sum_le; auto). pose proof (H c).
  destruct (Nat.eq_dec i c) as [-> | ?]; [lia | apply IHc; auto; lia].
Qed.

Section Optima.
  Context {g : instance}.

  Context (role : nat -> nat -> Z) (t : Z) (Hvalid : valid) (Hrole : is_signing role).

  Let earned (i : nat) : Z := sum m (fun j => role i j * (2 * x i j - t)).
  Let largest (i : nat) : Z := sum_of_largest k (listed m (distance t i)).
  Let beyond (c : Z) (i j : nat) : Z := role i j * (2 * x i j - t) - c * Z.abs (role i j).

  Lemma sum_beyond c i : (i < n)%nat -> sum m (beyond c i) = earned i - c * Z.of_nat k.
  Proof. intros; unfold beyond; rewrite sum_sub, sum_scale, (proj1 (proj2 Hrole)); trivial. Qed.

  Lemma beyond_le c i j : (i < n)%nat -> (j < m)%nat -> beyond c i j <= excess c (distance t i j).
  Proof.
    intros Hi Hj; unfold beyond, excess, distance.
    destruct (proj1 Hrole i j Hi Hj) as [-> | [-> | ->]]; lia.
  Qed.

  (** A colour earns at most its [k] largest distances, and only by playing its farthest. *)
  Lemma colour_at_most i :
    (i < n)%nat -> earned i <= largest i /\ (earned i = largest i -> signs_farthest role t i).
  Proof.
    intros Hi; unfold largest; destruct (sum_of_largest_eq k (listed m (distance t i))) as [c ->].
    { rewrite listed_length; apply Hvalid. }
    rewrite add_up_listed. pose proof (sum_beyond c i Hi).
    pose proof (sum_le m _ _ (fun j => beyond_le c i j Hi)); split; [lia |].
    intros same; pose proof (sum_tight m _ _ (fun j => beyond_le c i j Hi) ltac:(lia)) as each.
    cbn beta in each; unfold beyond, excess in each; unfold distance in *.
    intros j Hj; pose proof (each j Hj) as at_j; split.
    - destruct (proj1 Hrole i j Hi Hj) as [E | [E | E]]; rewrite E in *; lia.
    - intros u Hu played idle; specialize (each u Hu); rewrite idle in each; unfold distance.
      destruct (proj1 Hrole i j Hi Hj) as [E | [E | E]]; rewrite E in *; lia.
  Qed.

  Lemma colour_at_least i : (i < n)%nat -> signs_farthest role t i -> largest i <= earned i.
  Proof.
    intros Hi far; pose proof Hvalid as (_ & _ & Hk & _).
    destruct (least m (fun j => (j < m)%nat /\ role i j <> 0) (distance t i))
      as [none | (j0 & [Hj0 played] & nearest)]; try (intros; lia).
    - pose proof (proj1 (proj2 Hrole) i Hi) as count.
      rewrite (sum_ext m _ (fun _ => 0)), sum_const in count; [lia |].
      intros j Hj; specialize (none j); lia.
    - unfold largest; rewrite (sum_of_largest_le k _ (distance t i j0)), add_up_listed
        by (rewrite listed_length; lia).
      pose proof (sum_beyond (distance t i j0) i Hi).
      enough (sum m (fun j => excess (distance t i j0) (distance t i j))
              <= sum m (beyond (distance t i j0) i)) by lia.
      apply sum_le; intros j Hj; specialize (nearest j); destruct (far j Hj) as [side _].
      pose proof (proj2 (far j0 Hj0) j Hj played) as idle.
      unfold beyond, excess; set (c := distance t i j0) in *; clearbody c; unfold distance in *.
      destruct (proj1 Hrole i j Hi Hj) as [E | [E | E]]; rewrite E in *; lia.
  Qed.

  (** The signs add up to 0, so [b] cancels. *)
  Lemma all_earned : sum n earned = 2 * signing_total role.
  Proof.
    rewrite (sum_ext n _ (fun i => 2 * sum m (fun j => role i j * x i j) - t * sum m (role i))).
    - rewrite sum_sub, !sum_scale, (proj2 (proj2 Hrole)); unfold signing_total; lia.
    - intros; unfold earned; rewrite <- !sum_scale, <- sum_sub; apply sum_ext; intros; lia.
  Qed.

  Theorem signing_meets_the_bound :
    2 * signing_total role <= twice_bound t /\
    (2 * signing_total role = twice_bound t <-> forall i, (i < n)%nat -> signs_farthest role t i).
  Proof.
    rewrite <- all_earned; change (twice_bound t) with (sum n largest).
    assert (below : forall i, (i < n)%nat -> earned i <= largest i) by apply colour_at_most.
    pose proof (sum_le n _ _ below); split; [trivial | split].
    - intros same i Hi; apply colour_at_most; trivial. apply (sum_tight n _ _ below); lia.
    - intros far; apply Z.le_antisymm; trivial. apply sum_le; auto using colour_at_least.
  Qed.
End Optima.

(** The signs of an allocation's upper halves, by ticket, are a signing with the same total. *)
Lemma signing_of_an_allocation {g : instance} s total :
  valid -> legal s -> wins s total -> exists role, is_signing role /\ signing_total role = total.
Proof.
  intros Hvalid Hs Hw; pose proof (median_signs_upper Hvalid s) as halves.
  rewrite (wins_unique s _ _ Hw (lemma1 Hvalid s _ halves)).
  destruct halves as [[signs zero] _]; set (sign := median_signs s) in *; clearbody sign.
  set (role i j := if entry s i j =? -1 then 0 else sign i (Z.to_nat (entry s i j))).
  assert (by_round : forall i (f : Z -> nat -> Z), (i < n)%nat -> (forall j, f 0 j = 0) ->
            sum m (fun j => f (role i j) j) = sum k (fun r => f (sign i r) (ticket s i r))).
  { intros i f Hi none; transitivity (sum k (fun r => f (role i (ticket s i r)) (ticket s i r))).
    - rewrite (sum_by_ticket s Hs i (fun j => f (role i j) j) Hi); apply sum_ext; intros j _.
      unfold role; destruct (entry s i j =? -1); auto.
    - apply sum_ext; intros r Hr; destruct (ticket_spec s Hs i r Hi Hr) as (_ & E & _).
      unfold role; rewrite E, Nat2Z.id; cases. }
  exists role; repeat split.
  - intros i j Hi Hj; assert (-1 <= entry s i j < Z.of_nat k) by now apply Hs.
    specialize (signs i (Z.to_nat (entry s i j)) Hi); unfold role; cases.
  - intros i Hi; rewrite (by_round i (fun z _ => Z.abs z)) by trivial.
    rewrite (sum_ext k _ (fun _ => 1)), sum_const; [lia |].
    intros r Hr; specialize (signs i r Hi Hr); lia.
  - rewrite (sum_ext n _ (fun i => sum k (sign i))) by (intros i Hi; now apply (by_round i (fun z _ => z))).
    rewrite sum_swap, (sum_ext k _ (fun _ => 0) zero), sum_const; lia.
  - unfold signed_total, signed_round; rewrite sum_swap; apply sum_ext; intros i Hi.
    now apply (by_round i (fun z j => z * x i j)).
Qed.
