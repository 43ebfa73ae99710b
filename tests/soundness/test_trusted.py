"""The list of trusted files is the checker with all that it imports, but for its wording."""

import ast

from support import ROOT

WORDING = {"tickets/display.py", "tickets/errors.py"}


def imported_by(name):
    for node in ast.walk(ast.parse((ROOT / name).read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def checker_and_its_imports():
    waiting = [
        f"crosscheck/verdicts/{path.name}" for path in ROOT.glob("crosscheck/verdicts/[!_]*.py")
    ]
    found = set(waiting)
    while waiting:
        names = {module.replace(".", "/") + ".py" for module in imported_by(waiting.pop())}
        ours = {name for name in names - found - WORDING if (ROOT / name).is_file()}
        found |= ours
        waiting += ours
    return sorted(found)


def test_the_list_is_the_checker_and_its_imports():
    listed = (ROOT / "tests/soundness/trusted.txt").read_text().split()
    assert listed == checker_and_its_imports()
    assert {"tickets/rules.py", "tickets/certificate.py"} <= set(listed)
