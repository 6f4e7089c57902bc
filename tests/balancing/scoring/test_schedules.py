"""These tests run the checker on schedules that users give with their times."""

import pytest

from tests.support.lines import SIDED, balance_of, line_of


def score_schedule(line, *operators, **fields):
    """Score a line of one station. Each operator is a side, and then steps of (task, start) or (task, start, end)."""
    schedule = []
    for side, *steps in operators:
        tasks = [dict(zip(("id", "start", "end"), step, strict=False)) for step in steps]
        schedule.append({"side": side, "tasks": tasks})
    return balance_of(line, [1] * len(line["tasks"]), schedule={1: schedule}, **{"layout": "two_sided"} | fields)


LEFT, RIGHT = ("left", ("1", 0), ("2", 2)), ("right", ("1", 0), ("3", 6))
PAIR = line_of([4, 0], area={1: "roof", 2: "roof"})


@pytest.mark.parametrize(
    ("line", "operators", "fields", "code", "words"),
    [
        (SIDED, [LEFT, RIGHT], {"cycle_time": 8.9}, "cycle_time", "ends at 9, after the cycle time 8.9"),
        (SIDED, [LEFT, ("right", ("1", 0), ("3", 5.9))], {}, "precedence", "3 starts at 5.9, but needs 2"),
        (SIDED, [LEFT, ("right", ("1", 0), ("3", 6, 8))], {}, "schedule", "3 takes 3, so it cannot run from 6 to 8"),
        (SIDED, [LEFT, ("right", ("3", 6))], {}, "crew", "1 needs 2 operators, but has 1"),
        (SIDED, [(*LEFT, ("3", 6)), ("right", ("1", 0))], {}, "side", "3 must be done from the right"),
        (PAIR, [("left", ("1", 0)), ("right", ("2", 1))], {}, "area", "the area roof at station 1 has 1"),
        (PAIR, [("left", ("1", 0)), ("left", ("2", 4))], {}, "max_operators", "one operator on the left"),
        (PAIR, [("left", ("1", 0)), ("right", ("2", 4))], {"max_operators": 1}, "max_operators", "more than 1"),
        (PAIR, [("left", ("1", 0)), ("right", ("2", 4))], {"operators": 1}, "operators", "has 2 operators"),
        (line_of([4, 2]), [("left", ("1", 0), ("2", 3))], {}, "schedule", "the left operator of station 1 does 1"),
    ],
)
def test_each_broken_rule_is_named_once(line, operators, fields, code, words):
    (broken,) = score_schedule(line, *operators, **fields).violations
    assert broken.code == code
    assert words in broken.detail


def test_a_valid_schedule_is_measured_over_its_operators():
    balance = score_schedule(SIDED, LEFT, RIGHT, cycle_time=10)
    metrics = balance.metrics
    assert balance.violations == []
    assert (metrics.total_time, metrics.max_load, metrics.sorted_loads, metrics.efficiency) == (11, 9, [6, 5], 0.55)


def test_the_peak_time_caps_each_operator_and_a_machine_serves_them_all():
    models, saws = [{"name": "a"}, {"name": "b"}], {1: ["saw"], 2: ["saw"]}
    line = line_of([{"a": 6, "b": 2}, {"a": 3, "b": 3}], models=models, equipment=saws)
    apart = score_schedule(line, ("left", ("1", 0)), ("right", ("2", 0)), peak_time=6)
    assert (apart.violations, apart.metrics.peak_load, apart.metrics.equipment) == ([], 6, {"saw": 1})
    assert apart.stations[0].model_loads == {"a": 9, "b": 5}
    (broken,) = score_schedule(line, ("left", ("1", 0), ("2", 4)), peak_time=6).violations
    assert broken.detail.startswith("the left operator of station 1 has a load of 9 for model a")
