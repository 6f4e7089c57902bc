import pytest

from balancing import Limits, parse_line
from balancing.model.parsing import load_json
from tests.support.lines import IMAT, codes_of, faults_of, line_of, random_line, solve


def test_every_fault_of_a_line_is_listed_at_once_in_the_callers_ids():
    tasks = [
        {"id": "OP10", "time": 1, "predecessors": ["OP30"]},
        {"id": "OP20", "time": -1},
        {"id": "OP30", "time": float("nan"), "predecessors": ["OP10", "OP99"]},
        {"id": "OP40", "tme": 3},
        {"id": "OP20", "time": 1},
    ]
    assert {(fault.pointer, fault.detail) for fault in faults_of(parse_line, {"tasks": tasks})} == {
        ("/tasks/0/predecessors", "precedence cycle: OP10 -> OP30 -> OP10"),
        ("/tasks/1/time", "task OP20: time must be zero or more, not negative"),
        ("/tasks/2/time", "task OP30: time must be a finite number"),
        ("/tasks/2/predecessors/1", "task OP30: unknown predecessor OP99"),
        ("/tasks/3/tme", "task OP40: unknown field 'tme'; did you mean 'time'?"),
        ("/tasks/3/time", "task OP40: time is missing"),
        ("/tasks/4/id", "task id OP20 is repeated"),
    }


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ({"tasks": []}, "empty_line"),
        (line_of([1], "1-1"), "precedence_cycle"),
        (line_of([True]), "not_a_number"),
        (line_of([{"a": 1}]), "unknown_model"),
        (line_of([1], name="a\0b"), "invalid_text"),
        (line_of([1], name="\ud800"), "invalid_text"),
        (line_of([1, 1], together=[["1", "2"]], apart=[["2", "1"]]), "together_and_apart"),
        (line_of([1, 1, 1], "1-2 2-3", together=[["1", "3"]], apart=[["1", "2"]]), "together_and_apart"),
        (line_of([1, 1, 1], "1-2 2-3", allowed_stations={1: [3], 3: [2]}), "pin_before_predecessor"),
        (line_of([1, 1], allowed_stations={1: [1], 2: [2]}, together=[["1", "2"]]), "disjoint_zones"),
        (line_of([1, 1], allowed_stations={1: [2], 2: [2]}, apart=[["1", "2"]]), "pinned_and_apart"),
    ],
)
def test_a_bad_line_is_refused(line, code):
    assert codes_of(parse_line, line) == [code]


def test_integer_ids_and_repeated_arcs_are_fine():
    line = parse_line({"tasks": [{"id": 2, "time": 1, "predecessors": [1, "1"]}, {"id": "1", "time": 0}]})
    assert line.successors == [[], [0]]


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        ({"cycle_time": 75}, "task_too_long", "task 7 takes 76, longer than the cycle time 75"),
        ({"cycle_time": 80, "stations": 4}, "too_much_work", "at least 5 stations or a cycle time of at least 85"),
        ({}, "missing_field", "cycle_time"),
        ({"cycle_time": 97, "objective": "equal_piles"}, "missing_field", "needs stations"),
        ({"cycle_time": 97, "objective": "rebalance"}, "missing_field", "current_station"),
        ({"stations": 4, "method": "mlp"}, "unknown_method", "did you mean 'milp'"),
        ({"stations": 4, "method": "rpw", "objective": "mad"}, "unsupported_objective", "Use auto, milp, leveling"),
        ({"stations": 4, "method": "hoffmann", "options": {"teta": 1}}, "unknown_field", "did you mean 'theta'"),
        ({"stations": 4, "start": {"11": 1}}, "unknown_task", "11"),
        ({"stations": 4, "peak_time": 99}, "needs_models", "peak_time"),
        ({"stations": 4, "time_limit": 3601}, "limit_exceeded", "3,600"),
        ({"stations": 10_001}, "limit_exceeded", "10,000"),
        ({"cycle_time": 97, "demand": {"units": 1, "available_time": 97}}, "conflicting_fields", "not both"),
        ({"stations": 40, "method": "lb_albp", "options": {"model": "ghm"}}, "unsupported_option", "shm"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(fields, code, words):
    (fault,) = faults_of(solve, IMAT, **fields)
    assert fault.code == code
    assert words in fault.detail


def test_a_group_longer_than_the_cycle_time_names_all_its_tasks():
    (fault,) = faults_of(solve, line_of([4, 4, 4], "1-2 2-3", together=[["1", "3"]]), cycle_time=10)
    assert fault.detail.startswith("tasks 1, 2, 3 must share a station and take 12")


@pytest.mark.parametrize("method", ["probabilistic", "branch_and_bound", "leveling", "rpw", "hoffmann"])
def test_a_method_refuses_what_it_cannot_honour(method):
    line = line_of([1, 1], allowed_stations={1: [2]}, apart=[["1", "2"]])
    assert codes_of(solve, line, method=method, stations=2) == ["unsupported_restriction"] * 2


def test_a_model_too_large_is_refused_before_it_is_built():
    request = {"method": "milp", "stations": 50, "options": {"formulation": "pairwise"}}
    assert codes_of(solve, random_line(300), **request) == ["too_large_for_method"]


@pytest.mark.parametrize("limit", ["tasks", "arcs", "models"])
def test_a_line_past_a_limit_is_refused_by_its_name(limit):
    line = line_of([1, 1, 1], "1-2 2-3", models=[{"name": "a"}, {"name": "b"}])
    (fault,) = faults_of(parse_line, line, Limits(**{limit: 1}))
    assert (fault.code, fault.detail.partition(":")[0]) == ("limit_exceeded", limit)


@pytest.mark.parametrize(
    ("text", "code"),
    [("{", "invalid_json"), ('{"a": 1, "a": 2}', "repeated_field"), ("[" * 40 + "]" * 40, "limit_exceeded")],
)
def test_bad_json_is_refused(text, code):
    assert codes_of(load_json, text) == [code]
