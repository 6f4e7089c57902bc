import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.brute_force import check
from tests.support.lines import IMAT, LINES, solve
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
