"""Make an outcome of whatever a solver's function returned or raised."""

import enum
import math
import numbers
import os
import reprlib
import sysconfig
import traceback
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from crosscheck.campaigns.outcome import Outcome
from crosscheck.checker import Check, check_claim
from tickets.arrays import TableError, as_whole_table, is_whole
from tickets.instance import Instance
from tickets.solution import Solution

_OURS = ("tickets", "greedy", "flowmodel", "crosscheck")
_LIBRARIES = (
    *(sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib")),
    *(str(Path(__file__).parents[1].with_name(package)) + os.sep for package in _OURS),
    "<frozen",
)


def is_answer(answer: object) -> bool:
    """Whether this is a solution or a total."""
    return isinstance(answer, Solution) or _is_number(answer)


def rounding_noise(instance: Instance) -> float:
    """How far off a sum of the played tickets can be, merely for being added up in floats."""
    return 1e-6 + 1e-14 * instance.n * instance.k * int(instance.values.max())


def solver_tolerance(instance: Instance) -> float:
    """How far off it can be from a solver that takes 0.999999 for 1."""
    return 1e-6 * (1 + instance.n * instance.k * int(instance.values.max()))


def returned(name: str, instance: Instance, answer: Any) -> Outcome:
    """Referee an answer. One with no fault so far is unconfirmed until it is settled."""
    total = answer.total if isinstance(answer, Solution) else answer
    if not _is_number(total) or not math.isfinite(total):
        cause = f"expected a Solution or a total, but the total is {reprlib.repr(total)}"
        return Outcome(name, "failed", "malformed", cause)
    if not isinstance(answer, Solution):
        exact = isinstance(total, numbers.Rational | Decimal) and is_whole(total)
        return Outcome(name, "unconfirmed", claimed=int(total) if exact else float(total))
    nearest = round(total)
    claim: Any = int(nearest) if abs(total - nearest) <= rounding_noise(instance) else float(total)
    solution = Solution(claim, answer.allocation, answer.certificate)
    refereed = check_claim(instance, solution)
    if isinstance(refereed, Check):
        kind, cause = refereed.verdict, refereed.message
        return Outcome(name, "disagreed", kind, cause, _plain(solution), refereed.total)
    outcome = Outcome(name, "unconfirmed", solution=_plain(solution), won=refereed)
    if answer.certificate is None or is_whole(answer.certificate):
        return outcome
    cause = f"a certificate is the integer 2b, not {reprlib.repr(answer.certificate)}"
    return replace(outcome, status="disagreed", kind="bad_certificate", cause=cause)


def raised(name: str, error: BaseException) -> Outcome:
    """An exception, with the innermost line that is the user's own."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not is_library(frame.filename)][-1:]
    cause = f"{type(error).__name__}: {error}".removesuffix(": ")
    for frame in own:
        cause += f"\n  {frame.filename}:{frame.lineno}: {frame.line}".removesuffix(": ")
    lines = [f"{frame.filename}:{frame.lineno}" for frame in (*own, *frames[-1:])]
    place = " ".join([type(error).__qualname__, *lines])
    return Outcome(name, "failed", "exception", cause, place=place)


def is_library(filename: str) -> bool:
    """Whether this file is Python's, a library's or ours, and so not the user's own."""
    is_cython = filename.endswith((".pyx", ".pxi", ".pxd"))  # it names a path in its own sources
    return is_cython or filename.startswith(_LIBRARIES) or "site-packages" in filename


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool | enum.Enum)


def _plain(solution: Solution) -> Solution | None:
    """With integers throughout, so that it can be shown and saved; None if it cannot be."""
    try:
        rounds = as_whole_table(solution.allocation)
    except TableError:
        return None
    if not rounds.size or rounds.min() < -(2**62) or rounds.max() > 2**62:
        return None
    certificate: Any = solution.certificate
    return Solution(
        solution.total,
        rounds if rounds.dtype.kind == "i" else rounds.astype("int64"),
        int(certificate) if is_whole(certificate) else None,
    )
