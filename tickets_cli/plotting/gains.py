"""All gains in falling order, and the threshold."""

import numpy as np
from matplotlib.axes import Axes

from greedy import Explanation
from tickets_cli.plotting.style import HIGH, INK, LOW, MOST_MARKERS, finish

_MOST_POINTS = 1000


def draw(axes: Axes, working: Explanation) -> None:
    gains = np.sort(working.gains, axis=None)[::-1]
    half = len(gains) // 2
    ranks = np.linspace(0, half - 1, min(half, _MOST_POINTS)).round().astype(int)
    few = len(gains) <= MOST_MARKERS
    for first, label, colour, marker, line in (
        (0, "taken", HIGH, "^", "-"),
        (half, "left", LOW, "v", ":"),
    ):
        axes.plot(
            first + ranks + 1,
            gains[first + ranks],
            color=colour,
            label=label,
            marker=marker if few else "",
            markersize=9,
            linestyle="" if few else line,
            linewidth=3.5,
        )
    label = f"threshold {working.threshold:,}"
    axes.axhline(working.threshold, color=INK, linestyle="--", linewidth=1, label=label)
    finish(axes, "The larger half of the gains become pluses", "rank", "gain")
