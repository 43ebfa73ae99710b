(** Finite sums and searches. Nothing here is about the game. *)
From Tickets Require Export Programs.

(** Split on each comparison in the goal, and close what arithmetic can. *)
Ltac cases :=
  unfold one;
  repeat match goal with
  | |- context [Nat.eqb ?a ?b] => destruct (Nat.eqb_spec a b)
  | |- context [Nat.ltb ?a ?b] => destruct (Nat.ltb_spec a b)
  | |- context [Nat.leb ?a ?b] => destruct (Nat.leb_spec a b)
  | |- context [Z.eqb ?a ?b] => destruct (Z.eqb_spec a b)
  | |- context [Z.ltb ?a ?b] => destruct (Z.ltb_spec a b)
  | |- context [Z.leb ?a ?b] => destruct (Z.leb_spec a b)
  end;
  cbn [andb orb negb]; try lia.

Lemma sum_le c f h : (forall i, (i < c)%nat -> f i <= h i) -> sum c f <= sum c h.
Proof.
  induction c; intros H; cbn [sum]; [lia |].
  apply Z.add_le_mono; [apply IHc; intros |]; apply H; lia.
Qed.

Lemma sum_ext c f h : (forall i, (i < c)%nat -> f i = h i) -> sum c f = sum c h.
Proof. intros H; apply Z.le_antisymm; apply sum_le; intros; rewrite H; lia. Qed.

Lemma sum_add c f h : sum c (fun i => f i + h i) = sum c f + sum c h.
Proof. induction c; cbn [sum]; lia. Qed.

Lemma sum_sub c f h : sum c (fun i => f i - h i) = sum c f - sum c h.
Proof. induction c; cbn [sum]; lia. Qed.

Lemma sum_scale c a f : sum c (fun i => a * f i) = a * sum c f.
Proof. induction c; cbn [sum]; lia. Qed.

Lemma sum_const c a : sum c (fun _ => a) = Z.of_nat c * a.
Proof. induction c; cbn [sum]; lia. Qed.

Lemma sum_nonneg c f : (forall i, (i < c)%nat -> 0 <= f i) -> 0 <= sum c f.
Proof. intros H; apply sum_le in H; rewrite sum_const in H; lia. Qed.

Lemma sum_swap c d (f : nat -> nat -> Z) :
  sum c (fun i => sum d (f i)) = sum d (fun j => sum c (fun i => f i j)).
Proof. induction c; cbn [sum]; [rewrite sum_const | rewrite sum_add, IHc]; trivial; lia. Qed.

Lemma sum_below c p : sum c (fun i => one (i <? p)%nat) = Z.of_nat (Nat.min c p).
Proof. induction c; cbn [sum]; [| rewrite IHc]; cases. Qed.

(** Two sums that differ in one term. *)
Lemma sum_change c f h i :
  (i < c)%nat -> (forall j, (j < c)%nat -> j <> i -> h j = f j) ->
  sum c h = sum c f + (h i - f i).
Proof.
  induction c; intros Hi H; cbn [sum]; [lia |].
  destruct (Nat.eq_dec i c) as [-> | Hne].
  - rewrite (sum_ext c h f); [lia | intros; apply H; lia].
  - rewrite IHc, (H c); try lia. intros; apply H; lia.
Qed.

Lemma sum_single c f i :
  (i < c)%nat -> (forall j, (j < c)%nat -> j <> i -> f j = 0) -> sum c f = f i.
Proof. intros Hi H; rewrite (sum_change c (fun _ => 0) f i Hi H), sum_const; lia. Qed.

(** The pigeonhole principle. *)
Lemma sum_lt_somewhere c f h : sum c f < sum c h -> exists i, (i < c)%nat /\ f i < h i.
Proof.
  induction c; cbn [sum]; intros H; [lia |].
  destruct (Z_lt_le_dec (f c) (h c)); [exists c; lia |].
  destruct IHc as [i Hi]; [lia | exists i; lia].
Qed.

(** If weights are moved to where [a] is at least [c], the weighted sum does not fall. *)
Lemma sum_shift len (w w' a : nat -> Z) c :
  sum len w = sum len w' ->
  (forall j, (j < len)%nat -> w j * (a j - c) <= w' j * (a j - c)) ->
  sum len (fun j => w j * a j) <= sum len (fun j => w' j * a j).
Proof.
  intros Hsame H.
  enough (Hle : sum len (fun j => w j * a j - c * w j) <= sum len (fun j => w' j * a j - c * w' j))
    by (rewrite !sum_sub, !sum_scale, Hsame in Hle; lia).
  apply sum_le; intros j Hj; specialize (H j Hj); lia.
Qed.

Lemma sum_share c room wanted :
  0 <= wanted -> (forall i, 0 <= room i) -> sum c (share room wanted) = Z.min wanted (sum c room).
Proof.
  intros Hw H; induction c; cbn [sum]; [lia |].
  rewrite IHc; unfold share; specialize (H c); lia.
Qed.

(** Among finitely many things, either none has [P], or one of those that do is least. *)
Lemma least_in {A} (l : list A) (P : A -> Prop) (f : A -> Z) :
  (forall a, P a \/ ~ P a) ->
  (forall a, In a l -> ~ P a) \/ exists a, P a /\ forall a', In a' l -> P a' -> f a <= f a'.
Proof.
  intros decide; induction l as [| a l [Hnone | (b & Pb & Hb)]]; [left; easy | |].
  - destruct (decide a) as [Pa | Pa]; [right; exists a; split; trivial | left].
    + intros a' [<- | Hin] Pa'; [lia | now destruct (Hnone a')].
    + intros a' [<- | Hin]; auto.
  - right; destruct (decide a) as [Pa | Pa]; [destruct (Z_le_gt_dec (f a) (f b)) |].
    + exists a; split; trivial. intros a' [<- | Hin] Pa'; [| specialize (Hb a' Hin Pa')]; lia.
    + exists b; split; trivial. intros a' [<- | Hin] Pa'; [lia | auto].
    + exists b; split; trivial. intros a' [<- | Hin] Pa'; [easy | auto].
Qed.

Lemma least c (P : nat -> Prop) (f : nat -> Z) :
  (forall i, P i \/ ~ P i) -> (forall i, P i -> (i < c)%nat) ->
  (forall i, ~ P i) \/ exists i, P i /\ forall i', P i' -> f i <= f i'.
Proof.
  intros decide small.
  assert (Hin : forall i, P i -> In i (seq 0 c)) by (intros i Pi%small; apply in_seq; lia).
  destruct (least_in (seq 0 c) P f decide) as [H | (i & Pi & H)]; [left | right; eauto].
  intros i Pi; now apply (H i); auto.
Qed.

Lemma least3 c (P : nat -> nat -> nat -> Prop) (f : nat -> nat -> nat -> Z) :
  (forall i r j, P i r j \/ ~ P i r j) ->
  (forall i r j, P i r j -> (i < c /\ r < c /\ j < c)%nat) ->
  (forall i r j, ~ P i r j) \/
  exists i r j, P i r j /\ forall i' r' j', P i' r' j' -> f i r j <= f i' r' j'.
Proof.
  intros decide small; set (all := list_prod (list_prod (seq 0 c) (seq 0 c)) (seq 0 c)).
  assert (Hin : forall i r j, P i r j -> In (i, r, j) all)
    by (intros i r j H%small; repeat apply in_prod; apply in_seq; lia).
  destruct (least_in all (fun '(i, r, j) => P i r j) (fun '(i, r, j) => f i r j))
    as [H | ([[i r] j] & Pi & H)].
  - intros [[i r] j]; apply decide.
  - left; intros i r j Pi; now apply (H (i, r, j)); auto.
  - right; exists i, r, j; split; trivial. intros i' r' j' Pi'; apply (H (i', r', j')); auto.
Qed.

(* The standard library has these three, but under other names in later versions. *)
Lemma mapped_count {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; cbn; congruence. Qed.

Lemma seq_count c : forall first, length (seq first c) = c.
Proof. induction c; cbn; congruence. Qed.

Lemma joined_count {A} (l l' : list A) : length (l ++ l') = (length l + length l')%nat.
Proof. induction l; cbn; congruence. Qed.
