"""Plain inputs for the checker."""

from math import inf

from crosscheck.verdicts import requests
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Bounds, Estimate
from flowmodel.linear.milp import Column, Milp, Row

# The optimum is 100 in each. A solver's tolerance is 10 in LARGE, and 0.01 in SMALL.
LARGE = Target(100, sign=1, rounding_error=2**-10, scale=10**6, is_tiny_with_small_values=False)
SMALL = LARGE._replace(scale=1000, is_tiny_with_small_values=True, is_tiny=True)
DUAL = LARGE._replace(sign=-1)


def variable(lower=-inf, upper=inf, integer=False):
    return Column("x", lower, upper, integer)


def row(weights, lower=-inf, upper=inf):
    return Row("c", {at: w for at, w in enumerate(weights) if w}, lower, upper)


def milp(columns, rows=(), objective=(1,), offset=0, logical=()):
    return Milp(list(columns), list(rows), dict(enumerate(objective)), offset, True, logical)


def given(a_milp, *evidence):
    bounds = Bounds(a_milp)
    for each in evidence:
        bounds.add(each)
    return bounds


def says(maximum, status="optimal", **more):
    return Estimate("a solver", status, maximum, **more)


def scripted(checker, *script):
    """Run a step of the checker. The script has each request that it must make, and the reply.

    A type in place of a request stands for any request of that type.
    """
    waiting = list(script)

    def serve(request):
        expected, reply = waiting.pop(0)
        assert type(request) is (expected if isinstance(expected, type) else type(expected))
        assert isinstance(expected, type) or request == expected
        return reply(request) if callable(reply) else reply

    result = requests.run(checker, serve)
    assert waiting == []
    return result
