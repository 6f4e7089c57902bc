import pytest

from tests.support.lines import codes_of, faults_of, line_of, solve


@pytest.mark.parametrize("method", ["probabilistic", "branch_and_bound", "leveling", "rpw", "hoffmann"])
def test_a_method_refuses_what_it_cannot_honour(method):
    line = line_of([1, 1], allowed_stations={1: [2]}, apart=[["1", "2"]])
    assert codes_of(solve, line, method=method, stations=2) == ["unsupported_restriction"] * 2


def test_each_method_that_a_refusal_names_takes_the_request():
    line = line_of([1, 1], allowed_stations={1: [2]})
    (fault,) = faults_of(solve, line, method="lb_albp", objective="mad", stations=2)
    assert fault.detail.endswith("Use auto, milp")
