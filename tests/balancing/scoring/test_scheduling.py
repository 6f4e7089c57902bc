"""These tests cover the scheduling of whatever a user's own balance leaves open."""

import random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from balancing import InvalidInput, Proposal, evaluate, parse_line
from tests.support.lines import SIDED, agendas, balance_of, faults_of, line_of, solve
from tests.support.multi_manning import around_a_schedule
from tests.support.plant_cases import MULTI_MANNED_KINDS, plant_cases
from tests.support.schedule_oracle import check_schedule, shortest_ends

_TERMS = ("layout", "max_operators", "cycle_time", "peak_time")


def score_draft(line, *operators, **fields):
    """Score a two-sided line, given the tasks of each operator of station 1."""
    proposal = {"layout": "two_sided", "schedule": {1: [{"tasks": tasks} for tasks in operators]}} | fields
    return evaluate(parse_line(line), Proposal.model_validate(proposal))


@pytest.mark.parametrize("kind", MULTI_MANNED_KINDS)
@given(data=st.data(), slack=st.sampled_from([None, 1, 2]), has_models=st.booleans())
def test_stations_alone_get_the_fewest_operators_who_fit(kind, data, slack, has_models):
    features = ["models"] if has_models else []
    line, request = data.draw(plant_cases(kind, *features))
    terms = {name: request[name] for name in _TERMS if name in request and name != "cycle_time"}
    assume(ends := shortest_ends(line, terms, line["tasks"]))
    cap = min(ends.values()) + (slack or 0)
    balance = balance_of(line, [1] * len(line["tasks"]), cycle_time=slack and float(cap) + 1e-9, **terms)
    assert balance.violations == []
    assert balance.metrics.operators == min(count for count, end in ends.items() if end <= cap)
    assert slack or balance.cycle_time == pytest.approx(float(cap))
    check_schedule(line, balance.stations[0])


@pytest.mark.parametrize("kind", MULTI_MANNED_KINDS)
@given(data=st.data(), factor=st.sampled_from([1, 1 / 3, 1 / 60]))
def test_a_fetched_schedule_can_be_posted_back_with_all_its_digits(kind, data, factor):
    line, request = data.draw(plant_cases(kind, objectives=["min_cycle_time"]))
    request.pop("cycle_time", None)
    for task in line["tasks"]:
        task["time"] *= factor
    try:
        solved = solve(line, **request).balance
    except InvalidInput:
        solved = None
    assume(solved and solved.cycle_time)
    terms = {name: request[name] for name in _TERMS if name in request} | {"cycle_time": solved.cycle_time}
    schedule = {station["number"]: station["schedule"] for station in solved.model_dump()["stations"]}
    again = evaluate(parse_line(line), Proposal(schedule=schedule, stations=len(schedule), **terms))
    assert again.violations == []
    assert [station.schedule for station in again.stations] == [station.schedule for station in solved.stations]


def test_bare_ids_get_their_sides_and_times():
    balance = score_draft(SIDED, ["1", "3"], ["1", "2"])
    assert agendas(balance.stations[0]) == [("right", [("1", 0, 2), ("3", 6, 9)]), ("left", [("1", 0, 2), ("2", 2, 6)])]
    assert (balance.violations, balance.warnings) == ([], [])


def test_the_listed_order_stands_unless_it_does_not_fit():
    line = line_of([4, 3, 2], "1-2")
    operators = (["1"], ["2", "3"])
    assert score_draft(line, *operators, cycle_time=9).stations[0].cycle == 9
    shorter = score_draft(line, *operators, cycle_time=7)
    assert (agendas(shorter.stations[0])[1][1], shorter.violations) == ([("3", 0, 2), ("2", 4, 7)], [])
    assert "another order" in shorter.warnings[0]


def test_given_starts_stand_and_the_other_tasks_follow():
    balance = score_draft(line_of([4, 3, 2]), [{"id": "1", "start": 5}, "2"], assignment={"3": 1})
    assert agendas(balance.stations[0]) == [("left", [("1", 5, 9), ("2", 9, 12), ("3", 12, 14)])]


def test_a_task_that_no_operator_lists_gets_one():
    balance = score_draft(SIDED, ["2"], assignment={"1": 1, "3": 1})
    assert ([side for side, _ in agendas(balance.stations[0])], balance.violations) == (["left", "right"], [])


def test_without_a_cycle_time_the_operators_go_where_they_shorten_it():
    balance = balance_of(line_of([5, 5, 2, 2, 4, 4]), [1, 1, 2, 2, 3, 3], max_operators=2, operators=4)
    assert ([station.operators for station in balance.stations], balance.cycle_time) == ([2, 1, 1], 8)


@pytest.mark.slow
def test_a_search_that_fails_claims_no_proof():
    times = [2 * random.Random(task).randint(10**5, 10**6) for task in range(40)]
    if sum(times) % 4 == 0:
        times[0] += 2  # Half of the total must be odd, so that the even times cannot be split equally.
    balance = balance_of(line_of(times), [1] * 40, max_operators=2, cycle_time=sum(times) // 2)
    assert [rule.code for rule in balance.violations] == ["cycle_time"]
    assert "did not rule one out" in balance.warnings[0]
    assert balance_of(line_of([4, 4, 4]), [1] * 3, max_operators=2, cycle_time=6).warnings == []


@pytest.mark.slow
def test_thousands_of_tasks_in_one_station_are_scheduled():
    line, _ = around_a_schedule(3000)
    proposal = Proposal(assignment={task["id"]: 1 for task in line["tasks"]}, layout="two_sided")
    assert evaluate(parse_line(line), proposal).violations == []


@pytest.mark.parametrize(
    ("operators", "fields", "code", "pointer"),
    [
        ([["9"]], {}, "unknown_task", "/schedule/1/0/tasks/0"),
        ([["1", "1"]], {}, "duplicate_id", "/schedule/1/0/tasks/1"),
        ([["1"]], {"assignment": {"1": 2}}, "conflicting_fields", "/schedule/1/0/tasks/0"),
        ([[{"id": "1", "end": 4}]], {}, "missing_field", "/schedule/1/0/tasks/0"),
        ([[{"id": "1", "start": 0}], [{"id": "1", "start": 1}]], {}, "conflicting_fields", "/schedule/1/1/tasks/0"),
        ([["1"]], {"layout": "straight"}, "missing_field", "/schedule"),
    ],
)
def test_a_schedule_that_cannot_be_read_is_refused(operators, fields, code, pointer):
    (fault,) = faults_of(score_draft, line_of([4, 3]), *operators, **fields)
    assert (fault.code, fault.pointer) == (code, pointer)


def test_an_area_is_not_kept_for_a_task_that_is_not_ready():
    tasks = [
        {"id": "a", "time": 4},
        {"id": "b", "time": 3, "predecessors": ["a"]},
        {"id": "c", "time": 2, "area": "x"},
        {"id": "d", "time": 2, "area": "x"},
    ]
    balance = score_draft({"tasks": tasks}, ["a", "c"], ["b", "d"])
    assert [steps for _, steps in agendas(balance.stations[0])] == [
        [("a", 0, 4), ("c", 4, 6)],
        [("b", 4, 7), ("d", 7, 9)],
    ]


def test_an_operator_without_tasks_is_warned_of():
    balance = score_draft({"tasks": [{"id": "a", "time": 4}]}, ["a"], [])
    assert balance.warnings == ["An operator counts even with no tasks, as one has at station 1."]
