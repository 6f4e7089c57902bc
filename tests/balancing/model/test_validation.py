import pytest

from balancing import Limits, parse_line
from tests.support.lines import codes_of, faults_of, line_of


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


@pytest.mark.parametrize("limit", ["tasks", "arcs", "models"])
def test_a_line_past_a_limit_is_refused_by_its_name(limit):
    line = line_of([1, 1, 1], "1-2 2-3", models=[{"name": "a"}, {"name": "b"}])
    (fault,) = faults_of(parse_line, line, Limits(**{limit: 1}))
    assert (fault.code, fault.detail.partition(":")[0]) == ("limit_exceeded", limit)


@pytest.mark.parametrize(
    ("fields", "code", "pointer"),
    [
        ({"roster": [{"name": "A", "cannot": ["9"]}]}, "unknown_task", "/roster/0/cannot/0"),
        ({"roster": [{"name": "A", "times": {"9": 1}}]}, "unknown_task", "/roster/0/times/9"),
        ({"roster": [{"name": "A", "cannot": ["2"]}]}, "nobody_can", "/roster"),
        ({"roster": [{"name": "A"}, {"name": "A"}]}, "duplicate_person", "/roster/1/name"),
        ({"roster": [{"name": "A", "pace": 0}]}, "not_positive", "/roster/0/pace"),
        ({"roster": [None] * 1001}, "limit_exceeded", "/roster"),
        ({"stations": [None] * 10_001}, "limit_exceeded", "/stations"),
        ({"equipment": {1: [str(kind) for kind in range(201)]}}, "limit_exceeded", "/tasks"),
        ({"uses": {1: {str(name): 1 for name in range(51)}}}, "limit_exceeded", "/tasks"),
        (
            {"equipment": {1: ["a", "b"]}, "stations": [{"equipment": ["a"]}, {"equipment": ["b"]}]},
            "missing_equipment",
            "/tasks/0/equipment",
        ),
    ],
)
def test_faults_of_people_and_equipment_name_their_place(fields, code, pointer):
    assert [(fault.code, fault.pointer) for fault in faults_of(parse_line, line_of([3, 4], **fields))] == [
        (code, pointer)
    ]
