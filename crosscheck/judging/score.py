"""A submission's score, and how it is shown."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from crosscheck.judging.testsets import Census
from crosscheck.reports.counterexample import Counterexample
from crosscheck.verdicts.marks import NOT_JUDGED
from tickets.contest import SUBTASKS
from tickets.display import brief, printable

_ROW = "{:7}  {:14}  {:12}  {:>7}  {:>7}  {:>8}  {:>6}"
HEADING = _ROW.format("subtask", "", "verdict", "tests", "time", "memory", "points")


@dataclass(frozen=True)
class SubtaskResult:
    """A subtask's verdict, with the longest time and the most bytes of the tests that ran.

    ``test``, ``origin`` and ``cause`` describe the failing test, if there is one. ``caution``
    says that a test passed close to a limit.
    """

    subtask: int
    restriction: str
    max_points: int
    tests: int
    verdict: str = "no_tests"
    points: int = 0
    passed: int = 0
    seconds: float = 0.0
    memory: int = 0
    test: str | None = None
    origin: str | None = None
    cause: str | None = None
    caution: str | None = None

    __repr__ = brief

    def __str__(self) -> str:
        return _ROW.format(
            str(self.subtask),
            self.restriction,
            self.verdict.replace("_", " "),
            f"{self.passed}/{self.tests}",
            f"{self.seconds:.2f} s",
            f"{self.memory / 2**20:.0f} MiB",
            f"{self.points}/{self.max_points}",
        )


@dataclass(frozen=True)
class Score:
    """The points, and a result for each subtask. ``print`` shows the command's table.

    The ``counterexample`` is the first wrong answer, crash or hang. A user's tests have a
    ``census``. A function that gave totals with no allocation was scored on ``totals_only``.
    ``source`` names the code that ran. A score is true only at full marks.
    """

    score: int
    subtasks: tuple[SubtaskResult, ...]
    counterexample: Counterexample | None = None
    census: Census | None = None
    totals_only: bool = False
    source: str = ""

    @property
    def max_score(self) -> int:
        """The points of the subtasks that have a test."""
        untested = sum(result.max_points for result in self.subtasks if not result.tests)
        return sum(subtask.points for subtask in SUBTASKS) - untested

    @property
    def is_judged(self) -> bool:
        """Whether no trouble outside the submission has kept it from some of its points."""
        return all(result.verdict != NOT_JUDGED for result in self.subtasks)

    def __bool__(self) -> bool:
        return self.score == self.max_score

    def __repr__(self) -> str:
        verdicts = ", ".join(result.verdict for result in self.subtasks)
        return f"<Score: {self.score} of {self.max_score}; {verdicts}>"

    def __str__(self) -> str:
        return printable("\n".join([HEADING, *map(str, self.subtasks), *details(self)]))


def details(score: Score, tests: str = "the test set", commands: Sequence[str] = ()) -> list[str]:
    """Write all that comes below the table, with the ``commands`` for its counterexample."""
    remarks = [f"note: subtask {r.subtask}: {r.caution}" for r in score.subtasks if r.caution]
    if score.source:
        remarks.append(f"judged: {score.source}")
    if score.totals_only:
        remarks.append("note: it returned totals with no allocation, so it was scored on those")
    if score.census:
        remarks.append(score.census.line(tests))
    remarks += untested_lines(score)
    total = f"score: {score.score} of {score.max_score}"
    if not score.is_judged:
        total = f"not judged in full: {score.score} of {score.max_score} is no mark"
    if open_ := sum(r.max_points for r in score.subtasks if r.verdict == "unfinished"):
        total = (
            f"interrupted: {score.score} of {score.max_score} so far, and {open_} not yet decided"
        )
    lines = [*_failures(score), *(["", *remarks] if remarks else []), "", total]
    if found := score.counterexample:
        lines += [
            "",
            f"a closer look at {found.case.label}",
            "",
            *map(printable, found.lines(commands)),
        ]
    return lines


def untested_lines(score: Score) -> list[str]:
    numbers = ", ".join(str(result.subtask) for result in score.subtasks if not result.tests)
    return [f"not tested, as no test is in them: subtasks {numbers}"] if numbers else []


def _failures(score: Score) -> list[str]:
    by_test: dict[str, list[SubtaskResult]] = {}
    for result in score.subtasks:
        if result.test:
            by_test.setdefault(result.test, []).append(result)
    first = score.subtasks[0] if score.subtasks else None
    lines = ["", first.cause] if first and first.cause and not first.test else []  # it never ran
    for test, results in by_test.items():
        numbers = ", ".join(str(result.subtask) for result in results)
        told = (
            f"{results[0].cause}\n{'file' if score.census else 'regenerate'}: {results[0].origin}"
        )
        lines += ["", f"test {test} (subtask {numbers})", textwrap.indent(told, "  ")]
    return lines
