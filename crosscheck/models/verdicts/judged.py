"""A case with its verdict, and that as a campaign's outcome."""

from dataclasses import dataclass, replace

from crosscheck.campaigns.outcome import Outcome
from crosscheck.models.reading.model import Model
from crosscheck.models.verdicts.target import Target, Verdict
from tickets.instance import Instance


@dataclass(frozen=True)
class Judged:
    """``model`` is None unless we have read one. ``remarks`` say how it was taken."""

    instance: Instance
    model: Model | None
    target: Target
    verdict: Verdict
    remarks: tuple[str, ...] = ()


def as_outcome(judged: Judged) -> Outcome:
    """The campaign fills the solver's name in."""
    verdict, total = judged.verdict, judged.verdict.total
    outcome = Outcome(
        "",
        "unconfirmed",
        verdict.kind,
        verdict.cause,
        claimed=None if total is None else int(total) if total == int(total) else float(total),
        remarks=judged.remarks,
        confirmed=verdict.confirmed if judged.model else None,
    )
    if verdict.doubt:
        cause = f"{verdict.cause}; that is not proved, since {verdict.doubt}"
        return replace(outcome, cause=cause, remedy=verdict.remedy)
    if decoded := verdict.decoded:
        return replace(outcome, status="disagreed", solution=decoded.solution, won=decoded.won)
    if verdict.kind:
        return replace(outcome, status="disagreed")
    if verdict.explained:
        return replace(outcome, cause=verdict.explained, gap=verdict.gap)
    return _agreed(outcome, judged)


def _agreed(outcome: Outcome, judged: Judged) -> Outcome:
    verdict, game, optimum = judged.verdict, judged.instance, judged.target.optimum
    caution = verdict.misled and (
        "it is numerically fragile, so a solver's floats can miss its optimum: on a case of "
        f"{game.n} x {game.m}, {verdict.misled}, but in exact arithmetic the model has the "
        f"optimum {optimum}"
    )
    return replace(
        outcome,
        status="agreed",
        caution=caution,
        claimed=optimum,
        won=optimum if verdict.refereed else None,
        gap=verdict.gap,
        proved=verdict.proved,
        refereed=verdict.refereed,
    )
