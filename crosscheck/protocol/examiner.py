"""The one way in which a campaign and the judge run a solver, whatever its kind."""

from __future__ import annotations

import abc
import math
import threading

from crosscheck.protocol.outcome import Blame, Outcome
from crosscheck.verdicts.calls import Subject
from tickets.instance import Instance

TURN = threading.RLock()
"""Held while a solver runs. What catches its prints, warnings and threads is shared by the whole
process, so campaigns in several threads take turns."""


class Examiner(abc.ABC):
    """Runs a solver on an instance, and gives the outcome. The rest helps to explain a fault.

    Attributes
    ----------
    subject : Subject
        What kind of code it runs.
    is_paced : bool
        Whether it skips the generated cases that are as large as one on which it was stopped.
    """

    subject = Subject.FUNCTION
    is_paced = False

    @abc.abstractmethod
    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        """Run the solver once. ``seconds`` take the place of the `time_limit`.

        With ``second_opinion``, a model's library is asked even if all seems well.
        """

    def time_limit(self, instance: Instance) -> float:
        """Give the seconds that the user's code gets for this instance."""
        return math.inf

    def restart(self) -> bool:
        """Have the next case run in a process that has run no other, and say whether it will."""
        return False

    def diagnose(self, instance: Instance) -> str | None:
        """What a closer watch finds where it has crashed or hung."""
        return None

    def reads_unset_memory(self, instance: Instance) -> bool:
        return False

    def blame(self, instance: Instance) -> Blame | None:
        """The variables or the constraints that are at fault, if it has any."""
        return None
