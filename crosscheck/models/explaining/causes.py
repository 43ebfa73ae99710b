"""The likely cause of a difference, where that is no constraint. Each must show on every case."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from crosscheck.models.reading.forms import RETURN_THE_MODEL
from crosscheck.models.reading.model import Model
from crosscheck.models.verdicts.decision import decide
from crosscheck.models.verdicts.judged import Judged
from crosscheck.models.verdicts.target import Target
from flowmodel.linear.program import Number
from tickets.errors import SolverTimeoutError
from tickets.instance import Instance

_SUMS: dict[str, Callable[[Instance], int]] = {
    "the sum of each colour's k lowest tickets": lambda game: _sum_of(game, slice(game.k)),
    "the sum of each colour's k highest tickets": lambda game: _sum_of(game, slice(-game.k, None)),
    "k times each colour's lowest ticket": lambda game: game.k * _sum_of(game, slice(1)),
    "k times each colour's highest ticket": lambda game: game.k * _sum_of(game, slice(-1, None)),
    "the sum of all tickets": lambda game: _sum_of(game, slice(None)),
    "nk times the largest value": lambda game: game.n * game.k * int(game.values.max()),
}
# A slip in a row can have these effects as well.
_COUNTS: dict[str, Callable[[Instance], int]] = {"": lambda _: 1, "nk": lambda g: g.n * g.k}


def reading_remarks(minimised: bool, target: Target) -> list[str]:
    """To forget to maximise is a common slip, which a symmetric model hides."""
    if not minimised:
        return []
    if target.sign < 0:
        return ["it minimises, and its minimum was read as the total"]
    return ["it minimises, and its minimum was read as minus the total (see --optimum)"]


def wrong_sign(model: Model, cases: Sequence[Judged]) -> str:
    """If the model agrees once its optimum is read with the other sign."""
    if not _all_agree(cases, lambda model: model, -1):
        return ""
    is_total = model.minimised == (cases[0].target.sign > 0)
    sense = "minimum" if model.minimised else "maximum"
    return (
        f"only the sign is off: its {sense} is {'the' if is_total else 'minus the'} total; "
        f"if that is meant, say --optimum {'total' if is_total else 'minus'}"
    )


def wrong_sense(model: Model, cases: Sequence[Judged]) -> str:
    """If the model agrees when it is optimised the other way."""

    def reversed_(model: Model) -> Model:
        return replace(
            model,
            linear=replace(model.linear.with_opposite_sense(), maximise=True),
            with_ignored=None,
        )

    if not any(_all_agree(cases, reversed_, sign) for sign in (1, -1)):
        return ""
    does, would = ("minimises", "maximising") if model.minimised else ("maximises", "minimising")
    cause = f"it {does}, and {would} would give the optimum on every case that we tried"
    if model.network:
        return f"{cause}; a flow costs least, so negate the weights and the offset"
    if model.suffix == "mps" and model.minimised:
        return f"{cause}; an MPS file minimises unless it has OBJSENSE MAX, which some writers omit"
    return cause


def wrong_total(cases: Sequence[Judged]) -> str:
    """If the total is always the same, or always the optimum times one factor."""
    totals = [case.verdict.total for case in cases if case.verdict.total is not None]
    if not cases or len(totals) < len(cases):
        return ""
    if not cases[0].model and len(set(totals)) == 1 and isinstance(totals[0], int):
        return f"it always returns {totals[0]}, as a solver's status would be; {RETURN_THE_MODEL}"
    factor = Fraction(totals[-1]) / cases[-1].target.optimum
    fits = (
        abs(t - factor * c.target.optimum) <= 1e-9 * abs(t)
        for t, c in zip(totals, cases, strict=True)
    )
    if factor in (0, 1, -1) or not all(fits):
        return ""
    size = (
        f"times {float(factor):.9g}" if abs(factor) > 1 else f"divided by {float(1 / factor):.9g}"
    )
    return (
        f"on every case that we tried, its total is off by one factor: it is the optimum {size}; "
        "see what unit the objective is in"
    )


def wrong_constant(model: Model, cases: Sequence[Judged]) -> str:
    """If the model is off by a familiar sum, or would be right with one as its constant."""
    if not cases or any(case.verdict.total is None or not case.model for case in cases):
        return ""
    misses = [case.verdict.total - case.target.optimum for case in cases]  # type: ignore[operator]
    constants = [case.target.sign * case.model.constant for case in cases if case.model]
    is_lost = all(case.model and case.model.loses_constant for case in cases)
    familiar = {**_COUNTS, **_SUMS} if is_lost or any(constants) else _SUMS
    needed = [constant - miss for constant, miss in zip(constants, misses, strict=True)]
    tried = "On every case that we tried"
    if what := _multiple_of(familiar, misses, cases):
        if any(constants):
            return f"the objective's constant is wrong. {tried}, its total is off by just {what}"
        cause = f"{tried}, its total is off by just {what}, and its objective has no constant"
        return f"a constant was lost. {cause}. {model.loses_constant}".rstrip()
    if any(constants) and (what := _multiple_of(familiar, needed, cases)):
        return f"the objective's constant is wrong. {tried}, one the size of {what} would be right"
    return ""


def _multiple_of(
    familiar: dict[str, Callable[[Instance], int]], numbers: list[Number], cases: Sequence[Judged]
) -> str:
    for name, constant in familiar.items():
        sizes = [constant(case.instance) for case in cases]
        factor = Fraction(numbers[-1]) / (sizes[-1] or 1)
        if all(number == factor * size for number, size in zip(numbers, sizes, strict=True)):
            times = "" if abs(factor) == 1 else f"{abs(factor)} times "
            return f"{times}{name}" if name else str(abs(factor))
    return ""


def _all_agree(cases: Sequence[Judged], changed: Callable[[Model], Model], sign: int) -> bool:
    with contextlib.suppress(SolverTimeoutError):
        return bool(cases) and all(
            c.model
            and decide(changed(c.model), replace(c.target, sign=sign * c.target.sign)).agreed
            for c in cases
        )
    return False


def _sum_of(game: Instance, part: slice) -> int:
    return sum(sum(sorted(row)[part]) for row in game.values.tolist())
