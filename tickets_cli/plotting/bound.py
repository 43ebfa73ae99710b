"""The upper bound as a function of ``b``, touching the optimum."""

import numpy as np
from matplotlib.axes import Axes

from greedy import Explanation
from tickets import Instance, upper_bound
from tickets_cli.plotting.style import HIGH, INK, LOW, finish

_MOST_POINTS = 101


def draw(axes: Axes, instance: Instance, working: Explanation) -> None:
    # The bound bends only at half-integers, so a narrow range is drawn exactly.
    low, high = 2 * int(instance.values.min()) - 1, 2 * int(instance.values.max()) + 1
    spread = np.linspace(low, high, _MOST_POINTS).round().astype(np.int64)
    twice_b = np.union1d(spread, [working.threshold])
    bounds = [upper_bound(instance, int(certificate)) for certificate in twice_b]
    b = working.threshold / 2
    axes.plot(twice_b / 2, bounds, color=LOW, linewidth=2, label="bound")
    axes.axhline(working.solution.total, color=INK, linestyle="--", linewidth=1, label="optimum")
    label = f"b = {b:,.1f}".removesuffix(".0")
    axes.plot(b, working.bound, "o", color=HIGH, markeredgecolor=INK, markersize=9, label=label)
    finish(axes, "One b holds every allocation to the optimum", "b", "total")
