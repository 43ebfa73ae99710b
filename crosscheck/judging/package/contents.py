"""The files of the package, in the format's "legacy" version, which judges read most widely."""

import posixpath
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from crosscheck.judging.package.statement import as_text, without_scoring
from crosscheck.judging.suite import Test, jury_answer, standard_suite
from tickets.contest import MEMORY_LIMIT, SUBTASKS, TIME_LIMIT
from tickets.formats.writing import answer_chunks, instance_chunks
from tickets.instance import Instance

_MOST_TICKETS_OF_A_TRIAL = 48
_HERE = Path(__file__).parent
_STATEMENT = "problem_statement/problem.en.tex"
_SAMPLES = (Instance([[0, 2, 5], [1, 1, 3]], 2), Instance([[5, 9], [1, 4], [3, 6], [2, 7]], 1))
UUIDS = {
    False: "6f1c7a52-93d4-4b0e-8a57-2c9e51d0b7a3",
    True: "b84e20d9-5c6a-4f71-9e03-7a1d3f68c4e5",
}

_PROBLEM = """\
# The problem is the work of IOI 2020, for which this package claims no licence.
name: Carnival Tickets
uuid: {uuid}
source: IOI 2020
license: unknown
validation: custom
# The time limit of {seconds:g} s is in domjudge-problem.ini: this format has no key for it.
limits:
  memory: {memory}
  output: 32
"""
# BAPCtools has no scores, and stops at a plain `type: scoring`. In YAML the tag changes nothing,
# but `bt upgrade` passes over a tagged key, and makes the problem pass-fail.
_SCORING = {
    "problem.yaml": "!!str type: scoring\ngrading:\n  show_test_data_groups: true\n",
    "data/testdata.yaml": "on_reject: continue\nrange: 0 100\ngrader_flags: ignore_sample\n",
    # DOMjudge lets no group inherit a key, so each is stated wherever it applies.
    "data/sample/testdata.yaml": (
        "on_reject: continue\nrange: 0 0\naccept_score: 0\ngrader_flags: first_error\n"
    ),
    "data/secret/testdata.yaml": (
        "on_reject: continue\nrange: 0 100\ngrader_flags: first_error accept_if_any_accepted\n"
    ),
}
_GROUP = """\
# {0.restriction}
input_validator_flags: --subtask {0.number}
on_reject: break
accept_score: {0.points}
range: 0 {0.points}
grader_flags: min
"""


@dataclass(frozen=True)
class PackageFile:
    """A file's content, its ``name`` in the package, and the other names that it also has."""

    name: str
    chunks: Iterable[bytes]
    aliases: tuple[str, ...] = ()


def entries(
    *, small: bool, scored: bool, progress: Callable[[int, int], object] | None
) -> Iterator[PackageFile]:
    """Every file of the package. Only one test is in memory at a time."""
    texts = {
        "problem.yaml": _PROBLEM.format(uuid=UUIDS[small], seconds=TIME_LIMIT, memory=MEMORY_LIMIT),
        "domjudge-problem.ini": f"timelimit = {TIME_LIMIT:g}\n",
        **_programs_and_statement(scored=scored),
    }
    if scored:
        texts.update({name: texts.get(name, "") + more for name, more in _SCORING.items()})
        texts.update({f"{_group(s.number)}/testdata.yaml": _GROUP.format(s) for s in SUBTASKS})
    yield from (PackageFile(name, [text.encode()]) for name, text in texts.items())
    for number, sample in enumerate(_SAMPLES, start=1):
        yield from _test_files(sample, [f"data/sample/{number}"])
    suite = standard_suite(_MOST_TICKETS_OF_A_TRIAL) if small else standard_suite()
    yield from _secret(suite, progress, grouped=scored)


def _programs_and_statement(*, scored: bool) -> dict[str, str]:
    files = (path for path in sorted((_HERE / "files").rglob("*")) if path.is_file())
    texts = {path.relative_to(_HERE / "files").as_posix(): path.read_text() for path in files}
    if not scored:
        texts[_STATEMENT] = without_scoring(texts[_STATEMENT])
    texts["problem.txt"] = as_text(texts[_STATEMENT], _SAMPLES)
    frame = (_HERE / "solutions/frame.cpp").read_text()
    for path in sorted(_HERE.glob("solutions/*/*.cpp")):
        comment, solve = path.read_text().split("\n", 1)
        source = frame.replace("// SOLVE\n", solve)
        folder = path.parent.name if scored or path.parent.name == "accepted" else "wrong_answer"
        texts[f"submissions/{folder}/{path.name}"] = f"{comment}\n{source}"
    return texts


def _secret(
    suite: list[Test], progress: Callable[[int, int], object] | None, *, grouped: bool
) -> Iterator[PackageFile]:
    seen: set[int] = set()
    # Judges run tests in the order of their names, and small failures are the quickest to find.
    for done, test in enumerate(sorted(suite, key=lambda test: test.tickets), start=1):
        instance = test.load()
        if (key := hash(instance)) not in seen:  # subtasks share some extremes
            seen.add(key)
            stem = f"{len(seen):03}-{test.name}"
            folders = map(_group, sorted(test.subtasks)) if grouped else ["data/secret"]
            yield from _test_files(instance, [f"{folder}/{stem}" for folder in folders])
        if progress:
            progress(done, len(suite))


def _test_files(instance: Instance, stems: list[str]) -> Iterator[PackageFile]:
    answer = jury_answer(posixpath.basename(stems[0]), instance)
    for ending, chunks in ((".in", instance_chunks(instance)), (".ans", answer_chunks(answer))):
        yield PackageFile(stems[0] + ending, chunks, tuple(stem + ending for stem in stems[1:]))


def _group(subtask: int) -> str:
    return f"data/secret/subtask{subtask}"
