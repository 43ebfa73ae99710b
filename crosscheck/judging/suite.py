"""The judge's tests: the fixed, seeded suite, or a set of the user's."""

import itertools
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import greedy
from crosscheck.answer_check import check_answer
from crosscheck.cases.covering import cover
from crosscheck.cases.extreme import ALONE, EDGE_SHAPES
from crosscheck.cases.families import EXTREMES, FAMILIES
from crosscheck.cases.large import Plan, Shape
from crosscheck.judging.testsets import TestFile, TestSet
from tickets.certificate import is_certified
from tickets.contest import (
    MAX_SIDE,
    SUBTASKS,
    Subtask,
    contest_breach,
    subtask_numbered,
    subtasks_of,
)
from tickets.errors import SolverError, UsageError
from tickets.formats.lenient.reading import read_instance
from tickets.formats.saving import make_folder, save
from tickets.formats.writing import answer_chunks, instance_chunks
from tickets.instance import Instance
from tickets.solution import Solution

# Every family meets one shape of each group; a subtask cuts the shapes down to its limits.
_SMALL = ((4, 3, 2), (6, 5, 4), (8, 6, 5), (2, 7, 3), (4, 4, 3))
_MEDIUM = ((80, 80, 53), (78, 79, 31), (80, 61, 60), (64, 80, 2))
_LONG = ((MAX_SIDE, 24, 17), (2, MAX_SIDE, 1001), (24, MAX_SIDE, 750))
# At 2,250,000 tickets each, these are most of the judging time.
_LARGEST = (("uniform", 1 / 2), ("steps", 2 / 3), ("clusters", 1.0), ("outliers", 0.95))
_EXTREME_SHAPES = (EDGE_SHAPES[0], EDGE_SHAPES[-1], (300, 300, 299))


@dataclass(frozen=True)
class Test:
    """A test, loaded only when it is run. ``origin`` is its file, or the command that makes it."""

    name: str
    origin: str
    load: Callable[[], Instance]
    subtasks: frozenset[int]
    tickets: int


def standard_suite(most_tickets: int = MAX_SIDE**2) -> list[Test]:
    """For each subtask: every family at three sizes, four at the largest, extremes, the cover."""
    return [test for subtask in SUBTASKS for test in _tests_for(subtask, most_tickets)]


def _plans(subtask: Subtask) -> Iterator[Plan]:
    """A test's place here is its name and its seed, so new ones go last."""

    def fitted(family: str, shape: Shape) -> Plan:
        return Plan(family, subtask.fit(*shape), subtask.max_value)

    for shapes in (_SMALL, _MEDIUM, _LONG):
        for index, family in enumerate(FAMILIES):
            yield fitted(family, shapes[(index + subtask.number) % len(shapes)])
    n, m, _ = subtask.fit(MAX_SIDE, MAX_SIDE, 1)
    for family, share in _LARGEST:
        yield fitted(family, (n, m, max(round(m * share), 1)))
    extremes = [(family, shape) for shape in _EXTREME_SHAPES for family in EXTREMES]
    extremes += [*(("uniform", shape) for shape in ALONE), ("poles", (n, m, m))]
    yield from dict.fromkeys(itertools.starmap(fitted, extremes))
    shared = cover(subtask_numbered(7)) if subtask.number != 7 else []
    yield from (plan for plan in cover(subtask) if plan not in shared)


def _tests_for(subtask: Subtask, most_tickets: int) -> Iterator[Test]:
    for index, plan in enumerate(_plans(subtask), start=1):
        (n, m, _), seed = plan.shape, 100 * subtask.number + index
        name, load = f"{subtask.number}-{index:02}-{plan.family}", partial(plan.make, seed)
        if n * m > most_tickets:
            continue
        if n * m < MAX_SIDE**2:
            yield _classified(name, plan.command(seed), load)
        else:  # it would take seconds to make these just to look, and each reaches past 1 if it may
            fits = (s for s in SUBTASKS if s.fit(*plan.shape) == plan.shape)
            numbers = frozenset(s.number for s in fits if plan.top <= s.max_value)
            yield Test(name, plan.command(seed), load, numbers, n * m)


def suite_of(tests: TestSet) -> list[Test]:
    """A user's tests, each of which must be within the contest's limits."""
    return [_classified(file.name, file.origin, partial(_read, file)) for file in tests.files]


def _read(file: TestFile) -> Instance:
    with file.open() as stream:
        return read_instance(stream)


def _classified(name: str, origin: str, load: Callable[[], Instance]) -> Test:
    instance = load()
    if breach := contest_breach(instance):
        raise UsageError(f"{origin}: is not a contest test: {breach[1]}")
    return Test(name, origin, load, frozenset(subtasks_of(instance)), instance.values.size)


def jury_answer(name: str, instance: Instance) -> Solution:
    """The greedy's answer to a test, certified."""
    solution = greedy.solve(instance)
    if not is_certified(instance, solution):
        raise SolverError(f"{name}: the greedy's answer fails its certificate")
    return solution


def write_suite(tests: list[Test], folder: str | os.PathLike[str]) -> None:
    """Write the tests, with a certified answer to each."""
    make_folder(folder)
    for test in tests:
        instance = test.load()
        solution = jury_answer(test.name, instance)
        save(Path(folder, f"{test.name}.in"), instance_chunks(instance))
        save(Path(folder, f"{test.name}.out"), answer_chunks(solution))


def is_written_for(test: Test, path: str) -> bool:
    """Say whether the file is just what `write_suite` writes there for this test."""
    instance = test.load()
    if path.endswith(".in"):
        return Path(path).read_bytes() == b"".join(instance_chunks(instance))
    return bool(check_answer(instance, path, strict=True))
