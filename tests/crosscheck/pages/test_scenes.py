"""The frames of the page say what the walk and the greedy do."""

import numpy as np
import pytest
from hypothesis import given
from support import played

from crosscheck import generate
from crosscheck.cases.generator import RandomGenerator
from crosscheck.pages.bound import slider
from crosscheck.pages.walk import walk_frames
from crosscheck.pages.working import working_frames
from crosscheck.strategies import instances
from flowmodel.flow.residual import signs_of
from greedy import explain, improve
from tickets import referee


def signed(frame):
    return sum(ticket.sign * ticket.value for row in frame.grid for ticket in row)


def marked(frame):
    return [(ticket.colour, ticket.number) for row in frame.grid for ticket in row if ticket.mark]


def changed(instance, before, after):
    """The tickets that have another round or another sign."""
    differs = np.not_equal(before, after) | (
        signs_of(instance, before) != signs_of(instance, after)
    )
    return list(zip(*differs.nonzero(), strict=True))


@given(played())
def test_each_frame_of_a_walk_adds_up(game):
    instance, allocation = game
    walk = improve(instance, allocation)
    frames = list(walk_frames(instance, walk))
    assert [frame.total for frame in frames] == [walk.start, *(step.total for step in walk.steps)]
    before = allocation
    for frame in frames:
        shown = [[ticket.round for ticket in row] for row in frame.grid]
        assert marked(frame) == changed(instance, before, shown)
        before = shown
        assert frame.total == signed(frame) == referee(instance, shown)
        assert frame.total == sum(round_.prize for round_ in frame.rounds)


@given(instances(sorted_rows=False))
def test_each_frame_of_the_greedy_adds_up(instance):
    working = explain(instance)
    *_, dealt, last = frames = list(working_frames(instance, working))
    assert all(frame.total == signed(frame) for frame in frames)
    assert [pluses for _, pluses, _ in dealt.circle] == [instance.n // 2] * instance.k
    assert [round_.prize for round_ in last.rounds] == working.prizes.tolist()
    assert min(stop.gap for stop in slider(instance, working).stops) == 0


@pytest.mark.parametrize("shape", [(18, 1, 1), (2, 17, 17), (2, 40, 1), (30, 20, 9), (30, 4, 4)])
def test_a_part_of_a_larger_instance_shows_every_ticket_that_moves(shape):
    instance = generate(*shape)
    start = RandomGenerator(1).allocation(instance)
    before = improve(instance, start, 0).allocation
    for count, frame in zip(
        range(40), walk_frames(instance, improve(instance, start, 40)), strict=False
    ):
        after = improve(instance, start, count).allocation
        assert sorted(marked(frame)) == changed(instance, before, after)
        before = after
    assert list(working_frames(instance, explain(instance)))[-1].total == explain(instance).bound
