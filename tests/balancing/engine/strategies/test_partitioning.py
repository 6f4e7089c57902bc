from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from balancing.core.problem import FORWARD
from balancing.engine.bounds.station_sets import station_sets
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.partitioning import partition_loads, partition_packing
from balancing.engine.strategies.pricing import price_packing
from balancing.engine.strategies.targets import StationTargets
from tests.support.brute_force import best_key_by_sets, key_of
from tests.support.lines import line_of, random_line
from tests.support.problems import problem_of, search_of


def sets_of(problem, capacity, max_entries=10**6):
    starts, tasks = station_sets(
        problem.network.time, PreparedLine(problem).closure.reach[FORWARD], capacity, max_entries
    )
    return sorted(tuple(tasks[start:end].tolist()) for start, end in pairwise(starts))


@given(seed=st.integers(0, 2**32), capacity=st.integers(9, 30))
def test_the_sets_are_those_that_fit_and_lie_between_two_cuts_of_the_line(seed, capacity):
    problem = problem_of(random_line(7, seed, times=(0, 9), reach=4), stations=1)
    every = [set(tasks) for count in range(8) for tasks in combinations(range(problem.size), count)]
    cuts = [done for done in every if all(before in done for before, after in problem.arcs() if after in done)]
    between = {tuple(sorted(late - early)) for early in cuts for late in cuts if early < late}
    fitting = sorted(tasks for tasks in between if problem.network.time[list(tasks)].sum() <= capacity)
    assert sets_of(problem, capacity) == fitting
    assert sets_of(problem, capacity, max_entries=sum(map(len, fitting)) - 1) == []


def test_prices_see_that_neighbours_in_a_chain_cannot_share():
    """By their times, the first and the last would fit a station."""
    problem = problem_of(line_of([5, 8, 5], "1-2 2-3"), cycle_time=10)
    list(price_packing(search := search_of(problem), PreparedLine(problem)))
    assert search.bound[0] == 3


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["smoothness", "mad", "min_stations", "min_cycle_time"])
@settings(max_examples=settings().max_examples // 2)
@given(seed=st.integers(0, 2**32), stations=st.integers(4, 8))
def test_partitioning_alone_finds_the_optimum_and_proves_it(objective, seed, stations):
    line = random_line(12, seed, times=(seed % 30, 60), arcs_per_task=1.0, reach=5)
    request = {"objective": objective} | (
        {"cycle_time": 40 + 8 * stations} if objective == "min_stations" else {"stations": stations}
    )
    problem = problem_of(line, **request)
    search = search_of(problem)
    prepared = PreparedLine(problem)
    assume(problem.unit == 1 and (objective != "min_stations" or problem.work > 3 * problem.capacity))
    search.offer(np.arange(12) * problem.stations // 12)
    if objective.startswith("min"):
        turns = partition_packing(StationTargets(search, prepared, stops_at_first=False))
    else:
        turns = partition_loads(search, prepared, problem.capacity)
    for _ in turns if search.is_running else ():
        if not search.is_running:
            break
    station = search.best.station
    assert all(station[before] <= station[after] for before, after in problem.arcs())
    assert search.is_optimal
    loads = problem.loads(station, search.best.stations).tolist()
    if objective == "min_stations":
        with_fewer = best_key_by_sets(line, {"objective": "min_cycle_time", "stations": len(loads) - 1})[0]
        assert max(loads) <= request["cycle_time"] < with_fewer
    else:
        assert key_of(objective, loads)[0] == best_key_by_sets(line, request)[0]
