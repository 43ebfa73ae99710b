from my_greedy import solve

from crosscheck import assert_optimal


def test_small_cases():
    assert_optimal(solve, cases=100)


def test_every_size():
    assert_optimal(solve)
