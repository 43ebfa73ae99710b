"""A case with its result, and all else that a report says about it."""

from dataclasses import dataclass

from crosscheck.exact.reading.model import Model
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Decoding
from crosscheck.verdicts.judgement import Judgement
from crosscheck.verdicts.results import Agreed, ModelResult, Unfinished
from crosscheck.verdicts.search import EvidenceSearch
from flowmodel.linear.milp import Number
from tickets.instance import Instance
from tickets.solution import Solution


@dataclass(frozen=True)
class Decoded:
    """A solution's nonzero ``variables``, and the ``answer`` or ``exception`` of ``decode``."""

    decoding: Decoding
    variables: dict[str, int | str]
    answer: Solution | None
    exception: Outcome | None
    complaint: str
    absent: tuple[str, ...]


@dataclass(frozen=True)
class JudgedModel:
    """The checker's ``judgement``, which had so many ``seconds`` for each solve.

    Attributes
    ----------
    model : Model or None
        Our reading, if we could read the model.
    remarks : tuple of str
        How it was read.
    hidden : str
        What may add constraints that we cannot see.
    decoded : Decoded or None
        The solution that failed the referee, if one did.
    is_heavy, library_solver_was_late : bool
        As for an `Outcome`.
    spread : float
        How far apart the model's coefficients and bounds lie, if the library's solver was asked.
    """

    instance: Instance
    target: Target
    judgement: Judgement
    seconds: float
    model: Model | None
    remarks: tuple[str, ...]
    hidden: str
    decoded: Decoded | None
    is_heavy: bool
    library_solver_was_late: bool
    spread: float

    @property
    def result(self) -> ModelResult:
        return self.judgement.result

    @property
    def search(self) -> EvidenceSearch | None:
        return self.judgement.search

    @property
    def total(self) -> Number | None:
        """The model's best total, as far as it is known."""
        if isinstance(self.result, Agreed):
            return self.target.optimum
        if isinstance(self.result, Unfinished):
            return None
        return self.target.total_of(self.result.difference.value)
