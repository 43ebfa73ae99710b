"""The likely cause of a difference, where that is a way of reading the model and no constraint."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from crosscheck.models.reading.forms import Model
from crosscheck.models.verdicts.decision import decide
from crosscheck.models.verdicts.target import Target, Verdict
from tickets.errors import SolverTimeoutError
from tickets.instance import Instance

_CONSTANTS: dict[str, Callable[[Instance], int]] = {
    "the sum of each colour's k lowest tickets": lambda game: _sum_of(game, slice(game.k)),
    "the sum of each colour's k highest tickets": lambda game: _sum_of(game, slice(-game.k, None)),
    "k times each colour's lowest ticket": lambda game: game.k * _sum_of(game, slice(1)),
    "k times each colour's highest ticket": lambda game: game.k * _sum_of(game, slice(-1, None)),
    "the sum of all tickets": lambda game: _sum_of(game, slice(None)),
    "nk times the largest value": lambda game: game.n * game.k * int(game.values.max()),
    "nk": lambda game: game.n * game.k,
    "": lambda _: 1,
}


class Judged(NamedTuple):
    instance: Instance
    model: Model
    target: Target
    verdict: Verdict


def is_negated(judged: Judged) -> bool:
    """Whether the model agrees once its optimum is read with the other sign."""
    with contextlib.suppress(SolverTimeoutError):
        return decide(judged.model, replace(judged.target, turn=-judged.target.turn)).agreed
    return False


def sign_remark(model: Model, target: Target) -> str:
    is_total = model.minimised == (target.turn > 0)
    sense = "minimum" if model.minimised else "maximum"
    return (
        f"only the sign is off: its {sense} is {'the' if is_total else 'minus the'} total; "
        f"if that is meant, say --optimum {'total' if is_total else 'minus'}"
    )


def reading_remarks(model: Model, target: Target) -> list[str]:
    """To forget to maximise is a common slip, which a symmetric model hides."""
    if not model.minimised:
        return []
    if target.turn < 0:
        return ["it minimises, and its minimum was read as the total"]
    return ["it minimises, and its minimum was read as minus the total (see --optimum)"]


def lost_constant(cases: Sequence[Judged]) -> str:
    """What to say if the model misses every optimum by a constant that its form could have lost."""
    if not cases or not all(c.model.loses_constant and c.verdict.total is not None for c in cases):
        return ""
    misses = [case.verdict.total - case.target.optimum for case in cases]  # type: ignore[operator]
    for name, constant in _CONSTANTS.items():
        sizes = [constant(case.instance) for case in cases]
        factor = Fraction(misses[-1], sizes[-1] or 1)
        if all(miss == factor * size for miss, size in zip(misses, sizes, strict=True)):
            times = "" if abs(factor) == 1 else f"{abs(factor)} times "
            what = f"{times}{name}" if name else str(abs(factor))
            return (
                f"a constant was lost. On every case that we tried, its total is off by just "
                f"{what}, and its objective has no constant. {cases[0].model.loses_constant}"
            )
    return ""


def with_rival(model: Model, verdict: Verdict, target: Target) -> Verdict:
    """A model that agrees only because some of it was ignored has not agreed."""
    if not model.rival or not verdict.agreed:
        return verdict
    rival, ignored = model.rival
    other = decide(replace(model, linear=rival, network=False, rival=None), target)
    if not other.kind:
        return verdict
    cause = f"with {ignored} in force, {other.cause}"
    doubt = "networkx ignores that, and without it the graph has the optimum"
    remedy = "use only demand, capacity and weight; a lower bound can be moved into the demands"
    return Verdict(other.kind, cause, doubt, remedy, total=other.total)


def _sum_of(game: Instance, part: slice) -> int:
    return sum(sum(sorted(row)[part]) for row in game.values.tolist())
