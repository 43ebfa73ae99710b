from . import gallery
from . import strategies as strategies
from .answer_check import Check, check_answer
from .brute import solve_brute
from .campaigns.campaign import run_campaign
from .cases.case import Case
from .cases.exhaustive import exhaustive_cases
from .cases.families import EXTREMES, FAMILIES, generate
from .cases.random import random_cases
from .cases.schedule import campaign_cases
from .exact.assertion import assert_agrees
from .exact.exact_result import ExactResult
from .exact.solving import solve_exactly
from .functions.assertion import assert_optimal
from .graphs import all_allocations, exchange_graph, node_of
from .judging.package.writing import write_package
from .judging.score import Score
from .judging.scoring import judge
from .models.api import check_model, model_solver
from .models.formulation import Formulation
from .pages.writing import Page, page
from .programs.program import Program
from .proof.coq.prover import prove_in_coq
from .proof.z3.prover import prove
from .protocol.ours import SOLVERS
from .protocol.solver import Solver
from .reports.report import Report

__all__ = [
    "EXTREMES",
    "FAMILIES",
    "SOLVERS",
    "Case",
    "Check",
    "ExactResult",
    "Formulation",
    "Page",
    "Program",
    "Report",
    "Score",
    "Solver",
    "all_allocations",
    "assert_agrees",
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
    "node_of",
    "page",
    "prove",
    "prove_in_coq",
    "random_cases",
    "run_campaign",
    "solve_brute",
    "solve_exactly",
    "write_package",
]
