import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import LINES, line_of, random_line, solve
from tests.support.requests import cases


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
