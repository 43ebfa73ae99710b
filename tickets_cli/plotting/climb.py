"""The total after each exchange."""

from matplotlib.axes import Axes

from greedy import Walk
from tickets_cli.plotting.style import HIGH, INK, LOW, MOST_MARKERS, finish


def draw(axes: Axes, walk: Walk, optimum: int) -> None:
    totals = [walk.start, *(step.total for step in walk.steps)]
    axes.plot(totals, color="grey", marker="" if walk.steps else "o")
    size = 8 if len(totals) <= MOST_MARKERS else 3
    for kind, colour, marker in (("swap", LOW, "o"), ("move", HIGH, "s")):
        steps = [at for at, step in enumerate(walk.steps, start=1) if step.kind == kind]
        if steps:
            heights = [totals[at] for at in steps]
            axes.plot(steps, heights, marker, color=colour, markersize=size, label=kind)
    gap = optimum - walk.total
    if walk.steps and gap > 10 * (walk.total - walk.start):  # its line would flatten the climb
        axes.plot([], [], " ", label=f"the optimum is {gap:,} higher")
    else:
        axes.axhline(optimum, color=INK, linestyle="--", linewidth=1, label="optimum")
    stopped = "" if walk.certificate is not None else f" (stopped at {len(walk.steps)})"
    finish(axes, f"Every exchange raises the total{stopped}", "step", "total")
