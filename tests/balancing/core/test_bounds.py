from itertools import combinations, product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from balancing.core.bounds import (
    fewest_stations,
    flattest_loads,
    heaviest_useful_load,
    packing_weights,
    stations_for_rules,
)
from balancing.core.segments import segment_problem
from tests.support.lines import line_of
from tests.support.problems import problem_of

TIMES = st.lists(st.integers(0, 30), min_size=1, max_size=6)


@given(times=TIMES, room=st.integers(1, 20))
def test_no_station_holds_more_of_a_weighting_than_its_limit(times, room):
    time, capacity = np.array(times), max(times) + room - 1 or 1
    weights, capacities = packing_weights(time, capacity)
    for size in range(1, len(times) + 1):
        for tasks in map(list, combinations(range(len(times)), size)):
            assert time[tasks].sum() > capacity or (weights[:, tasks].sum(axis=1) <= capacities).all()


@given(times=TIMES, stations=st.integers(1, 3))
def test_no_loads_are_flatter_than_the_flattest_or_heavier_than_their_squares_allow(times, stations):
    flattest = np.array(flattest_loads(np.array(times), stations))
    assert flattest.sum() == sum(times)
    for station in product(range(stations), repeat=len(times)):
        loads = np.sort(np.bincount(station, times, stations).astype(int))[::-1]
        assert (loads.cumsum() >= flattest.cumsum()).all()
        assert loads[0] <= heaviest_useful_load(sum(times), stations, int(loads @ loads))


def test_tasks_of_just_over_a_third_go_in_pairs():
    assert fewest_stations(np.array([34] * 10), 100) == 5


def test_equipment_that_a_segment_does_not_need_takes_no_station():
    line = line_of([2, 2, 2, 2], equipment={1: ["press"], 2: ["saw"], 3: ["drill"], 4: ["oven"]})
    problem = problem_of(line, layout="two_sided", cycle_time=10, max_equipment=1)
    segment = segment_problem(problem, np.array([0, 1]), first=0, stations=2)
    assert stations_for_rules(problem.network, capacity=20) == 4
    assert stations_for_rules(segment.network, capacity=20) == 2
