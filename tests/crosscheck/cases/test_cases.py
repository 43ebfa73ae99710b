import crosscheck
from crosscheck import random_cases
from tickets import subtasks_of


def test_a_case_depends_only_on_the_seed_and_its_number():
    assert list(random_cases(20, 3)) == list(random_cases(60, 3))[:20] != list(random_cases(20, 4))


def test_the_cases_cover_the_subtasks_families_and_unsorted_rows():
    cases = list(random_cases(400))
    assert {number for case in cases for number in subtasks_of(case.instance)} == set(range(1, 8))
    assert all(any(f"({name}," in case.label for case in cases) for name in crosscheck.FAMILIES)
    assert any(not case.instance.rows_sorted for case in cases)
