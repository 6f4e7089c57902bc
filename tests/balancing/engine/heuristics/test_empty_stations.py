import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import balancing
from balancing import Request, parse_line
from balancing.core.kinds import kind_of
from balancing.engine.heuristics.empty_stations import without_empty_stations
from balancing.engine.u_lines import legs
from balancing.planning.registry import METHODS
from tests.support.lines import line_of, loads_of, small_lines, solve
from tests.support.problems import problem_of

PAIRS = [(name, objective) for name, method in METHODS.items() for objective in method.objectives]
FIXED = [pair for pair in PAIRS if pair[1] not in ("min_stations", "min_operators", "rebalance", "mixed_model")]


@given(line=small_lines(5), pair=st.sampled_from(FIXED), stations=st.integers(2, 7))
def test_a_station_is_empty_only_at_the_end_and_when_every_task_has_its_own(line, pair, stations):
    balance = solve(line, method=pair[0], objective=pair[1], stations=stations, time_limit=0.3).balance
    used = min(stations, len(line["tasks"]))
    assert [bool(station.tasks) for station in balance.stations] == [True] * used + [False] * (stations - used)


@pytest.mark.parametrize("fields", [{"allowed_stations": {2: [3]}}, {"current_station": {1: 1, 2: 3}}])
def test_a_gap_stays_where_station_numbers_matter(fields):
    moves = {"max_moves": 0} if "current_station" in fields else {}
    assert loads_of(solve(line_of([2, 3], "1-2", **fields), stations=3, **moves))[2] == 3


def test_a_mixed_model_search_that_had_no_time_still_uses_every_station():
    tasks = [{"id": number, "times": {"a": 1 + number % 3, "b": 3 - number % 3}} for number in range(12)]
    line, stop = parse_line({"tasks": tasks, "models": [{"name": "a"}, {"name": "b"}]}), threading.Event()
    stop.set()
    result = balancing.solve(line, Request(objective="mixed_model", stations=4), stop=stop)
    assert all(station.tasks for station in result.balance.stations)


def test_a_u_line_with_long_numbers_needs_no_kernel_to_be_compiled_anew():
    line = line_of([0.9, 0.1 + 0.2, 0.1, 0.1])
    problem = problem_of(line, layout="u", stations=4)
    solve(line, layout="u", stations=4)  # loads the kernels
    filled = without_empty_stations(problem, kind_of(problem).evaluate(np.array([0, 1, 1, 1])))
    assert sorted(filled.station) == [0, 1, 2, 3]
    assert len(legs.compiled.signatures) == 1
