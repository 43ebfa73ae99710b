(** Signed tickets, and the bound that a certificate gives. Here [t] is [2b], and distances are
    doubled to stay whole. *)
From Tickets Require Export Tables.

Section Signs.
  Context {g : instance}.

  Definition unused (s : allocation) (i j : nat) : Prop := (j < m)%nat /\ entry s i j = -1.

  (** [sign i r] is 1 or -1, for colour [i] in round [r]. Every round has as many of each. *)
  Definition are_signs (sign : nat -> nat -> Z) : Prop :=
    forall i r, (i < n)%nat -> (r < k)%nat -> sign i r = 1 \/ sign i r = -1.
  Definition balanced (sign : nat -> nat -> Z) : Prop :=
    are_signs sign /\ forall r, (r < k)%nat -> sum n (fun i => sign i r) = 0.

  (** In each round, the upper half is signed plus. Equal values may be signed either way. *)
  Definition upper_halves (s : allocation) (sign : nat -> nat -> Z) : Prop :=
    balanced sign /\
    forall i i' r, (i < n)%nat -> (i' < n)%nat -> (r < k)%nat ->
      sign i r = 1 -> sign i' r = -1 -> played s i' r <= played s i r.

  Definition signed_round (s : allocation) (sign : nat -> nat -> Z) (r : nat) : Z :=
    sum n (fun i => sign i r * played s i r).
  Definition signed_total (s : allocation) (sign : nat -> nat -> Z) : Z :=
    sum k (signed_round s sign).

  Definition distance (t : Z) (i j : nat) : Z := Z.abs (2 * x i j - t).

  (** Twice the page's [U(b)]: the sum, over colours, of the [k] largest distances. *)
  Definition twice_bound (t : Z) : Z := sum n (fun i => sum_of_largest k (listed m (distance t i))).

  (** Pluses are at or above [b], minuses at or below it, and no unused ticket is farther. *)
  Definition plays_farthest (s : allocation) (sign : nat -> nat -> Z) (t : Z) : Prop :=
    forall i r, (i < n)%nat -> (r < k)%nat ->
      0 <= sign i r * (2 * played s i r - t) /\
      forall j, unused s i j -> distance t i j <= sign i r * (2 * played s i r - t).

  (** [role i j] is 1 for a plus, -1 for a minus, and 0 for an unused ticket. Each colour plays [k]
      tickets, and there are as many pluses as minuses. *)
  Definition is_signing (role : nat -> nat -> Z) : Prop :=
    (forall i j, (i < n)%nat -> (j < m)%nat -> role i j = 1 \/ role i j = 0 \/ role i j = -1) /\
    (forall i, (i < n)%nat -> sum m (fun j => Z.abs (role i j)) = Z.of_nat k) /\
    sum n (fun i => sum m (role i)) = 0.

  Definition signing_total (role : nat -> nat -> Z) : Z :=
    sum n (fun i => sum m (fun j => role i j * x i j)).

  (** With [t = 2b]: no plus is below [b], no minus is above it, and no unused ticket is farther
      from it than a played one. *)
  Definition signs_farthest (role : nat -> nat -> Z) (t : Z) (i : nat) : Prop :=
    forall j, (j < m)%nat ->
      0 <= role i j * (2 * x i j - t) /\
      forall u, (u < m)%nat -> role i j <> 0 -> role i u = 0 -> distance t i u <= distance t i j.
End Signs.
