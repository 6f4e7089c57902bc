import math

import pytest

from balancing import Proposal, compare, evaluate, parse_line
from tests.support.lines import line_of


def balance_of(line, at, **fields):
    assignment = {str(task): station for task, station in enumerate(at, start=1) if station}
    return evaluate(parse_line(line), Proposal.model_validate({"assignment": assignment} | fields))


def test_every_metric_of_a_small_balance():
    assert balance_of(line_of([8, 4, 6]), [1, 2, 3], cycle_time=10).metrics.model_dump() == {
        "stations": 3,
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


def test_every_broken_rule_is_listed():
    line = line_of([6, 6, 1, 1, 1], "3-1", allowed_stations={2: [2]}, together=[["3", "4"]], apart=[["1", "2"]])
    broken = balance_of(line, [1, 1, 2, 3, None], cycle_time=10, stations=2).violations
    assert {rule.code: rule.tasks for rule in broken} == {
        "precedence": ["3", "1"],
        "allowed_stations": ["2"],
        "stations": ["4"],
        "unassigned": ["5"],
        "together": ["3", "4"],
        "apart": ["1", "2"],
        "cycle_time": ["1", "2"],
    }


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


def test_comparing_gives_exact_differences_and_the_moves():
    line = line_of([0.1, 0.2, 0.3])
    comparison = compare(balance_of(line, [1, 2, 2]), balance_of(line, [1, 1, 2]))
    assert comparison.metrics["max_load"].model_dump() == {"before": 0.5, "after": 0.3, "difference": -0.2}
    assert [(move.task, move.from_station, move.to_station) for move in comparison.moves] == [("2", 2, 1)]
    assert comparison.lexicographically_better == "after"
