"""New stations anywhere, against every choice of places in turn."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing import InvalidInput, Proposal, compare, evaluate, export, parse_line, read_line
from tests.support.lines import faults_of, line_of, random_line, solve
from tests.support.plant_cases import KINDS, MULTI_MANNED_KINDS, plant_case
from tests.support.plant_oracle import Oracle

INSERTING = {"objective": "rebalance", "insert_stations": True}
# The middle station is overloaded, and the last task is tied to its fixture.
RUNNING = line_of(
    [8, 6, 6, 8],
    "1-2 2-3 3-4",
    current_station={1: 1, 2: 2, 3: 2, 4: 3},
    allowed_stations={4: [3]},
    stations=[{"name": name} for name in ("In", "Mid", "Out")],
)


def with_new(line, count, new):
    """The line as it reads once these of `count` stations are new, straight from the definitions."""
    old = [number for number in range(1, count + 1) if number not in new]
    known = dict(enumerate([*old, *range(old[-1] + 1, count + 20)], start=1))
    tasks = [dict(task) for task in line["tasks"]]
    for task in tasks:
        if "current_station" in task:
            task["current_station"] = known[task["current_station"]]
        if zone := [known[one] for one in task.get("allowed_stations", ())]:
            task["allowed_stations"] = zone + [one for one in new if min(zone) < one < max(zone)]
    described = {known[number]: one for number, one in enumerate(line.get("stations", ()), start=1)}
    return line | {"tasks": tasks, "stations": [described.get(one, {}) for one in range(1, max([0, *described]) + 1)]}


def fewest_moves(line, request, count):
    today = max(task.get("current_station", 1) for task in line["tasks"])
    choices = combinations(range(1, count + 1), max(0, count - today))
    oracles = (Oracle(with_new(line, max(count, today), new), request) for new in choices)
    return min((key[0] for oracle in oracles for key in oracle.keys(count)), default=None)


@settings(max_examples=settings().max_examples)
@given(
    seed=st.integers(0, 2**32),
    kind=st.sampled_from(["pins", "groups", *KINDS, *MULTI_MANNED_KINDS]),
    is_count_open=st.booleans(),
)
def test_it_proves_what_brute_force_finds(seed, kind, is_count_open):
    line, request = plant_case(seed, kind, mixing=0.15, objectives=["rebalance"], tasks=4)
    most, today = request.pop("stations"), 1 + seed % 2 + seed % 3 // 2
    for task in (task for task in line["tasks"] if "current_station" in task):
        task["current_station"] = min(task["current_station"], today)
    today = max(task.get("current_station", 1) for task in line["tasks"])
    counts = range(today, 6) if is_count_open else [most]
    found = next(
        ((count, moves) for count in counts if (moves := fewest_moves(line, request, count)) is not None), None
    )
    try:
        result = solve(
            line, **request | INSERTING, stations=None if is_count_open else most, time_limit=10 if found else 1
        )
    except InvalidInput:
        assert found is None
        return
    if found:
        assert (result.outcome, len(result.balance.stations), result.value) == ("optimal", *found)
        assert len([move for move in result.moves if move.from_station]) == result.value
    elif is_count_open:  # brute force stops at five stations
        assert result.balance is None or len(result.balance.stations) > 5
    else:
        assert result.outcome == "infeasible"


def test_a_renumbered_station_keeps_its_tasks_its_pins_and_its_name():
    assert solve(RUNNING, objective="rebalance", cycle_time=10).outcome == "infeasible"
    result, line = solve(RUNNING, **INSERTING, cycle_time=10), parse_line(RUNNING)
    last, (move,) = result.balance.stations[-1], result.moves
    assert (result.outcome, last.number, last.current_number, last.name, last.tasks) == ("optimal", 4, 3, "Out", ["4"])
    assert (move.from_station, result.balance.stations[move.to_station - 1].current_number) == (2, None)
    change = compare(evaluate(line), result.balance)
    assert (change.moves, [one.station for one in change.restaffed]) == ([move], [move.to_station])
    assert export(line, result.balance, "html").count(b"moved from") == 1
    again = read_line(export(line, result.balance, "xlsx")).line
    assert (again.tasks[-1].allowed_stations, evaluate(again).violations) == ([4], [])


def test_the_sheet_of_a_moved_task_names_the_station_that_it_has_today():
    line = line_of([8, 6, 6], "1-2 2-3", current_station={1: 1, 2: 2, 3: 2})
    line["tasks"][2]["allowed_stations"] = [2]
    result = solve(line, **INSERTING, cycle_time=10)
    assert result.message == "3 stations, heaviest load 8, 1 move. Proved optimal."
    assert [(move.task, move.from_station, move.to_station) for move in result.moves] == [("2", 2, 2)]
    assert b"(moved from today's station 2)" in export(parse_line(line), result.balance, "html")


def test_a_station_beyond_todays_is_new_and_so_open_to_the_zone_around_it():
    line = line_of([6] * 3, "", current_station=dict.fromkeys((1, 2, 3), 1))
    for task in line["tasks"]:
        task["allowed_stations"] = [5, 7]
    result = solve(line, **INSERTING, cycle_time=10)
    assert (result.outcome, sorted(result.balance.assignment.values())) == ("optimal", [5, 6, 7])


def test_a_new_station_may_go_before_a_fixture_that_is_not_used_yet():
    stations = [{"name": "In"}, {"name": "Press", "equipment": ["press"]}]
    line = line_of([6] * 3, "1-2 2-3", current_station={1: 1, 2: 1}, equipment={3: ["press"]}, stations=stations)
    result = solve(line, **INSERTING, cycle_time=10)
    assert (result.outcome, result.value) == ("optimal", 1)
    assert [(one.name, one.current_number) for one in result.balance.stations] == [
        ("In", 1),
        (None, None),
        ("Press", 2),
    ]


def test_a_callers_own_balance_may_have_new_stations():
    line, assignment = parse_line(RUNNING), {"1": 1, "2": 2, "3": 3, "4": 4}
    assert evaluate(line, Proposal(assignment=assignment)).violations
    balance = evaluate(line, Proposal(assignment=assignment, new_stations=[3]))
    assert (balance.violations, [station.current_number for station in balance.stations]) == ([], [1, 2, None, 3])


@pytest.mark.slow
def test_on_a_long_line_places_are_found_that_beat_the_end():
    line = random_line(120, reach=2)
    today = solve(line, cycle_time=400).balance.assignment
    for task in line["tasks"]:
        task["current_station"] = today[task["id"]]
    request = {"objective": "rebalance", "cycle_time": 330, "stations": max(today.values()) + 5, "time_limit": 1}
    assert solve(line, **request, insert_stations=True).value < solve(line, **request).value


@pytest.mark.parametrize("more", [{"objective": "min_stations"}, {"objective": "rebalance", "method": "milp"}])
def test_it_goes_only_with_rebalancing_by_auto(more):
    assert faults_of(solve, RUNNING, cycle_time=20, insert_stations=True, **more)[0].code.startswith("unsupported")
