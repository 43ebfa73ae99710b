"""Optional dependencies."""

import importlib.util

from tickets.errors import MissingExtraError


def require_extra(extra: str, module: str, distribution: str) -> None:
    """Raise MissingExtraError, with the install command, unless ``module`` can be imported."""
    if importlib.util.find_spec(module) is None:
        raise MissingExtraError(
            f'this needs the {extra!r} extra: run pip install ".[{extra}]" in the '
            f"project's folder, or pip install {distribution}"
        )
