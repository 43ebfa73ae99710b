"""Hand a model of the game to the checker."""

from crosscheck.exact.reading.model import Model
from crosscheck.exact.solvers.limits import ProcessorLimit
from crosscheck.exact.solvers.portfolio import Portfolio
from crosscheck.verdicts import requests
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.results import ModelResult
from crosscheck.verdicts.search import Reading, judge_reading


def reading_of(model: Model) -> Reading:
    """What the checker needs to know of a model."""
    with_ignored = model.with_ignored[0] if model.with_ignored else None
    return Reading(model.linear, model.errors, model.network, with_ignored)


def consult(model: Model, target: Target, seconds: float) -> ModelResult:
    """The checker's result from our solvers alone. Raises SolverTimeoutError."""
    checker = judge_reading(reading_of(model), target)
    return requests.run(checker, Portfolio(model, ProcessorLimit(seconds)).serve)[0]
