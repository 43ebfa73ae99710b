"""The result for a model on one case, with the way in which it was reached."""

from typing import NamedTuple

from crosscheck.verdicts.results import ModelResult
from crosscheck.verdicts.search import EvidenceSearch


class Judgement(NamedTuple):
    """A result, and how it was reached.

    Attributes
    ----------
    search : EvidenceSearch or None
        The evidence on our reading, if there is a reading.
    by_library_solver, confirmed : bool
        The result is the word of the library's solver; or that solver has confirmed it.
    refereed : int
        How many optimal solutions were decoded and passed the referee.
    failed_decoding : bool
        The result is about the last solution that was decoded.
    lost_by_presolve : bool
        The library's solver missed the optimum, and then found it without presolve.
    """

    result: ModelResult
    search: EvidenceSearch | None = None
    by_library_solver: bool = False
    confirmed: bool = False
    refereed: int = 0
    failed_decoding: bool = False
    lost_by_presolve: bool = False
