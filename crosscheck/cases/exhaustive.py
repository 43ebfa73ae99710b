"""All the tiny cases."""

import itertools
from collections.abc import Iterator

from crosscheck.cases.case import Case
from tickets.contest import subtask_numbered
from tickets.instance import Instance

EXHAUSTIVE_BOUND = "n <= 4, at most 8 tickets, values in 0..2, sorted rows"


def exhaustive_cases(subtask: int | None = None) -> Iterator[Case]:
    """Every instance with ``n <= 4``, at most 8 tickets, values in 0..2 and sorted rows.

    Examples
    --------
    >>> sum(1 for _ in exhaustive_cases())
    3954
    """
    index = itertools.count()
    for n, m in ((2, 1), (2, 2), (4, 1), (2, 3), (2, 4), (4, 2)):
        rows = itertools.combinations_with_replacement(range(3), m)
        for values, k in itertools.product(itertools.product(rows, repeat=n), range(1, m + 1)):
            instance = Instance(values, k)
            if subtask is None or subtask_numbered(subtask).admits(instance):
                yield Case(f"exhaustive case {next(index)}", instance)
