import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing.core.watchdog import wait_for_late_threads
from balancing.planning.registry import METHODS
from balancing.solving import rounding
from tests.support.brute_force import check
from tests.support.lines import LINES, awkward, line_of, random_line, solve
from tests.support.plant_cases import KINDS, MULTI_MANNED_KINDS, plant_cases
from tests.support.plant_oracle import check_kind
from tests.support.requests import hairline_cases

OBJECTIVES = [objective for objective in METHODS["auto"].objectives if objective != "mixed_model"]


def any_awkward_line(objective):
    return awkward(
        st.one_of(*(LINES[kind] for kind in (["max_moves", "everything"] if objective == "rebalance" else LINES)))
    )


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """So that a busy machine costs no proof."""
    monkeypatch.setattr(rounding, "_SECONDS_FOR_A_TINY_GAP", 60)


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
@given(data=st.data())
def test_small_lines_are_proved_to_the_last_digit(objective, data):
    check(*data.draw(hairline_cases(any_awkward_line(objective), objective)), ties=False)


@pytest.mark.parametrize("objective", ["smoothness", "mad", "lexicographic", "equal_piles", "efficiency"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_the_grids_bounds_hold_without_the_enumeration(monkeypatch, objective, data):
    monkeypatch.setattr(rounding, "try_every_balance", lambda _: None)
    check(*data.draw(hairline_cases(any_awkward_line(objective), objective)), is_exact=False)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "auto"])
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_a_named_method_claims_nothing_false(method, data):
    options = {"probabilistic": {"repeats": 5}, "epal": {"generations": 5}}.get(method, {})
    case = hairline_cases(awkward(LINES["free"]), METHODS[method].objectives[0], method=method, options=options)
    check(*data.draw(case), is_exact=False)


@pytest.mark.slow
@pytest.mark.parametrize("objective", METHODS["auto"].objectives)
@settings(max_examples=max(2, settings().max_examples // 16))
@given(data=st.data(), size=st.sampled_from([24, 60, 200]), seed=st.integers(0, 999))
def test_nothing_outstays_the_time_limit_on_awkward_numbers(objective, data, size, seed):
    line, stations = random_line(size, seed, times=(20, 50), arcs_per_task=seed % 2), size * 2 // 5
    if seed % 3 == 0 or objective == "mixed_model":
        line["models"] = [{"name": "a"}, {"name": "b"}]
        for task in line["tasks"]:
            task["times"] = {"a": task["time"], "b": 70 - task.pop("time")}
    line = data.draw(awkward(st.just(line)))
    request = {"objective": objective, "stations": stations, "time_limit": 0.2, "threads": 1 + seed % 2}
    if objective in ("min_stations", "min_operators", "rebalance"):
        first = solve(line, stations=stations, time_limit=0.05).balance
        request |= {"stations": None, "cycle_time": first.cycle_time, "start": first.assignment}
    assert solve(line, **request).balance
    assert wait_for_late_threads(seconds=30) == []


@pytest.mark.slow
def test_sixtieths_that_fill_their_stations_exactly_are_proved():
    """Each station is full to the second, and of the ways to fill it many pass a minute in the last digit."""
    dice, times = random.Random(3), []
    for _ in range(12):
        first, second = dice.randint(11, 24), dice.randint(11, 24)
        times += [first / 60, second / 60, (60 - first - second) / 60]
    assert solve(line_of(times), cycle_time=1, time_limit=60).outcome == "optimal"


def test_a_long_line_with_all_its_digits_ends_within_the_rounding(monkeypatch):
    monkeypatch.setattr(rounding, "_SECONDS_FOR_A_TINY_GAP", 0)
    line = random_line(45, arcs_per_task=2, reach=4)
    for task in line["tasks"]:
        task["time"] *= random.Random(task["id"]).uniform(0.9, 1.1)
    result = solve(line, objective="smoothness", stations=9, time_limit=60)
    assert (result.outcome, 0 < result.gap < 1e-7) == ("feasible", True)
    assert "too many digits" in result.warnings[0]


@pytest.mark.parametrize("kind", MULTI_MANNED_KINDS)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), factor=st.sampled_from([1 / 3, 1 / 60, 1.1 * 1.07]))
def test_schedules_are_proved_in_the_last_digit(kind, data, factor):
    line, request = data.draw(plant_cases(kind, objectives=["min_stations", "min_operators", "min_cycle_time"]))
    for task in line["tasks"]:
        task["time"] *= factor
    check_kind(line, request | {name: request[name] * factor for name in request.keys() & {"cycle_time"}})


@pytest.mark.parametrize("kind", KINDS + MULTI_MANNED_KINDS)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_every_kind_of_tiny_line_is_proved_with_times_of_full_precision(kind, data, seed):
    line, request = data.draw(plant_cases(kind, mixing=0.15, tasks=4))
    dice = random.Random(seed)

    def with_all_digits(time):
        return time * dice.choice([1, 0.1 * 3 / 0.3, 1 / 3, dice.random()]) + dice.choice([0, 0, 1e-12])

    for task in line["tasks"]:
        if "times" in task:
            task["times"] = {model: with_all_digits(time) for model, time in task["times"].items()}
        else:
            task["time"] = with_all_digits(task["time"])
    check_kind(line, request, ties=False)


def test_a_u_line_whose_loads_differ_in_the_last_digit_is_proved():
    line = line_of([0.7, 0.1 + 0.2, 0.4], "1-2")
    result = solve(line, layout="u", objective="efficiency", stations={"min": 2, "max": 3})
    assert (result.outcome, result.balance.metrics.stations) == ("optimal", 2)


def test_a_schedule_of_unrelated_times_is_proved():
    line = line_of([20.718281828459045, 13.141592653589793, 11.414213562373096], "2-3")
    result = solve(line, max_operators=3, stations=1)
    assert (result.outcome, result.value) == ("optimal", pytest.approx(24.555806215962889))


def test_a_task_that_rounds_to_no_time_still_precedes_its_successor():
    line = line_of([16, 1e-12, 0], "1-2 2-3")
    result = solve(line, max_operators=2, stations=1)
    assert (result.outcome, result.value) == ("optimal", 16.000000000001)
