"""The figure of ``tickets explain --plot``: a panel a file. matplotlib loads on first use."""

from __future__ import annotations

import io
import os
from typing import TYPE_CHECKING

from tickets.errors import UsageError
from tickets.extras import require_extra
from tickets.formats.saving import save

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from greedy import Explanation, Walk
    from tickets import Instance

MAKER = "carnival-tickets explain"  # in a picture's metadata, so that we know it for ours


def check_target(path: str) -> str:
    """The format that the file's name asks for, if it can be drawn."""
    kind = os.path.splitext(path)[1].lower().removeprefix(".")
    if kind not in ("png", "svg", "pdf"):
        raise UsageError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    require_extra("plot", "matplotlib", "matplotlib")
    return kind


def save_figure(path: str, instance: Instance, working: Explanation, walk: Walk | None) -> None:
    """Draw the figure, and replace the file at ``path`` with it."""
    picture, kind = io.BytesIO(), check_target(path)
    metadata = {"Software" if kind == "png" else "Creator": MAKER}
    draw_figure(instance, working, walk).savefig(picture, format=kind, dpi=110, metadata=metadata)
    save(path, [picture.getvalue()])


def draw_figure(instance: Instance, working: Explanation, walk: Walk | None) -> Figure:
    """Tickets, gains and bound in a row; with a walk, those and the climb in a square."""
    from matplotlib.figure import Figure

    from flowmodel.flow.residual import signs_of
    from tickets_cli.plotting import bound, climb, gains, grid

    figure = Figure(figsize=(11, 8.4) if walk else (15, 4.8), layout="constrained")
    panels = figure.subplots(*((2, 2) if walk else (1, 3)), squeeze=False).ravel()
    figure.suptitle(
        f"n = {instance.n}, m = {instance.m}, k = {instance.k}: "
        f"the optimum is {working.solution.total:,}",
        fontweight="bold",
    )
    if walk is None:
        grid.draw(panels[0], instance, working.roles, "Each colour plays its extremes")
    else:
        title = "Where the walk ends: each colour plays its extremes"
        if walk.certificate is None:
            title = "Where the walk stopped, short of the optimum"
        grid.draw(panels[0], instance, signs_of(instance, walk.allocation), title)
    gains.draw(panels[1], working)
    bound.draw(panels[2], instance, working)
    if walk:
        climb.draw(panels[3], walk, working.solution.total)
    return figure
