"""What solvers write in an MPS file, and HiGHS would read otherwise without a word."""

import math
import re
from dataclasses import replace
from functools import cached_property

from crosscheck.exact.reading.building import INFINITE
from crosscheck.exact.reading.errors import unsupported
from crosscheck.exact.reading.files.printed import PrintedNumbers, parse
from flowmodel.linear.milp import Milp, Number, Row
from tickets.errors import UndecidedError

_OTHER_SECTIONS = re.compile(
    r"(?m)^(INDICATORS|GENCONS|SOS|SETS|LAZYCONS|USERCUTS|PWLOBJ|OBJNAME|QCMATRIX|CSECTION)\b(.*\n?.*)"
)
_LOWER_BOUNDS = ("LO", "LI", "MI", "FR", "FX", "BV")
_NONZERO = re.compile(r"[-+]?[0.]*[1-9]")
_LONG_NUMBER = re.compile(r"(?<=[\s+-])(?=[\d.]{16})\d*\.?\d*(?:[eEdD][-+]?\d+)?(?!\S)")
_MANY_DIGITS = re.compile(r"\d{8}")
_ROW = re.compile(r"(?m)^[ \t]*([NLGE])[ \t]+(\S+)[ \t]*$")
_SENSE = re.compile(r"(?im)^[ \t]*OBJSENSE\s+(MAX|MIN)\w*")
_HEADING = re.compile(r"(?m)^(COLUMNS|RHS|RANGES|BOUNDS|ENDATA|QUADOBJ|QMATRIX)[ \t\r]*$")


class MpsText:
    """``mended`` is the text for HiGHS, line for line; `finished` gives the model its sense."""

    def __init__(self, text: str) -> None:
        self.is_model = bool(re.search(r"(?im)^[ \t]*ROWS\b", text))
        if other := _OTHER_SECTIONS.search(text):
            name = " ".join(other[2].split()[:3]) or "a part"
            raise unsupported(name, f"{other[1]} in a file")
        self._text = text
        _, *parts = _HEADING.split(text)
        self._sections = dict(zip(parts[::2], parts[1::2], strict=True))
        if re.search(r"\n[A-Z]", text.partition("\nENDATA")[2]):
            raise UndecidedError("The file has a section after ENDATA.", "Take that out.")
        senseless = _SENSE.sub(lambda sense: "\n" * sense[0].count("\n"), text)
        self._numbers = PrintedNumbers()
        if _MANY_DIGITS.search(text):  # which is much quicker to rule out
            senseless = _LONG_NUMBER.sub(lambda long: self._for_highs(long[0]), senseless)
        # Among close words, an unknown row makes HiGHS guess that names have spaces, and even hang.
        self.mended = re.sub(r"[ \t]+", " " * 9, senseless)

    def restored(self, text: str) -> str:
        return re.sub(" {9}", " ", text)

    def finished(self, model: Milp) -> Milp:
        model = self._with_ranges(model.with_numbers(self._numbers.exact))
        self._check_columns(model)
        self._check_negative_bounds()
        model = self._with_semi_integers(model)
        if sense := _SENSE.search(self._text):
            return replace(model, maximise=sense[1].upper() == "MAX")
        if not self._text.startswith("*SENSE:Maximize"):
            return model
        # Under this comment PuLP 3 writes the objective as it is, and PuLP 4 negates it.
        # Only their exponents tell them apart: e+00 and e0.
        if re.search(r"\de\+\d\d\b", self._text):
            return replace(model, maximise=True)
        if not re.search(r"\.\d+e\d+\b", self._text):
            cause = "The file says *SENSE:Maximize, which may or may not mean a negated objective."
            raise UndecidedError(cause, "Give the sense in an OBJSENSE section.")
        return replace(model, maximise=False).with_opposite_sense()

    def _for_highs(self, word: str) -> str:
        """Substitute a long number, unless it is the name of a row or a column."""
        return word if word in self._names else self._numbers.for_highs(_with_e(word))

    @cached_property
    def _names(self) -> set[str]:
        rows = (name for _, name in _ROW.findall(self._text))
        return {*rows, *(words[0] for words in self._lines_of("COLUMNS"))}

    def _with_ranges(self, model: Milp) -> Milp:
        """Work out the second side of each ranged row again, which HiGHS has done in floats."""
        if not (ranges := self._by_row("RANGES")):
            return model
        sides = self._by_row("RHS")
        kinds = {name: kind for kind, name in _ROW.findall(self._text)}

        def ranged(row: Row) -> Row:
            side, width, kind = sides.get(row.name, 0), ranges[row.name], kinds[row.name]
            if kind == "L" or (kind == "E" and width < 0):
                return row._replace(lower=side - abs(width), upper=side)
            return row._replace(lower=side, upper=side + abs(width))

        return replace(model, rows=[ranged(r) if r.name in ranges else r for r in model.rows])

    def _by_row(self, section: str) -> dict[str, Number]:
        """Read the pairs of a row and a number. A line may start with the name of its vector."""
        numbers = {}
        for words in self._lines_of(section):
            pairs = words[len(words) % 2 :]
            for name, word in zip(pairs[::2], pairs[1::2], strict=True):
                size = float(_with_e(word))
                is_infinite = abs(size) >= INFINITE
                numbers[name] = size * math.inf if is_infinite else parse(_with_e(word))
        return numbers

    def _with_semi_integers(self, model: Milp) -> Milp:
        """An SC bound makes HiGHS forget that its column stood between integer markers."""
        if not model.logical:
            return model
        marked = "".join(re.findall(r"(?s)'INTORG'(.*?)'INTEND'", self._text))
        integers = set(re.findall(r"(?m)^[ \t]+(\S+)", marked))
        columns = [c._replace(integer=c.integer or c.name in integers) for c in model.columns]
        return replace(model, columns=columns)

    def _lines_of(self, section: str) -> list[list[str]]:
        lines = self._sections.get(section, "").splitlines()
        return [line.split() for line in lines if line.strip() and not line.startswith("*")]

    def _check_columns(self, model: Milp) -> None:
        """Refuse a file unless HiGHS has read just the columns that it declares.

        HiGHS takes a column that is named like a heading for that heading, and it makes a new
        column of a name that is misspelt in BOUNDS.
        """
        entries = [words for words in self._lines_of("COLUMNS") if "'MARKER'" not in words]
        declared, read = {words[0] for words in entries}, {column.name for column in model.columns}
        sums = model.objective, *(row.terms for row in model.rows)
        used = {model.columns[at].name for terms in sums for at in terms}
        nonzero = (words[0] for words in entries if any(map(_NONZERO.match, words[2::2])))
        if lost := next((name for name in nonzero if name not in used), None):
            cause = f"HiGHS loses the file's columns from {lost} on."
            raise UndecidedError(cause, "Give no variable the name of an MPS heading.")
        # A library's own file may bound a variable that it uses nowhere.
        if declared and not self._text.startswith("*") and (extra := read - declared):
            line = self._text.count("\n", 0, self._text.rfind(f" {min(extra)}")) + 1
            cause = f"Line {line} of the file bounds {min(extra)}, which is not in COLUMNS."
            raise UndecidedError(cause, "Correct that name.")

    def _check_negative_bounds(self) -> None:
        """Refuse a negative upper bound with no lower one: solvers take that for 0 or for none."""
        bounds = self._lines_of("BOUNDS")
        has_lower = {
            name for kind, *rest in bounds if kind.upper() in _LOWER_BOUNDS for name in rest
        }
        for kind, *rest in bounds:
            is_upper = kind.upper() in ("UP", "UI") and len(rest) > 1
            is_negative = is_upper and rest[-1].startswith("-") and _NONZERO.match(rest[-1])
            if is_negative and rest[-2] not in has_lower:
                cause = f"{rest[-2]} has a negative upper bound alone, which solvers differ on."
                raise UndecidedError(cause, "Give it a lower bound too, of the kind LO or MI.")


def _with_e(number: str) -> str:
    """Write Fortran's exponent as Python does."""
    return number.lower().replace("d", "e")
