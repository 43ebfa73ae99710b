"""The referee, the certificate, and the instances and answers that they take, on plain inputs."""

import enum
import itertools
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from crosscheck.verdicts.decision import Target
from tickets import (
    IllegalAllocationError,
    Instance,
    InstanceError,
    Solution,
    UsageError,
    is_certified,
    referee,
    upper_bound,
)
from tickets.arrays import is_whole
from tickets.certificate import meets
from tickets.instance import HOW_TO_MAKE_ONE, check_shape, scale_of, widened
from tickets.rules import as_rounds, pay
from tickets.solution import from_pair, fully_read, is_number, plain_number

TOP = 10**9
GAME, BEST = Instance([[0, 2, 5], [1, 1, 3]], 2), [[0, -1, 1], [-1, 1, 0]]
SHAPE = "an allocation is 2 rows of 3 integers, but"


def said(error, function, *arguments):
    with pytest.raises(error) as caught:
        function(*arguments)
    return str(caught.value)


def test_every_table_of_rounds_is_paid_or_refused_by_the_rules():
    game = Instance([[7, 0, 3], [1, TOP, 4]], 2)
    rows = list(itertools.product((-1, 0, 1), repeat=3))
    for table in itertools.product(rows, repeat=2):
        if all(sorted(row) == [-1, 0, 1] for row in table):
            pairs = (game.values[np.array(table) == r].tolist() for r in (0, 1))
            assert referee(game, table) == sum(abs(a - b) for a, b in pairs)
        else:
            assert " plays " in said(IllegalAllocationError, referee, game, table)


def test_a_round_pays_at_its_lower_median_and_in_64_bits():
    medians, prizes = pay(np.array([[9, 1, 4, 6, 5, 0], [TOP, 0] * 3], dtype=np.int32))
    assert (medians.tolist(), prizes.tolist()) == ([4, 0], [15, 3 * TOP])


@pytest.mark.parametrize(
    ("second", "words", "place"),
    [
        ([0, 1, 1], "colour 1 plays 2 tickets in round 1", (1, 1)),
        ([0, 0, -1], "colour 1 plays 2 tickets in round 0", (1, 0)),
        ([-1, 0, -1], "colour 1 plays no ticket in round 1", (1, 1)),
        ([-1, 1, -1], "colour 1 plays no ticket in round 0", (1, 0)),
        (
            [0, 1, 2],
            "colour 1 puts ticket 2 in round 2, but rounds are 0..1, or -1 for none",
            (1, 2),
        ),
        ([-1, -2, 0], "colour 1 puts ticket 1 in round -2, but rounds are 0..1", (1, -2)),
        ([0, 1, 2**63], "colour 1 puts ticket 2", (1, 2**63)),
        ([0, 1, 2**64], "colour 1 puts ticket 2", (1, None)),
        ([0, 1, 0.5], f"{SHAPE} colour 1, ticket 2: 0.5 is not a whole number", (None, None)),
        ([0, 1], f"{SHAPE} colour 1 has 2 tickets, but colour 0 has 3", (None, None)),
    ],
)
def test_an_illegal_allocation_is_refused_with_its_place(second, words, place):
    with pytest.raises(IllegalAllocationError) as caught:
        referee(GAME, [BEST[0], second])
    assert str(caught.value).startswith(words)
    assert (caught.value.colour, caught.value.round) == place


def test_rounds_are_integers_of_the_instances_shape():
    assert (
        said(IllegalAllocationError, referee, GAME, BEST[:1])
        == f"{SHAPE} this one has shape (1, 3)"
    )
    assert as_rounds(GAME, (7, np.array(BEST, dtype=float))).dtype == np.int32
    assert as_rounds(GAME, np.array(BEST, dtype=np.int8)).dtype == np.int8


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("twice_b", [-(10**30), -1, 0, 1, 7, TOP, 2 * TOP, 2 * TOP + 1, 3 * TOP])
def test_the_bound_is_the_sum_of_the_largest_distances(k, twice_b):
    rows = [[TOP, 0, 4], [TOP, TOP, 3]]
    farthest = (sorted(abs(x - Fraction(twice_b, 2)) for x in row)[-k:] for row in rows)
    assert upper_bound(Instance(rows, k), twice_b) == sum(map(sum, farthest))


def test_a_certificate_must_meet_a_true_total():
    answers = (7, BEST, 4), (7, BEST, 0), (7, BEST, None), (11, BEST, 0), (7, BEST[:1], 4)
    assert [is_certified(GAME, Solution(*each)) for each in answers] == [True] + [False] * 4
    assert upper_bound(GAME, np.array(4.0)) == 7
    assert said(UsageError, upper_bound, GAME, 0.5) == "a certificate is the integer 2b, not 0.5"
    assert meets(7, 4) == "7 meets the upper bound of the certificate 2b = 4"
    for check in (referee, upper_bound, is_certified):
        assert (
            said(UsageError, check, [0], 0) == f"expected an Instance, not [0]. {HOW_TO_MAKE_ONE}"
        )


EVEN = "but the number of colours must be even and at least 2"
MASKED = np.ma.array([[0], [1]], mask=[[0], [1]])


@pytest.mark.parametrize(
    ("values", "k", "words"),
    [
        ([[0]] * 3, 1, f"n = 3, {EVEN} (why: docs/hypotheses.md#an-odd-number-of-colours)"),
        ([[0]], 1, f"n = 1, {EVEN} (why: docs/hypotheses.md#an-odd-number-of-colours)"),
        ([], 1, f"n = 0, {EVEN}"),
        ([[], []], 1, "m = 0, but a colour needs at least one ticket"),
        ([[0], [1]], 0, "k = 0, but the number of rounds must be in 1..m = 1..1"),
        ([[0], [1]], 2, "k = 2, but the number of rounds must be in 1..m = 1..1"),
        ([[0], [1]], 1.5, "k = 1.5 is not a whole number"),
        ([[0, 0, 0], [0, 0, -1]], 1, "colour 1, ticket 2: -1 is outside 0..10^9"),
        ([[0], [TOP + 1]], 1, "colour 1, ticket 0: 1000000001 is outside 0..10^9"),
        ([[0], [np.inf]], 1, "colour 1, ticket 0: inf is not a whole number"),
        ([[0], ["1"]], 1, "colour 1, ticket 0: '1' is not a whole number"),
        (np.array([[True], [False]]), 1, "colour 0, ticket 0: np.True_ is not a whole number"),
        ([0, 1], 1, "expected n rows of m numbers, found int"),
        ({(0,), (1,)}, 1, "expected n rows of m numbers, found set"),
        (MASKED, 1, "this is a masked array with missing entries"),
        (list(MASKED), 1, "this is a masked array with missing entries"),
    ],
)
def test_what_is_no_instance(values, k, words):
    assert said(InstanceError, Instance, values, k) == words


def test_the_size_limit():
    check_shape(2, 5 * 10**7, 1)
    words = "2 x 50000001 tickets are past the size limit of 10^8"
    assert said(InstanceError, check_shape, 2, 5 * 10**7 + 1, 1) == words


def test_an_instance_is_its_values_and_its_rounds():
    given = np.asfortranarray([[0.0, 2, 5], [1, 1, 3]], dtype=np.float16)
    for game, dtype in ((Instance(given, 2.0), np.int32), (widened(GAME), np.int64)):
        for each in (game, pickle.loads(pickle.dumps(game))):
            assert (each, hash(each), each.values.dtype) == (GAME, hash(GAME), dtype)
            assert (each.n, each.m, each.k, each.rows_sorted) == (2, 3, 2, True)
            assert each.values.flags.c_contiguous
            assert not each.values.flags.writeable
    for other in (Instance(given, 1), Instance(given[:, ::-1], 2), None):
        assert other != GAME
        assert hash(other) != hash(GAME)
    assert not Instance([[0, 1, 1], [0, 2, 1]], 1).rows_sorted
    assert repr(GAME) == "Instance(values=[[0, 2, 5], [1, 1, 3]], k=2)"
    assert ["<" in repr(Instance([[0] * m] * 2, 1)) for m in (64, 65)] == [False, True]


@pytest.mark.parametrize(
    ("meaning", "minimised", "sign"),
    [
        (None, False, 1),
        (None, True, 1),
        ("total", False, 1),
        ("total", True, -1),
        ("minus", False, -1),
        ("minus", True, 1),
    ],
)
def test_the_sign_and_the_scale_of_a_models_target(meaning, minimised, sign):
    target = Target.of(GAME, 7, meaning, minimised=minimised)
    assert target == Target(7, sign, 1e-6 + 21e-14, 21, True, True)
    assert scale_of(GAME) == 21


def test_which_cases_are_tiny():
    games = (Instance([[top] * m] * 2, 1) for m, top in ((6, 1000), (6, 1001), (7, 0)))
    targets = [Target.of(game, 0, None, minimised=False) for game in games]
    assert [each[-2:] for each in targets] == [(True, True), (False, True), (False, False)]


def test_what_is_a_number_and_what_is_whole():
    status = enum.IntEnum("Status", "OPTIMAL").OPTIMAL
    assert all(map(is_number, (1, 0.5, Fraction(1), Decimal(1), np.array(1), np.float32(1))))
    assert not any(map(is_number, (True, np.True_, status, 1j, "1", None, np.array([1]))))
    assert [type(plain_number(each)) for each in (np.int8(1), np.array(1.0), 1)] == [
        int,
        float,
        int,
    ]
    assert all(map(is_whole, (1, 2.0, Fraction(3))))
    assert not any(map(is_whole, (True, 1 + 0j, np.array(1), 0.5, np.inf, np.nan, None)))


def test_an_answer_is_read_in_full_but_not_without_end():
    class Table:
        def __array__(self, *_, **__):
            return np.array(BEST)

    for other in (BEST, (7, "ab"), (7, {}), (7, 8), (7, BEST, 4), "ab"):
        assert from_pair(other) is other
    answer = fully_read(iter([7, map(iter, BEST)]), 6)
    assert (answer.total, answer.allocation) == (7, BEST)
    assert fully_read(tuple(map(iter, BEST)), 6) == tuple(BEST)
    assert fully_read(Table(), 6).tolist() == BEST
    assert fully_read(itertools.repeat(0), 6) == [0] * 7
    assert [fully_read(each, 6) for each in (7, "ab", {1})] == [7, "ab", {1}]
