"""The page: the frames, the style and the script, in one self-contained file."""

from __future__ import annotations

import base64
import hashlib
import html
import os
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING

import greedy
from crosscheck.pages.bound import slider
from crosscheck.pages.frame import NETWORK_UP_TO, WHOLE_UP_TO, has_network, is_whole
from crosscheck.pages.packing import as_json, packed
from crosscheck.pages.walk import walk_frames
from crosscheck.pages.working import working_frames
from tickets.display import counted, halved, printable
from tickets.formats.saving import save
from tickets.instance import Instance, require_instance

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_HERE = Path(__file__).parent
_PARTS = ("style.css", "elements.js", "rows.js", "network.js", "script.js")
_NO_FLOW = (
    f"The flow is left out: it is drawn for up to {NETWORK_UP_TO} tickets, "
    f"with n and m at most {WHOLE_UP_TO}."
)
_LEMMAS = {
    1: "a round pays its upper half minus its lower half",
    2: "a colour plays its extremes",
    3: "the largest gains win",
    4: "any counts can be dealt",
}


@dataclass(frozen=True)
class Page:
    """A whole HTML document of so many ``steps``. In a notebook it shows itself."""

    html: str
    steps: int

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, or raise FileError."""
        save(path, [self.html.encode()])

    def __repr__(self) -> str:
        return f"<Page of {counted(self.steps, 'step')}; show it in a notebook, or save() it>"

    def _repr_html_(self) -> str:
        """In a frame, so that its style and ids meet neither the notebook's nor another page's."""
        return (
            '<iframe title="Carnival Tickets, step by step" sandbox="allow-scripts" '
            f'style="width:100%;height:60rem;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def page(
    instance: Instance,
    allocation: ArrayLike | greedy.Walk | None = None,
    *,
    max_steps: int | None = 1000,
    title: str = "Carnival Tickets",
) -> Page:
    """The page of ``tickets explain --html``.

    Parameters
    ----------
    instance : Instance
    allocation : array_like or Walk, optional
        The start of a walk of exchanges; or a walk that `greedy.improve` has made, by any pivot
        rule. Without one, the page has the greedy's own steps.
    max_steps : int or None
        As in `greedy.improve`. A `Walk` is shown whole.
    title : str
        Plain text, shown under the heading.

    Raises
    ------
    IllegalAllocationError
        If the allocation is not legal.
    UsageError
        If the walk was made on another instance.

    Examples
    --------
    >>> page(Instance([[0, 2, 5], [1, 1, 3]], k=2), [[0, 1, -1], [0, 1, -1]]).steps
    2
    """
    require_instance(instance)
    working = greedy.explain(instance)
    if allocation is None:
        steps = list(working_frames(instance, working))
        frames = packed(steps)
        ending = "That is the optimum: the slider below shows why nothing wins more."
        if len(frames) < len(steps):
            ending = f"The page has room for no more of the {len(steps) - 1} steps."
        return _filled(title, instance, working, frames, "The greedy, step by step", ending)
    if isinstance(allocation, greedy.Walk):
        walk, stop = allocation, "The walk ends here, short of the optimum."
    else:
        walk = greedy.improve(instance, allocation, max_steps)
        stop = "The walk was stopped here, short of the optimum; allow more steps to go on."
    frames = packed(walk_frames(instance, walk))
    if len(frames) <= len(walk.steps):
        ending = f"The page has room for no more of the {len(walk.steps)} steps; --json has all."
    elif walk.certificate is None:
        ending = stop
    else:
        ending = "No exchange is left, so this is optimal (lemma 5)."
    return _filled(title, instance, working, frames, "The exchange argument", ending)


def _filled(
    title: str,
    instance: Instance,
    working: greedy.Explanation,
    frames: list[object],
    heading: str,
    ending: str,
) -> Page:
    bounds = slider(instance, working)
    stops = [
        {
            "b": halved(stop.twice_b),
            "bound": str(stop.bound),
            "gap": str(stop.gap),
            "sides": stop.sides,
        }
        for stop in bounds.stops
    ]
    data = {
        "n": instance.n,
        "m": instance.m,
        "k": instance.k,
        "whole": is_whole(instance),
        "digits": len(str(2 * int(instance.values.max()))),  # of the longest value or gain
        "optimum": str(working.solution.total),
        "threshold": working.threshold,
        "lemmas": _LEMMAS,
        "ending": ending,
        "frames": frames,
        "network": has_network(instance),
        "slider": {**vars(bounds), "stops": stops},
    }
    style, *scripts = ((_HERE / name).read_text("utf-8") for name in _PARTS)
    script = "".join(scripts)
    text = Template((_HERE / "template.html").read_text("utf-8")).substitute(
        heading=heading,
        files=html.escape(printable(title)),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        data=as_json(data),
        no_flow=_NO_FLOW,
    )
    return Page(text, len(frames) - 1)


def _hash(text: str) -> str:
    """The hash by which the page's security policy allows this text, and nothing else, to run."""
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
