"""The referee: the rules as the statement gives them, and nothing about playing well."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from tickets.arrays import TableError, as_whole_table
from tickets.display import short_integer
from tickets.errors import IllegalAllocationError
from tickets.instance import Instance, require_instance
from tickets.solution import UNUSED, Solution, from_pair

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tickets.solution import Ints


def referee(instance: Instance, allocation: ArrayLike) -> int:
    """Check an allocation and return what its rounds pay.

    Parameters
    ----------
    instance : Instance
    allocation : array_like
        ``n`` rows of ``m`` whole numbers: each ticket's round, or -1.

    Returns
    -------
    int
        The exact total.

    Raises
    ------
    IllegalAllocationError
        With the first colour at fault, and the round.

    Examples
    --------
    >>> from tickets import Instance
    >>> game = Instance([[0, 2, 5], [1, 1, 3]], k=2)
    >>> referee(game, [[0, -1, 1], [-1, 1, 0]])
    7
    >>> referee(game, [[0, -1, 1], [-1, 1, 1]])
    Traceback (most recent call last):
    tickets.errors.IllegalAllocationError: colour 1 plays 2 tickets in round 1
    """
    require_instance(instance)
    return int(pay(played_values(instance, allocation))[1].sum())


def pay(rounds: Ints) -> tuple[Ints, Ints]:
    """The game master's ``b`` and the prize, for each row of ticket values.

    A median minimises ``sum |a - b|``; of the two, this takes the lower.
    """
    ordered = np.array(rounds, order="C")
    ordered.sort(axis=1)
    b = ordered[:, (ordered.shape[1] - 1) // 2].copy()
    ordered -= b[:, None]
    return b, np.abs(ordered, out=ordered).sum(axis=1, dtype=np.int64)


def played_values(instance: Instance, allocation: ArrayLike) -> Ints:
    """Check an allocation, and give the value that each colour plays: ``k`` rows of ``n``."""
    rounds = as_rounds(instance, allocation)
    # Unused tickets land in the spare last column, which index -1 names.
    table = np.full((instance.n, instance.k + 1), -1, dtype=np.int32)
    table[np.arange(instance.n)[:, None], rounds] = instance.values
    table = table[:, :-1]
    # Every round filled, by nk tickets in all, leaves no ticket over for a second helping.
    used = rounds != UNUSED
    if table.min() < 0 or np.count_nonzero(used) != table.size:
        colour = int(((table < 0).any(axis=1) | (used.sum(axis=1) != instance.k)).argmax())
        plays = np.bincount(rounds[colour][used[colour]], minlength=instance.k)
        round_ = int(plays.argmax() if plays.max() > 1 else plays.argmin())
        count = f"{plays[round_]} tickets" if plays[round_] else "no ticket"
        raise IllegalAllocationError(
            f"colour {colour} plays {count} in round {round_}", colour, round_
        )
    return table.T


def as_rounds(instance: Instance, allocation: ArrayLike) -> Ints:
    """The allocation as an ``n`` by ``m`` array of integers in -1..k-1."""
    wanted = f"an allocation is {instance.n} rows of {instance.m} integers"
    given = from_pair(allocation)
    try:
        rounds = as_whole_table(given.allocation if isinstance(given, Solution) else given)
    except TableError as error:
        raise IllegalAllocationError(f"{wanted}, but {error}") from None
    if rounds.shape != instance.values.shape:
        raise IllegalAllocationError(f"{wanted}, but this one has shape {rounds.shape}")
    if rounds.min() < UNUSED or rounds.max() >= instance.k:
        bad = (rounds < UNUSED) | (rounds >= instance.k)
        colour, ticket = divmod(int(bad.argmax()), instance.m)
        round_ = int(rounds[colour, ticket])
        raise IllegalAllocationError(
            f"colour {colour} puts ticket {ticket} in round {short_integer(round_)}, "
            f"but rounds are 0..{instance.k - 1}, or -1 for none",
            colour,
            round_ if round_.bit_length() <= 64 else None,
        )
    return rounds if rounds.dtype.kind == "i" else rounds.astype(np.int32)
