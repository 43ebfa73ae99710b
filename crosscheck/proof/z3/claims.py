"""The catalogue of claims: each lemma in words, with its scope and its queries."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from crosscheck.proof.z3 import queries
from crosscheck.proof.z3.queries import BALANCED, SORTED, Query

EVERY_SHAPE = "every shape"


@dataclass(frozen=True)
class Claim:
    """A statement, the shapes that it covers, and a hypothesis without which it is false."""

    name: str
    statement: str
    scope: str
    needs: str
    queries: Callable[[], Iterator[Query]]


CLAIMS = (
    Claim(
        "1a",
        "a plus u and a minus v cost at least u - v, and just that if v <= b <= u",
        EVERY_SHAPE,
        BALANCED,
        queries.pair,
    ),
    Claim(
        "1b",
        "upper half minus lower half is the least payment, met at the median",
        "n <= 8",
        SORTED,
        queries.median,
    ),
    Claim(
        "1c",
        "no balanced signs beat upper half minus lower half",
        "n <= 8",
        BALANCED,
        queries.best_signs,
    ),
    Claim(
        "2a",
        "with j tickets after it a ticket is at most x[m-1-j]; with j before, at least x[j]",
        EVERY_SHAPE,
        SORTED,
        queries.rank,
    ),
    Claim(
        "2b",
        "p pluses and k - p minuses do best on the p largest and k - p smallest",
        "m <= 6",
        SORTED,
        queries.extremes,
    ),
    Claim("3a", "plus number p + 1 gains x[m-1-p] + x[k-1-p]", "m <= 8", "p < k", queries.gain),
    Claim("3b", "a colour's gains never grow", EVERY_SHAPE, SORTED, queries.gains_fall),
    Claim(
        "3c",
        "counts cut at one threshold, ties anyhow, beat all others with the same sum",
        "n <= 4, m <= 3",
        BALANCED,
        queries.selection,
    ),
    Claim(
        "4a",
        "after each colour, rounds before the next start hold one plus more than the rest",
        EVERY_SHAPE,
        "p <= k",
        queries.circle_step,
    ),
    Claim(
        "4b",
        "the circle gives every round n/2 pluses",
        "n <= 6, k <= 4",
        "nk/2 pluses",
        queries.circle,
    ),
    Claim(
        "5a",
        "against one b, a colour wins at most its k largest |x - b|",
        "m <= 5",
        "k tickets",
        queries.bound,
    ),
    Claim(
        "5b",
        "at the threshold, pluses >= b >= minuses, and no unused ticket is farther from b",
        EVERY_SHAPE,
        "2b is a threshold",
        queries.tight,
    ),
    Claim(
        "theorem",
        "the greedy's rounds pay its total, and no allocation pays more",
        "n = 2, m <= 4; n = 4, m <= 2",
        SORTED,
        queries.theorem,
    ),
)
