import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import LINES, line_of, random_line, solve
from tests.support.requests import cases, longer_cases

OBJECTIVES = ["min_stations", "min_cycle_time", "smoothness", "mad", "lexicographic", "equal_piles", "efficiency"]


@pytest.mark.parametrize("kind", LINES)
@pytest.mark.parametrize("objective", OBJECTIVES)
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


def test_an_apart_group_of_thousands_bounds_the_stations():
    result = solve(line_of([1] * 3000, apart=[[str(task) for task in range(1, 2001)]]), cycle_time=10)
    assert (result.outcome, result.value) == ("optimal", 2000)


@pytest.mark.parametrize("objective", ["min_cycle_time", "smoothness", "mad", "lexicographic"])
@given(data=st.data())
def test_longer_lines_agree_with_a_dynamic_programme(objective, data):
    check(*data.draw(longer_cases(objective)), oracle=best_key_by_sets)
