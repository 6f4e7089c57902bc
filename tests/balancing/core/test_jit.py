"""Kernels as plain Python. This is where their indices are checked and their coverage is seen."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing.core import plain_python
from balancing.planning.registry import METHODS
from tests.support.brute_force import check
from tests.support.lines import LINES, random_line, small_lines, solve
from tests.support.plant_cases import KINDS, plant_cases
from tests.support.plant_oracle import check_kind
from tests.support.requests import cases

BRIEFLY = {"probabilistic": {"repeats": 3, "alphas": [0.4]}, "epal": {"generations": 2, "population": 4}}
PAIRS = [
    (method.name, objective)
    for method in METHODS.values()
    for objective in method.objectives
    if method.name not in ("milp", "lb_albp") and objective != "mixed_model"
]


@pytest.fixture(autouse=True)
def interpreted():
    with plain_python.interpreted():
        yield


@pytest.mark.parametrize(("method", "objective"), PAIRS)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_interpreted_kernels_agree_with_brute_force(method, objective, data):
    kinds = ["max_moves", "everything"] if objective == "rebalance" else LINES
    lines = st.one_of(*(LINES[kind] for kind in (kinds if "apart" in METHODS[method].restrictions else ["free"])))
    case = data.draw(cases(lines, objective, method=method, options=BRIEFLY.get(method, {})))
    check(*case, is_exact=method in ("auto", "branch_and_bound"))


@pytest.mark.parametrize("method", ["auto", "epal"])
@settings(max_examples=4)
@given(line=small_lines(mixed=True))
def test_an_interpreted_pareto_search_gives_a_balance(method, line):
    options = BRIEFLY.get(method, {})
    assert solve(line, objective="mixed_model", stations=3, method=method, options=options, time_limit=0.2).balance


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["min_stations", "min_cycle_time", "smoothness"])
def test_the_late_strategies_keep_within_their_arrays_on_a_longer_line(objective):
    line = random_line(70, times=(30, 70))
    assert solve(line, objective=objective, stations=45, cycle_time=100, time_limit=1).outcome != "infeasible"


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=settings().max_examples // 8)
@given(data=st.data())
def test_interpreted_kernels_agree_with_brute_force_on_every_kind_of_line(kind, data):
    check_kind(*data.draw(plant_cases(kind, mixing=0.2, tasks=4)))
