"""What users have stored still opens, and the same arguments still make the same instances.

The files in data/version-1 were written by the first release. Never write them again.
"""

import hashlib
import json

import pytest
from support import DATA

import crosscheck
import tickets
from crosscheck.cases.families import ORDERS, families_in
from crosscheck.judging.suite import standard_suite

STORED = DATA / "version-1"
GAME, ANSWER = STORED / "game.in", STORED / "game.out"


def digest(instances):
    hashed = hashlib.sha256()
    for game in instances:
        hashed.update(f"{game.n} {game.m} {game.k}".encode())
        hashed.update(game.values.astype("<i4").tobytes())
    return hashed.hexdigest()[:16]


def test_generate_gives_the_same_instances():
    made = (
        crosscheck.generate(*shape, family, sum(shape), max_value=top, order=order)
        for family in sorted(families_in())
        for shape in [(2, 1, 1), (6, 9, 4), (80, 70, 65)]
        for top in (1, 99, 10**9)
        for order in ORDERS
    )
    assert digest(made) == "fe9e6de276c386ed"


def test_the_random_cases_are_the_same():
    cases = (case for s in (None, *range(1, 8)) for case in crosscheck.random_cases(120, 3, s))
    assert digest(case.instance for case in cases) == "d1dda0e584993850"


def test_the_judges_suite_is_the_same():
    tests = standard_suite()
    names = hashlib.sha256(" ".join(test.name for test in tests).encode()).hexdigest()[:16]
    assert (names, digest(test.load() for test in tests)) == (
        "1518ab8d5e5bf639",
        "e019cb2fc916284c",
    )


def test_a_stored_instance_and_its_answer_open_whole():
    game = tickets.read_instance(GAME)
    assert game == crosscheck.generate(6, 5, 3, "skewed", 1)
    assert tickets.format_instance(game) == GAME.read_text()
    assert tickets.format_answer(tickets.read_answer(ANSWER, game)) == ANSWER.read_text()
    assert crosscheck.check_answer(game, ANSWER, strict=True)


def has_all_of(today, stored):
    """Whether every stored key is there, with the same value unless that is a time or a text."""
    if isinstance(stored, dict):
        return all(key in today and has_all_of(today[key], each) for key, each in stored.items())
    if isinstance(stored, list):
        return len(today) == len(stored) and all(map(has_all_of, today, stored))
    return type(today) is type(stored) if isinstance(stored, float | str) else today == stored


@pytest.mark.parametrize(
    "words",
    [["solve"], ["check", ANSWER], ["explain"], ["crosscheck"]],
    ids=lambda words: words[0],
)
def test_json_has_all_that_it_had(cli, words):
    today = json.loads(cli(words[0], GAME, *words[1:], "--json").out)
    assert has_all_of(today, json.loads((STORED / f"{words[0]}.json").read_text()))
