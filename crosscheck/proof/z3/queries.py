"""What Z3 is asked: each lemma as hypotheses and a conclusion, over unbounded integers."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import z3

from crosscheck.proof.z3 import terms
from crosscheck.proof.z3.terms import Lookup, Term

SORTED, BALANCED = "sorted rows", "balanced signs"


@dataclass(frozen=True)
class Query:
    """One shape of a claim, with the unknowns to show in a counterexample."""

    hypotheses: dict[str, Term]
    conclusion: Term
    shown: dict[str, Term]


def pair() -> Iterator[Query]:
    u, v, b, s, t = z3.Ints("u v b s t")
    signed, paid = terms.signed_sum([u, v], [s, t]), terms.payment([u, v], b)
    yield Query(
        {"signs": _signs([s, t]), BALANCED: s + t == 0},
        z3.And(signed <= paid, z3.Implies(z3.And(s == 1, v <= b, b <= u), signed == paid)),
        {"tickets": [u, v], "signs": [s, t], "b": b},
    )


def median() -> Iterator[Query]:
    for n in (2, 4, 6, 8):
        a, b = z3.IntVector("a", n), z3.Int("b")
        least = terms.halves(a) <= terms.payment(a, b)
        met = terms.halves(a) == terms.payment(a, a[n // 2 - 1])
        yield Query({SORTED: terms.is_sorted(a)}, z3.And(least, met), {"round": a})


def best_signs() -> Iterator[Query]:
    for n in (2, 4, 6, 8):
        a, signs = z3.IntVector("a", n), z3.IntVector("s", n)
        yield Query(
            {SORTED: terms.is_sorted(a), "signs": _signs(signs), BALANCED: z3.Sum(signs) == 0},
            terms.signed_sum(a, signs) <= terms.halves(a),
            {"round": a, "signs": signs},
        )


def rank() -> Iterator[Query]:
    x, m, _, _, hypotheses = _any_row()
    j, at = z3.Ints("j at")
    hypotheses["a ticket"] = z3.And(j >= 0, j < m, at >= 0, at < m)
    yield Query(
        hypotheses,
        z3.And(
            z3.Implies(m - 1 - at >= j, x(at) <= x(m - 1 - j)), z3.Implies(at >= j, x(at) >= x(j))
        ),
        {"m": m, "j": j, "place": at, "x[place], x[j], x[m-1-j]": [x(at), x(j), x(m - 1 - j)]},
    )


def extremes() -> Iterator[Query]:
    for m, k in _rows_up_to(6):
        row, signs = z3.IntVector("x", m), z3.IntVector("s", m)
        pluses = terms.count(sign > 0 for sign in signs)
        yield Query(
            {SORTED: terms.is_sorted(row), "k tickets": terms.count(s != 0 for s in signs) == k},
            terms.signed_sum(row, signs) <= terms.best_signed(row, k, pluses),
            {"row": row, "k": k, "signs": [terms.signed_sum([1], [sign]) for sign in signs]},
        )


def gain() -> Iterator[Query]:
    for m, k in _rows_up_to(8):
        row, p = z3.IntVector("x", m), z3.Int("p")
        step = terms.best_signed(row, k, p + 1) - terms.best_signed(row, k, p)
        yield Query(
            {"p < k": p < k, "p >= 0": p >= 0},
            z3.Or([z3.And(p == q, step == terms.gain(row.__getitem__, m, k, q)) for q in range(k)]),
            {"row": row, "k": k, "p": p},
        )


def gains_fall() -> Iterator[Query]:
    x, m, k, p, hypotheses = _any_row()
    q = z3.Int("q")
    earlier, later = terms.gain(x, m, k, p), terms.gain(x, m, k, q)
    yield Query(
        {**hypotheses, "a later gain": z3.And(p < q, q < k)},
        later <= earlier,
        {"m": m, "k": k, "p, q": [p, q], "their gains": [earlier, later]},
    )


def selection() -> Iterator[Query]:
    for n, (m, k) in itertools.product((2, 4), _rows_up_to(3)):
        x, p, q, t = _table(n, m), z3.IntVector("p", n), z3.IntVector("q", n), z3.Int("t")
        ours, theirs = (
            z3.Sum([terms.best_signed(x[i], k, pluses[i]) for i in range(n)]) for pluses in (p, q)
        )
        split = [
            z3.Implies(p[i] == c, terms.splits_at(_padded(x[i]), m, k, c, t))
            for i, c in itertools.product(range(n), range(k + 1))
        ]
        hypotheses = {
            SORTED: z3.And([terms.is_sorted(row) for row in x]),
            "counts": _counts(p + q, k),
            "one threshold": z3.And(split),
            BALANCED: z3.Sum(p) == z3.Sum(q),
        }
        yield Query(hypotheses, theirs <= ours, {"x": x, "k": k, "pluses": p, "better": q})


def circle_step() -> Iterator[Query]:
    k, start, p, r, laps = z3.Ints("k start p r laps")
    wraps = start + p >= k

    def held(laps: Term, start: Term) -> Term:
        return laps + z3.If(r < start, 1, 0)

    after = held(z3.If(wraps, laps + 1, laps), z3.If(wraps, start + p - k, start + p))
    yield Query(
        {"a circle": z3.And(start >= 0, start < k, r >= 0, r < k, p >= 0), "p <= k": p <= k},
        after == held(laps, start) + z3.If(terms.gets_plus(start, p, k, r), 1, 0),
        {"k": k, "start": start, "p": p, "round": r},
    )


def circle() -> Iterator[Query]:
    for n, k in itertools.product((2, 4, 6), range(1, 5)):
        p = z3.IntVector("p", n)
        yield Query(
            {"counts": _counts(p, k), "nk/2 pluses": z3.Sum(p) == n * k // 2},
            z3.And([terms.count(iter(signs)) == n // 2 for signs in terms.dealt_signs(p, k)]),
            {"k": k, "pluses": p},
        )


def bound() -> Iterator[Query]:
    for m, k in _rows_up_to(5):
        row, plays, t = z3.IntVector("x", m), z3.BoolVector("plays", m), z3.Int("t")
        paid = [z3.If(plays[j], terms.doubled_distance(row[j], t), 0) for j in range(m)]
        yield Query(
            {"k tickets": terms.count(iter(plays)) == k},
            z3.Sum(paid) <= terms.doubled_bound(row, k, t),
            {"row": row, "k": k, "played": [z3.If(play, 1, 0) for play in plays], "2b": t},
        )


def tight() -> Iterator[Query]:
    x, m, k, p, hypotheses = _any_row()
    t, j, u = z3.Ints("t j u")
    plus, minus = z3.And(j >= m - p, j < m), z3.And(j >= 0, j < k - p)
    farther = terms.doubled_distance(x(j), t) >= terms.doubled_distance(x(u), t)
    yield Query(
        {**hypotheses, "2b is a threshold": terms.splits_at(x, m, k, p, t)},
        z3.And(
            z3.Implies(plus, 2 * x(j) >= t),
            z3.Implies(minus, 2 * x(j) <= t),
            z3.Implies(z3.And(z3.Or(plus, minus), k - p <= u, u < m - p), farther),
        ),
        {"m": m, "k": k, "p": p, "2b": t, "places": [j, u], "their values": [x(j), x(u)]},
    )


def theorem() -> Iterator[Query]:
    for n, most in ((2, 4), (4, 2)):
        for m, k in _rows_up_to(most):
            x = _table(n, m)
            pluses = terms.greedy_pluses(x, k)
            claimed = z3.Sum([terms.best_signed(x[i], k, pluses[i]) for i in range(n)])
            won = z3.Sum([terms.prize(round_) for round_ in terms.dealt_rounds(x, pluses, k)])
            yield Query(
                {SORTED: z3.And([terms.is_sorted(row) for row in x])},
                z3.And(won == claimed, *(total <= claimed for total in terms.every_total(x, k))),
                {"x": x, "k": k},
            )


def _any_row() -> tuple[Lookup, Term, Term, Term, dict[str, Term]]:
    """A sorted row ``x`` of unknown length ``m``, with ``k`` and ``p``, and these hypotheses."""
    x = z3.Function("x", z3.IntSort(), z3.IntSort())
    m, k, p, i, j = z3.Ints("m k p i i2")
    hypotheses = {
        "shape": z3.And(k >= 1, k <= m, _counts([p], k)),
        SORTED: z3.ForAll([i, j], z3.Implies(z3.And(i >= 0, i <= j, j < m), x(i) <= x(j))),
    }
    return x, m, k, p, hypotheses


def _padded(row: list[Term]) -> Lookup:
    """A lookup that has some value at the places that only a false premise reads."""
    return lambda place: row[place % len(row)]


def _rows_up_to(most: int) -> list[tuple[int, int]]:
    return [(m, k) for m in range(1, most + 1) for k in range(1, m + 1)]


def _table(n: int, m: int) -> list[list[Term]]:
    return [z3.IntVector(f"x{i}", m) for i in range(n)]


def _signs(signs: list[Term]) -> Term:
    return z3.And([z3.Or(sign == 1, sign == -1) for sign in signs])


def _counts(pluses: list[Term], k: Term) -> Term:
    return z3.And([z3.And(p >= 0, p <= k) for p in pluses])
