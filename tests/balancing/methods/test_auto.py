import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import CAB, LINES, POLO, agendas, line_of, random_line, solve
from tests.support.multi_manning import around_a_schedule
from tests.support.plant_cases import KINDS, MULTI_MANNED_KINDS, plant_cases
from tests.support.plant_oracle import check_kind
from tests.support.requests import cases, longer_cases
from tests.support.schedule_oracle import check_schedule

OBJECTIVES = ["min_stations", "min_cycle_time", "smoothness", "mad", "lexicographic", "equal_piles", "efficiency"]


@pytest.mark.parametrize("kind", LINES)
@pytest.mark.parametrize("objective", OBJECTIVES)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_auto_proves_the_optimum(objective, kind, data):
    check(*data.draw(cases(LINES[kind], objective)))


@pytest.mark.parametrize("kind", ["max_moves", "everything"])
@given(data=st.data())
def test_rebalancing_moves_the_fewest_tasks_and_then_smooths(kind, data):
    check(*data.draw(cases(LINES[kind], "rebalance")))


def test_the_fewest_stations_come_levelled():
    assert solve(line_of([2] * 6), cycle_time=10).balance.metrics.sorted_loads == [6, 6]


def test_rebalancing_places_new_tasks_and_lists_the_moves():
    result = solve(line_of([6, 5, 3, 2]), objective="rebalance", cycle_time=9, start={"1": 1, "2": 1, "3": 2})
    assert (result.outcome, result.value) == ("optimal", 1)
    assert [(move.task, move.from_station, move.to_station) for move in result.moves] == [("2", 1, 2), ("4", None, 1)]


def test_a_chain_of_ten_thousand_tasks_is_solved_without_recursion():
    line = line_of([3] * 10_000, " ".join(f"{task}-{task + 1}" for task in range(1, 10_000)))
    result = solve(line, cycle_time=30)
    assert (result.outcome, result.value) == ("optimal", 1000)


@pytest.mark.parametrize("objective", ["min_stations", "min_cycle_time", "smoothness", "lexicographic", "efficiency"])
def test_even_the_shortest_time_limit_gives_a_balance(objective):
    assert solve(random_line(300), objective=objective, cycle_time=400, stations=60, time_limit=1e-6).balance


@pytest.mark.slow
def test_an_apart_group_of_thousands_bounds_the_stations():
    result = solve(line_of([1] * 3000, apart=[[str(task) for task in range(1, 2001)]]), cycle_time=10)
    assert (result.outcome, result.value) == ("optimal", 2000)


@pytest.mark.parametrize("objective", ["min_cycle_time", "smoothness", "mad", "lexicographic"])
@given(data=st.data())
def test_longer_lines_agree_with_a_dynamic_programme(objective, data):
    check(*data.draw(longer_cases(objective)), oracle=best_key_by_sets)


@pytest.mark.slow
@pytest.mark.parametrize("mixing", [0, 0.35], ids=["alone", "mixed"])
@pytest.mark.parametrize("kind", KINDS + MULTI_MANNED_KINDS)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_every_kind_of_line_is_proved_alone_and_with_other_rules(kind, mixing, data):
    check_kind(*data.draw(plant_cases(kind, mixing=mixing)))


def test_twelve_people_on_six_operations_are_not_held_to_the_longest():
    sewing = line_of([1, 3, 2, 1, 4, 1], "1-2 2-3 3-4 4-5 5-6")
    alone = solve(sewing, operators=12)
    assert alone.value == 4
    assert "parallel" in alone.warnings[0]
    for request, value in (({"operators": 12}, 1), ({"cycle_time": 1}, 12)):
        result = solve(sewing, parallel={"max": 4}, **request)
        assert (result.outcome, result.value, result.balance.metrics.operators) == ("optimal", value, 12)


def test_a_u_line_pairs_the_first_task_with_the_last():
    line = line_of([3, 10, 7], "1-2 2-3")
    stations = solve(line, cycle_time=10, layout="u").balance.stations
    assert [(station.tasks, station.return_tasks) for station in stations] == [(["1", "3"], ["3"]), (["2"], [])]
    assert solve(line, cycle_time=10).value == 3


def test_a_roster_alone_asks_who_stands_where():
    roster = [{"name": "A", "pace": 0.5}, {"name": "B", "times": {"1": 5}, "cannot": ["2"]}]
    result = solve(line_of([8, 3], "1-2", roster=roster))
    assert (result.objective, result.value) == ("min_cycle_time", 6)
    assert [(station.operator, station.load) for station in result.balance.stations] == [("B", 5), ("A", 6)]


def test_a_cap_on_the_risk_costs_a_station():
    line = line_of([5, 5], time_sd={1: 1, 2: 1})
    assert solve(line, cycle_time=11).balance.metrics.overrun_probability == pytest.approx(0.2398, abs=1e-4)
    assert solve(line, cycle_time=11, max_overrun_probability=0.24).value == 1
    assert solve(line, cycle_time=11, max_overrun_probability=0.23).value == 2


def test_the_garment_example_gives_the_figures_in_the_manual():
    assert solve(POLO, cycle_time=0.6, parallel={"max": 3}, max_equipment=2).value == 17
    assert solve(POLO, operators=20, parallel={"max": 4}, max_equipment=1).value == 0.555


@pytest.mark.parametrize(
    "request_",
    [
        {"layout": "u"},
        {"parallel": {"max": 3}},
        {"limits": {"space": 9}},
        {"layout": "two_sided"},
        {"max_operators": 3},
    ],
)
def test_even_the_shortest_time_limit_gives_a_balance_of_each_kind(request_):
    line = random_line(300)
    line["tasks"] = [task | {"uses": {"space": 1}} for task in line["tasks"]]
    assert solve(line, cycle_time=400, time_limit=1e-6, **request_).balance


def test_paces_may_have_all_their_digits():
    result = solve(line_of([4, 6, 5], roster=[{"name": "A", "pace": 55 / 60}, {"name": "B", "pace": 65 / 60}]))
    assert (result.outcome, result.value) == ("optimal", pytest.approx(9 * 60 / 65))


def test_with_only_long_tasks_the_bound_counts_no_copy_that_cannot_be():
    request = {"objective": "min_stations", "parallel": {"max": 3, "only_long_tasks": True}, "time_limit": 1e-6}
    assert solve(line_of([15] + [1] * 300), cycle_time=10, **request).lower_bound == 31


def test_an_operator_waits_for_a_task_across_the_product():
    line = line_of([4, 3, 2], "1-2", side={1: "left", 2: "right", 3: "right"})
    (station,) = solve(line, cycle_time=7, layout="two_sided").balance.stations
    assert agendas(station) == [("left", [("1", 0, 4)]), ("right", [("3", 0, 2), ("2", 4, 7)])]
    assert (station.operators, station.load, station.idle, station.cycle) == (2, 9, 5, 7)
    assert solve(line, cycle_time=6.9, layout="two_sided").value == 2


def test_a_crew_alone_has_operators_work_at_once_and_none_is_added_for_nothing():
    result = solve(line_of([4, 3, 3], "1-2 2-3", crew={1: 2}), cycle_time=6)
    assert (result.objective, result.value) == ("min_operators", 3)
    assert [station.operators for station in result.balance.stations] == [2, 1]


def test_operators_at_once_come_levelled():
    assert solve(line_of([2] * 6), cycle_time=10, max_operators=2).balance.metrics.sorted_loads == [6, 6]


def test_the_cab_example_gives_the_figures_in_the_manual():
    metrics = solve(CAB, cycle_time=150, layout="two_sided").balance.metrics
    assert (metrics.stations, metrics.operators) == (5, 9)
    assert solve(CAB, stations=4, max_operators=3).value == 160


def test_a_long_line_with_sides_areas_and_crews_needs_no_more_people_than_a_known_schedule():
    line, operators = around_a_schedule(300)
    result = solve(line, cycle_time=1000, layout="two_sided", objective="min_operators", time_limit=1)
    assert result.value <= operators
    for station in result.balance.stations:
        check_schedule(line, station)
