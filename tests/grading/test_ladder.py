"""The ladder of one relay, and of a ring of them, on reaches that are worked out by hand."""

import random
from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from apps.grading.exposure import stages_of, until_cleared
from apps.grading.ladder import Bound, Held, Purpose, Relay, climb

ALONE = Relay(
    numbers=(2, 3, 4, 5),
    first_reach=8.5,
    neighbours=[[Bound(0, 11), Bound(0.5, 14), Bound(1, 25)]],
    barriers=(),
    least_reach=1,
    most_reach=100,
    line_reach=12.5,
    lenient_reach=12.5,
    next_reach=24,
    full_reach=24,
    step_s=0.5,
    ceiling_s=2.5,
)


def plan(**changes):
    return [(each.purpose, each.level_s, each.reach) for each in climb(replace(ALONE, **changes))]


def test_each_level_waits_for_the_stage_before_until_the_next_line_is_backed_up():
    assert plan() == [("graded", 0.5, 11), ("graded", 1, 14), ("graded", 1.5, 25)]


def test_a_level_that_gains_little_is_skipped():
    assert plan(neighbours=[[Bound(0, 9), Bound(0.5, 25)]]) == [("graded", 1, 25)]


def test_a_transformer_is_passed_only_after_its_time():
    assert plan(barriers=[Bound(1.7, 13)])[1:] == [("graded", 1, 13), ("graded", 2.5, 25)]


def test_what_no_graded_stage_reaches_is_left_to_a_last_one():
    assert plan(full_reach=60)[-1] == ("last", 3.5, 60)


def test_a_line_that_no_graded_stage_covers_gets_a_forced_one():
    assert plan(neighbours=[[Bound(0, 11)]]) == [("graded", 0.5, 11), ("forced", 3, 12.5), ("last", 3.5, 24)]


def test_a_lenient_bound_is_used_only_as_far_as_the_line_needs():
    assert plan(neighbours=[[Bound(0, 9), Bound(0, 40, is_lenient=True)]])[0] == ("graded", 0.5, 12.5)


def test_a_held_time_gives_the_reach_and_a_held_reach_the_time():
    assert plan(held={2: Held(time_s=1.2)})[0] == ("graded", 1.2, 14)
    assert plan(held={2: Held(reach=20)})[0] == ("graded", 1.5, 20)
    fewer = climb(replace(ALONE, held={2: Held(is_on=False)}))  # it can no longer afford the short stage
    assert [(each.number, each.reach) for each in fewer] == [(3, 14), (4, 25)]


@settings(max_examples=40, deadline=None)
@given(st.lists(st.floats(1, 60), min_size=3, max_size=9), st.integers(0, 999))
def test_a_ring_comes_to_the_same_selective_stages_from_any_start(lines_ohm, seed):
    count = len(lines_ohm)

    def stages_of(n, ahead):
        own, beyond = lines_ohm[n], lines_ohm[(n + 1) % count]
        bounds = [Bound(time_s, 0.85 * (own + 0.9 * reach)) for time_s, reach, _ in ahead]
        needs = {"line_reach": 1.25 * own, "lenient_reach": 1.25 * own, "next_reach": 1.2 * (own + beyond)}
        relay = replace(ALONE, first_reach=0.85 * own, neighbours=[bounds], most_reach=500, **needs)
        rungs = climb(replace(relay, full_reach=relay.next_reach))
        return [(0, 0.85 * own, "first"), *((each.level_s, each.reach, each.purpose) for each in rungs)]

    def at_rest(chance):
        ring = [[(0, chance.uniform(0.1, 99), "first"), (0.5, 200, "graded")] for _ in lines_ohm]
        for _ in range(8):
            for n in chance.sample(range(count), count):
                ring[n] = stages_of(n, ring[(n + 1) % count])
        return ring

    ring = at_rest(random.Random(seed))
    assert ring == at_rest(random.Random(seed + 1))
    for n, stages in enumerate(ring):
        assert max(reach for _, reach, _ in stages) >= 1.25 * lines_ohm[n]
        for time_s, reach, _ in (each for each in stages if each[2] == Purpose.GRADED):
            faster = [other for other_s, other, _ in ring[(n + 1) % count] if other_s <= time_s - 0.5]
            assert reach < lines_ohm[n] + 0.9 * max(faster)


def test_a_cascade_lasts_as_long_as_its_two_stages():
    """The near end sees 300 A until the far end opens after 0.5 s, then 900 A, and trips 1 s later."""
    currents_a = np.zeros((3, 3, 1, 1, 2, 4))  # relay, state, regime, kind, resistance, place
    for relay, (closed_a, far_open_a) in enumerate([(250, 700), (300, 900), (2000, 0)]):
        currents_a[relay, 0, ..., 1:3], currents_a[relay, 1] = closed_a, far_open_a
    ends = [[(800, 1.0)], [(1500, 0.5)]]
    steps = until_cleared(currents_a, ends)
    assert [(each.time_s, each.seen_a) for each in steps] == [(0, approx(700)), (1, approx(250)), (1.5, 0)]
    assert [stages_of(each.time_s, ends) for each in steps] == [(), ((0, 0),), ((1, 0), (0, 0))]
