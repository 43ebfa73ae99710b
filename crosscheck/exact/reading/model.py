"""A model as we have read it: one exact MILP that maximises."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from crosscheck.verdicts.rationals import Rationals
from flowmodel.files.lp_format import format_lp
from flowmodel.linear.milp import Milp, Number, Vector
from tickets.errors import UndecidedError

Assignment = dict[Hashable, Number]
"""The value of each variable, by the key that its library's reader gave it."""


@dataclass(frozen=True)
class Model:
    """``linear`` maximises; the user's own was ``minimised`` or not.

    Attributes
    ----------
    places : mapping
        Each variable's column, by the key that its library has for it.
    suffix, text : str, callable
        The model as a file. Raises UndecidedError if no such file can hold it.
    network, is_file : bool
        It is solved as a flow, in integers; it was read from a file's text.
    errors, rounded, advice : mapping, str, str
        How far off its rounded numbers may be, the worst of them, and how to avoid them.
    words : mapping
        By a constraint's name, or `OBJECTIVE`, the user's text of what uses our helpers.
        One with no text defines a helper, and is not the user's.
    remarks : tuple of str
        What its author should know about how it was read.
    loses_constant : str
        If it has no constant and its form could have lost one, how to keep that.
    omission : str
        What it plainly lacks.
    hidden : str
        What may add constraints as it is solved.
    with_ignored : tuple or None
        The model with what its own library ignores, and the name of that.
    """

    linear: Milp
    minimised: bool
    places: Mapping[Any, int]
    suffix: str
    text: Callable[[], str]
    network: bool = False
    is_file: bool = False
    errors: Mapping[Number, Fraction] = field(default_factory=dict)
    rounded: str = ""
    advice: str = "Scale the model so that its numbers are integers."
    words: Mapping[str, Callable[[], str] | None] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    loses_constant: str = ""
    omission: str = ""
    hidden: str = ""
    with_ignored: tuple[Milp, str] | None = None

    @property
    def sign(self) -> int:
        """What turns a value of ``linear`` into one of the user's objective."""
        return -1 if self.minimised else 1

    @property
    def fixed(self) -> dict[int, Number]:
        """The columns that can have only one value."""
        return {at: c.lower for at, c in enumerate(self.linear.columns) if c.lower == c.upper}

    @property
    def constant(self) -> Number:
        """The constant of ``linear``'s objective, with what the fixed columns add."""
        costs = self.linear.objective
        return self.linear.offset + sum(costs.get(at, 0) * v for at, v in self.fixed.items())

    def assignment(self, solution: Vector) -> Assignment:
        return {key: solution[at] for key, at in self.places.items()}

    def names(self) -> dict[Hashable, str]:
        """The names of the variables that the user wrote, by their keys."""
        columns = self.linear.columns
        return {key: columns[at].name for key, at in self.places.items() if not columns[at].helper}


OBJECTIVE = "the objective"


def exact(
    theirs: Milp, places: Mapping[Any, int], printed: Mapping[float, float] | None = None
) -> Model:
    """Read a MILP that is in its author's floats and sense.

    ``printed`` is as for `Rationals`.
    """
    rationals = Rationals(printed)
    linear, minimised = _distinct(rationals.maximising(theirs)), not theirs.maximise
    text = partial(_lp_text, linear, minimised=minimised)
    return Model(
        linear, minimised, places, "lp", text, errors=rationals.errors, rounded=rationals.rounded
    )


def _lp_text(model: Milp, *, minimised: bool) -> str:
    if model.logical:
        cause = f"no LP file that every solver reads can hold {model.logical[0].name}"
        raise UndecidedError(cause, "")
    return format_lp(model.with_opposite_sense() if minimised else model, "counterexample")


def _distinct(model: Milp) -> Milp:
    """Number any names that occur twice, so that a report can say which one it means."""
    seen: Counter[str] = Counter()

    def renamed(each: Any) -> Any:
        seen[each.name] += 1
        return (
            each._replace(name=f"{each.name} #{seen[each.name]}") if seen[each.name] > 1 else each
        )

    rows, rules = list(map(renamed, model.rows)), list(map(renamed, model.logical))
    seen.clear()
    return replace(model, columns=list(map(renamed, model.columns)), rows=rows, logical=rules)
