(** Each statement of Claims.v holds. Coq checks the proofs, so they need not be read. *)
From Tickets Require Claims.
From Tickets Require Export Greedy Checker ExchangeArgument Optima Concavity BestMoves.

Theorem a_round_pays_its_best_signing : Claims.a_round_pays_its_best_signing.
Proof.
  intros g s sign r Hvalid halves Hr; pose proof (prize_of_halves Hvalid s sign r halves Hr) as prize.
  split; trivial. intros other Hother; destruct prize as [[b <-] _]; now apply signed_le_payment.
Qed.

Theorem a_colour_plays_its_extremes : Claims.a_colour_plays_its_extremes.
Proof. intros g i p Hvalid Hsorted Hi Hp; split; [intros; now apply lemma2 | now apply extremes_fit]. Qed.

Theorem the_largest_gains_win : Claims.the_largest_gains_win.
Proof.
  intros g Hvalid Hsorted; split; [intros; rewrite one_more_plus by trivial; lia |].
  split; [now apply gains_never_grow |].
  exists (pluses_at threshold); split; [| now apply value_at_the_threshold].
  split; [now apply pluses_are_counts | now apply lemma3].
Qed.

Theorem any_counts_can_be_dealt : Claims.any_counts_can_be_dealt.
Proof.
  intros g pluses Hvalid Hcounts; exists (deal pluses), (dealt_sign pluses).
  destruct (lemma4 pluses Hvalid Hcounts) as (? & ? & ?).
  do 3 (split; trivial). now apply deal_counts.
Qed.

Theorem the_farthest_tickets_are_optimal : Claims.the_farthest_tickets_are_optimal.
Proof. intros g s sign t; intros; now apply lemma5_tight. Qed.

Theorem total_is_defined : Claims.total_is_defined.
Proof.
  intros g s.
  intros Hvalid; exists (referee s); pose proof (referee_wins Hvalid s).
  split; trivial; intros; now apply (wins_unique s).
Qed.

Theorem greedy_is_optimal : Claims.greedy_is_optimal.
Proof. intros g; intros; now apply greedy_is_certified. Qed.

Theorem certificate_is_sound : Claims.certificate_is_sound.
Proof. intros g s total t; intros; now apply (lemma5 H s). Qed.

Theorem certificate_is_complete : Claims.certificate_is_complete.
Proof. intros g; intros; now apply greedy_is_certified. Qed.

Theorem checker_is_sound : Claims.checker_is_sound.
Proof. intros g s total t; apply check_is_sound. Qed.

Theorem upper_halves_exist : Claims.upper_halves_exist.
Proof. intros g s; intros; eauto using median_signs_upper. Qed.

Theorem exchange_improves : Claims.exchange_improves.
Proof.
  intros g s sign total.
  intros Hvalid Hs Hw worse halves.
  rewrite (wins_unique s _ _ Hw (lemma1 Hvalid s sign halves)) in *.
  destruct (exchange_or_optimal s sign Hvalid Hs (proj1 halves))
    as [(s' & exchange & Hs' & sign' & Hsign' & higher) | ?]; [| easy].
  pose proof (referee_wins Hvalid s') as Hw'; pose proof (signed_le_total s' sign' _ Hsign' Hw').
  exists s', (referee s'); repeat (split; [assumption |]); lia.
Qed.

Theorem all_the_optima : Claims.all_the_optima.
Proof.
  intros g s optimum Hvalid (Hs & Hw & _); split; [now apply (signing_of_an_allocation s) |].
  intros t role tight Hrole; destruct (signing_meets_the_bound role t Hvalid Hrole) as [? <-]; lia.
Qed.

Theorem optimum_is_concave : Claims.optimum_is_concave.
Proof.
  intros g Hvalid Hsorted; exists (optimum_of g); split; trivial.
  split; [intros; eexists; now apply optimum_is_certified | now apply concave_in_rounds].
Qed.

Theorem best_moves_take_half_the_distance : Claims.best_moves_take_half_the_distance.
Proof. intros g p length last q; intros; now apply (best_moves_are_shortest H H0 p length last). Qed.

Theorem best_moves_are_a_shortest_path : Claims.best_moves_are_a_shortest_path.
Proof.
  intros g p.
  intros Hvalid Hsorted Hp; destruct (best_moves_end Hvalid Hsorted p Hp) as (length & last & run).
  pose proof (best_moves_reach_the_nearest Hvalid Hsorted p length last Hp run) as near.
  destruct (best_moves_are_shortest Hvalid Hsorted p length last run Hp last near) as [half _].
  pose proof (apart_at_most p last Hp (proj1 (proj1 near))).
  exists length, last; do 2 (split; trivial); split; [lia |].
  intros length' last' path%any_moves_are_no_shorter best%(proj2 near); lia.
Qed.
