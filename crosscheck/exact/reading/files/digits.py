"""Which of a file's numbers may have been cut short as it was written."""

import re
from decimal import Decimal

_NUMBER = re.compile(r"(?<![\w.\[,(])(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?(?![\d.])")
_FEWEST_DIGITS = 6  # of printf's %g, and so of OR-Tools
_EXACT_ENDS = ("5", "25", "75", "125", "375", "625", "875")


def printed_errors(text: str) -> dict[float, float]:
    """How far off each size may be, if the writer kept as many digits as its longest number has."""
    if "for model browsing" in text[:300]:
        return {}  # Gurobi writes the shortest text that gives the same float
    numbers = set(_NUMBER.findall(re.sub(r"(?m)\\.*|^\*.*", "", text)))
    if re.search(r"\bOBJROW\b", text[:500]):
        return _errors_of_cbc(numbers, is_mps="\nROWS" in text[:500])
    # Integers are often written in full beside a big M that went through %g.
    lengths = [_digits(body) for body, exponent in numbers if exponent or "." in body[:-1]]
    kept = max([_FEWEST_DIGITS, *lengths])
    all_cut = "MPModelProtoExporter" in text[:300]
    errors = {}
    for body, exponent in numbers:
        value = Decimal(body + exponent)
        error = 0.5 * 10.0 ** min(value.adjusted() + 1 - kept, 300)
        if value != value.to_integral_value():
            is_cut = _digits(body.rstrip("0")) >= kept - 1 and not _is_exact(value, kept)
        else:
            is_printf = len(exponent) >= 4 or (bool(exponent) and _digits(body) == kept)
            is_cut = error >= 0.5 and (is_printf or all_cut) and value < 10**20
        if is_cut and kept < 16:
            errors[float(value)] = error
    return errors


def _errors_of_cbc(numbers: set[tuple[str, str]], *, is_mps: bool) -> dict[float, float]:
    """python-mip's LP files keep five decimal places, and its MPS files twelve characters."""
    errors = {}
    for body, exponent in numbers:
        value, places = Decimal(body + exponent), len(body.partition(".")[2])
        if exponent and value < 10**20:
            errors[float(value)] = 0.5 * 10.0 ** (value.adjusted() + 1 - _FEWEST_DIGITS)
        elif places and not exponent and (len(body) >= 10 or not is_mps):
            errors[float(value)] = 0.5 * 10.0**-places
    return errors


def _digits(body: str) -> int:
    return len(body.replace(".", "").lstrip("0"))


def _is_exact(value: Decimal, kept: int) -> bool:
    return kept > _FEWEST_DIGITS and str((value % 1).normalize())[2:] in _EXACT_ENDS
