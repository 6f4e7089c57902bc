import pytest

from tests.support.lines import balance_of, line_of, solve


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


def test_models_that_overload_a_station_are_named_with_it():
    line = line_of(
        [{"plain": 6, "luxury": 14}, {"plain": 11, "luxury": 5}, 9], models=[{"name": "plain"}, {"name": "luxury"}]
    )
    (warning,) = balance_of(line, [1, 2, 3]).warnings
    assert "cycle time 10: luxury needs 14 at station 1; plain needs 11 at station 2. Set peak_time" in warning
    assert balance_of(line, [1, 2, 3], cycle_time=14).warnings == []
    assert "luxury needs 14" in solve(line, stations=3).warnings[0]
