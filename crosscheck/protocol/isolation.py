"""How a submission is kept apart from our solvers and from its classmates."""

from typing import NamedTuple


class Isolation(NamedTuple):
    """Under this, a submission cannot import our solvers. It guards against accidents only.

    Attributes
    ----------
    folder : str or None
        An empty folder in which it runs, and which gets its temporary files.
    has_classmates : bool
        The modules beside it may be other submissions, so ``tickets`` is always ours.
    """

    folder: str | None = None
    has_classmates: bool = False
