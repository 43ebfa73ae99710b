"""A model, with its author's way from a solution to an allocation."""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from crosscheck.exact.reading.forms import Wrapper
from tickets.errors import UsageError


@dataclass(frozen=True)
class Formulation(Wrapper):
    """What a model's function may return, to have the model's solutions refereed too.

    Parameters
    ----------
    model : object
        A library's model, a graph, or the path or text of a file.
    decode : callable
        ``decode(value)`` returns the allocation: ``n`` rows of ``m`` rounds, with -1 for an unused
        ticket. ``value(item)`` is the exact value at an optimal solution: an ``int``, or else a
        ``Fraction``. It takes a variable, a linear expression or a number; an arc of a graph; a
        name in a file; or any array, mapping or iterable of those.

    Raises
    ------
    UsageError
        If ``decode`` cannot be called.

    Examples
    --------
    >>> from crosscheck import check_model
    >>> from flowmodel import build_ilp
    >>> def model(game):
    ...     ilp = build_ilp(game)
    ...     def decode(value):
    ...         rounds = [[-1] * game.m for _ in range(game.n)]
    ...         for (i, j, r, _), plays in ilp.plays.items():
    ...             if value(plays):
    ...                 rounds[i][j] = r
    ...         return rounds
    ...     return Formulation(ilp.problem, decode)
    >>> report = check_model(model, cases=5)
    >>> report.verdict, report.tallies["model"].unrefereed
    ('agreed', 0)
    """

    decode: Callable[[Callable[..., Any]], Any]

    def __post_init__(self) -> None:
        if not callable(self.decode):
            raise UsageError(f"decode is a function of value, not {reprlib.repr(self.decode)}")
