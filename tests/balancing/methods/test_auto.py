import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import random_line, small_lines
from tests.support.requests import cases

OBJECTIVES = ["min_stations", "min_cycle_time", "smoothness", "mad", "lexicographic", "equal_piles", "efficiency"]
LINES = {
    "free": small_lines(),
    "restricted": small_lines(6, restricted=True),
    "peak_time": small_lines(6, mixed=True),
    "max_moves": small_lines(6, running=True),
    "everything": small_lines(6, restricted=True, mixed=True, running=True),
}
PROGRAMMES = [
    ("milp", "smoothness", {}),
    ("milp", "smoothness", {"reductions": False}),
    ("milp", "smoothness", {"formulation": "pairwise"}),
    ("milp", "smoothness", {"formulation": "pairwise", "reductions": False}),
    ("milp", "smoothness", {"formulation": "quadratic"}),
    ("milp", "mad", {}),
    ("milp", "min_stations", {}),
    ("milp", "min_cycle_time", {}),
    ("lb_albp", "lexicographic", {}),
    ("lb_albp", "lexicographic", {"time_split": "h2"}),
    ("lb_albp", "lexicographic", {"model": "ghm"}),
]
HEURISTICS = [
    ("probabilistic", "smoothness", {"repeats": 5}),
    ("leveling", "mad", {}),
    ("rpw", "min_stations", {}),
    ("rpw", "min_cycle_time", {}),
    ("hoffmann", "min_stations", {}),
    ("hoffmann", "min_cycle_time", {"theta": 1}),
    ("epal", "equal_piles", {"generations": 5}),
]


@pytest.mark.parametrize("kind", LINES)
@pytest.mark.parametrize("objective", OBJECTIVES)
@given(data=st.data())
def test_auto_proves_the_optimum(objective, kind, data):
    check(*data.draw(cases(LINES[kind], objective)))


@pytest.mark.parametrize("kind", ["max_moves", "everything"])
@given(data=st.data())
def test_rebalancing_moves_the_fewest_tasks_and_then_smooths(kind, data):
    check(*data.draw(cases(LINES[kind], "rebalance")))


@pytest.mark.parametrize(
    ("method", "objective"),
    [("auto", name) for name in ("min_cycle_time", "smoothness", "mad", "lexicographic")]
    + [("branch_and_bound", "smoothness")],
)
@given(seed=st.integers(0, 2**32), stations=st.integers(3, 7), shortest=st.sampled_from([0, 1, 30]))
def test_longer_lines_agree_with_a_dynamic_programme(method, objective, seed, stations, shortest):
    line = random_line(13, seed, times=(shortest, 60), arcs_per_task=1.3, reach=5)
    request = {"method": method, "objective": objective, "stations": stations}
    if seed % 2:
        request["cycle_time"] = sum(task["time"] for task in line["tasks"]) // stations + 5 + seed % 13
    check(line, request, oracle=best_key_by_sets)


@given(case=cases(LINES["free"], "smoothness", method="branch_and_bound", options={"memory_mb": 1}))
def test_branch_and_bound_proves_the_optimum(case):
    check(*case)


@pytest.mark.parametrize("kind", ["free", "restricted", "everything"])
@pytest.mark.parametrize(("method", "objective", "options"), PROGRAMMES, ids=str)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_each_programme_proves_the_optimum(method, objective, options, kind, data):
    check(*data.draw(cases(LINES[kind], objective, method=method, options=options)))


@pytest.mark.parametrize(("method", "objective", "options"), HEURISTICS, ids=str)
@given(data=st.data())
def test_a_heuristic_claims_nothing_false(method, objective, options, data):
    lines = st.one_of(*LINES.values()) if method == "epal" else LINES["free"]
    check(*data.draw(cases(lines, objective, method=method, options=options)), is_exact=False)
