"""What the panels share. The colours are Okabe and Ito's, and differ in lightness too."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

HIGH, LOW, UNUSED, INK = "#E69F00", "#0072B2", "#F0F0F0", "#222222"
MOST_MARKERS = 60


def finish(axes: Axes, title: str, x: str, y: str, handles: Sequence[Artist] | None = None) -> None:
    """Label a panel, with its legend below, where it covers nothing."""
    axes.set_title(title, loc="left")
    axes.set(xlabel=x, ylabel=y)
    axes.spines[["top", "right"]].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    axes.ticklabel_format(useMathText=True)
    axes.legend(
        handles=handles or axes.get_legend_handles_labels()[0],
        loc="upper center",
        bbox_to_anchor=(0.5, -0.16),
        ncols=3,
        frameon=False,
        columnspacing=1.2,
    )
