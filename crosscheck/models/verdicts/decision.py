"""The verdict on a model that we have read: the table in docs/your-model.md, row by row."""

from dataclasses import replace

from crosscheck.models.reading.model import Model
from crosscheck.models.verdicts import rounding, tolerances
from crosscheck.models.verdicts.as_read import of_network, of_program
from crosscheck.models.verdicts.target import Target, Verdict
from tickets.display import one_line


def decide(model: Model, target: Target) -> Verdict:
    """Raises SolverTimeoutError."""
    verdict = (of_network if model.network else of_program)(model.linear, target)
    if verdict.agreed:
        return _unless_ignored(model, verdict, target)
    if verdict.doubt:
        return _on_a_floats_word(model, verdict, target)
    if model.errors:
        return _on_rounded_numbers(model, verdict, target)
    return verdict


def _unless_ignored(model: Model, verdict: Verdict, target: Target) -> Verdict:
    """A model that agrees only because some of it was ignored has not agreed."""
    verdict = replace(verdict, proved=verdict.proved and not model.errors)
    if not model.with_ignored:
        return verdict
    with_ignored, ignored = model.with_ignored
    other = decide(replace(model, linear=with_ignored, network=False, with_ignored=None), target)
    if not other.kind:
        return verdict
    cause = f"with {ignored} in force, {other.cause}"
    doubt = "networkx ignores that, and without it the graph has the optimum"
    remedy = "use only demand, capacity and weight; a lower bound can be moved into the demands"
    return Verdict(other.kind, cause, doubt, remedy, total=other.total)


def _on_a_floats_word(model: Model, verdict: Verdict, target: Target) -> Verdict:
    """Never a fault. It is explained if the suspect numbers can move the optimum that far."""
    if not target.may_excuse(verdict) or not tolerances.explain(model, verdict, target):
        return verdict
    if model.errors:
        return _explained_by_rounding(model)
    fragile = f"it is numerically fragile: {verdict.cause}, which a solver's tolerances explain"
    return Verdict(explained=fragile)


def _on_rounded_numbers(model: Model, verdict: Verdict, target: Target) -> Verdict:
    """A fault only if it is one whatever those numbers were meant to be."""
    if target.miss_of(verdict) <= target.noise:
        return Verdict(point=verdict.point, by_z3=verdict.by_z3)
    finding = rounding.weigh(model, verdict, target)
    if finding == "stands":
        return verdict
    if finding == "cleared":
        return Verdict()
    if finding == "within reach" and target.may_excuse(verdict):
        return _explained_by_rounding(model)
    return replace(verdict, doubt=_rounded(model), remedy=model.advice)


def _explained_by_rounding(model: Model) -> Verdict:
    return Verdict(explained=f"{_rounded(model)}, which explains a difference; {model.advice}")


def _rounded(model: Model) -> str:
    return f"the number {one_line(model.rounded)} was rounded before it reached us"


def despite_hidden_rows(verdict: Verdict, hidden: str, target: Target) -> Verdict:
    """More rows can only take points away, so a model that allows too little stays wrong."""
    if verdict.is_fault and (target.is_above(verdict) or verdict.decoded):
        remedy = "add those rows to the model, or solve it yourself and return the total"
        return replace(verdict, doubt=f"more rows may come from {hidden}", remedy=remedy)
    return replace(verdict, proved=False)
