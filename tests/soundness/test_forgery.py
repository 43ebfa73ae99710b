"""Whatever the solvers send, the checker proves nothing false. Only Z3's "no" is honest here."""

import itertools
import operator
import random
from collections import Counter
from fractions import Fraction
from math import inf

from plain import SMALL, milp, row, says, variable

from crosscheck.verdicts import requests
from crosscheck.verdicts.evidence import Candidate, GaveUp, Multipliers, Ray, Unsatisfiable
from crosscheck.verdicts.models import ModelFacts, judge_model
from crosscheck.verdicts.results import Proved, Wrong
from crosscheck.verdicts.search import Reading
from flowmodel.linear.milp import LogicalConstraint

STATUSES = ("optimal", "optimal", "infeasible", "unbounded", "unbounded_or_infeasible", "timed_out")
COMPARISONS = {">": operator.gt, ">=": operator.ge}


def tiny_milp(rng):
    """With the values of all its solutions."""

    def weights():
        return [rng.randint(-2, 2) for _ in columns]

    def some_row():
        return row(weights(), rng.choice((-inf, -1, 0, 1)), rng.choice((inf, 1, 2)))

    columns = [
        variable(rng.randint(-1, 0), rng.randint(0, 2), True) for _ in range(rng.randint(1, 2))
    ]
    rows = [some_row() for _ in range(rng.randint(0, 2))]
    logical = [LogicalConstraint("l", "or", [[some_row(), some_row()]])] * (rng.random() < 0.2)
    model = milp(columns, rows, weights(), rng.randint(-1, 1), logical)

    def holds(each, point):
        return each.lower <= sum(w * point[at] for at, w in each.terms.items()) <= each.upper

    points = itertools.product(*(range(c.lower, c.upper + 1) for c in columns))
    return model, [
        model.offset + sum(w * point[at] for at, w in model.objective.items())
        for point in points
        if all(holds(each, point) for each in rows)
        and all(any(holds(each, point) for each in rule.clauses[0]) for rule in logical)
    ]


def forger(rng, model, values):
    def numbers(length):
        length += rng.choice((0,) * 8 + (-1, 1))
        return [
            rng.choice((-2, -1, 0, 0, 1, 1, 2, Fraction(1, 2), 0.5, inf)) for _ in range(length)
        ]

    def piece():
        denominator = rng.choice((1, 1, 2, -1, -2, 0, 0.5, Fraction(-1, 2)))
        multipliers = Multipliers(numbers(len(model.rows)), denominator, rng.random() < 0.3)
        point = numbers(len(model.columns))
        return rng.choice(
            (Candidate(point), Candidate(point), Ray(point), multipliers, multipliers)
        )

    def estimate():
        maximum = rng.choice((-inf, inf, -1.0, 0.0, 1.0, 2.0))
        return says(maximum, rng.choice(STATUSES), exact=rng.random() < 0.5)

    def serve(request):
        match request:
            case requests.SolveInFloats():
                return estimate(), rng.choice((None, -9.0, 0.0, 1.0))
            case requests.SolveExactly(_, goal):
                can = any(goal is None or COMPARISONS[goal[0]](each, goal[1]) for each in values)
                no = Unsatisfiable(rng.randint(-9, 9), or_equal=True)  # with forged fields
                return rng.choice((piece(), GaveUp.STEPS) if can else (piece(), no))
            case _ if rng.random() < 0.15:
                return None
            case requests.NextPiece(requests.Wanted.ESTIMATES):
                return estimate()
        return rng.choice((piece(),) * 9 + (Unsatisfiable(-9, or_equal=True),))

    return serve


def test_forged_evidence_never_gives_a_false_result():
    rng, seen = random.Random(0), Counter()
    for _ in range(4500):
        model, values = tiny_milp(rng)
        best = max(values, default=-inf)
        goal = rng.choice((best, best, best + 1, best - 1)) if values else 0
        case = ModelFacts(SMALL._replace(optimum=goal), Reading(model, {}, rng.random() < 0.3))
        result = requests.run(judge_model(case), forger(rng, model, values)).result
        seen[type(result)] += 1
        if isinstance(result, Proved):
            assert best == goal
        if isinstance(result, Wrong):
            kinds = {"too_high": best > goal, "too_low": best < goal, "infeasible": not values}
            assert kinds[result.difference.kind]
    assert min(seen[Proved], seen[Wrong]) > 300
