"""Give a function time to compile itself, without giving that time to any case."""

from functools import partial

from crosscheck.protocol.examiner import Examiner
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.results import Stopped
from tickets.instance import Instance

WARM_UP = Instance([[0], [0]], 1)
_QUICK_SHARE = 0.05  # of the time limit


class WarmedUp(Examiner):
    """Calls the function on the least instance before its first case, for so many ``seconds``.

    That is done again in each new process only if it took long, since an earlier call can hide or
    cause a fault. For the same reason, a function that ``is_hosted`` starts afresh after a quick
    warm-up.
    """

    is_paced = True

    def __init__(self, examiner: Examiner, seconds: float, *, is_hosted: bool) -> None:
        self._examiner, self._seconds, self._is_hosted = examiner, seconds, is_hosted
        self._is_cold = self._starts_slowly = True

    def __reduce__(self) -> tuple[object, ...]:
        """A copy that is sent to a worker has a new process."""
        return partial(WarmedUp, is_hosted=self._is_hosted), (self._examiner, self._seconds)

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        if self._is_cold and self._starts_slowly:
            first = self._examiner.examine(WARM_UP, seconds=self._seconds)
            is_quick = first.cost.elapsed < _QUICK_SHARE * self.time_limit(WARM_UP)
            self._starts_slowly = not is_quick and not isinstance(first.result, Stopped)
            if instance == WARM_UP and not self._starts_slowly:
                return first
            if is_quick and self._is_hosted:
                self._examiner.restart()
        outcome = self._examiner.examine(instance, seconds=seconds)
        has_lost_its_process = isinstance(outcome.result, Stopped) or outcome.kind == "crash"
        self._is_cold = self._is_hosted and has_lost_its_process
        return outcome

    def time_limit(self, instance: Instance) -> float:
        return self._examiner.time_limit(instance)

    def restart(self) -> bool:
        has_restarted = self._examiner.restart()
        self._is_cold |= has_restarted
        return has_restarted
