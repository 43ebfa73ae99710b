(** Each exchange raises the total, and where none is left the allocation is optimal. *)
From Tickets Require Export Trades Lemma5_Bound.

Section Argument.
  Context {g : instance} (s : allocation) (sign : nat -> nat -> Z).
  Hypotheses (Hvalid : valid) (Hs : legal s) (Hsign : balanced sign).

  (** By lemma 1 it is enough to raise the signed total, under any balanced signs. *)
  Definition better (s' : allocation) : Prop :=
    legal s' /\ exists sign', balanced sign' /\ signed_total s sign < signed_total s' sign'.

  Lemma swaps_are_better s' : swap s sign s' -> better s'.
  Proof.
    intros [i r j (Hi & Hr & E) Hj ? | i r j (Hi & Hr & E) Hj ? | i r r' (Hi & Hr & E) (_ & Hr' & E') ?].
    1, 2: pose proof (play_plays s i r j Hs Hi Hr (or_intror Hj)) as H'.
    3: pose proof (cross_plays s i r r' Hs Hi Hr Hr') as H'.
    all: split; [apply H' |]; exists sign; split; trivial.
    all: rewrite (signed_total_dot _ _ sign H'), !dot_put_value, E by trivial.
    all: change (signed_total s sign) with (dot sign (played s)); try lia.
    rewrite E'; unfold put; cases; subst; lia.
  Qed.

  (** After a move, some colour can balance the two rounds, and that costs nothing. *)
  Lemma deal_again moved signs short over :
    legal moved -> are_signs signs -> (short < k)%nat -> (over < k)%nat ->
    (forall r, (r < k)%nat -> sum n (fun i => signs i r) = 2 * one (r =? over)%nat - 2 * one (r =? short)%nat) ->
    signed_total s sign < signed_total moved signs ->
    exists s', dealt_again moved signs short over s' /\ better s'.
  Proof.
    intros Hm Hsigns Hshort Hover rounds higher; destruct (Nat.eq_dec short over) as [E | Hne].
    { exists moved; split; [now constructor |]; split; trivial; exists signs.
      repeat split; trivial. intros r Hr; rewrite rounds; cases. }
    destruct (sum_lt_somewhere n (fun i => signs i short) (fun i => signs i over)) as (i & Hi & ?).
    { rewrite !rounds by trivial; cases. }
    assert (signs i short = -1 /\ signs i over = 1) as [is_minus is_plus]
      by (pose proof (Hsigns i short Hi Hshort); pose proof (Hsigns i over Hi Hover); lia).
    pose proof (cross_plays moved i short over Hm Hi Hshort Hover) as H'.
    exists (cross moved i short over); split; [now constructor |]; split; [apply H' |].
    exists (put (put signs i short 1) i over (-1)); split; [split |].
    - auto using put_signs.
    - intros r Hr; rewrite !round_put, rounds by trivial; unfold put; cases.
    - rewrite (signed_total_dot _ _ _ H'), !dot_put_value, !dot_put_sign by trivial.
      change (signed_total moved signs) with (dot signs (played moved)) in higher.
      unfold put; rewrite is_minus, is_plus; cases.
  Qed.

  Lemma moves_are_better giver short j taker over j' :
    giver <> taker -> last_gain s sign giver short j -> next_gain s sign taker over j' ->
    worth s giver short j < worth s taker over j' -> exists s', move s sign s' /\ better s'.
  Proof.
    intros Hne last next more.
    pose proof last as ((Hg & Hshort & is_plus) & Hj & _).
    pose proof next as ((Ht & Hover & is_minus) & Hj' & _).
    destruct (play_plays s giver short j Hs Hg Hshort Hj) as [Hs1 first].
    destruct (play_plays (play s giver short j) taker over j' Hs1 Ht Hover) as [Hs2 second];
      [apply play_elsewhere; auto |].
    destruct (deal_again _ (put (put sign giver short (-1)) taker over 1) short over Hs2)
      as (s' & dealt & ?); trivial.
    - pose proof (proj1 Hsign); auto using put_signs.
    - intros r Hr; rewrite !round_put, (proj2 Hsign) by trivial; unfold put; cases.
    - rewrite (signed_total_dot _ _ _ (conj Hs2 second)), dot_put_value, first by trivial.
      change (dot ?signs (played (play s giver short j))) with (signed_total (play s giver short j) signs).
      rewrite (signed_total_dot _ _ _ (conj Hs1 first)), dot_put_value, !dot_put_sign by trivial.
      change (signed_total s sign) with (dot sign (played s)).
      unfold put, worth in *; rewrite is_plus, is_minus; cases.
    - exists s'; split; trivial. now apply (move_a_plus s sign giver short j taker over j').
  Qed.

  (** Each colour plays its extremes: minuses, then unused tickets, then pluses. *)
  Definition in_order : Prop :=
    forall i r,
      (forall j, plus sign i r -> unused s i j -> x i j <= played s i r) /\
      (forall j, minus sign i r -> unused s i j -> played s i r <= x i j) /\
      (forall r', plus sign i r -> minus sign i r' -> played s i r' <= played s i r).

  Lemma swap_or_in_order : (exists s', swap s sign s') \/ in_order.
  Proof.
    destruct (least3 (n + k + m) (fun i r j =>
        plus sign i r /\ unused s i j /\ played s i r < x i j \/
        minus sign i r /\ unused s i j /\ x i j < played s i r \/
        plus sign i r /\ minus sign i j /\ played s i r < played s i j) (fun _ _ _ => 0))
      as [none | (i & r & j & H & _)]; try (unfold plus, minus, unused; lia).
    - right; intros i r; repeat split; intros j ? ?; apply Z.nlt_ge; intros ?; apply (none i r j); tauto.
    - left; destruct H as [(? & ? & ?) | [(? & ? & ?) | (? & ? & ?)]]; eauto using higher_plus, lower_minus, crossing.
  Qed.

  (** If no next gain passes [t] and no last gain is below it, lemma 5 applies. *)
  Lemma threshold_is_optimal t :
    in_order ->
    (forall i r j, plus sign i r -> free s i r j -> t <= worth s i r j) ->
    (forall i r j, minus sign i r -> free s i r j -> worth s i r j <= t) ->
    optimal s (signed_total s sign).
  Proof.
    intros ordered lasts nexts; apply (lemma5_tight Hvalid s sign t Hs Hsign).
    intros i r Hi Hr; destruct (ordered i r) as (above & below & _).
    specialize (lasts i r); specialize (nexts i r).
    pose proof (lasts (ticket s i r)); pose proof (nexts (ticket s i r)).
    unfold plus, minus, free, worth, distance, played in *.
    destruct (proj1 Hsign i r Hi Hr) as [E | E]; rewrite E in *; (split; [lia |]); intros j Hj.
    - specialize (above j ltac:(auto) Hj); specialize (lasts j ltac:(auto) ltac:(auto)); lia.
    - specialize (below j ltac:(auto) Hj); specialize (nexts j ltac:(auto) ltac:(auto)); lia.
  Qed.

  (** Within one colour no next gain passes the last, so a move is between two. *)
  Lemma own_gains_fall i r j r' j' :
    in_order -> plus sign i r -> free s i r j -> minus sign i r' -> free s i r' j' ->
    worth s i r' j' <= worth s i r j.
  Proof.
    intros ordered Hp Hj Hm Hj'; destruct (ordered i r) as (above & _ & crossed), (ordered i r') as (_ & below & _).
    specialize (crossed r' Hp Hm); unfold worth.
    assert (played s i r' <= x i j) by (destruct Hj as [-> |]; auto).
    assert (x i j' <= played s i r) by (destruct Hj' as [-> |]; auto).
    lia.
  Qed.

  Theorem exchange_or_optimal :
    (exists s', (swap s sign s' \/ move s sign s') /\ better s') \/ optimal s (signed_total s sign).
  Proof.
    destruct swap_or_in_order as [[s' H] | ordered]; [left; eauto using swaps_are_better |].
    assert (inside : forall i r j, (i < n)%nat -> (r < k)%nat -> free s i r j -> (j < m)%nat)
      by (intros i r j; now apply free_inside).
    (* The least of all last gains ... *)
    destruct (least3 (n + k + m) (fun i r j => plus sign i r /\ free s i r j) (worth s))
      as [none | (giver & short & j & [Hp Hj] & lowest)].
    { unfold plus, free, unused; lia. }
    { intros i r j [(Hi & Hr & _) Hj]; specialize (inside i r j Hi Hr Hj); lia. }
    { assert (H0 : (0 < k)%nat) by apply Hvalid; destruct (some_plus Hvalid sign O Hsign H0) as [i Hi].
      destruct (none i O (ticket s i O)); unfold plus, free; tauto. }
    (* ... and the greatest of the next gains that pass it, if any does. *)
    destruct (least3 (n + k + m)
                (fun i r j' => minus sign i r /\ free s i r j' /\ worth s giver short j < worth s i r j')
                (fun i r j' => - worth s i r j'))
      as [none | (taker & over & j' & (Hm & Hj' & more) & highest)].
    { unfold minus, free, unused; lia. }
    { intros i r j' ((Hi & Hr & _) & Hj' & _); specialize (inside i r j' Hi Hr Hj'); lia. }
    - right; apply (threshold_is_optimal (worth s giver short j) ordered); [auto |].
      intros i r j' ? ?; apply Z.nlt_ge; intros ?; now apply (none i r j').
    - left; destruct (moves_are_better giver short j taker over j') as (s' & ? & ?); eauto.
      + intros <-; pose proof (own_gains_fall giver short j over j' ordered Hp Hj Hm Hj'); lia.
      + split; [| split]; auto.
      + split; [| split]; trivial; intros r q ? ?; apply Z.nlt_ge; intros ?.
        specialize (highest taker r q ltac:(split; [| split]; [trivial | trivial | lia])); lia.
  Qed.
End Argument.
