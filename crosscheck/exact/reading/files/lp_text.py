"""What people and solvers write in an LP file, and HiGHS would refuse or read otherwise."""

import re
from collections import defaultdict
from dataclasses import replace

from crosscheck.exact.reading.errors import unsupported
from crosscheck.exact.reading.files.printed import PrintedNumbers, parse
from flowmodel.linear.milp import Coefficients, Milp, Number, Row
from tickets.errors import UndecidedError

_LETTER = r"[^\s+\-<>=:*^\\\[\]]"
_TOKEN = (
    r"(?P<comment>\\.*)|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<other>->|[\[\]*^])"
    r"|(?P<sense>[<>=]+)|(?P<sign>[-+])"
    r"|(?P<name>(?i:subject\s+to|such\s+that)\b|{name})(?P<label>\s*:)?"
)
_NAME = rf"{_LETTER}+(?:\[[^\s\]]*\]{_LETTER}*)*"
# These writers keep any name as it is, and put a space after it. So `a-1` is one name there.
_SPACING_WRITERS = re.compile(r"for model browsing|SCIP STATISTICS|written by HiGHS|\bOBJROW\b")
_SPACED_NAME = rf"(?!(?i:semi-continuous)\b){_LETTER}[^\s:]*|{_NAME}"
_HEADINGS = {
    **dict.fromkeys(["max", "maximize", "maximise", "maximum"], "objective"),
    **dict.fromkeys(["min", "minimize", "minimise", "minimum"], "objective"),
    **dict.fromkeys(["subject to", "such that", "st", "s.t.", "st."], "rows"),
    **dict.fromkeys(["bin", "binary", "binaries"], "binaries"),
    **dict.fromkeys(["bound", "bounds", "gen", "general"], "rest"),
    **dict.fromkeys(["generals", "integer", "integers", "semi", "semis", "sos", "end"], "rest"),
}
_BRITISH = {"maximise": "maximize", "minimise": "minimize"}
_OTHER_SECTIONS = re.compile(
    r"(?im)^[ \t]*(sos|general constraints|lazy constraints|user cuts|pwlobj)[ \t]*$\s*([^\s:]*)"
)
_NEEDS_AN_ALIAS = re.compile(r"[-+<>=*^\[\]]")
_BLANKS = re.compile(r"[ \t]*")
_ALIAS = "bracketed_{}_"


class LpText:
    """``mended`` is the text for HiGHS, line for line; `finished` undoes the mending.

    A name such as ``y[0,0]`` or ``a-1`` gets an alias, and a constant on a row's left is set aside.
    """

    def __init__(self, text: str) -> None:
        self.is_model = False
        self._aliases: dict[str, str] = {}
        self._numbers = PrintedNumbers()
        self._sums: list[defaultdict[str, Number]] = [defaultdict(int)]  # "" is the constant
        self._edits: list[tuple[int, int, str]] = []
        self._binaries: set[str] = set()
        self._scan(text)
        self._names = list(self._aliases)
        for section in _OTHER_SECTIONS.finditer(text):
            if section[2].lower() != "end":
                raise unsupported(section[2], f"{section[1]} in a file")
        pieces, done = [], 0
        for start, end, new in sorted(self._edits):
            pieces += [text[done:start], new]
            done = end
        self.mended = "".join([*pieces, text[done:]])

    def restored(self, text: str) -> str:
        names = self._names
        return re.sub(_ALIAS.format(r"(\d+)"), lambda m: names[int(m[1])], text) if names else text

    def finished(self, model: Milp) -> Milp:
        """Give the model with its numbers as printed. HiGHS has summed them in floats."""
        model = model.with_numbers(self._numbers.exact)
        columns = [c._replace(name=self.restored(c.name)) for c in model.columns]
        for at, c in enumerate(columns):
            if c.name in self._binaries:  # HiGHS alone lets a bound widen a binary
                columns[at] = c._replace(lower=max(c.lower, 0), upper=min(c.upper, 1))
        objective, sums = self._sums[0], self._sums[1:-1]
        places = {column.name: at for at, column in enumerate(columns)}
        if len(sums) != len(model.rows):
            cause = f"We count {len(sums)} constraints in the file, and HiGHS {len(model.rows)}."
            raise UndecidedError(cause, "Write each as a sum, a comparison and a number.")

        def summed(ours: dict[str, Number], theirs: Coefficients, place: str) -> Coefficients:
            read = {columns[at].name for at in theirs}
            if odd := read - ours.keys() or ours.keys() - places.keys() - {""}:
                cause = f"{place} can be read in two ways, near {min(odd)}."
                raise UndecidedError(cause, "Give no variable the name of an LP heading.")
            return dict(sorted((places[name], ours[name]) for name in ours if name and ours[name]))

        costs, rows = summed(objective, model.objective, "The objective"), []
        for row, ours in zip(model.rows, sums, strict=True):
            name, constant = self.restored(row.name), ours[""]
            terms = summed(ours, row.terms, name)
            rows.append(Row(name, terms, row.lower - constant, row.upper - constant))
        return replace(model, columns=columns, rows=rows, objective=costs, offset=objective[""])

    def _scan(self, text: str) -> None:
        section, label, on_the_right = "", "", False
        term: list[re.Match[str]] = []
        label_end = 0
        name = _SPACED_NAME if _SPACING_WRITERS.search(text[:500]) else _NAME
        for token in re.finditer(_TOKEN.format(name=name), text):
            word, kind = token["name"] or token[0], token.lastgroup
            if kind == "comment":
                continue
            if token["name"] and _NEEDS_AN_ALIAS.search(word):
                alias = self._aliases.setdefault(word, _ALIAS.format(len(self._aliases)))
                self._edits.append((*token.span("name"), alias))
            # The number of a term needs no substitute, since we sum the terms ourselves.
            if kind == "number" and (on_the_right or section == "rest"):
                self._edits.append((*token.span(), self._numbers.for_highs(word)))
            heading = _HEADINGS.get(" ".join(word.lower().split()))
            if section and (kind != "name" or _is_in_a_sum(token, term, label_end)):
                heading = None
            if heading and (heading == "objective") == (not section):
                self._end_term(term, "", section)
                section = self._begin(heading, token)
            elif section == "binaries":
                self._binaries.add(word)
            elif section not in ("objective", "rows"):
                continue
            elif kind == "other":
                what = "an indicator" if word == "->" else "quadratic"
                raise unsupported(label or "the objective", f"{what}, in a file")
            elif kind == "label":
                label, label_end = word, token.end()
            elif on_the_right:
                on_the_right = kind == "sign"
            elif kind == "name":
                self._end_term(term, word, section)
            elif kind == "sense":
                self._end_term(term, "", section)
                self._sums.append(defaultdict(int))
                on_the_right = True
            else:
                if term and term[-1].lastgroup == "number":
                    self._end_term(term, "", section)
                term.append(token)

    def _begin(self, heading: str, token: re.Match[str]) -> str:
        self.is_model = True
        if (word := token["name"].lower()) in _BRITISH:
            self._edits.append((*token.span("name"), _BRITISH[word]))
        if heading == "rows":
            self._sums.append(defaultdict(int))
        return heading

    def _end_term(self, term: list[re.Match[str]], name: str, section: str) -> None:
        """Count the signs and the number so far, as a coefficient of ``name`` or as a constant."""
        has_number = bool(term) and term[-1].lastgroup == "number"
        if name or has_number:
            value = parse(term[-1][0]) if has_number else 1
            self._sums[-1][name] += value * (-1) ** sum(token[0] == "-" for token in term)
        if section == "rows" and has_number and not name:
            self._edits += [(*token.span(), "") for token in term]
        term.clear()


def _is_in_a_sum(name: re.Match[str], term: list[re.Match[str]], label_end: int) -> bool:
    """Whether it follows a sign, or a coefficient or label on its line, as a variable does."""
    if term and term[-1].lastgroup == "sign":
        return True
    after = term[-1].end() if term else label_end
    return len(name[0].split()) == 1 and bool(_BLANKS.fullmatch(name.string, after, name.start()))
