"""Put the claims to Z3, with and without the hypothesis that each one needs."""

from __future__ import annotations

import contextlib
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from tickets.display import brief

if TYPE_CHECKING:
    from crosscheck.proof.z3.claims import Claim
    from crosscheck.proof.z3.queries import Query

Status = Literal["proved", "refuted", "vacuous", "unknown"]

# Z3's own count of its steps, unlike seconds, does not depend on how busy the machine is.
_STEPS_A_SECOND, _MOST_STEPS = 40_000_000, 2**32 - 1


@dataclass
class Budget:
    """How many more ``steps`` Z3 may take."""

    steps: float


@dataclass(frozen=True)
class Proof:
    """What came of one claim.

    Attributes
    ----------
    status : str
        ``proved`` for all integer values within ``scope``; ``refuted``; ``vacuous`` if the
        hypotheses contradict each other; ``unknown`` if Z3 gave up or ran out of steps.
    counterexample : dict or None
        Values that break the claim once the hypothesis ``dropped`` is gone or, if it is
        refuted, as it stands.
    """

    name: str
    statement: str
    scope: str
    status: Status
    dropped: str
    counterexample: dict[str, Any] | None
    seconds: float

    @property
    def passed(self) -> bool:
        """Proved, and shown to fail without its hypothesis."""
        return self.status == "proved" and self.counterexample is not None

    __repr__ = brief


def prove(time_limit: float = 55.0) -> Iterator[Proof]:
    """Yield a `Proof` for each lemma and the theorem.

    ``time_limit`` is for all of them, in seconds of 40 million of Z3's steps. So a busy machine
    takes longer, and gives the same result.

    Examples
    --------
    >>> first = next(prove())
    >>> first.name, first.status, first.scope
    ('1a', 'proved', 'every shape')
    """
    from crosscheck.proof.z3.claims import CLAIMS

    budget = Budget(time_limit * _STEPS_A_SECOND)
    return (_prove_in_thread(claim, budget) for claim in CLAIMS)


def _prove_in_thread(claim: Claim, budget: Budget) -> Proof:
    """Prove in a second thread: Z3 and its destructors would swallow Ctrl-C in the main one."""
    import z3

    stop = threading.Event()
    with ThreadPoolExecutor(1) as thread:
        proof = thread.submit(prove_claim, claim, budget, stop)
        try:
            while not wait([proof], 0.1).done:
                pass
        finally:
            stop.set()
            while not wait([proof], 0.02).done:
                with contextlib.suppress(z3.Z3Exception):
                    z3.main_ctx().interrupt()
    return proof.result()


def prove_claim(claim: Claim, budget: Budget, stop: threading.Event | None = None) -> Proof:
    import z3

    began = time.monotonic()
    status: Status = "proved"
    counterexample = None
    for query in claim.queries():
        if stop and stop.is_set():
            status = "unknown"
            break
        denial = z3.Not(query.conclusion)
        answer, values = _ask([*query.hypotheses.values(), denial], query, budget)
        if answer != "unsat":
            status, counterexample = "refuted" if answer == "sat" else "unknown", values
            break
        answer, _ = _ask(query.hypotheses.values(), query, budget)
        if answer != "sat":
            status = "vacuous" if answer == "unsat" else "unknown"
            break
        if counterexample is None:
            kept = [fact for name, fact in query.hypotheses.items() if name != claim.needs]
            _, counterexample = _ask([*kept, denial, *_small_value_bounds(query)], query, budget)
    seconds = time.monotonic() - began
    return Proof(
        claim.name, claim.statement, claim.scope, status, claim.needs, counterexample, seconds
    )


def _ask(facts: Iterable[Any], query: Query, budget: Budget) -> tuple[str, dict[str, Any] | None]:
    """``sat`` with the values that show it, ``unsat`` or ``unknown``."""
    import z3

    if budget.steps < 1:
        return "unknown", None
    solver = z3.Solver()
    solver.set(rlimit=int(min(budget.steps, _MOST_STEPS)), ctrl_c=False)
    solver.add(*facts)
    before = _steps_so_far(solver)
    answer = str(solver.check())
    budget.steps -= _steps_so_far(solver) - before
    if answer != "sat":
        return answer, None
    model = solver.model()

    def value(term: Any) -> Any:
        if isinstance(term, list):
            return [value(item) for item in term]
        return term if isinstance(term, int) else model.eval(term, model_completion=True).as_long()

    return answer, {name: value(term) for name, term in query.shown.items()}


def _steps_so_far(solver: Any) -> float:
    return float(dict(iter(solver.statistics())).get("rlimit count", 0))


def _small_value_bounds(query: Query) -> Iterator[Any]:
    """Keep a counterexample to values that a ticket could show, and to a digit each."""

    def leaves(term: Any) -> list[Any]:
        return (
            [leaf for item in term for leaf in leaves(item)] if isinstance(term, list) else [term]
        )

    for name, term in query.shown.items():
        for leaf in leaves(term) if name != "signs" else ():
            yield from (leaf >= 0, leaf <= 9)
