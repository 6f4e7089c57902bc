import pytest

from balancing import Request, parse_line
from balancing.model.parsing import parse_as
from tests.support.lines import faults_of


def test_null_is_left_out_everywhere():
    task = dict.fromkeys(("name", "predecessors", "uses", "crew", "side", "equipment")) | {"id": 1, "time": 2}
    line = dict.fromkeys(("models", "together", "apart", "roster")) | {"tasks": [task | {"attributes": {"Part": None}}]}
    assert parse_line(line) == parse_line({"tasks": [{"id": 1, "time": 2}]})
    assert parse_as(Request, dict.fromkeys(Request.model_fields)) == Request()


def test_numbers_may_be_text_and_empty_text_is_nothing():
    task = {"id": "1", "time": "18.000", "current_station": " 2.0", "time_sd": "", "area": "", "allowed_stations": []}
    assert parse_line({"tasks": [task], "external_id": ""}) == parse_line(
        {"tasks": [{"id": "1", "time": 18, "current_station": 2}]}
    )
    assert parse_as(Request, {"stations": "4", "seed": "7", "cycle_time": "1e2"}) == Request(
        stations=4, seed=7, cycle_time=100
    )


def test_an_empty_name_still_comes_back_as_it_was_sent():
    assert parse_line({"name": "", "tasks": [{"id": 1, "time": 2}]}).name == ""


@pytest.mark.parametrize(
    ("task", "code"),
    [
        *(({"time": text}, "not_a_number") for text in ("1,5", "1,250.0", "nan", "1_0", "5 s", "٣", ".")),
        ({"time": "1e999"}, "not_finite"),
        ({"time": ""}, "missing_time"),
        ({"times": {"a": None}}, "missing_time"),
        ({"time": 1, "crew": "1.5"}, "wrong_type"),
        ({"time": 1, "colour": None}, "unknown_field"),
    ],
)
def test_what_is_not_plain_stays_refused(task, code):
    assert [
        fault.code for fault in faults_of(parse_line, {"models": [{"name": "a"}], "tasks": [{"id": 1} | task]})
    ] == [code]


def test_blanks_within_lists_and_objects_are_left_out_and_codes_are_names():
    task = {
        "id": 1,
        "name": 7,
        "time": 2,
        "times": {},
        "predecessors": [None, ""],
        "equipment": [4711],
        "uses": {"a": "", "b": 1},
    }
    plain = {"id": "1", "name": "7", "time": 2, "equipment": ["4711"], "uses": {"b": 1}}
    assert parse_line({"tasks": [task], "stations": [{"name": 10}]}) == parse_line(
        {"tasks": [plain], "stations": [{"name": "10"}]}
    )
    assert parse_as(Request, {"demand": {"units": None, "available_time": ""}, "parallel": {"max": None}}) == Request()
