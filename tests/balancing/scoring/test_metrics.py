import math

import pytest

from tests.support.lines import balance_of, line_of


def test_every_metric_of_a_small_balance():
    assert balance_of(line_of([8, 4, 6]), [1, 2, 3], cycle_time=10).metrics.model_dump() == {
        "stations": 3,
        "operators": 3,
        "equipment": {},
        "total_time": 18,
        "max_load": 8,
        "min_load": 4,
        "mean_load": 6,
        "efficiency": 0.6,
        "balance_delay": 0.4,
        "idle_time": 12,
        "sum_squared_loads": 116,
        "squared_idle_time": 56,
        "smoothness_index": math.sqrt(20),
        "mad": 4 / 3,
        "variance": 8 / 3,
        "range": 4,
        "cumulative_difference": 2,
        "balance_index": pytest.approx(math.sqrt(8) / 6),
        "sorted_loads": [8, 6, 4],
        "model_spread": 0,
        "peak_load": 8,
        "overrun_probability": None,
    }
