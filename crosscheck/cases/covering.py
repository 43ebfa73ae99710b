"""The largest cases, chosen so that every two traits that can meet do meet."""

import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from crosscheck.cases.families import ORDERS
from crosscheck.cases.large import Plan
from tickets.contest import Subtask, subtask_numbered
from tickets.instance import MAX_VALUE

_TOPS = {"binary": 1, "small": 99, "full": MAX_VALUE}
_FAMILIES = {"no tie": "bands", "spread": "spread_tie", "run": "long_tie", "most": "mass_tie"}


class Traits(NamedTuple):
    shape: str
    k: str
    values: str
    ties: str
    order: str


_CHOICES = (
    ("tall", "wide", "square"),
    ("k = 1", "between", "m - 1", "k = m"),
    tuple(_TOPS),
    ("no tie", "spread", "run"),
    ORDERS,
)
# Programs keep code of their own for k = 1, k = m and values of 0 and 1, so pairs are not enough:
# their general code must meet the ties and the orders too.
_GENERAL = (
    *({shape, ties, "between", "full"} for shape in _CHOICES[0] for ties in ("spread", "run")),
    *({"square", ties, "m - 1", "small"} for ties in ("spread", "run")),
    *(
        {"square", "no tie", "full", k, order}
        for k, order in zip(("m - 1", "between", "k = m"), ORDERS[1:], strict=True)
    ),
)
# That most gains tie strains only the room kept for them, so it need meet no other trait but size.
_MOST_TIE = Traits("square", "m - 1", "small", "most", "shuffled")

_Meeting = frozenset[str]


def cover(limits: Subtask) -> list[Plan]:
    """Tall is the largest ``n`` by about its root, wide the reverse, and square both."""
    subtask = _restriction(limits)
    general = [_MOST_TIE] if subtask == 7 else []
    return [_plan(traits, limits) for traits in (*_chosen(subtask), *general)]


def _restriction(limits: Subtask) -> int:
    """The subtask whose traits these limits have. Those of size alone all have subtask 7's."""
    return limits.number if limits.number in (1, 2, 3, 4) else 7


@functools.cache
def _chosen(subtask: int) -> tuple[Traits, ...]:
    """A greedy covering. The squares cost the time, so other subtasks share those of 7."""
    limits = subtask_numbered(subtask)
    meetings = {traits: _meetings(traits, limits) for traits in _possible(limits)}
    chosen = [] if subtask in (1, 7) else [t for t in _chosen(7) if t in meetings]
    unmet = set().union(*meetings.values()).difference(*(meetings[traits] for traits in chosen))

    def worth(traits: Traits) -> int:
        return sum(len(meeting) for meeting in meetings[traits] & unmet)

    while unmet:
        chosen.append(max(meetings, key=worth))
        unmet -= meetings[chosen[-1]]
    return tuple(chosen)


def _possible(limits: Subtask) -> Iterator[Traits]:
    for traits in map(Traits._make, itertools.product(*_CHOICES)):
        shape, k, values, ties, _ = traits
        barred = (
            limits.max_m == 1 and shape != "tall",
            min(limits.max_m, limits.max_k) == 1 and k != "k = 1",
            limits.all_tickets_play and k != "k = m",
            _TOPS[values] > limits.max_value,
            # A run is at most k long; and of 0 and 1, at most m - k.
            ties == "run" and (k == "k = 1" or (values == "binary" and k != "between")),
        )
        if not any(barred):
            yield traits


def _meetings(traits: Traits, limits: Subtask) -> set[_Meeting]:
    """Those that a case with these traits stands for. With no restriction, pairs need a square."""
    pairs = set(map(frozenset, itertools.combinations(traits, 2)))
    if limits.number == 7:
        pairs = {pair for pair in pairs if traits.shape == "square" or traits.shape in pair}
        pairs |= {frozenset(general) for general in _GENERAL if general <= set(traits)}
    if limits.max_m == 1 and traits.ties == "spread":  # its tickets are all equal, in no order
        pairs = {pair for pair in pairs if traits.order not in pair}
    return pairs


def _plan(traits: Traits, limits: Subtask) -> Plan:
    n, m = limits.max_n, limits.max_m
    narrow = max(math.isqrt(max(n, m)) // 2 * 2, 2)
    n, m = {"tall": (n, min(narrow, m)), "wide": (narrow, m), "square": (n, m)}[traits.shape]
    between = m // 2 if traits.values == "binary" else m * 3 // 4
    k = {"k = 1": 1, "between": between, "m - 1": m - 1, "k = m": m}[traits.k]
    return Plan(_FAMILIES[traits.ties], (n, m, max(k, 1)), _TOPS[traits.values], traits.order)
