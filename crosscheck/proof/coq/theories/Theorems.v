(** The results, for every n, m, k and all values. Their words are defined in Statement.v, and
    those of theorem 3 in Exchanges.v. *)
From Tickets Require Export Greedy Checker ExchangeArgument.

(** Every allocation has exactly one total, so "no allocation wins more" leaves none out. *)
Theorem total_is_defined (g : instance) s : valid -> exists! total, wins s total.
Proof.
  intros Hvalid; exists (referee s); pose proof (referee_wins Hvalid s).
  split; trivial; intros; now apply (wins_unique s).
Qed.

(** 1. The greedy's allocation is legal and wins what it claims, and none wins more. *)
Theorem greedy_is_optimal (g : instance) :
  valid -> sorted_rows -> optimal (chosen (greedy g)) (claimed (greedy g)).
Proof. intros; now apply greedy_is_certified. Qed.

(** 2. For every integer [t = 2b], no legal allocation passes the bound, ... *)
Theorem certificate_is_sound (g : instance) s total t :
  valid -> legal s -> wins s total -> 2 * total <= twice_bound t.
Proof. intros; now apply (lemma5 H s). Qed.

(** ... the greedy's threshold meets it, ... *)
Theorem certificate_is_complete (g : instance) :
  valid -> sorted_rows -> twice_bound (certificate (greedy g)) = 2 * claimed (greedy g).
Proof. intros; now apply greedy_is_certified. Qed.

(** ... and the checker accepts only optimal answers. *)
Theorem checker_is_sound (g : instance) s total t : check s total t = true -> optimal s total.
Proof. apply check_is_sound. Qed.

(** 3. Sign each round's upper half plus, which can always be done, ... *)
Theorem upper_halves_exist (g : instance) s : valid -> exists sign, upper_halves s sign.
Proof. intros; eauto using median_signs_upper. Qed.

(** ... and a legal allocation that is not optimal has a swap or a move that raises its total. *)
Theorem exchange_improves (g : instance) s sign total :
  valid -> legal s -> wins s total -> ~ optimal s total -> upper_halves s sign ->
  exists s' total', (swap s sign s' \/ move s sign s') /\ legal s' /\ wins s' total' /\ total < total'.
Proof.
  intros Hvalid Hs Hw worse halves.
  rewrite (wins_unique s _ _ Hw (lemma1 Hvalid s sign halves)) in *.
  destruct (exchange_or_optimal s sign Hvalid Hs (proj1 halves))
    as [(s' & exchange & Hs' & sign' & Hsign' & higher) | ?]; [| easy].
  pose proof (referee_wins Hvalid s') as Hw'; pose proof (signed_le_total s' sign' _ Hsign' Hw').
  exists s', (referee s'); repeat (split; [assumption |]); lia.
Qed.
