"""Hand a model's optimal points to the user's ``decode``, and its allocations to the referee."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from crosscheck.campaigns.answers import plain_solution
from crosscheck.cases.generator import RandomGenerator
from crosscheck.checker import short_of
from crosscheck.models.reading.forms import ReturnedModel
from crosscheck.models.reading.formulation import Assignment
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.numbers import int_or_text, nearest
from crosscheck.models.reading.solved import SolverResult
from crosscheck.models.verdicts.points import optimal_points
from crosscheck.models.verdicts.target import Decoded, Target, Verdict
from tickets.errors import IllegalAllocationError
from tickets.instance import Instance
from tickets.rules import referee
from tickets.solution import Solution


class Named(NamedTuple):
    """A point, and the names of those variables that the user wrote."""

    point: Assignment
    names: Mapping[Hashable, str]


def of_reading(
    model: Model, verdict: Verdict, target: Target, rng: RandomGenerator
) -> Iterator[Named]:
    columns = model.linear.columns
    names = {key: columns[at].name for key, at in model.places.items() if not columns[at].helper}
    for point in optimal_points(model, verdict, target, rng):
        yield Named({key: point[at] for key, at in model.places.items()}, names)


def of_solver(solved: SolverResult) -> Iterator[Named]:
    yield Named({key: nearest(value) for key, value in solved.point.items()}, solved.names)


def refereed(
    verdict: Verdict,
    instance: Instance,
    target: Target,
    points: Iterable[Named],
    built: ReturnedModel,
    decode: Callable[[Callable[[Any], Any]], Any],
) -> Verdict:
    """An agreed verdict, with its count of points; or else the fault of the first that fails."""
    for point, names in points:
        absent: list[str] = []
        allocation = decode(built.value_at(point, absent))
        allocation = allocation.allocation if isinstance(allocation, Solution) else allocation
        try:
            won = referee(instance, allocation)
            kind, words = "suboptimal", short_of(target.optimum, won)
        except IllegalAllocationError as error:
            won, kind, words = None, "illegal", str(error)
        if won != target.optimum:
            variables = {
                name: int_or_text(point[key]) for key, name in names.items() if point.get(key)
            }
            solution = plain_solution(Solution(target.optimum if won is None else won, allocation))
            decoded = Decoded(variables, solution, won)
            cause = _cause(words, target.optimum, absent)
            return Verdict(kind, cause, total=target.optimum, point=verdict.point, decoded=decoded)
        verdict = replace(verdict, refereed=verdict.refereed + 1)
    return verdict


def _cause(words: str, optimum: int, absent: list[str]) -> str:
    cause = (
        f"{words}\nthe model's total of {optimum} was right, and that is the allocation of one of "
        "its optimal points: so either the model allows too much, or decode is wrong"
    )
    if absent:
        cause += f"\nits file has no variable {absent[0]!r}, so value gave 0 for that"
    return cause
