import tracemalloc
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.pricing import price_packing
from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import LINES, line_of, random_line, solve
from tests.support.problems import problem_of, search_of
from tests.support.requests import cases


@pytest.mark.parametrize("objective", ["smoothness", "mad", "min_stations", "min_cycle_time"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_prices_never_cut_off_the_optimum(going_first, objective, data):
    going_first("pricing", "price_packing")
    check(*data.draw(cases(LINES["free"] | LINES["restricted"], objective)))


@pytest.mark.parametrize("objective", ["smoothness", "mad", "min_cycle_time"])
@settings(max_examples=settings().max_examples // 2)
@given(seed=st.integers(0, 2**32), stations=st.integers(4, 8))
def test_prices_never_cut_off_the_optimum_of_a_longer_line(going_first, objective, seed, stations):
    going_first("pricing", "price_packing")
    line = random_line(13, seed, times=(seed % 30, 60), arcs_per_task=1.0, reach=5)
    check(line, {"objective": objective, "stations": stations}, oracle=best_key_by_sets)


def test_prices_prove_what_the_even_split_cannot():
    """Three of these never fit a station, and the pairs that do cannot be even."""
    line = line_of([34 + task * task % 29 for task in range(90)])
    assert solve(line, stations=45, time_limit=60, objective="smoothness").outcome == "optimal"


def test_a_line_too_fine_to_price_takes_no_memory_for_it(going_first):
    going_first("pricing")
    solve(line_of([1]), stations=1)  # so that loading the kernels is not counted
    tracemalloc.start()
    try:
        result = solve(line_of([30_000_001, 20_000_000, 20_000_003, 25_000_000]), stations=2, objective="smoothness")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.outcome == "optimal"
    assert peak < 20 * 2**20


def test_the_bound_on_a_fine_cycle_time_gallops_and_yields_at_every_step():
    """One station takes three of these, some twenty thousand steps above the even split."""
    problem = problem_of(line_of([40_001 + 7 * task for task in range(7)] + [9001, 9002]), stations=3)
    search = search_of(problem)
    search.bound = (100_000,)
    search.offer(np.array([0, 0, 1, 1, 2, 2, 2, 0, 1]))
    bounds = [search.bound[0] for _ in islice(price_packing(search, PreparedLine(problem)), 200)]
    assert bounds[-1] == 3 * 40_001 + 21
    assert bounds[0] == 100_001
