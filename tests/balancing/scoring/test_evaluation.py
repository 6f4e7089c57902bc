import pytest

from tests.support.lines import balance_of, line_of


def test_a_stations_tasks_come_in_working_order():
    assert balance_of(line_of([1, 1, 1], "3-2 2-1"), [1, 1, 1]).stations[0].tasks == ["3", "2", "1"]


def test_models_are_weighted_by_share_and_capped_by_the_peak_time():
    line = line_of(
        [{"basic": 10, "sport": 14}, {"sport": 4}], models=[{"name": "basic", "share": 3}, {"name": "sport"}]
    )
    balance = balance_of(line, [1, 1], peak_time=17)
    assert (balance.stations[0].load, balance.stations[0].model_loads) == (12, {"basic": 10, "sport": 18})
    assert [rule.code for rule in balance.violations] == ["peak_time"]


def test_the_chance_of_an_overrun_assumes_independent_normal_times():
    balance = balance_of(line_of([5, 5, 15, 2], time_sd={1: 3, 2: 4, 3: 1}), [1, 1, 2, 3], cycle_time=15)
    assert [station.overrun_probability for station in balance.stations] == pytest.approx([0.158655, 0.5, 0], abs=1e-6)
    assert balance.metrics.overrun_probability == pytest.approx(1 - 0.841345 * 0.5, abs=1e-6)
