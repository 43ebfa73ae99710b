"""What the checker can ask about the user's model itself, and not about our reading of it."""

from typing import NamedTuple, TypeAlias

from crosscheck.verdicts.judgement import Judgement
from crosscheck.verdicts.search import EvidenceSearch
from flowmodel.linear.milp import Vector


class AskLibrarySolver(NamedTuple):
    """Asks the library's solver for its `Estimate`, or None if it has none to give.

    If that solver crashes or hangs, the judgement ``so_far`` stands.
    """

    so_far: Judgement | None
    presolve: bool = True


class MeasureTolerance(NamedTuple):
    """Asks what that solver's tolerance can gain near its solution or ``ours``, or None."""

    ours: Vector | None


class NextOptimum(NamedTuple):
    """Asks for another `Candidate` that may be optimal, or None if there is no more."""

    search: EvidenceSearch


class Decode(NamedTuple):
    """Asks for the `Decoding` of this solution, or with None for that of the library's solver's."""

    solution: Vector | None


class NextRelative(NamedTuple):
    """Asks for the model's result on another instance with small values, or None."""

    so_far: Judgement


ModelRequest: TypeAlias = AskLibrarySolver | MeasureTolerance | NextOptimum | Decode | NextRelative
