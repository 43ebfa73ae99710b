"""What a campaign counts, and the tables of it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from crosscheck.protocol.outcome import Outcome
from tickets.display import counted, table
from tickets.instance import Instance

_COUNTS = ("ran", "agreed", "unconfirmed", "disagreed", "failed", "timed_out", "skipped")
_DIRECTIONS: dict[str, Callable[[int, int, int], int]] = {
    "n": lambda n, m, k: n,
    "m": lambda n, m, k: m,
    "k": lambda n, m, k: k,
    "tickets": lambda n, m, k: n * m,
}


@dataclass
class Tally:
    """One solver's cases by outcome, and its time with the referee's.

    Attributes
    ----------
    unconfirmed : int
        Cases on which nothing exact showed it right or wrong.
    proved, unrefereed : int
        Agreed cases that rest on no float, and those that had a total but no allocation.
    by_reading, by_library_solver, by_answer, proved_by_reading : int
        A model's agreed cases, by what they rest on.
    confirmed : int
        Cases on which a library's solver said what our reading did.
    refereed : int
        Optimal allocations that passed the referee. A model may give several for a case.
    largest_total : int
        The largest total on which it agreed.
    """

    agreed: int = 0
    disagreed: int = 0
    failed: int = 0
    timed_out: int = 0
    skipped: int = 0
    seconds: float = 0.0
    unconfirmed: int = 0
    unrefereed: int = 0
    proved: int = 0
    confirmed: int = 0
    refereed: int = 0
    largest_total: int = 0
    by_reading: int = 0
    by_library_solver: int = 0
    proved_by_reading: int = 0
    by_answer: int = 0

    @property
    def ran(self) -> int:
        return self.agreed + self.unconfirmed + self.disagreed + self.failed + self.timed_out

    def add(self, outcome: Outcome) -> None:
        setattr(self, outcome.status, getattr(self, outcome.status) + 1)
        self.unrefereed += outcome.status == "agreed" and outcome.won is None
        self.proved += outcome.proved
        self.confirmed += bool(outcome.confirmed)
        self.refereed += outcome.refereed
        if outcome.status == "agreed":
            self.by_reading += outcome.basis == "reading"
            self.by_library_solver += outcome.basis == "library_solver"
            self.by_answer += outcome.basis == "answer"
            self.proved_by_reading += outcome.basis == "reading" and outcome.proved
            self.largest_total = max(self.largest_total, int(outcome.won or outcome.claimed or 0))
        self.seconds += outcome.seconds


@dataclass
class Coverage:
    """The cases on which the same ``solvers`` agreed, and the largest of each size among them."""

    solvers: tuple[str, ...]
    certificate: bool
    cases: int = 0
    n: int = 0
    m: int = 0
    k: int = 0
    tickets: int = 0

    def add(self, game: Instance) -> None:
        self.cases += 1
        self.n, self.m, self.k = max(self.n, game.n), max(self.m, game.m), max(self.k, game.k)
        self.tickets = max(self.tickets, game.values.size)


@dataclass
class Reach:
    """The ``n``, ``m`` and ``k`` of the agreed case that went furthest in each direction.

    ``values`` has the largest value of each agreed case. Some of those cases may have had
    ``shuffled_rows``.
    """

    shapes: dict[str, tuple[int, int, int]] = field(default_factory=dict)
    values: set[int] = field(default_factory=set, repr=False)
    shuffled_rows: bool = False

    def largest_value(self, below: float) -> int | None:
        return max((value for value in self.values if value < below), default=None)

    def add(self, game: Instance) -> None:
        shape = game.n, game.m, game.k
        for name, size in _DIRECTIONS.items():
            known = self.shapes.get(name, shape)
            self.shapes[name] = max(known, shape, key=lambda s: (size(*s), math.prod(s)))
        self.shuffled_rows |= not game.rows_sorted
        self.values.add(int(game.values.max()))


@dataclass
class Relaxation:
    """How many ``cases`` had their LP relaxation solved, how many had ``gaps``, and the largest
    gap.
    """

    cases: int = 0
    gaps: int = 0
    largest: float = 0.0
    case: str | None = None

    def add(self, gap: float, label: str) -> None:
        self.cases += 1
        self.gaps += gap > 0
        if gap > self.largest:
            self.largest, self.case = gap, label

    def __str__(self) -> str:
        cases = counted(self.cases, "case")
        if not self.gaps:
            return f"its LP had no gap on any of {cases}"
        return (
            f"its LP had a gap on {self.gaps} of {cases}; "
            f"the largest is {self.largest:.12g}, on {self.case}"
        )


def tally_table(tallies: Mapping[str, Tally]) -> list[str]:
    doubtful = any(tally.unconfirmed for tally in tallies.values())
    counts = [count for count in _COUNTS if doubtful or count != "unconfirmed"]
    rows = [["solver", *(count.replace("_", " ") for count in counts), "time"]]
    for name, tally in tallies.items():
        rows.append([name, *(getattr(tally, count) for count in counts), f"{tally.seconds:.2f} s"])
    return table(rows, "<" + ">" * (len(counts) + 1))


def coverage_table(coverage: Sequence[Coverage]) -> list[str]:
    rows: list[list[object]] = [
        ["cases", "most n", "most m", "most k", "most tickets", "checked by"]
    ]
    for group in sorted(coverage, key=lambda group: (-len(group.solvers), group.tickets)):
        others = [name for name in group.solvers if name not in ("greedy", "program")]
        held = ", ".join(["referee", "certificate", *others]) if group.solvers else "nothing"
        rows.append([group.cases, group.n, group.m, group.k, group.tickets, held])
    return table(rows, ">>>>><")
