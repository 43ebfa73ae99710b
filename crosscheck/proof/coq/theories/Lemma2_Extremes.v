(** Lemma 2: a colour plays its extremes. *)
From Tickets Require Export Allocations.

Section Extremes.
  Context {g : instance}.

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

  Lemma extremes_fit p :
    (p <= k)%nat ->
    marks (high p) p /\ marks (low p) (k - p) /\ forall j, high p j = 0 \/ low p j = 0.
  Proof.
    intros Hp; destruct Hvalid as (_ & _ & Hk & _); unfold marks, high, low.
    rewrite sum_sub, sum_const, !sum_below; repeat split; intros; cases.
  Qed.
End Extremes.
