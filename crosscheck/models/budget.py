"""Whether the counted work on a case leaves room for a larger one."""

from crosscheck.cases.model_plans import TALL_M

_UNREAD_VARIABLE = 100  # units of work, for a model whose solver's counts we do not see
_ALLOWED_A_SECOND = 14_000
# The next tall case is not much more work than this one, while a wider one is several times it.
_TALL_FACTOR = 3


def of_library_solver(variables: int) -> float:
    return _UNREAD_VARIABLE * variables


def is_heavy(work: float, seconds: float, m: int) -> bool:
    """Whether a larger case is not worth its time, under a limit of so many seconds."""
    return work > _ALLOWED_A_SECOND * seconds * (_TALL_FACTOR if m <= TALL_M else 1)
