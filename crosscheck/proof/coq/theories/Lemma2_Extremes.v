(** Lemma 2: a colour plays its extremes. *)
From Tickets Require Export Allocations.

Section Extremes.
  Context {g : instance}.

  (** With [p] pluses, the last [p] tickets are high and the first [k - p] are low. *)
  Definition high (p j : nat) : Z := 1 - one (j <? m - p)%nat.
  Definition low (p j : nat) : Z := one (j <? k - p)%nat.

  (** The page's [f(p)], for colour [i]. *)
  Definition adds (i p : nat) : Z :=
    sum m (fun j => high p j * x i j) - sum m (fun j => low p j * x i j).

  (** [chosen] marks [count] tickets with 1, and the others with 0. *)
  Definition marks (chosen : nat -> Z) (count : nat) : Prop :=
    (forall j, chosen j = 0 \/ chosen j = 1) /\ sum m chosen = Z.of_nat count.

  Hypotheses (Hvalid : valid) (Hsorted : sorted_rows).

  Theorem lemma2 i p plus minus :
    (i < n)%nat -> (p <= k)%nat -> marks plus p -> marks minus (k - p) ->
    sum m (fun j => plus j * x i j) - sum m (fun j => minus j * x i j) <= adds i p.
  Proof.
    intros Hi Hp [is_plus pluses] [is_minus minuses]; destruct Hvalid as (_ & _ & Hk & _).
    apply Z.sub_le_mono.
    - apply sum_shift with (c := x i (m - p - 1)).
      + unfold high; rewrite sum_sub, sum_const, sum_below; lia.
      + intros j Hj; pose proof (Hsorted i j (m - p - 1)%nat); pose proof (Hsorted i (m - p - 1)%nat j).
        unfold high; destruct (is_plus j) as [-> | ->]; cases.
    - apply sum_shift with (c := x i (k - p - 1)).
      + unfold low; rewrite sum_below; lia.
      + intros j Hj; pose proof (Hsorted i j (k - p - 1)%nat); pose proof (Hsorted i (k - p - 1)%nat j).
        unfold low; destruct (is_minus j) as [-> | ->]; cases.
  Qed.
End Extremes.
