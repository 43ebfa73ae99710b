"""The likely cause of a difference, where that is no constraint. Each must show on every case."""

import contextlib
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from crosscheck.exact.reading.model import Model
from crosscheck.models.consulting import consult
from crosscheck.models.explaining.judged_model import JudgedModel
from crosscheck.models.returned import RETURN_THE_MODEL
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.results import Agreed, Wrong
from crosscheck.verdicts.tolerances import LP_ACCURACY
from flowmodel.linear.milp import Number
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
_ALWAYS = "On every case that we tried"
# An error in a constraint can shift the total by these too.
_COUNTS: dict[str, Callable[[Instance], int]] = {"": lambda _: 1, "nk": lambda g: g.n * g.k}


class CaseWithoutModel(NamedTuple):
    """A case on which the function returned its ``total``, and no model."""

    target: Target
    total: Number


def sense_remarks(minimised: bool, target: Target) -> list[str]:
    """Tell the user if the model minimises, since a symmetric model would hide that mistake."""
    if not minimised:
        return []
    if target.sign < 0:
        return ["The model minimises; its minimum was read as the total."]
    return ["The model minimises; its minimum was read as minus the total."]


def wrong_sign(model: Model, cases: Sequence[JudgedModel]) -> str:
    """A hint if the model agrees once its optimum is read with the other sign, or else nothing."""
    if not _all_agree(cases, lambda model: model, -1):
        return ""
    is_total = model.minimised == (cases[0].target.sign > 0)
    sense = "minimum" if model.minimised else "maximum"
    return (
        f"Only the sign is off: the model's {sense} is {'the' if is_total else 'minus the'} total. "
        f"If that is meant, give --optimum {'total' if is_total else 'minus'}."
    )


def wrong_sense(model: Model, cases: Sequence[JudgedModel]) -> str:
    """If the model agrees when it is optimised the other way, and a right one would not.

    The maximum of a model that is symmetric in the signs is minus its minimum, so a bug that
    spoils only one of them leaves the other as it should be. We take such a mirror image as a
    sign of the wrong sense only for a model that was left minimising, and that is not too loose.
    """

    def reversed_(model: Model) -> Model:
        linear = replace(model.linear.with_opposite_sense(), maximise=True)
        return replace(model, linear=linear, with_ignored=None)

    if not cases or not isinstance(result := cases[0].result, Wrong):
        return ""
    target = cases[0].target
    reads_minus = model.minimised == (target.sign > 0)
    is_too_loose = target.goal < result.difference.value < math.inf
    if _all_agree(cases, reversed_, -1):
        gives = "minus the optimum" if reads_minus else "the optimum"
    elif model.minimised and reads_minus and not is_too_loose and _all_agree(cases, reversed_, 1):
        gives = "the optimum"
    else:
        return ""
    does, would = ("minimises", "maximising") if model.minimised else ("maximises", "minimising")
    cause = f"The model {does}, and {would} would give {gives} on every case that we tried."
    if model.network:
        return f"{cause} A min-cost flow always minimises, so negate all its costs."
    if model.suffix == "mps" and model.minimised:
        return f"{cause} An MPS file minimises unless it has OBJSENSE MAX, which some writers omit."
    return cause


def constant_or_factor(cases: Sequence[JudgedModel | CaseWithoutModel]) -> str:
    """A hint if the total is always the same, or always the optimum times one factor."""
    totals = [case.total for case in cases if case.total is not None]
    if not cases or len(totals) < len(cases) or not cases[-1].target.optimum:
        return ""
    is_constant = len(set(totals)) == 1 and isinstance(totals[0], int)
    optima_differ = len({case.target.optimum for case in cases}) > 1
    if isinstance(cases[0], CaseWithoutModel) and is_constant and optima_differ:
        cause = f"{_ALWAYS}, the function returns {totals[0]}, as a solver's status would be."
        return f"{cause} {RETURN_THE_MODEL}"
    factor = Fraction(totals[-1]) / cases[-1].target.optimum
    fits = (
        abs(t - factor * c.target.optimum) <= LP_ACCURACY * abs(t)
        for t, c in zip(totals, cases, strict=True)
    )
    if factor in (0, 1, -1) or not all(fits):
        return ""
    size = (
        f"times {float(factor):.9g}" if abs(factor) > 1 else f"divided by {float(1 / factor):.9g}"
    )
    return f"{_ALWAYS}, the total is the optimum {size}. Check the unit of the objective."


def wrong_constant(model: Model, cases: Sequence[JudgedModel]) -> str:
    """A hint if the model is off by a familiar sum, or would be right with one as its constant."""
    misses = [c.total - c.target.optimum for c in cases if c.total is not None and c.model]
    if not cases or len(misses) < len(cases):
        return ""
    constants = [case.target.sign * case.model.constant for case in cases if case.model]
    is_lost = all(case.model and case.model.loses_constant for case in cases)
    familiar = {**_COUNTS, **_SUMS} if is_lost or any(constants) else _SUMS
    needed = [constant - miss for constant, miss in zip(constants, misses, strict=True)]
    wrong = f"The objective's constant is wrong. {_ALWAYS}"
    if what := _multiple_of(familiar, misses, cases):
        if any(constants):
            return f"{wrong}, the total is off by {what}."
        cause = f"{_ALWAYS}, the total is off by {what}, and the objective has no constant"
        lost = "may have been" if is_off_by_a_count(cases) else "was"
        return f"A constant {lost} lost. {cause}. {model.loses_constant}".rstrip()
    if any(constants) and (what := _multiple_of(familiar, needed, cases)):
        return f"{wrong}, one the size of {what} would be right."
    return ""


def is_off_by_a_count(cases: Sequence[JudgedModel]) -> bool:
    """Whether a faulty constraint could explain what `wrong_constant` has found just as well."""
    misses = [case.total - case.target.optimum for case in cases if case.total is not None]
    return bool(_multiple_of(_COUNTS, misses, cases))


def _multiple_of(
    familiar: dict[str, Callable[[Instance], int]],
    numbers: list[Number],
    cases: Sequence[JudgedModel],
) -> str:
    for name, constant in familiar.items():
        sizes = [constant(case.instance) for case in cases]
        factor = Fraction(numbers[-1]) / (sizes[-1] or 1)
        if all(number == factor * size for number, size in zip(numbers, sizes, strict=True)):
            times = "" if abs(factor) == 1 else f"{abs(factor)} times "
            return f"{times}{name}" if name else str(abs(factor))
    return ""


def _all_agree(cases: Sequence[JudgedModel], changed: Callable[[Model], Model], sign: int) -> bool:
    def agrees(case: JudgedModel) -> bool:
        if not case.model:
            return False
        target = case.target._replace(sign=sign * case.target.sign)
        return isinstance(consult(changed(case.model), target, case.seconds), Agreed)

    with contextlib.suppress(SolverTimeoutError):
        return bool(cases) and all(map(agrees, cases))
    return False


def _sum_of(game: Instance, part: slice) -> int:
    return sum(sum(sorted(row)[part]) for row in game.values.tolist())
