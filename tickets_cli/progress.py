"""How far a long command has come."""

from __future__ import annotations

import io
import sys
from typing import NoReturn

from tqdm import tqdm


def progress_bar(total: int | None, things: str) -> tqdm[NoReturn]:
    """A bar with the time left, on standard error if that is a terminal."""
    is_shown = sys.stderr is not None and not sys.stderr.closed and sys.stderr.isatty()
    stream = sys.stderr if is_shown else io.StringIO()
    return tqdm(
        total=total, unit=f" {things}", leave=False, file=stream, disable=not is_shown, miniters=1
    )
