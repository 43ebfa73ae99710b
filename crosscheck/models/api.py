"""The public functions for an optimisation model: as a solver, or checked in one call."""

from collections.abc import Callable
from typing import Any, Literal

from crosscheck.campaigns.campaign import run_beside_the_greedy
from crosscheck.campaigns.lineup import Cases
from crosscheck.cases.schedule import MODEL_CASES, model_cases
from crosscheck.models.options import ModelOptions
from crosscheck.models.running import local_model
from crosscheck.protocol.solver import Solver
from crosscheck.reports.report import Report
from tickets.instance import Instance


def check_model(
    function: Callable[[Instance], Any],
    *,
    cases: int | Cases = MODEL_CASES,
    seed: int = 0,
    optimum: Literal["total", "minus"] | None = None,
    time_limit: float | None = None,
    own_solver: bool = True,
    max_size: int | None = None,
    max_value: int | None = None,
    require_all: bool = False,
) -> Report:
    """What ``tickets crosscheck --model`` does, on the same cases, in your process.

    Parameters
    ----------
    function, optimum, time_limit, own_solver
        As for `model_solver`.
    cases : int, or iterable of Instance
        How many of the command's cases to run; or your own.
    seed : int
        Of those cases, and of the optimal solutions that are refereed.
    max_size : int, optional
        The largest ``n`` and ``m`` in those cases.
    max_value : int, optional
        The largest value in those cases, for a model that is only meant for small values.
    require_all : bool
        Whether the verdict is undecided if any case is skipped, or a solver times out on one.

    Returns
    -------
    Report
        Its ``verdict`` is ``agreed``, ``disagreed`` or ``undecided``, and ``print`` says why.

    Raises
    ------
    UsageError
        If an argument is out of range.
    ProgramError
        If the function needs a package that is not installed.

    Examples
    --------
    >>> from flowmodel import build_network
    >>> report = check_model(build_network, cases=10)
    >>> report.verdict, report.tallies["model"].proved
    ('agreed', 10)
    """
    options = ModelOptions(time_limit, optimum, own_solver, seed, max_value=max_value)
    solver = local_model("model", function, options)
    return run_beside_the_greedy(
        solver,
        cases,
        model_cases,
        seed=seed,
        max_size=max_size,
        max_value=max_value,
        require_all=require_all,
    )


def model_solver(
    function: Callable[[Instance], Any],
    name: str = "model",
    *,
    time_limit: float | None = None,
    optimum: Literal["total", "minus"] | None = None,
    own_solver: bool = True,
) -> Solver:
    """A solver for a campaign, which solves the function's models and faults only exact errors.

    Parameters
    ----------
    function : callable
        From an `Instance` to a model of PuLP, Pyomo, OR-Tools or another library of
        ``docs/model-reference.md``; a networkx digraph with ``demand``, ``capacity``, ``weight``
        and perhaps ``graph["offset"]``; the path or text of an LP or MPS file; a `Formulation` of
        one of these; a total; ``(total, allocation)``; or a `Solution`. It may be a lambda.
    name : str
    time_limit : float, optional
        Seconds of processor time for the function, and as many for each solve of its model. By
        default a solve gets 2, and the function from 10 to 120, by the size of the instance.
    optimum : {"total", "minus"}, optional
        Whether the model's optimum is the total, as a dual's minimum is, or minus the total.
        By default a maximum is the total, and a minimum may be either, but on every case alike.
    own_solver : bool
        Whether the model's own library may solve it: to confirm our reading, or in its place.

    Raises
    ------
    UsageError
        If the function is none, the time limit is not positive, or ``optimum`` is something else.

    Notes
    -----
    The function runs in your process. The limit stops Python code, a sleep, and processes that the
    function waits for; only in the main thread, and not on Windows. It cannot stop a call into a
    native solver before that returns, and a native crash ends your process. The command
    ``tickets crosscheck --model`` survives both.

    Examples
    --------
    >>> from crosscheck import random_cases, run_campaign
    >>> from flowmodel import build_network
    >>> report = run_campaign(random_cases(5), [model_solver(build_network)])
    >>> report.verdict, report.tallies["model"].proved
    ('agreed', 5)
    """
    return local_model(name, function, ModelOptions(time_limit, optimum, own_solver))
