"""Everything that compares: generators, brute force, campaigns, the judge and the proofs."""

from typing import TYPE_CHECKING

from tickets._lazy import lazy_exports

if TYPE_CHECKING:
    from crosscheck.brute import solve_brute
    from crosscheck.campaign import Report, run_campaign
    from crosscheck.cases import Case, exhaustive_cases, random_cases
    from crosscheck.checker import Check, check_answer
    from crosscheck.families import FAMILIES, generate
    from crosscheck.programs.program import Program
    from crosscheck.programs.scoring import Score, judge
    from crosscheck.proof.prover import prove
    from crosscheck.solvers import SOLVERS, Solver
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "brute": "solve_brute",
            "campaign": "Report run_campaign",
            "cases": "Case exhaustive_cases random_cases",
            "checker": "Check check_answer",
            "families": "FAMILIES generate",
            "solvers": "SOLVERS Solver",
            "programs.program": "Program",
            "programs.scoring": "Score judge",
            "proof.prover": "prove",
        },
    )

__all__ = [
    "FAMILIES",
    "SOLVERS",
    "Case",
    "Check",
    "Program",
    "Report",
    "Score",
    "Solver",
    "check_answer",
    "exhaustive_cases",
    "generate",
    "judge",
    "prove",
    "random_cases",
    "run_campaign",
    "solve_brute",
]
