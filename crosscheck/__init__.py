"""Everything that compares: generators, brute force, campaigns, the judge and the proofs."""

from typing import TYPE_CHECKING

from tickets.lazy import lazy_exports

if TYPE_CHECKING:
    from crosscheck import gallery
    from crosscheck import strategies as strategies
    from crosscheck.answer_check import Check, check_answer
    from crosscheck.brute import solve_brute
    from crosscheck.campaigns.campaign import run_campaign
    from crosscheck.cases.case import Case
    from crosscheck.cases.exhaustive import exhaustive_cases
    from crosscheck.cases.extreme import EXTREMES
    from crosscheck.cases.families import FAMILIES, generate
    from crosscheck.cases.random import random_cases
    from crosscheck.cases.schedule import campaign_cases
    from crosscheck.functions.assertion import assert_optimal
    from crosscheck.graphs import all_allocations, exchange_graph
    from crosscheck.judging.package.writing import write_package
    from crosscheck.judging.score import Score
    from crosscheck.judging.scoring import judge
    from crosscheck.models.api import check_model, model_solver
    from crosscheck.models.reading.formulation import Formulation
    from crosscheck.pages.writing import Page, page
    from crosscheck.programs.program import Program
    from crosscheck.proof.coq.prover import prove_in_coq
    from crosscheck.proof.z3.prover import prove
    from crosscheck.protocol.ours import SOLVERS
    from crosscheck.protocol.solver import Solver
    from crosscheck.reports.report import Report
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "gallery": "",
            "strategies": "",
            "graphs": "all_allocations exchange_graph",
            "brute": "solve_brute",
            "campaigns.campaign": "run_campaign",
            "cases.extreme": "EXTREMES",
            "cases.schedule": "campaign_cases",
            "reports.report": "Report",
            "cases.case": "Case",
            "cases.exhaustive": "exhaustive_cases",
            "cases.random": "random_cases",
            "answer_check": "Check check_answer",
            "cases.families": "FAMILIES generate",
            "protocol.ours": "SOLVERS",
            "protocol.solver": "Solver",
            "functions.assertion": "assert_optimal",
            "models.api": "check_model model_solver",
            "models.reading.formulation": "Formulation",
            "pages.writing": "Page page",
            "programs.program": "Program",
            "judging.package.writing": "write_package",
            "judging.score": "Score",
            "judging.scoring": "judge",
            "proof.coq.prover": "prove_in_coq",
            "proof.z3.prover": "prove",
        },
    )

__all__ = [
    "EXTREMES",
    "FAMILIES",
    "SOLVERS",
    "Case",
    "Check",
    "Formulation",
    "Page",
    "Program",
    "Report",
    "Score",
    "Solver",
    "all_allocations",
    "assert_optimal",
    "campaign_cases",
    "check_answer",
    "check_model",
    "exchange_graph",
    "exhaustive_cases",
    "gallery",
    "generate",
    "judge",
    "model_solver",
    "page",
    "prove",
    "prove_in_coq",
    "random_cases",
    "run_campaign",
    "solve_brute",
    "write_package",
]
