"""What a program written against a release may rely on, gathered from the installed code.

`python tests/promise.py > tests/data/releases/VERSION.json`, in the project's folder and with
that release installed, records it. `test_promise.py` holds today's code to every record.
"""

import contextlib
import dataclasses
import hashlib
import inspect
import io
import json
import re
import tempfile
from pathlib import Path
from types import SimpleNamespace

import crosscheck
import flowmodel
import greedy
import tickets
from tickets_cli.main import main

WORKED = "examples/worked.in examples/worked-poor.out"
RUNS = [
    "solve examples/worked.in",
    f"check {WORKED}",
    "explain examples/worked.in",
    f"explain {WORKED}",
    "validate examples/worked.in",
    "crosscheck --cases 5",
    "crosscheck examples/worked.in --program examples/wrong.py --no-shrink",
    "crosscheck examples/worked.in --model examples/wrong_model.py --no-shrink",
    "crosscheck examples/worked.in --model examples/dual_model.py --optimum total",
    "crosscheck examples/worked.in --model tests/data/models/misjudged.py:never_decided",
    "crosscheck --cases 3 --max-value 9 --model examples/decoded_model.py",
    "crosscheck --cases 20 --function examples/my_greedy.py",
    "crosscheck examples/worked.in --function examples/my_greedy.py:round_by_round --no-shrink",
    "judge examples/wrong.py --tests examples --time-limit 20",
    "prove --time-limit 0",
]
DOCUMENTED = {
    "Counterexample": "case instance outcomes fault check exchange constraints learnt reruns "
    "failed_again diagnosis blame unset_memory keeps_state earlier needs_sorted_rows",
    "Outcome": "solver status kind cause solution won seconds certified caution claimed gap place "
    "remedy remarks proved confirmed refereed warnings basis at_fault transcript",
    "Tally": "ran agreed disagreed failed timed_out skipped seconds unconfirmed unrefereed proved "
    "confirmed refereed largest_total near_misses by_reading by_own_solver proved_by_reading",
}


def run(words):
    stream = io.TextIOWrapper(io.BytesIO())
    with contextlib.redirect_stdout(stream), contextlib.redirect_stderr(io.StringIO()):
        try:
            code = main(words)
        except SystemExit as stop:
            code = stop.code
    return SimpleNamespace(returncode=code, stdout=stream.buffer.getvalue().decode())


def parameters(function):
    """A fact for each parameter: its place if it has one, and its default."""
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
        default = "required" if parameter.default is parameter.empty else repr(parameter.default)
        yield f"({parameter.name}: {where}, {default})"


def names():
    for package in (
        tickets,
        greedy,
        flowmodel,
        crosscheck,
        crosscheck.gallery,
        crosscheck.strategies,
    ):
        for name in package.__all__:
            item, label = getattr(package, name), f"{package.__name__}.{name}"
            yield label
            if inspect.isclass(item):
                yield from (f"{label} is a {base.__name__}" for base in item.__mro__)
                fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
                yield from (f"{label}.{field.name}" for field in fields if field.name[0] != "_")
                yield from (f"{label}.{member}" for member in vars(item) if member[0] != "_")
                item = item.__init__
            if inspect.isfunction(item):
                yield from (label + fact for fact in parameters(item) if fact[1] != "_")
    yield from (f"solver {name}" for name in crosscheck.SOLVERS)


def attributes():
    """Those of the results that a report holds, which have no name in ``__all__``."""
    game = tickets.read_instance("examples/worked.in")
    report = crosscheck.run_campaign(game, {"mine": lambda _: 0}, shrink=False)
    for result in (report.counterexample, report.counterexample.fault, report.tallies["mine"]):
        kind = type(result).__name__
        yield from (f"{kind}.{name}" for name in DOCUMENTED[kind].split() if hasattr(result, name))


def flags():
    for command in re.findall(r"(?m)^  (\w+)  ", run(["--help"]).stdout.split("positional")[0]):
        usage = run([command, "--help"]).stdout.split("\n\n")[0]
        yield from (f"{command} {flag}" for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", usage))
        for choices in re.findall(r"\{(.*?)\}", usage):
            yield from (f"{command} takes {choice}" for choice in choices.split(","))


def keys(value, path):
    if isinstance(value, dict) and not path.endswith(".variables"):  # those are the user's names
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")


def json_keys():
    for line in RUNS:
        done = run([*line.split(), "--json"])
        yield f"{line}: exit {done.returncode}"
        yield from keys(json.loads(done.stdout), f"{line}: ")


def digest(instances):
    text = "".join(map(tickets.format_instance, instances))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def generated():
    shapes = [(2, 1, 1), (6, 9, 4), (80, 70, 65)]
    for family in crosscheck.FAMILIES:
        for top in (1, 99, 10**9):
            made = (crosscheck.generate(*s, family, sum(s), max_value=top) for s in shapes)
            yield f"generate {family} up to {top}: {digest(made)}"
    for subtask in (None, *range(1, 8)):
        cases = crosscheck.random_cases(120, 3, subtask)
        yield f"random_cases in subtask {subtask}: {digest(case.instance for case in cases)}"


def suite():
    with tempfile.TemporaryDirectory() as folder:
        run(["generate", "--suite", folder])
        for path in Path(folder).glob("*.in"):
            yield f"{path.name}: {hashlib.sha256(path.read_bytes()).hexdigest()[:8]}"


PARTS = {part.__name__: part for part in (names, attributes, flags, json_keys, generated, suite)}

if __name__ == "__main__":
    print(json.dumps({name: sorted(set(part())) for name, part in PARTS.items()}, indent=0))
