"""Exact models that know nothing of the greedy: a min-cost flow and an integer program."""

from typing import TYPE_CHECKING

from tickets.lazy import lazy_exports

if TYPE_CHECKING:
    from flowmodel.decode import decode_solution
    from flowmodel.export import export_model
    from flowmodel.ilp import solve_ilp
    from flowmodel.network import FlowSolution, solve_flow
    from flowmodel.program import IlpModel, build_ilp
    from flowmodel.residual import negative_cycle, residual_network
    from flowmodel.simplex import build_network
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "decode": "decode_solution",
            "export": "export_model",
            "ilp": "solve_ilp",
            "program": "IlpModel build_ilp",
            "network": "FlowSolution solve_flow",
            "residual": "negative_cycle residual_network",
            "simplex": "build_network",
        },
    )

__all__ = [
    "FlowSolution",
    "IlpModel",
    "build_ilp",
    "build_network",
    "decode_solution",
    "export_model",
    "negative_cycle",
    "residual_network",
    "solve_flow",
    "solve_ilp",
]
