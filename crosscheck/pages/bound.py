"""Lemma 5 for a slider: at each of some ``b``, the bound and each colour's farthest tickets."""

from dataclasses import dataclass

import numpy as np

from crosscheck.pages.frame import shown
from greedy.explanation import Explanation
from tickets.certificate import upper_bound
from tickets.instance import Instance

_MOST_STOPS = 61
_SAMPLE_COLOURS, _SAMPLE_TICKETS = 6, 6


@dataclass(frozen=True)
class SliderStop:
    """``sides`` has 1 or -1 for a ticket among the ``k`` farthest, above or below ``b``; else 0."""

    twice_b: int
    bound: int
    gap: int
    sides: list[list[int]]


@dataclass(frozen=True)
class Slider:
    """The ``values`` of some ``tickets`` of the first colours, and the stops from low to high."""

    tickets: list[int]
    values: list[list[int]]
    stops: list[SliderStop]


def slider(instance: Instance, working: Explanation) -> Slider:
    """Every half-integer between the least and the largest value, or an even spread of them."""
    low, high = 2 * int(instance.values.min()), 2 * int(instance.values.max())
    spread = (low + (high - low) * at // (_MOST_STOPS - 1) for at in range(_MOST_STOPS))
    stops = sorted({*spread, *(max(working.threshold + step, 0) for step in (-1, 0, 1))})
    colours = shown(instance, instance.n, range(_SAMPLE_COLOURS))
    tickets = shown(
        instance, instance.m, np.linspace(0, instance.m - 1, _SAMPLE_TICKETS).astype(int)
    )
    x, roles = instance.values[colours].astype(np.int64), working.roles[colours]

    def stop(twice_b: int) -> SliderStop:
        # Ties go the greedy's way, so that at the threshold these are the tickets that it plays.
        order = np.lexsort((roles == 0, -np.abs(2 * x - twice_b)))
        sides = np.where(2 * x == twice_b, roles | 1, np.sign(2 * x - twice_b))
        np.put_along_axis(sides, order[:, instance.k :], 0, axis=1)
        bound = upper_bound(instance, twice_b)
        return SliderStop(
            twice_b, bound, bound - working.solution.total, sides[:, tickets].tolist()
        )

    return Slider(tickets, x[:, tickets].tolist(), [stop(twice_b) for twice_b in stops])
