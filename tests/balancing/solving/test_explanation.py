import json
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from balancing import InvalidInput
from tests.support.lines import LINES, awkward, line_of, solve
from tests.support.plant_cases import KINDS, plant_cases
from tests.support.requests import cases


def test_infeasibility_names_the_conflict_and_what_would_work():
    line = line_of([4, 4, 4, 1, 1], "1-2 2-3", allowed_stations={3: [1], 5: [2]}, apart=[["4", "5"]])
    result = solve(line, cycle_time=10, stations=2)
    assert result.outcome == "infeasible"
    assert [(one.kind, one.tasks) for one in result.conflicts] == [("allowed_stations", ["3"])]
    assert (result.remedies.cycle_time, result.remedies.stations) == (13, None)


def test_infeasibility_without_restrictions_names_both_remedies():
    result = solve(line_of([6, 6, 6]), cycle_time=10, stations=2)
    assert (result.outcome, result.conflicts) == ("infeasible", [])
    assert (result.remedies.cycle_time, result.remedies.stations) == (12, 3)


def attempt(line, request):
    """The result, unless the request is refused, and all that is said."""
    try:
        result = solve(line, **request)
    except InvalidInput as error:
        return None, " ".join(fault.detail for fault in error.faults)
    return result, result.message


ADVICE = {
    "cycle_time": r"cycle time (?:must be|of) at least ([\d.e+-]*\d)",
    "peak_time": r"peak time must be at least ([\d.e+-]*\d)",
    "stations": r"it needs at least (\d+) stations",
}
AWKWARD = st.one_of(*LINES.values(), *map(awkward, LINES.values()))


@pytest.mark.parametrize("objective", ["min_stations", "smoothness"])
@given(data=st.data(), squeeze=st.sampled_from([1, 0.9, 0.6]))
def test_every_cap_that_is_advised_or_reported_works_when_it_is_sent_back(objective, data, squeeze):
    line, request = data.draw(cases(AWKWARD, objective))
    request |= {name: request[name] * squeeze for name in ("cycle_time", "peak_time") if name in request}
    result, words = attempt(line, request)
    if result is None:
        for name, pattern in ADVICE.items():
            for number in re.findall(pattern, words):
                again, new_words = attempt(line, request | {name: json.loads(number)})
                assert again or not re.search(pattern, new_words)
    elif result.remedies:
        for name, value in result.remedies.model_dump(exclude_none=True).items():
            assert solve(line, **request | {name: value}).balance
    elif balance := result.balance:
        spoken = re.search(r"heaviest load (\S+)\.", words)[1]
        for cycle_time in (balance.cycle_time, balance.metrics.max_load, float(spoken)):
            caps = {"cycle_time": max(cycle_time, 1e-12), "stations": len(balance.stations)}
            caps |= {"peak_time": max(balance.metrics.peak_load, 1e-12)} if "models" in line else {}
            assert solve(line, **request | caps).balance


@given(case=cases(AWKWARD, "min_cycle_time"))
def test_a_shortest_cycle_works_as_a_cap(case):
    line, request = case
    result, _ = attempt(line, request)
    assume(result and result.value and result.value > 1e-12)
    assert solve(line, **request | {"objective": "min_stations", "cycle_time": result.value}).balance


@pytest.mark.parametrize(
    ("fields", "request_", "kinds"),
    [
        ({"equipment": {1: ["a"], 2: ["b"], 3: ["c"]}}, {"max_equipment": 1}, ["max_equipment"]),
        ({"uses": {task: {"space": 2} for task in (1, 2, 3)}}, {"limits": {"space": 3}}, ["limits"]),
        ({"time_sd": {1: 2, 2: 2, 3: 2}}, {"max_overrun_probability": 0.05}, ["max_overrun_probability"]),
        ({"equipment": {3: ["a"]}, "stations": [{"equipment": ["a"]}]}, {}, ["equipment"]),
        ({"roster": [{"name": "A", "cannot": ["2"]}, {"name": "B", "cannot": ["1", "3"]}]}, {}, ["cannot"] * 2),
        ({"max_parallel": {2: 1}}, {"parallel": {"max": 2}, "stations": 1}, ["max_parallel"]),
    ],
)
def test_the_rules_of_a_plant_are_named_too(fields, request_, kinds):
    line = line_of([4, 4, 4], "1-2 2-3", **fields)
    result = solve(line, **{"objective": "min_stations", "cycle_time": 10, "stations": 2} | request_)
    assert (result.outcome, [conflict.kind for conflict in result.conflicts]) == ("infeasible", kinds)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_each_remedy_works_on_every_kind_of_line(kind, data):
    line, request = data.draw(plant_cases(kind, mixing=0.4, objectives=["min_operators", "min_stations"]))
    result, _ = attempt(line, request)
    for name, value in result.remedies.model_dump(exclude_none=True).items() if result and result.remedies else ():
        assert solve(line, **request | {name: value}).balance


def test_sides_and_areas_are_named_in_a_conflict():
    line = line_of([4, 4, 1], side={1: "left", 2: "left", 3: "right"}, area={3: "roof"})
    result = solve(line, cycle_time=6, stations=1, layout="two_sided")
    assert [conflict.detail for conflict in result.conflicts] == ["1 on the left", "2 on the left"]
    assert (result.remedies.cycle_time, result.remedies.stations) == (8, 2)
    crowded = solve(line_of([4, 4], area={1: "roof", 2: "roof"}), cycle_time=6, stations=1, max_operators=2)
    assert [conflict.kind for conflict in crowded.conflicts] == ["area", "area"]


def test_a_headcount_is_named_and_remedied_where_it_alone_sets_the_stations():
    line = line_of([2, 3, 4], equipment={1: ["press"], 2: ["saw"], 3: ["drill"]})
    result = solve(line, operators=2, max_equipment=1)
    assert [conflict.kind for conflict in result.conflicts] == ["max_equipment", "operators"]
    assert result.remedies.operators == 3


@pytest.mark.parametrize(
    ("times", "staffing", "kind"),
    [
        ([6, 6, 6], {"max_operators": 2, "stations": 1}, "max_operators"),
        ([6, 6, 6], {"layout": "two_sided", "max_operators": 1, "stations": 2}, "max_operators"),
        ([12, 12, 12], {"parallel": {"max": 2}, "stations": 2}, "parallel"),
    ],
)
def test_a_cap_on_the_people_in_one_station_is_named(times, staffing, kind):
    result = solve(line_of(times), cycle_time=10, **staffing)
    assert (result.outcome, [conflict.kind for conflict in result.conflicts]) == ("infeasible", [kind])
