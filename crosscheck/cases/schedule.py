"""The default campaign: extremes among the first small cases, and growing ones at the end."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

from crosscheck.cases.case import Case
from crosscheck.cases.covering import cover
from crosscheck.cases.extreme import EDGE_SHAPES
from crosscheck.cases.families import EXTREMES, check_max_value, families_in
from crosscheck.cases.generator import RandomGenerator
from crosscheck.cases.large import Plan, further_plans, growing_plans
from crosscheck.cases.model_plans import first_plans, growing_model_plans
from crosscheck.cases.ordinary import ordinary_cases
from crosscheck.cases.random import draw, random_case
from tickets.contest import Subtask, subtask_numbered
from tickets.errors import UsageError, require_integer
from tickets.instance import MAX_TICKETS, MAX_VALUE, Instance

Schedule = Callable[[int, int, int | None, int | None, int | None], Iterator[Case]]
"""From the count, the seed, the subtask, the largest size and the largest value, to the cases."""

DEFAULT_CASES, CONTEST_CASES, MODEL_CASES = 3500, 1000, 300
ONLY_SMALL = 100
# So many cases are small or growing. Ordinary ones fill the rest of the default count.
_FIRST_CONTEST_CASES, _FIRST_MODEL_CASES = 500, 200
_ORDINARY_TICKETS, _ORDINARY_MODEL_TICKETS = (12, 30_000), (25, 100)
_FURTHER_LARGE = 250  # for each time that the count goes past the default
# Of each 20 small cases, those at these places are of a special kind.
_PERIOD, _OTHER_K, _OTHER_VALUES, _ALIKE = 20, 6, 12, (8, 18)
_UNLIMITED = Subtask(0, 0, "any shape", MAX_TICKETS, MAX_TICKETS, MAX_TICKETS)
_GROWING_STREAM = 2**32  # past the numbers of the small cases, which seed their own generators


def campaign_cases(
    count: int = DEFAULT_CASES,
    seed: int = 0,
    subtask: int | None = None,
    max_size: int | None = None,
    max_value: int | None = None,
) -> Iterator[Case]:
    """Small cases and extreme values first, and then ever larger ones.

    Parameters
    ----------
    count : int
        Up to 100 cases are all small. With more, larger ones come at the end, and 500 reach the
        largest size. With a subtask, the next 500 are ordinary ones of up to 30,000 tickets. Past
        1,000 with a subtask, or 3,500 without, there are new shapes of every size.
    seed : int
    subtask : int, optional
        Every case belongs to it (7 is any contest-legal one), and every two traits meet at its
        limits. With none, some have shuffled rows, and some are past the contest's limits.
    max_size : int, optional
        The largest ``n`` and ``m``; 2 or more.
    max_value : int, optional
        The largest value.

    Examples
    --------
    >>> max(case.instance.n for case in campaign_cases(500, subtask=5))
    80
    """
    limits = _limits(subtask, max_size, max_value)
    return _cases(count, seed, limits, shuffle=subtask is None)


def contest_cases(
    count: int, seed: int, subtask: int | None, max_size: int | None, max_value: int | None = None
) -> Iterator[Case]:
    """The cases of a function or a program. With no subtask, some have shuffled rows.

    They are those of `campaign_cases` within the contest's limits. All are ``quick``, so that a
    function which never ends is not given each of them.
    """
    limits = _limits(subtask or 7, max_size, max_value)
    cases = _cases(count, seed, limits, shuffle=subtask is None)
    return (replace(case, quick=True) for case in cases)


def model_cases(
    count: int, seed: int, subtask: int | None, max_size: int | None, max_value: int | None = None
) -> Iterator[Case]:
    """Cases so tiny that a weak model can be solved and decided, then ever larger ones, and last
    ordinary ones, of which the budget lets through as many as the model can bear."""
    limits, rng = _limits(subtask, max_size, max_value), RandomGenerator(seed, _GROWING_STREAM)
    rest = count - _ordinary_count(count, _FIRST_MODEL_CASES, MODEL_CASES)
    growing = growing_model_plans(rng)[: 2 * room_for_growing(rest)]
    plans = [*itertools.islice(first_plans(rng), rest - len(growing)), *growing]
    shuffle = subtask is None
    return itertools.chain(
        (_planned(seed, at, plan, limits, shuffle) for at, plan in enumerate(plans)),
        ordinary_cases(range(rest, count), seed, limits, _ORDINARY_MODEL_TICKETS, shuffle=shuffle),
    )


def _ordinary_count(count: int, first: int, default: int) -> int:
    """Count the ordinary cases: all between ``first`` and the ``default``, and half of any more."""
    return max(min(count, default) - first, 0) + max(count - default, 0) // 2


def room_for_growing(count: int) -> int:
    """How many growing cases a campaign may have: two thirds of those past the first 100."""
    return max(count - ONLY_SMALL, 0) * 2 // 3


def _limits(subtask: int | None, max_size: int | None, max_value: int | None) -> Subtask:
    limits = _UNLIMITED if subtask is None else subtask_numbered(subtask)
    if max_size is not None:
        require_integer(max_size, "the largest size")
        if max_size < 2:
            raise UsageError(f"the largest size is 2 or more, not {max_size}")
        most_n, most_m = min(limits.max_n, max_size // 2 * 2), min(limits.max_m, max_size)
        limits = replace(limits, max_n=most_n, max_m=most_m)
    if max_value is not None:
        check_max_value(max_value)
        limits = replace(limits, max_value=min(limits.max_value, max_value))
    return limits


def _cases(count: int, seed: int, limits: Subtask, *, shuffle: bool) -> Iterator[Case]:
    require_integer(count, "the number of cases")
    large = _large_plans(count, RandomGenerator(seed, _GROWING_STREAM), limits)
    before_large = count - len(large)
    small = before_large
    if limits.number:
        small -= _ordinary_count(count, _FIRST_CONTEST_CASES, CONTEST_CASES)
    return itertools.chain(
        _small_cases(small, seed, limits, shuffle),
        ordinary_cases(
            range(small, before_large), seed, limits, _ORDINARY_TICKETS, shuffle=shuffle
        ),
        (_planned(seed, at, plan, limits, shuffle) for at, plan in enumerate(large, before_large)),
    )


def _large_plans(count: int, rng: RandomGenerator, limits: Subtask) -> list[Plan]:
    plans = growing_plans(rng, limits, cover(limits) if limits.number else [])
    del plans[room_for_growing(count) :]
    default = CONTEST_CASES if limits.number else DEFAULT_CASES
    return plans + further_plans(rng, limits, max(count - default, 0) * _FURTHER_LARGE // default)


def _small_cases(count: int, seed: int, limits: Subtask, shuffle: bool) -> Iterator[Case]:
    """Random cases, with the extremes and the special kinds among them."""
    extremes = (Plan(family, shape) for shape in EDGE_SHAPES for family in EXTREMES)
    alike, before = itertools.cycle(families_in("alike")), None
    for index in range(count):
        case, place = random_case(seed, index, limits, shuffle=shuffle), index % _PERIOD
        if before and place in (_OTHER_K, _OTHER_VALUES):
            case = _follower(before, place, seed, index, limits) or case
        elif place in _ALIKE:
            game = case.instance
            plan = Plan(next(alike), (game.n, game.m, game.k), 99 if index % 3 else MAX_VALUE)
            case = _planned(seed, index, plan, limits, shuffle)
        elif index % 2 == 0 and (extreme := next(extremes, None)):
            case = _planned(seed, index, extreme, limits, shuffle)
        before = case
        yield case


def _follower(before: Case, place: int, seed: int, index: int, limits: Subtask) -> Case | None:
    """A case that a cache may take for the one before it, if the limits allow one."""
    game = before.instance
    if place == _OTHER_VALUES:
        case = _planned(seed, index, Plan("uniform", (game.n, game.m, game.k)), limits, False)
        return Case(f"case {index} (the shape of case {index - 1}, other values)", case.instance)
    other = Instance(game.values, game.k % game.m + 1)
    if other.k == game.k or limits.fit(other.n, other.m, other.k) != (other.n, other.m, other.k):
        return None
    return Case(f"case {index} (the values of case {index - 1}, k = {other.k})", other)


def _planned(seed: int, index: int, plan: Plan, limits: Subtask, shuffle: bool) -> Case:
    plan = plan._replace(shape=limits.fit(*plan.shape), top=min(plan.top, limits.max_value))
    instance = draw(RandomGenerator(seed, index), plan, shuffle=shuffle)
    family = plan.family if plan.order == "shuffled" else f"{plan.family}, {plan.order}"
    label = "case {} ({}, {} x {}, k = {})".format(index, family, *plan.shape)
    return Case(label, instance, quick=True)
