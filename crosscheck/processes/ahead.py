"""Make the next item while another process works on this one."""

from collections.abc import Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")


def one_ahead(items: Iterable[T]) -> Generator[T, None, None]:
    """The same items, none of which is None. A thread fetches each before it is asked for."""
    rest = iter(items)

    def fetch() -> T | None:
        return next(rest, None)

    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(fetch)
        while (item := coming.result()) is not None:
            coming = thread.submit(fetch)
            yield item
