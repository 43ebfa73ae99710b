"""What a model or a function has shown: a short block of 80 columns."""

import textwrap
from collections.abc import Iterator, Sequence

from crosscheck.cases.large import Shape
from crosscheck.reports.tallies import Reach, Relaxation, Tally
from tickets.display import counted

_WIDTH, _INDENT = 80, 14
_SORTED = "sorted, as in the contest"


def summary_block(
    name: str,
    tally: Tally,
    reach: Reach,
    top: int | None,
    unfinished: Shape | None,
    relaxation: Relaxation | None,
    notes: Sequence[str],
) -> list[str]:
    """The lines on one solver. ``top`` is the largest value up to which no case differed, and
    ``unfinished`` the smallest case on which it ran out of time or memory."""
    skipped = "skipped" if unfinished else "too large"
    counts = {
        "timed out": tally.timed_out,
        f"{'was' if tally.unconfirmed == 1 else 'were'} unconfirmed": tally.unconfirmed,
        f"{'was' if tally.skipped == 1 else 'were'} {skipped}": tally.skipped,
    }
    others = "".join(f"; {count} {words}" for words, count in counts.items() if count)
    rows = [
        *_evidence(tally),
        *_reached(reach, top, tally, is_complete=unfinished is None),
        ("", f"totals up to {tally.largest_total}"),
        *_unfinished(unfinished),
        ("rows", "sorted and shuffled" if reach.shuffled_rows else _SORTED),
    ]
    rows += [("solutions", _solutions(tally))]
    rows += [("relaxation", str(relaxation))] if relaxation else []
    lines = [f"{name}: agreed on {counted(tally.agreed, 'case')}{others}"]
    for label, text in [*rows, *(("note", note) for note in notes)]:
        first, rest = f"  {label}".ljust(_INDENT), " " * _INDENT
        lines += textwrap.wrap(
            text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
        )
    return lines


def shape_in_words(shape: Shape) -> str:
    return "{} x {} with k = {}".format(*shape)


def _unfinished(shape: Shape | None) -> Iterator[tuple[str, str]]:
    if shape:
        yield "unfinished", f"the smallest case that did not finish is {shape_in_words(shape)}"


def _evidence(tally: Tally) -> Iterator[tuple[str, str]]:
    by_reading, by_library_solver = tally.by_reading, tally.by_library_solver
    if answers := tally.agreed - by_reading - by_library_solver:
        unseen = "; we saw no model" if tally.by_answer else ""
        yield "totals", f"equalled the optimum on {counted(answers, 'case')}{unseen}"
    if by_reading or by_library_solver:
        exact = tally.proved_by_reading
        rest = {"floats": by_reading - exact, "the library's solver": by_library_solver}
        others = "".join(f"; {count} rest on {what}" for what, count in rest.items() if count)
        yield "proved", f"{exact or 'none'} in exact arithmetic{others}"
    if tally.confirmed:
        yield "reading", f"confirmed by the library's solver on {counted(tally.confirmed, 'case')}"
    elif by_reading:
        yield "reading", "not confirmed by a second solver"


def _reached(
    reach: Reach, top: int | None, tally: Tally, *, is_complete: bool
) -> Iterator[tuple[str, str]]:
    n, m, k = most = tuple(map(max, zip(*reach.shapes.values(), strict=True)))
    sizes = f"n = {n}, m = {m}, k = {k}" + " (not together)" * (most not in reach.shapes.values())
    if not is_complete:
        sizes = "not every size"
    if top is None:
        yield "reached", f"{sizes}; it was unconfirmed even on the smallest values"
    else:
        yield "reached", f"{sizes}; values up to {'10^9' if top == 10**9 else top}"
        if tally.unconfirmed:
            yield "", "with larger values, not every case agreed"
    if not is_complete:
        yield "", f"the largest case that agreed is {shape_in_words(reach.shapes['tickets'])}"


def _solutions(tally: Tally) -> str:
    unchecked = f"; none on {counted(tally.unrefereed, 'case')}" * bool(tally.unrefereed)
    if tally.refereed and (tally.by_reading or tally.by_library_solver):
        return f"{tally.refereed} passed the referee{unchecked}; the model may have others"
    if allocations := tally.refereed:
        return f"{counted(allocations, 'allocation')} passed the referee{unchecked}"
    if tally.by_reading or tally.by_library_solver:
        return "not checked; return Formulation(model, decode)"
    return "not checked; return (total, allocation)"
