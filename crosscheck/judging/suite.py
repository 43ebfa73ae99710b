"""The judge's tests: the fixed, seeded suite, or a folder of the user's."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import greedy
from crosscheck.cases.families import FAMILIES, generate
from tickets.certificate import is_certified
from tickets.contest import MAX_SIDE, SUBTASKS, Subtask, contest_breach, subtasks_of
from tickets.errors import FileError, SolverError, UsageError
from tickets.formats.reading import read_instance
from tickets.formats.saving import make_folder, save
from tickets.formats.writing import answer_chunks, instance_chunks
from tickets.instance import MAX_VALUE, Instance

# Every family meets one shape of each group; a subtask cuts the shapes down to its limits.
_SMALL = ((4, 3, 2), (6, 5, 4), (8, 6, 5), (2, 7, 3), (4, 4, 3))
_MEDIUM = ((80, 80, 53), (78, 79, 31), (80, 61, 60), (64, 80, 2))
_LONG = ((MAX_SIDE, 24, 17), (2, MAX_SIDE, 1001), (24, MAX_SIDE, 750))
# At 2,250,000 tickets each, these are most of the judging time.
_LARGEST = (("uniform", 1 / 2), ("steps", 2 / 3), ("clusters", 1.0), ("outliers", 0.95))


@dataclass(frozen=True)
class Test:
    """A test, loaded only when it is run. ``origin`` is its file, or the command that makes it."""

    name: str
    origin: str
    load: Callable[[], Instance]
    subtasks: frozenset[int]
    tickets: int


def standard_suite() -> list[Test]:
    """For each subtask, every family at three sizes, and four families at the largest size."""
    return [test for subtask in SUBTASKS for test in _tests_for(subtask)]


def _tests_for(subtask: Subtask) -> Iterator[Test]:
    plans = [
        (family, shapes[(index + subtask.number) % len(shapes)])
        for shapes in (_SMALL, _MEDIUM, _LONG)
        for index, family in enumerate(FAMILIES)
    ]
    n, m, _ = subtask.fit(MAX_SIDE, MAX_SIDE, 1)
    plans += [(family, (n, m, max(round(m * share), 1))) for family, share in _LARGEST]
    for index, (family, shape) in enumerate(plans, start=1):
        n, m, k = subtask.fit(*shape)
        seed, top = 100 * subtask.number + index, subtask.max_value
        origin = f"tickets generate -n {n} -m {m} -k {k} --family {family} --seed {seed}"
        if top != MAX_VALUE:
            origin += f" --max-value {top}"
        load = partial(generate, n, m, k, family, seed, max_value=top)
        yield _classified(f"{subtask.number}-{index:02}-{family}", origin, load)


def folder_suite(folder: str | os.PathLike[str]) -> list[Test]:
    """The ``.in`` and ``.in.gz`` files at any depth, and those named like ``input3.txt``."""
    root = Path(folder)
    if not root.is_dir():
        raise FileError(f"{root}: is not a folder")
    inputs = re.compile(r"(?i)(^|/)([^./][^/]*\.in|input[^/.]*(\.txt)?)(\.gz)?$")
    names = sorted(path.relative_to(root).as_posix() for path in root.rglob("*") if path.is_file())
    tests = [
        _classified(name, str(root / name), partial(read_instance, root / name))
        for name in filter(inputs.search, names)
    ]
    if not tests:
        raise FileError(f"{root}: holds no .in, .in.gz or input*.txt files")
    return tests


def _classified(name: str, origin: str, load: Callable[[], Instance]) -> Test:
    instance = load()
    if breach := contest_breach(instance):
        raise UsageError(f"{origin}: is not a contest test: {breach[1]}")
    return Test(name, origin, load, frozenset(subtasks_of(instance)), instance.values.size)


def write_suite(folder: str | os.PathLike[str]) -> int:
    """Write the standard suite with a certified answer to each test. Returns how many."""
    make_folder(folder)
    tests = standard_suite()
    for test in tests:
        instance = test.load()
        solution = greedy.solve(instance)
        if not is_certified(instance, solution):
            raise SolverError(f"{test.name}: the greedy's answer fails its certificate")
        save(Path(folder, f"{test.name}.in"), instance_chunks(instance))
        save(Path(folder, f"{test.name}.out"), answer_chunks(solution))
    return len(tests)
