import subprocess
import sys
import threading
from decimal import Decimal

import pytest

import balancing
from balancing import Request, parse_line
from balancing.core import jit
from balancing.methods import auto
from balancing.planning.registry import METHODS
from balancing.solving.reporting import InvalidBalance
from tests.support.lines import HARD, IMAT, line_of, random_line, solve


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("times", [[5], [0], [0, 0, 0], [3, 0, 4]])
def test_degenerate_lines_work_with_more_stations_than_tasks(method, times):
    result = solve(line_of(times), method=method, stations=5)
    assert result.balance.metrics.max_load == max(times)
    assert len(result.balance.stations) == 5


@pytest.mark.parametrize(
    ("fields", "objective"),
    [
        ({"cycle_time": 97}, "min_stations"),
        ({"stations": 4}, "min_cycle_time"),
        ({"cycle_time": 97, "stations": 4}, "smoothness"),
        ({"stations": {"min": 3, "max": 5}}, "efficiency"),
        ({"stations": 4, "method": "rpw"}, "min_cycle_time"),
        ({"stations": 4, "method": "epal"}, "equal_piles"),
    ],
)
def test_the_objective_follows_from_the_request(fields, objective):
    assert solve(IMAT, **fields).objective == objective


def test_decimals_are_exact():
    result = solve(line_of([0.1, 0.2]), cycle_time=0.3)
    assert (result.outcome, result.value) == ("optimal", 1)
    assert '"load":0.3,"idle":0,' in result.model_dump_json()


def test_times_too_fine_for_the_grid_give_a_valid_balance_and_no_false_proof():
    third = 0.3333333333333333
    result = solve(line_of([third] * 6 + [0.1234567890123456]), cycle_time=1, stations=3, time_limit=0.2)
    assert (result.outcome, result.balance.violations) == ("feasible", [])
    assert result.lower_bound <= result.value
    assert "too many digits" in result.warnings[0]
    assert solve(line_of([third] * 6 + [1e-17]), cycle_time=1, time_limit=0.2).lower_bound == 2


def test_demand_gives_the_takt():
    result = solve(IMAT, demand={"units": 240, "available_time": 28800, "efficiency": 0.85})
    assert (result.balance.cycle_time, result.value) == (102, 4)


def test_the_fewest_stations_come_levelled():
    assert solve(line_of([2] * 6), cycle_time=10).balance.metrics.sorted_loads == [6, 6]


def test_a_group_takes_in_the_tasks_between_its_members():
    result = solve(line_of([2, 2, 2, 6], "1-2 2-3", together=[["1", "3"]]), stations=4)
    assert ["1", "2", "3"] in [station.tasks for station in result.balance.stations]


def test_rebalancing_places_new_tasks_and_lists_the_moves():
    result = solve(line_of([6, 5, 3, 2]), objective="rebalance", cycle_time=9, start={"1": 1, "2": 1, "3": 2})
    assert (result.outcome, result.value) == ("optimal", 1)
    assert [(move.task, move.from_station, move.to_station) for move in result.moves] == [("2", 1, 2), ("4", None, 1)]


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


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("auto", {}),
        ("probabilistic", {"repeats": 10**9}),
        ("branch_and_bound", {}),
        ("milp", {}),
        ("milp", {"formulation": "quadratic"}),
        ("lb_albp", {}),
        ("epal", {"generations": 10**9}),
    ],
)
def test_a_stop_ends_an_hour_long_search_with_its_best_balance(method, options):
    line = parse_line(HARD["line"] if method == "auto" else random_line(90, times=(300, 700)))
    request = Request(
        method=method, options=options, stations=140 if method == "auto" else 40, time_limit=Decimal(3600)
    )
    stop, seen = threading.Event(), []

    def on_progress(result):
        if result.balance:
            seen.append(result.value)
            stop.set()

    result = balancing.solve(line, request, on_progress=on_progress, stop=stop)
    assert result.outcome == "feasible"
    assert result.lower_bound <= result.value <= seen[0]


def test_a_chain_of_ten_thousand_tasks_is_solved_without_recursion():
    line = line_of([3] * 10_000, " ".join(f"{task}-{task + 1}" for task in range(1, 10_000)))
    result = solve(line, cycle_time=30)
    assert (result.outcome, result.value) == ("optimal", 1000)


def test_a_solver_that_breaks_a_rule_never_gets_its_balance_out(monkeypatch):
    monkeypatch.setattr(auto, "run", lambda search, _: search.offer(1 - search.problem.network.time // 3))
    with pytest.raises(InvalidBalance, match="2 at station 1 needs 1"):
        solve(line_of([2, 3], "1-2"), stations=2)


def test_warming_compiles_all_that_solving_needs():
    """A second signature would be compiled on a job's clock."""
    for method in METHODS:
        solve(random_line(70), method=method, stations=12, time_limit=0.1)
    assert len(jit.kernels) > 10
    assert [kernel.function for kernel in jit.kernels if len(kernel.compiled.signatures) != 1] == []


def test_the_api_process_loads_no_solver():
    code = "import sys, app.cli, app.serve; print(sorted({'numba', 'highspy', 'ortools'} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


@pytest.mark.parametrize("objective", ["min_stations", "min_cycle_time", "smoothness", "lexicographic", "efficiency"])
def test_even_the_shortest_time_limit_gives_a_balance(objective):
    assert solve(random_line(300), objective=objective, cycle_time=400, stations=60, time_limit=1e-6).balance


def test_an_apart_group_of_thousands_bounds_the_stations():
    result = solve(line_of([1] * 3000, apart=[[str(task) for task in range(1, 2001)]]), cycle_time=10)
    assert (result.outcome, result.value) == ("optimal", 2000)
