(** What a trade does to an allocation, and to its signed total. *)
From Tickets Require Export Exchanges Lemma1_Signing.

Section Trades.
  Context {g : instance}.

  Lemma trade_legal s i a b :
    legal s -> (a < m)%nat -> (b < m)%nat ->
    legal (trade s i a b) /\
    forall i' r, (i' < n)%nat -> (r < k)%nat ->
      ticket (trade s i a b) i' r = if (i' =? i)%nat then transpose a b (ticket s i' r) else ticket s i' r.
  Proof.
    intros Hs Ha Hb.
    assert (inside : forall j, (j < m)%nat -> (transpose a b j < m)%nat) by (intros; unfold transpose; cases).
    assert (twice : forall j, transpose a b (transpose a b j) = j)
      by (intros j; unfold transpose; destruct (Nat.eqb_spec j a), (Nat.eqb_spec j b); cases).
    apply table_legal.
    - intros i' j ? ?; apply Hs; trivial; destruct (i' =? i)%nat; auto.
    - intros i' r Hi Hr; destruct (ticket_spec s Hs i' r Hi Hr) as (? & ? & only).
      destruct (i' =? i)%nat; [| auto]. rewrite twice; repeat split; auto.
      intros j ? ?; rewrite <- (only (transpose a b j)); auto.
  Qed.

  (** [s'] is legal, and plays the values [v]. *)
  Definition plays (s' : allocation) (v : nat -> nat -> Z) : Prop :=
    legal s' /\ forall i r, (i < n)%nat -> (r < k)%nat -> played s' i r = v i r.

  Lemma same_ticket s i r r' :
    legal s -> (i < n)%nat -> (r < k)%nat -> (r' < k)%nat -> ticket s i r = ticket s i r' <-> r = r'.
  Proof.
    intros Hs Hi Hr Hr'; split; [intros E | now intros ->].
    destruct (ticket_spec s Hs i r Hi Hr) as (_ & H & _), (ticket_spec s Hs i r' Hi Hr') as (_ & H' & _).
    rewrite E in H; lia.
  Qed.

  Lemma free_inside s i r j : legal s -> (i < n)%nat -> (r < k)%nat -> free s i r j -> (j < m)%nat.
  Proof. intros Hs Hi Hr [-> | [? _]]; trivial. now apply ticket_spec. Qed.

  Lemma play_plays s i r j :
    legal s -> (i < n)%nat -> (r < k)%nat -> free s i r j ->
    plays (play s i r j) (put (played s) i r (x i j)).
  Proof.
    intros Hs Hi Hr Hj; destruct (trade_legal s i (ticket s i r) j Hs) as [Hs' tickets];
      [now apply ticket_spec | now apply (free_inside s i r) |].
    split; trivial; intros i' r' Hi' Hr'; unfold played, play, put; rewrite tickets by trivial.
    destruct (Nat.eqb_spec i' i) as [-> |]; trivial.
    pose proof (same_ticket s i r' r Hs Hi Hr' Hr); destruct (ticket_spec s Hs i r' Hi Hr') as (_ & ? & _).
    unfold transpose; cases. destruct Hj as [| [_ ?]]; subst; lia.
  Qed.

  Lemma cross_plays s i r r' :
    legal s -> (i < n)%nat -> (r < k)%nat -> (r' < k)%nat ->
    plays (cross s i r r') (put (put (played s) i r (played s i r')) i r' (played s i r)).
  Proof.
    intros Hs Hi Hr Hr'.
    destruct (trade_legal s i (ticket s i r) (ticket s i r') Hs) as [Hs' tickets]; try now apply ticket_spec.
    split; trivial; intros i' q Hi' Hq; unfold played, cross, play, put; rewrite tickets by trivial.
    destruct (Nat.eqb_spec i' i) as [-> |]; trivial.
    pose proof (same_ticket s i q r Hs Hi Hq Hr); pose proof (same_ticket s i q r' Hs Hi Hq Hr').
    unfold transpose; cases; subst; trivial.
  Qed.

  (** One colour's play leaves the others as they were. *)
  Lemma play_elsewhere s i r j i' r' j' :
    legal s -> (i < n)%nat -> (r < k)%nat -> free s i r j ->
    (i' < n)%nat -> (r' < k)%nat -> i' <> i -> free s i' r' j' -> free (play s i r j) i' r' j'.
  Proof.
    intros Hs Hi Hr Hj Hi' Hr' other [-> | [Hm E]]; [left | right; split; trivial]; unfold play.
    - destruct (trade_legal s i (ticket s i r) j Hs) as [_ ->]; trivial;
        [now apply ticket_spec | now apply (free_inside s i r) | cases].
    - unfold trade; rewrite table_entry by trivial; now destruct (Nat.eqb_spec i' i).
  Qed.

  (** The signed total, for any table of values. *)
  Definition dot (sign v : nat -> nat -> Z) : Z := sum k (fun r => sum n (fun i => sign i r * v i r)).

  Lemma signed_total_dot s v sign : plays s v -> signed_total s sign = dot sign v.
  Proof. intros [_ H]; apply sum_ext; intros; apply sum_ext; intros; now rewrite H. Qed.

  Lemma dot_put_value sign v i r z :
    (i < n)%nat -> (r < k)%nat -> dot sign (put v i r z) = dot sign v + sign i r * (z - v i r).
  Proof.
    intros Hi Hr; unfold dot.
    rewrite (sum_change k (fun r => sum n (fun i => sign i r * v i r)) _ r Hr)
      by (intros; apply sum_ext; intros; unfold put; cases).
    rewrite (sum_change n (fun i => sign i r * v i r) (fun i' => sign i' r * put v i r z i' r) i Hi)
      by (intros; unfold put; cases).
    unfold put; cases.
  Qed.

  Lemma dot_put_sign sign v i r z :
    (i < n)%nat -> (r < k)%nat -> dot (put sign i r z) v = dot sign v + v i r * (z - sign i r).
  Proof.
    assert (flip : forall f h, dot f h = dot h f)
      by (intros; apply sum_ext; intros; apply sum_ext; intros; lia).
    intros; now rewrite flip, dot_put_value, flip.
  Qed.

  Lemma round_put sign i r z r' :
    (i < n)%nat ->
    sum n (fun i' => put sign i r z i' r') = sum n (fun i' => sign i' r') + one (r' =? r)%nat * (z - sign i r).
  Proof.
    intros Hi; rewrite (sum_change n (fun i' => sign i' r') _ i Hi) by (intros; unfold put; cases).
    unfold put; cases; subst; lia.
  Qed.

  Lemma put_signs sign i r z : are_signs sign -> z = 1 \/ z = -1 -> are_signs (put sign i r z).
  Proof. intros H Hz i' r' ? ?; unfold put; destruct (andb _ _); auto. Qed.
End Trades.
