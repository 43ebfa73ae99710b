"""Read any model, and settle it."""

import inspect
import math
import numbers
import os
import threading
from functools import partial
from typing import Any, NamedTuple, NoReturn

from crosscheck.exact.exact_result import ExactResult
from crosscheck.exact.formulas import exact_text
from crosscheck.exact.reading import forms
from crosscheck.exact.reading.errors import PastLimitError
from crosscheck.exact.reading.files import text
from crosscheck.exact.reading.libraries import library_of
from crosscheck.exact.reading.model import Model
from crosscheck.exact.reading.patches import BuildAgainError, patched
from crosscheck.exact.solvers import scip
from crosscheck.exact.solvers.limits import Deadline
from crosscheck.exact.solvers.unaided import UnaidedPortfolio
from crosscheck.hosting.capture import silence
from crosscheck.processes.alarm import within
from crosscheck.verdicts import requests
from crosscheck.verdicts.evidence import Bounds
from crosscheck.verdicts.optimum import OptimumSearch, Settled
from crosscheck.verdicts.rationals import simplest
from tickets.display import one_line
from tickets.errors import SolverError, SolverTimeoutError, UndecidedError, UsageError

_TURN = threading.RLock()  # `silence` and the libraries' patches are for the whole process
_LONGEST = 1e6  # seconds, which every timer can hold
_SMALLER_MODEL = "Give a smaller model."


class SolvedModel(NamedTuple):
    """The ``result``, with our reading of the ``model`` and the checked ``bounds`` on that."""

    result: ExactResult
    model: Model
    bounds: Bounds


def solve_exactly(model: Any, *, time_limit: float = 60) -> ExactResult:
    """Find the exact optimum of a linear or mixed-integer model of any problem.

    The model stays as it is, and nothing is printed.

    Parameters
    ----------
    model : object
        A model of a library that we read, a networkx digraph, or the path or text of an LP or MPS
        file. It may also be a function without arguments that builds one.
    time_limit : float
        Seconds on the wall clock.

    Returns
    -------
    ExactResult

    Raises
    ------
    UndecidedError
        If the model cannot be read, or not be settled in time. It gives the cause, the best bounds
        that are known, and what would help.

    Notes
    -----
    A file's numbers are as printed. A float stands for a simple fraction that is within a few
    roundings of it, or else for its shortest decimal.

    Examples
    --------
    >>> lp = "Maximize\\n x + y\\nSubject To\\n 3 x + y <= 2\\n x + 3 y <= 3\\nEnd"
    >>> result = solve_exactly(lp)
    >>> result
    ExactResult(status='optimal', optimum=Fraction(5, 4), proof='certificate')
    >>> result.value(["x", "y"])
    [Fraction(3, 8), Fraction(7, 8)]
    """
    return settle(model, deadline_of(time_limit)).result


def deadline_of(time_limit: float) -> Deadline:
    if not (isinstance(time_limit, numbers.Real) and time_limit > 0):
        raise UsageError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    return Deadline(min(float(time_limit), _LONGEST))


def settle(given: Any, deadline: Deadline) -> SolvedModel:
    """Read and solve a model. Raises UndecidedError."""
    with _TURN:
        try:
            return _Solving(_built(given), deadline).run()
        except BuildAgainError:
            return settle(given, deadline)
        except UndecidedError as error:
            raise UndecidedError(one_line(error.cause), error.remedy) from None


class _Solving:
    """One model on its way to a result. It keeps what is known, in case it is cut short."""

    def __init__(self, theirs: Any, deadline: Deadline) -> None:
        self._theirs, self._deadline = theirs, deadline
        self._progress: tuple[OptimumSearch, UnaidedPortfolio] | None = None

    def run(self) -> SolvedModel:
        try:
            with silence():
                return within(self._deadline.seconds, "Solving", self._read_and_solve)
        except SolverTimeoutError:
            cause = "The model was not settled within the time limit."
            remedy = "Give a higher time_limit, or a smaller model."
        except PastLimitError as error:
            cause, remedy = str(error), _SMALLER_MODEL
        except SolverError as error:
            cause, remedy = f"The model was not settled, because {error}.", _SMALLER_MODEL
        except OverflowError:
            cause, remedy = "A number of the model is too large for a float.", "Scale the model."
        raise self._undecided(cause, remedy)

    def _read_and_solve(self) -> SolvedModel:
        model = _read(self._theirs)
        _require_all_of(model, self._theirs)
        search, portfolio = OptimumSearch(model.linear), UnaidedPortfolio(model, self._deadline)
        self._progress = search, portfolio
        settled = requests.run(search.run(network=model.network), portfolio.serve)
        if settled is None:
            self._deadline.check()
            raise SolverError("Z3 gave no answer that holds")
        result = _result(settled, self._theirs, model, search.bounds)
        return SolvedModel(result, model, search.bounds)

    def _undecided(self, cause: str, remedy: str) -> UndecidedError:
        if self._progress is None:
            return UndecidedError(f"{cause} We had not yet read all of it.", remedy)
        search, portfolio = self._progress
        if error := portfolio.scip_error:
            cause += f" SCIP gave no answer: {error}."
        if isinstance(error, scip.NoScipError):
            remedy += f" Or get SCIP, whose exact mode settles larger models: {scip.HOW_TO_GET}"
        return UndecidedError(f"{cause} {_best_bounds(search, portfolio.model)}", remedy)


def _built(given: Any) -> Any:
    """Take the model out of what holds it, or have it built while we watch its library."""
    if isinstance(given, forms.Wrapper):
        return _built(given.model)
    if inspect.isroutine(given) or isinstance(given, partial):
        with patched():
            return _built(given())
    inner = forms.only_model_in(given)
    return given if inner is given else _built(inner)


def _read(theirs: Any) -> Model:
    if library := library_of(theirs):
        return forms.convert(theirs, library)
    if isinstance(theirs, str | os.PathLike):
        return text.convert(theirs, as_printed=True)
    raise UndecidedError(
        f"A {forms.type_name(theirs)} is not a model that we know.",
        "Give one model of a library in docs/model-reference.md, a networkx digraph, or the path "
        "or text of an LP or MPS file.",
    )


def _require_all_of(model: Model, theirs: Any) -> None:
    """Refuse a model that may have more to it than we have read."""
    if model.with_ignored:
        cause = f"networkx ignores {model.with_ignored[1]}, so the graph has two readings."
        raise UndecidedError(cause, "Model that with weight, capacity and demand alone.")
    if model.hidden:
        remedy = "Write all its constraints as ordinary ones, in numbers that the library keeps."
        if (library := library_of(theirs)) and library.package == "mip":
            remedy = "Let us watch it being built, as in solve_exactly(lambda: build(data))."
        cause = f"More constraints may come from {model.hidden}, and we cannot see those."
        raise UndecidedError(cause, remedy)


def _result(settled: Settled, theirs: Any, model: Model, bounds: Bounds) -> ExactResult:
    def no_value(*_: object) -> NoReturn:
        raise UsageError(f"the model is {settled.status}, so it has no optimal solution")

    def absent(name: str) -> NoReturn:
        raise UsageError(f"the file has no variable {name!r}")

    if settled.status != "optimal":
        return ExactResult(settled.status, None, settled.proof, no_value)
    assert bounds.solution is not None
    value = forms.value_function(theirs, model.assignment(bounds.solution), absent)
    return ExactResult("optimal", simplest(model.sign * bounds.lower), settled.proof, value)


def _best_bounds(search: OptimumSearch, model: Model) -> str:
    found, bound = search.bounds.lower, search.upper
    solution = "No solution is known"
    if found > -math.inf:
        solution = f"The best solution known has the value {exact_text(model.sign * found)}"
    if not found <= bound < math.inf:
        return f"{solution}, and there is no bound on the optimum."
    side = "least" if model.minimised else "most"
    return f"{solution}, and the optimum is at {side} {exact_text(model.sign * bound)}."
