from itertools import compress, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from balancing.core.rounding_grid import RoundingGrid, RoundingGrids, on_grid
from balancing.core.station_sums import MAX_WORK
from tests.support.lines import line_of, solve
from tests.support.problems import problem_of


def test_decimals_are_exact():
    result = solve(line_of([0.1, 0.2]), cycle_time=0.3)
    assert (result.outcome, result.value) == ("optimal", 1)
    assert '"load":0.3,"idle":0,' in result.model_dump_json()


@given(values=st.lists(st.integers(0, 10**20), min_size=1, max_size=5), share=st.floats(0, 1), noise=st.booleans())
def test_rounding_down_loses_no_load_and_rounding_up_allows_no_false_one(values, share, noise):
    values = [value % 50 * 10**17 + value % 3 * (value % 50) for value in values] if noise else values
    cap, grid = max(1, *values, int(share * sum(values))), RoundingGrid.of(values)
    (below, (low_cap,)), (above, (high_cap,)) = (
        on_grid(values, [cap], grid.below, False),
        on_grid(values, [cap], grid.above, True),
    )
    assert sum(above) <= MAX_WORK
    for taken in product([False, True], repeat=len(values)):
        fits = [
            sum(compress(sizes, taken)) <= room for sizes, room in ((above, high_cap), (values, cap), (below, low_cap))
        ]
        assert fits == sorted(fits)


@pytest.mark.parametrize("minutes", [lambda seconds: seconds / 60, lambda seconds: round(seconds / 60, 9)])
def test_minutes_from_seconds_are_searched_as_seconds(minutes):
    problem = problem_of(line_of([minutes(seconds) for seconds in (70, 110, 23, 64)]), stations=2)
    assert RoundingGrids(problem).rounded(problem).network.time.tolist() == [70, 110, 23, 64]
