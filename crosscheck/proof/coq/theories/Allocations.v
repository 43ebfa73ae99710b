(** What a table holds, and what follows from an allocation's being legal. *)
From Tickets Require Export Selection.

Lemma nth_map_seq {A} (f : nat -> A) c i d : (i < c)%nat -> nth i (map f (seq 0 c)) d = f i.
Proof.
  intros; rewrite (nth_indep _ d (f O)), map_nth, seq_nth; trivial.
  now rewrite mapped_count, seq_count.
Qed.

Lemma table_shape height width f : has_shape (table height width f) height width.
Proof.
  unfold table; split; [now rewrite mapped_count, seq_count |].
  intros; rewrite nth_map_seq; auto using listed_length.
Qed.

Lemma table_entry height width f i j :
  (i < height)%nat -> (j < width)%nat -> entry (table height width f) i j = f i j.
Proof. intros; unfold entry, table, listed; now rewrite !nth_map_seq. Qed.

Lemma place_finds r row j :
  (j < length row)%nat -> nth j row 0 = r -> (place r row <= j)%nat /\ nth (place r row) row 0 = r.
Proof.
  revert j; induction row as [| a row IH]; intros j Hj H; cbn in Hj; [lia |]; cbn [place].
  destruct (Z.eqb_spec a r); [cbn; lia |].
  destruct j; [easy |]. specialize (IH j ltac:(lia) H); cbn; lia.
Qed.

Section Legal.
  Context {g : instance} (s : allocation) (Hs : legal s).

  (** [ticket s i r] is the one ticket of the colour in that round. *)
  Lemma ticket_spec i r :
    (i < n)%nat -> (r < k)%nat ->
    (ticket s i r < m)%nat /\ entry s i (ticket s i r) = Z.of_nat r /\
    forall j, (j < m)%nat -> entry s i j = Z.of_nat r -> j = ticket s i r.
  Proof.
    intros Hi Hr; destruct Hs as ([_ width] & _ & once).
    destruct (once i r Hi Hr) as (j & [Hj Hjr] & only).
    destruct (place_finds (Z.of_nat r) (nth i s []) j) as [Hle found]; [now rewrite width | easy |].
    fold (ticket s i r) in *; split; [lia |]; split; [exact found |].
    intros j' ? ?; rewrite <- (only j'), <- (only (ticket s i r)); auto. split; [lia | exact found].
  Qed.

  (** A sum over a colour's rounds is a sum over the tickets that it uses. *)
  Lemma sum_by_ticket i (f : nat -> Z) :
    (i < n)%nat ->
    sum k (fun r => f (ticket s i r)) = sum m (fun j => if entry s i j =? -1 then 0 else f j).
  Proof.
    intros Hi.
    transitivity (sum k (fun r => sum m (fun j => if entry s i j =? Z.of_nat r then f j else 0))).
    - apply sum_ext; intros r Hr; destruct (ticket_spec i r Hi Hr) as (Hm & Hin & only).
      rewrite (sum_single m _ (ticket s i r) Hm); [cases |].
      intros j Hj ?; specialize (only j Hj); cases.
    - rewrite sum_swap; apply sum_ext; intros j Hj.
      assert (-1 <= entry s i j < Z.of_nat k) by now apply Hs.
      destruct (Z.eqb_spec (entry s i j) (-1)).
      + rewrite (sum_ext k _ (fun _ => 0)), sum_const; intros; cases.
      + rewrite (sum_single k _ (Z.to_nat (entry s i j))); intros; cases.
  Qed.
End Legal.

(** A table is legal if [pick] finds the one ticket of each colour and round. *)
Lemma table_legal {g : instance} (f : nat -> nat -> Z) (pick : nat -> nat -> nat) :
  (forall i j, (i < n)%nat -> (j < m)%nat -> -1 <= f i j < Z.of_nat k) ->
  (forall i r, (i < n)%nat -> (r < k)%nat ->
     (pick i r < m)%nat /\ f i (pick i r) = Z.of_nat r /\
     forall j, (j < m)%nat -> f i j = Z.of_nat r -> j = pick i r) ->
  legal (table n m f) /\
  forall i r, (i < n)%nat -> (r < k)%nat -> ticket (table n m f) i r = pick i r.
Proof.
  intros range once; assert (Hs : legal (table n m f)).
  { split; [apply table_shape |]; split; [intros; rewrite table_entry; auto |].
    intros i r Hi Hr; destruct (once i r Hi Hr) as (? & ? & only); exists (pick i r); split.
    - now rewrite table_entry.
    - intros j [Hj Hjr]; rewrite table_entry in Hjr; trivial. symmetry; auto. }
  split; trivial. intros i r Hi Hr; destruct (once i r Hi Hr) as (? & ? & _).
  symmetry; apply (ticket_spec _ Hs i r Hi Hr); trivial. now rewrite table_entry.
Qed.
