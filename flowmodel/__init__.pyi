from .files.decode import decode_solution
from .files.export import export_model
from .flow.networkx_engine import build_network
from .flow.residual import negative_cycle, residual_network
from .flow.solving import FlowSolution, solve_flow
from .ilp.formulation import IlpModel, build_ilp
from .ilp.solving import IlpSolution, solve_ilp

__all__ = [
    "FlowSolution",
    "IlpModel",
    "IlpSolution",
    "build_ilp",
    "build_network",
    "decode_solution",
    "export_model",
    "negative_cycle",
    "residual_network",
    "solve_flow",
    "solve_ilp",
]
