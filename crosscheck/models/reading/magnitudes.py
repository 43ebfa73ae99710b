"""The size of the numbers in a model, even one that we cannot read."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from crosscheck.processes.scratch import temporary_folder

_INFINITE = 1e20  # for every solver that we know, as a bound
_QUOTED_NAME_OR_COMMENT = re.compile(r'(?m)"(?:[^"\\\n]|\\.)*"|^\\.*')
_NUMBER = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def largest(numbers: Iterable[float | None]) -> float:
    """The largest absolute value, leaving out those that stand for no bound."""
    sizes = (abs(float(number)) for number in numbers if number is not None)
    return max((size for size in sizes if size < _INFINITE), default=0.0)


def in_text(text: str) -> Iterator[float]:
    """Every number in a library's own text of a model. One too many can only spare the model."""
    return map(float, _NUMBER.findall(_QUOTED_NAME_OR_COMMENT.sub("", text)))


def in_file(write: Callable[[str], object], suffix: str) -> Iterator[float]:
    """The same, where the library only writes its text to a file."""
    with temporary_folder() as folder:
        write(str(path := Path(folder, f"model.{suffix}")))
        return in_text(path.read_text(errors="replace"))
