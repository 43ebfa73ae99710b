"""Wrap a library's methods while the user's code runs, to note what it cannot tell us later."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

_WRAPPERS: dict[tuple[type, str], Callable[..., Any]] = {}


class BuildAgainError(Exception):
    """The model was built before we began to watch its library."""


def watch(owner: type, **wrappers: Callable[..., Any]) -> None:
    """Have `patched` wrap these methods from now on.

    The first time, this raises BuildAgainError.
    """
    new = {(owner, name): wrapper for name, wrapper in wrappers.items()}
    if not new.keys() <= _WRAPPERS.keys():
        _WRAPPERS.update(new)
        raise BuildAgainError


@contextlib.contextmanager
def patched() -> Iterator[None]:
    """Put the wrappers in place. Afterwards, each library is as it was."""
    with contextlib.ExitStack() as undo:
        for (owner, name), wrapper in _WRAPPERS.items():
            if name in vars(owner):
                undo.callback(setattr, owner, name, vars(owner)[name])
            else:
                undo.callback(delattr, owner, name)
            setattr(owner, name, wrapper)
        yield
