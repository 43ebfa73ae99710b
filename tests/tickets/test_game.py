import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FIRST, SECOND, played

import crosscheck
import flowmodel
import greedy
import tickets
from tickets import IllegalAllocationError, Instance, InstanceError, Solution, referee, upper_bound


@pytest.mark.parametrize(
    ("values", "k", "message"),
    [
        ([[1], [2], [3]], 1, "n = 3"),
        ([], 1, "n = 0"),
        ([[], []], 1, "m = 0"),
        ([[1], [2]], 0, "k = 0"),
        ([[1], [2]], 2, "k = 2"),
        ([[1, 2], [2, 3]], 1.5, "k = 1.5"),
        ([[1], [2]], "1", "k = '1'"),
        ([[1, 2], [3]], 1, "colour 1 has 1 tickets"),
        ([1, 2], 1, "n rows of m"),
        (None, 1, "n rows of m"),
        ([[1, 2], [3, 4.5]], 1, "colour 1, ticket 1: 4.5 is not a whole"),
        ([[1, Fraction(1, 2)], [3, 4]], 1, "colour 0, ticket 1"),
        ([[1, float("nan")], [3, 4]], 1, "colour 0, ticket 1"),
        ([[1, float("inf")], [3, 4]], 1, "colour 0, ticket 1"),
        ([[1, "2"], [3, 4]], 1, "colour 0, ticket 1: '2'"),
        ([[1, [2]], [3, 4]], 1, "colour 0, ticket 1"),
        (np.zeros((2, 2, 1)), 1, "colour 0, ticket 0"),
        ([[1, 2], [-1, 4]], 1, "colour 1, ticket 0: -1 is outside"),
        ([[1, 10**9 + 1], [3, 4]], 1, "1000000001 is outside"),
        ([[1, 2**32 + 1], [3, 4]], 1, "4294967297 is outside"),
        ([[1, 2**64 + 1], [3, 4]], 1, "18446744073709551617 is outside"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 2), 1, "masked"),
        ([np.ma.masked_equal(row, 2) for row in ([1, 2], [3, 4])], 1, "masked"),
        ([{0: 5, 1: 6}, {0: 7, 1: 8}], 1, "found dict"),
        ({(1, 2): 5, (3, 4): 6}, 1, "found dict"),
        (pd.DataFrame([[1, None], [3, 4]]).convert_dtypes(), 1, "colour 0, ticket 1: <NA>"),
        (pl.DataFrame([[1, None], [3, 4]], orient="row"), 1, "colour 0, ticket 1"),
        ([[1], [2], [3]], 1, "hypotheses.md#an-odd-number-of-colours"),
        (np.broadcast_to(np.int8(0), (20000, 5001)), 1, "size limit"),
    ],
)
def test_bad_instances_name_the_place(values, k, message):
    with pytest.raises(InstanceError, match=message):
        Instance(values, k)


@pytest.mark.parametrize("kind", [np.uint8, np.int8, np.uint64, np.float16, float, object])
def test_any_array_of_whole_numbers_will_do(kind):
    assert Instance(np.asfortranarray(FIRST.values.astype(kind)), np.int64(2)) == FIRST


def two_levels(rows):
    columns = pd.MultiIndex.from_tuples([(j, j + 1) for j in range(len(rows[0]))])
    return pd.DataFrame(rows, columns=columns).convert_dtypes()


TABLES = {
    "pandas": pd.DataFrame,
    "nullable": lambda rows: pd.DataFrame(rows).convert_dtypes(),
    "objects": lambda rows: pd.DataFrame(rows, dtype=object),
    "two levels": two_levels,
    "polars": lambda rows: pl.DataFrame(rows, orient="row"),
    "decimals": lambda rows: pl.DataFrame(rows, orient="row").cast(pl.Decimal(12, 0)),
    "floats": lambda rows: np.array(rows, dtype=float),
    "series": lambda rows: [pd.Series(row, dtype="Int64") for row in rows],
    "nothing masked": lambda rows: [np.ma.masked_equal(row, 99) for row in rows],
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_any_table_is_read_by_row(table):
    values, rounds = table(SECOND.values.tolist()), table([[0, -1]] * 4)
    assert Instance(values, 1) == SECOND
    assert greedy.find_maximum(1, values) == 12
    assert referee(SECOND, rounds) == 5
    assert greedy.improve(SECOND, rounds).total == 12
    assert tickets.format_answer(Solution(5, rounds)) == "5\n" + "0 -1\n" * 4


def test_a_masked_round_is_not_read():
    with pytest.raises(IllegalAllocationError, match="masked"):
        referee(SECOND, [np.ma.masked_equal([0, -1], -1)] * 4)


def test_a_whole_float_is_a_certificate():
    assert upper_bound(FIRST, 4.0) == upper_bound(FIRST, np.array(4)) == 7
    for junk in (4.5, "4", None, float("nan"), float("inf")):
        with pytest.raises(tickets.UsageError):
            upper_bound(FIRST, junk)


def test_replace_makes_a_valid_instance():
    assert dataclasses.replace(FIRST, k=1) == Instance(FIRST.values, 1)
    assert not dataclasses.replace(FIRST, values=FIRST.values[:, ::-1]).rows_sorted
    with pytest.raises(InstanceError):
        dataclasses.replace(FIRST, k=4)


def test_an_instance_cannot_change():
    source = np.array([[1], [2]], dtype=np.int32)
    instance = Instance(source, 1)
    source[0] = -5
    assert instance == Instance([[Decimal(1)], [2]], 1)
    for copy in (instance, pickle.loads(pickle.dumps(instance))):
        with pytest.raises(ValueError, match="read-only"):
            copy.values[0] = 7
    with pytest.raises(AttributeError):
        instance.k = 2


@given(played())
def test_the_referee_pays_by_the_rules(game):
    instance, allocation = game
    x, expected = instance.values.tolist(), 0
    for r in range(instance.k):
        values = [x[i][row.index(r)] for i, row in enumerate(allocation)]
        expected += min(sum(abs(a - b) for a in values) for b in values)
    assert referee(instance, allocation) == expected


@pytest.mark.parametrize(
    ("allocation", "colour", "round_"),
    [
        ([[0, 1, -1], [0, 0, 1]], 1, 0),
        ([[0, -1, -1], [0, 1, 1]], 0, 1),
        ([[0, 1, 2], [0, 1, -1]], 0, 2),
        ([[0, 1, -1], [0, 1, -2]], 1, -2),
        ([[0, 1, -1], [0, 1, 2**32 - 1]], 1, 2**32 - 1),
        ([[0, 1], [0, 1]], None, None),
        ([[0, 1, -1], [0, 1]], None, None),
        ([[0, 1.5, -1], [0, 1, -1]], None, None),
    ],
)
def test_illegal_allocations(allocation, colour, round_):
    with pytest.raises(IllegalAllocationError) as caught:
        referee(FIRST, allocation)
    assert caught.value.colour == colour
    assert caught.value.round == round_


@given(played(), st.integers(-5, 45) | st.integers(-(10**10), 10**10) | st.just(10**30))
def test_every_b_bounds_every_allocation(game, twice_b):
    instance, allocation = game
    far = (sorted(abs(2 * x - twice_b) for x in row) for row in instance.values.tolist())
    assert 2 * upper_bound(instance, twice_b) == sum(sum(row[-instance.k :]) for row in far)
    assert upper_bound(instance, twice_b) >= referee(instance, allocation)


def test_a_certificate_vouches_only_for_a_legal_true_optimum():
    best = greedy.solve(FIRST)
    assert tickets.is_certified(FIRST, best)
    worse = np.array([[0, 1, -1], [0, 1, -1]])
    for solution in (
        Solution(7, best.allocation),
        Solution(7, best.allocation, 10),
        Solution(11, best.allocation, 0),
        Solution(7, worse, 4),
        Solution(2, worse, 4),
        Solution(7, worse * 0, 4),
    ):
        assert not tickets.is_certified(FIRST, solution)


@pytest.mark.parametrize(
    ("instance", "subtasks"),
    [
        (SECOND, [2, 5, 6, 7]),
        (Instance([[0], [1]], 1), [1, 2, 3, 4, 5, 6, 7]),
        (Instance([[2, 1], [1, 2]], 1), []),
        *(
            (Instance(np.full((2, m), 2), 2), subtasks)
            for m, subtasks in {80: [5, 6, 7], 81: [6, 7], 301: [7], 1500: [7], 1501: []}.items()
        ),
    ],
)
def test_subtasks(instance, subtasks):
    assert tickets.subtasks_of(instance) == subtasks


@pytest.mark.parametrize("package", [tickets, greedy, flowmodel, crosscheck])
def test_the_public_names_exist_and_are_listed(package):
    assert all(getattr(package, name) for name in package.__all__)
    assert set(package.__all__) <= set(dir(package))
    assert not hasattr(package, "nothing")
