import pytest

from tests.support.lines import CREW, EQUIPPED, balance_of, line_of


def test_every_broken_rule_is_listed():
    line = line_of([6, 6, 1, 1, 1], "3-1", allowed_stations={2: [2]}, together=[["3", "4"]], apart=[["1", "2"]])
    broken = balance_of(line, [1, 1, 2, 3, None], cycle_time=10, stations=2).violations
    assert [(violation.code, violation.tasks) for violation in broken] == [
        ("precedence", ["3", "1"]),
        ("allowed_stations", ["2"]),
        ("stations", ["4"]),
        ("unassigned", ["5"]),
        ("together", ["3", "4"]),
        ("apart", ["1", "2"]),
        ("cycle_time", ["1", "2"]),
    ]


@pytest.mark.parametrize(
    ("line_fields", "stations", "fields", "code"),
    [
        ({}, [1, 2, 1], {"layout": "u", "return_tasks": []}, "precedence"),
        ({}, [2, 2, 2], {}, "equipment"),
        ({}, [1, 1, 2], {"max_equipment": 1}, "max_equipment"),
        ({}, [1, 1, 1], {"limits": {"space": 3.4}}, "limits"),
        ({}, [1, 2, 3], {"parallel": {"max": 2}, "copies": {2: 3}}, "parallel"),
        (
            {},
            [1, 2, 3],
            {"parallel": {"max": 3, "only_long_tasks": True}, "cycle_time": 10, "copies": {2: 3}},
            "parallel",
        ),
        ({}, [1, 2, 3], {"parallel": {"max": 2}, "cycle_time": 9}, "cycle_time"),
        ({}, [1, 2, 3], {"parallel": {"max": 2}, "cycle_time": 10, "operators": 3}, "operators"),
        ({"roster": CREW}, [1, 2, 2], {"people": {2: "<B>"}}, "cannot"),
        ({"roster": CREW}, [1, 2, 2], {"people": {1: "A", 2: "A"}}, "roster"),
        ({"roster": CREW}, [1, 2, 3], {}, "roster"),
        (line_of([3, 9], max_parallel={2: 1}), [1, 2], {"parallel": {"max": 2}, "copies": {2: 2}}, "max_parallel"),
        (
            line_of([3, 9], time_sd={2: 1}),
            [1, 2],
            {"cycle_time": 10, "max_overrun_probability": 0.15},
            "max_overrun_probability",
        ),
    ],
)
def test_each_rule_of_a_plant_is_checked(line_fields, stations, fields, code):
    assert [violation.code for violation in balance_of(EQUIPPED | line_fields, stations, **fields).violations] == [code]
