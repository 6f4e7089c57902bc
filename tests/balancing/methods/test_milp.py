import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.brute_force import check
from tests.support.lines import IMAT, LINES, line_of, solve
from tests.support.requests import cases

MODELS = [
    ("smoothness", {}),
    ("smoothness", {"reductions": False}),
    ("smoothness", {"formulation": "pairwise"}),
    ("smoothness", {"formulation": "pairwise", "reductions": False}),
    ("smoothness", {"formulation": "quadratic"}),
    ("mad", {}),
    ("min_stations", {}),
    ("min_cycle_time", {}),
]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["free", "restricted", "everything"])
@pytest.mark.parametrize(("objective", "options"), MODELS, ids=str)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_each_model_proves_the_optimum(objective, options, kind, data):
    check(*data.draw(cases(LINES[kind], objective, method="milp", options=options)))


@pytest.mark.parametrize(
    ("method", "options"),
    [("auto", {}), ("branch_and_bound", {})]
    + [("milp", {"formulation": formulation}) for formulation in ("compact", "pairwise", "quadratic")],
)
def test_imats_ten_tasks_have_a_squared_idle_time_of_630(method, options):
    result = solve(IMAT, cycle_time=97, stations=4, method=method, options=options)
    assert (result.outcome, result.value, result.lower_bound, result.gap) == ("optimal", 28566, 28566, 0)
    assert result.balance.metrics.sorted_loads == [86, 85, 84, 83]
    assert result.balance.metrics.squared_idle_time == 630


def test_squares_too_large_for_cp_sat_are_said_to_be():
    line = line_of([130_000_000 + task**7 for task in range(13)])
    result = solve(line, method="milp", stations=5, options={"formulation": "quadratic", "reductions": False})
    assert (result.outcome, ["too large for CP-SAT" in warning for warning in result.warnings]) == ("feasible", [True])
