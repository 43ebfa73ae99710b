"""Take whatever table a caller has, by row: lists, arrays or data frames."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray


class TableError(ValueError):
    """This is no table. Callers raise it again as the error that suits what they wanted."""


def is_whole(value: Any) -> bool:
    """Whether the value is a whole number, of whatever type."""
    if isinstance(value, bool | np.bool_ | complex | np.complexfloating | np.ndarray):
        return False
    try:
        return bool(value == int(value))
    except (TypeError, ValueError, ArithmeticError):
        return False


def as_table(table: Any) -> NDArray[Any]:
    """Two dimensions of numbers, or of the caller's own objects where numpy would alter them."""
    _refuse_masks(table)
    if hasattr(table, "__array__"):  # a data frame iterates over its columns, or their labels
        table = array = np.asarray(table)
        if _is_numeric(array):
            return array
    rows = _listed(table)
    for row in rows:
        _refuse_masks(row)
    try:
        if _is_numeric(array := np.asarray(rows)):
            return array
    except (TypeError, ValueError):
        pass  # ragged: found below, with its place
    rows = [_listed(row) for row in rows]
    objects = np.empty((len(rows), len(rows[0]) if rows else 0), dtype=object)
    for colour, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise TableError(
                f"colour {colour} has {len(row)} tickets, but colour 0 has {len(rows[0])}"
            )
        objects[colour] = np.fromiter(row, dtype=object, count=len(row))
    return objects


def as_whole_table(table: Any) -> NDArray[Any]:
    """The same, if every entry is a whole number. Their range has yet to be checked."""
    array = as_table(table)
    if array.dtype.kind == "O":
        refuse(array, ~np.vectorize(is_whole, otypes=[bool])(array), "is not a whole number")
    elif array.dtype.kind == "f":
        array = array.astype(np.promote_types(array.dtype, np.float64))
        refuse(array, ~np.isfinite(array) | (array != np.floor(array)), "is not a whole number")
    return array


def refuse(table: NDArray[Any], bad: NDArray[np.bool_], cause: str) -> None:
    """Raise TableError for the first bad entry, if there is one."""
    if bad.any():
        colour, ticket = divmod(int(bad.argmax()), table.shape[1])
        value = table.item(colour, ticket)
        raise TableError(f"colour {colour}, ticket {ticket}: {value!r} {cause}")


def _is_numeric(array: NDArray[Any]) -> bool:
    return array.ndim == 2 and array.dtype.kind in "iuf"


def _refuse_masks(array: Any) -> None:
    if isinstance(array, np.ndarray) and np.any(getattr(array, "mask", False)):
        raise TableError("this is a masked array with missing entries")


def _listed(items: Any) -> list[Any]:
    # A mapping would give its keys, and a set has no order.
    if not isinstance(items, Mapping | Set | str):
        try:
            return list(items)
        except TypeError:
            pass
    raise TableError(f"expected n rows of m numbers, found {type(items).__name__}")
