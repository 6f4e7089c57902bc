import threading
from decimal import Decimal

import pytest

import balancing
from balancing import Request, parse_line
from balancing.planning.registry import METHODS
from tests.support.lines import HARD, line_of, random_line, solve


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("times", [[5], [0], [0, 0, 0], [3, 0, 4]])
def test_degenerate_lines_work_with_more_stations_than_tasks(method, times):
    result = solve(line_of(times), method=method, stations=5)
    assert result.balance.metrics.max_load == max(times)
    assert len(result.balance.stations) == 5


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
