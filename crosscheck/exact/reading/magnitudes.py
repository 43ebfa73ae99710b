"""The size of the numbers in a model, even one that we cannot read."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from crosscheck.processes.scratch import temporary_folder

_INFINITE = 1e300  # some libraries give the largest float for no bound
_QUOTED_NAME_OR_COMMENT = re.compile(r'(?m)"(?:[^"\\\n]|\\.)*"|^\\.*')
_NUMBER = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def spread_of(numbers: Iterable[float | None]) -> float:
    """Divide the largest size by the smallest. A binary's 1 counts, and zeros do not."""
    sizes = (abs(float(number)) for number in numbers if number is not None)
    finite = [1.0, *(size for size in sizes if 0 < size < _INFINITE)]
    return max(finite) / min(finite)


def with_products(left: list[float], right: list[float]) -> list[float]:
    """Give the numbers of two factors, and the least and the largest size of a product of them."""
    left_sizes, right_sizes = ([abs(each) for each in side if each] for side in (left, right))
    if not (left_sizes and right_sizes):
        return [*left, *right]
    return [*left, *right, min(left_sizes) * min(right_sizes), max(left_sizes) * max(right_sizes)]


def with_quotients(dividend: list[float], divisor: list[float]) -> list[float]:
    """Give the same for a division, which is a product with the divisor's reciprocals."""
    return with_products(dividend, [1 / each for each in divisor if each])


def in_text(text: str) -> Iterator[float]:
    """Every number in a library's own text of a model. One too many can only spare the model."""
    return map(float, _NUMBER.findall(_QUOTED_NAME_OR_COMMENT.sub("", text)))


def in_file(write: Callable[[str], object], suffix: str) -> Iterator[float]:
    """The same, where the library only writes its text to a file."""
    with temporary_folder() as folder:
        write(str(path := Path(folder, f"model.{suffix}")))
        return in_text(path.read_text(errors="replace"))
