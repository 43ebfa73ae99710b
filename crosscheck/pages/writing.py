"""The page of ``tickets explain --html``: the library's frames, in one self-contained file."""

import base64
import hashlib
import html
import itertools
import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from string import Template

import greedy
from crosscheck.pages.bound import slider
from crosscheck.pages.frame import Frame, is_whole
from crosscheck.pages.walk import walk_frames
from crosscheck.pages.working import working_frames
from tickets import Instance, Solution
from tickets.display import halved, printable
from tickets.formats.saving import save

MOST_FRAME_BYTES = 1_800_000
_HERE = Path(__file__).parent
_LEMMAS = {
    1: "a round pays its upper half minus its lower half",
    2: "a colour plays its extremes",
    3: "the largest gains win",
    4: "any counts can be dealt",
}


def save_working(
    path: str, names: Sequence[str], instance: Instance, working: greedy.Explanation
) -> None:
    """Write the page of the greedy's own steps."""
    frames = _fitting(working_frames(instance, working))
    ending = "That is the optimum: the slider below shows why nothing wins more."
    _save(path, names, instance, working, frames, "The greedy, step by step", ending)


def save_walk(
    path: str, names: Sequence[str], instance: Instance, answer: Solution, walk: greedy.Walk
) -> None:
    """Write the page of a walk from the answer."""
    frames = _fitting(
        itertools.islice(walk_frames(instance, answer.allocation), len(walk.steps) + 1)
    )
    if len(frames) <= len(walk.steps):
        ending = f"The page has room for no more of the {len(walk.steps)} steps; --json has all."
    elif walk.certificate is None:
        ending = "The walk was stopped here, short of the optimum; raise --steps to go on."
    else:
        ending = "No exchange is left, so this is optimal (lemma 5)."
    _save(path, names, instance, greedy.explain(instance), frames, "The exchange argument", ending)


def _fitting(frames: Iterable[Frame]) -> list[dict[str, object]]:
    """As many frames as there is room for. Sums are text: JavaScript would round large ones."""
    kept, room = [], MOST_FRAME_BYTES
    for frame in frames:
        rounds = [
            {**vars(r), "prize": None if r.prize is None else str(r.prize)} for r in frame.rounds
        ]
        plain = {**vars(frame), "total": str(frame.total), "rounds": rounds}
        if (room := room - len(_as_json(plain))) < 0:
            break
        kept.append(plain)
    return kept


def _save(
    path: str,
    names: Sequence[str],
    instance: Instance,
    working: greedy.Explanation,
    frames: list[dict[str, object]],
    heading: str,
    ending: str,
) -> None:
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
        **{"n": instance.n, "m": instance.m, "k": instance.k, "whole": is_whole(instance)},
        **{"optimum": str(working.solution.total), "threshold": working.threshold},
        **{"lemmas": _LEMMAS, "ending": ending, "frames": frames},
        "slider": {**vars(bounds), "stops": stops},
    }
    style, script = ((_HERE / name).read_text("utf-8") for name in ("style.css", "script.js"))
    files = ", ".join("standard input" if name == "-" else os.path.basename(name) for name in names)
    text = Template((_HERE / "template.html").read_text("utf-8")).substitute(
        heading=heading,
        files=html.escape(printable(files)),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        data=_as_json(data),
    )
    save(path, [text.encode()])


def _as_json(data: object) -> str:
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _hash(text: str) -> str:
    """For the page's policy, which lets nothing else run or load."""
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
