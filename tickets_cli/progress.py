"""How far a long command has come."""

from __future__ import annotations

import sys
from typing import NoReturn

from tqdm import tqdm


def progress_bar(total: int | None, things: str) -> tqdm[NoReturn]:
    """A bar with the time left, on standard error if that is a terminal."""
    return tqdm(
        total=total, unit=f" {things}", leave=False, file=sys.stderr, disable=None, miniters=1
    )
