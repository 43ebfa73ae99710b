"""Right programs and models, and their single bugs, from a table in ``bugs/``."""

import tomllib
from collections.abc import Iterator
from pathlib import Path

BUGS = Path(__file__).with_name("bugs")


def variants(table: str) -> Iterator[tuple[str, str, str, str]]:
    """A file's name, the bug's kind and text, and the source. Kind "right" has no bug."""
    for path, changes in tomllib.loads((BUGS / table).read_text()).items():
        name, right = Path(path).name, (BUGS / path).read_text()
        yield name, "right", "", right
        for kind, old, new in changes:
            if right.count(old) != 1:
                raise SystemExit(f"{name}: {old!r} is not there exactly once")
            yield name, kind, new, right.replace(old, new)
