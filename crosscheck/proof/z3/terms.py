"""The proof's quantities as Z3 terms. Tests evaluate each beside the function that it mirrors."""

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any
RowTerms: TypeAlias = Sequence[Term]
Lookup: TypeAlias = Callable[[Term], Term]
"""A row as a function from place to value, so that the place can be unknown too."""


def count(conditions: Iterator[Term]) -> Term:
    return z3.Sum([z3.IntVal(0), *(z3.If(condition, 1, 0) for condition in conditions)])


def is_sorted(row: RowTerms) -> Term:
    return z3.And([a <= b for a, b in itertools.pairwise(row)])


def payment(round_: RowTerms, b: Term) -> Term:
    """What the game master pays for a round if he picks ``b``."""
    return z3.Sum([z3.Abs(a - b) for a in round_])


def prize(round_: RowTerms) -> Term:
    """The least payment, with ``b`` among the round's values."""
    payments = [payment(round_, b) for b in round_]
    return functools.reduce(lambda a, b: z3.If(a < b, a, b), payments)


def halves(round_: RowTerms) -> Term:
    """The second half minus the first."""
    middle = len(round_) // 2
    return z3.Sum(round_[middle:]) - z3.Sum(round_[:middle])


def signed_sum(row: RowTerms, signs: RowTerms) -> Term:
    """The row added up with signs of 1, 0 or -1."""
    pairs = zip(row, signs, strict=True)
    return z3.Sum([z3.If(sign > 0, a, z3.If(sign < 0, -a, 0)) for a, sign in pairs])


def best_signed(row: RowTerms, k: int, p: Term) -> Term:
    """The last ``p`` tickets minus the first ``k - p``."""
    return z3.Sum([z3.If(q >= k - p, row[len(row) - k + q], -row[q]) for q in range(k)])


def gain(x: Lookup, m: Term, k: Term, p: Term) -> Term:
    """What plus number ``p + 1`` gains."""
    return x(m - 1 - p) + x(k - 1 - p)


def splits_at(x: Lookup, m: Term, k: Term, p: Term, threshold: Term) -> Term:
    """The last of ``p`` gains reaches the threshold, and the next does not pass it."""
    return z3.And(
        z3.Implies(p > 0, gain(x, m, k, p - 1) >= threshold),
        z3.Implies(p < k, gain(x, m, k, p) <= threshold),
    )


def greedy_pluses(table: Sequence[RowTerms], k: int) -> list[Term]:
    """How many of the ``nk/2`` largest gains each colour has; of equal ones the earlier wins."""
    gains = [gain(row.__getitem__, len(row), k, p) for row in table for p in range(k)]
    wins = [
        count(rival >= mine if at < place else rival > mine for at, rival in enumerate(gains))
        < len(gains) // 2
        for place, mine in enumerate(gains)
    ]
    return [count(iter(wins[i * k : i * k + k])) for i in range(len(table))]


def gets_plus(start: Term, p: Term, k: Term, round_: Term) -> Term:
    """Whether ``p`` pluses, laid round the circle from round ``start``, reach this round."""
    return z3.If(round_ >= start, round_ - start, round_ - start + k) < p


def dealt_signs(pluses: RowTerms, k: int) -> list[list[Term]]:
    """For each round, whether each colour plays a plus in it."""
    starts = [laid % k for laid in itertools.accumulate(pluses[:-1], initial=z3.IntVal(0))]
    return [[gets_plus(s, p, k, r) for s, p in zip(starts, pluses, strict=True)] for r in range(k)]


def dealt_rounds(table: Sequence[RowTerms], pluses: RowTerms, k: int) -> list[list[Term]]:
    """For each round, the value that each colour is dealt."""
    rounds: list[list[Term]] = [[] for _ in range(k)]
    for row, p, laid in zip(table, pluses, itertools.accumulate(pluses), strict=True):
        slots = [z3.If(q >= k - p, row[len(row) - k + q], row[q]) for q in range(k)]
        for r, round_ in enumerate(rounds):
            round_.append(z3.Sum([z3.If(laid % k == (r - q) % k, slots[q], 0) for q in range(k)]))
    return rounds


def doubled_distance(value: Term, twice_b: Term) -> Term:
    return z3.Abs(2 * value - twice_b)


def doubled_bound(row: RowTerms, k: int, twice_b: Term) -> Term:
    """Twice the sum of the row's ``k`` largest distances from ``b``."""
    far = [doubled_distance(value, twice_b) for value in row]
    for done in range(k):  # k passes of bubble sort
        for j in range(len(far) - 1 - done):
            a, b = far[j : j + 2]
            far[j : j + 2] = z3.If(a < b, a, b), z3.If(a < b, b, a)
    return z3.Sum(far[-k:])


def every_total(table: Sequence[RowTerms], k: int) -> Iterator[Term]:
    """The total of each allocation, up to renaming the rounds."""
    others = (itertools.permutations(row, k) for row in table[1:])
    for ways in itertools.product(itertools.combinations(table[0], k), *others):
        yield z3.Sum([prize(round_) for round_ in zip(*ways, strict=True)])
