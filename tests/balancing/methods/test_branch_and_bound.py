from hypothesis import given

from balancing.methods.branch_and_bound.tree import node_bound
from tests.support.brute_force import best_key_by_sets, check
from tests.support.lines import LINES
from tests.support.requests import cases, longer_cases


@given(case=cases(LINES["free"], "smoothness", method="branch_and_bound", options={"memory_mb": 1}))
def test_branch_and_bound_proves_the_optimum(case):
    check(*case)


@given(case=longer_cases("smoothness", method="branch_and_bound"))
def test_longer_lines_agree_with_dynamic_programming(case):
    check(*case, oracle=best_key_by_sets)


def test_the_corrected_node_bound_is_417_where_the_thesis_has_578():
    assert node_bound(0, 14, 35, 3) == 14**2 + 11**2 + 10**2 == 417
    assert node_bound(0, 0, 35, 3) == 409  # 408.33, rounded up
