"""Small lines are proved before the prices and CP-SAT get a turn. Here they go first, and annealing cannot help."""

import tracemalloc
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing.engine.steering import descent, portfolio, smoothing
from tests.balancing.methods.test_auto import LINES
from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import line_of, random_line, solve
from tests.support.requests import cases


@pytest.fixture
def going_first(monkeypatch):
    def arrange(*names):
        def run_arms(search, arms):
            for arm in arms:
                for _ in islice(arm.turns, 30) if arm.turns.__name__ in names and search.is_running else ():
                    if not search.is_running:
                        break
            portfolio.run_arms(search, [arm for arm in arms if arm.turns.__name__ == "_beam"])

        monkeypatch.setattr(descent, "run_arms", run_arms)
        monkeypatch.setattr(smoothing, "run_arms", run_arms)

    return arrange


@pytest.mark.parametrize("objective", ["smoothness", "mad", "min_stations", "min_cycle_time"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_prices_never_cut_off_the_optimum(going_first, objective, data):
    going_first("_price", "price_packing")
    check(*data.draw(cases(LINES["free"] | LINES["restricted"], objective)))


@pytest.mark.parametrize("objective", ["smoothness", "mad", "min_cycle_time"])
@settings(max_examples=settings().max_examples // 2)
@given(seed=st.integers(0, 2**32), stations=st.integers(4, 8))
def test_prices_never_cut_off_the_optimum_of_a_longer_line(going_first, objective, seed, stations):
    going_first("_price", "price_packing")
    line = random_line(13, seed, times=(seed % 30, 60), arcs_per_task=1.0, reach=5)
    check(line, {"objective": objective, "stations": stations}, oracle=best_key_by_sets)


@pytest.mark.parametrize("objective", ["min_stations", "min_cycle_time", "rebalance"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_cp_sat_never_cuts_off_the_optimum(going_first, objective, data):
    going_first("ask_cp_sat")
    check(
        *data.draw(
            cases(LINES["max_moves" if objective == "rebalance" else "restricted"] | LINES["everything"], objective)
        )
    )


def test_a_conflict_in_the_middle_of_a_long_line_is_proved_and_named():
    line = random_line(400)
    line["tasks"] += [{"id": name, "time": 5, "allowed_stations": [20, 21]} for name in "xyz"]
    line["apart"] = [["x", "y"], ["y", "z"], ["x", "z"], ["1", "400"]]
    result = solve(line, stations=40, cycle_time=600, time_limit=60)
    assert result.outcome == "infeasible"
    assert {"x", "y", "z"} <= {task for conflict in result.conflicts for task in conflict.tasks}


def test_prices_prove_what_the_even_split_cannot():
    """Three of these never fit a station, and the pairs that do cannot be even."""
    line = line_of([34 + task * task % 29 for task in range(90)])
    assert solve(line, stations=45, time_limit=60, objective="smoothness").outcome == "optimal"


def test_a_line_too_fine_to_price_takes_no_memory_for_it(going_first):
    going_first("_price")
    solve(line_of([1]), stations=1)  # so that loading the kernels is not counted
    tracemalloc.start()
    try:
        result = solve(line_of([30_000_001, 20_000_000, 20_000_003, 25_000_000]), stations=2, objective="smoothness")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.outcome == "optimal"
    assert peak < 20 * 2**20
