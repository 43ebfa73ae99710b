"""An entry in a campaign's line-up."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from crosscheck.protocol.examiner import Examiner
    from tickets import Instance, Solution


@dataclass(frozen=True)
class Solver:
    """A name, and a function from an instance to a solution, or to a total alone.

    The function raises ``TooLargeError`` to skip a case. To run in several jobs it must be
    defined at the top level of a module. ``quick``, if given, says which of a campaign's own
    cases are worth its time.

    `Program.as_solver` and `model_solver` put an examiner in the function's place.
    """

    name: str
    solve: Callable[[Instance], Solution | float] | Examiner
    quick: Callable[[Instance], bool] | None = None

    def __repr__(self) -> str:
        return f"<Solver {self.name!r}>"
