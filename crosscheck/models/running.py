"""A model's function as a solver: in this process, or from its file in a process of its own."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from crosscheck.hosting.caller import Caller
from crosscheck.hosting.client import hosted
from crosscheck.hosting.job import Job
from crosscheck.hosting.local import LocalCaller
from crosscheck.models.options import ModelOptions
from crosscheck.protocol.examiner import Examiner
from crosscheck.protocol.solver import Solver
from tickets.instance import Instance


@contextlib.contextmanager
def hosted_model(target: str, options: ModelOptions) -> Iterator[Solver]:
    """``FILE.py[:NAME]`` in a process of its own, where it can be stopped and may crash."""
    with hosted(Job(target, options.limits, partial(_examiner, options))) as examiner:
        yield Solver("model", examiner)


def local_model(name: str, function: Callable[[Instance], Any], options: ModelOptions) -> Solver:
    """The function in this process."""
    return Solver(name, _examiner(options, LocalCaller(function)))


def _examiner(options: ModelOptions, caller: Caller) -> Examiner:
    """Only the process that judges a model has to load the solvers."""
    from crosscheck.models.examiner import ModelExaminer

    return ModelExaminer(caller, options)
