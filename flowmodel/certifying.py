"""The last step of either model: its answer must meet the bound of its own duals."""

from tickets.certificate import is_certified
from tickets.errors import SolverError
from tickets.instance import Instance
from tickets.solution import Solution


def check_certificate(instance: Instance, solution: Solution, model: str) -> None:
    """Raise unless the allocation is legal, and its total meets the certificate's bound."""
    if not is_certified(instance, solution):
        raise SolverError(f"the {model}'s answer fails its certificate 2b = {solution.certificate}")
