import pytest

from tests.support.lines import codes_of, line_of, solve


@pytest.mark.parametrize("method", ["probabilistic", "branch_and_bound", "leveling", "rpw", "hoffmann"])
def test_a_method_refuses_what_it_cannot_honour(method):
    line = line_of([1, 1], allowed_stations={1: [2]}, apart=[["1", "2"]])
    assert codes_of(solve, line, method=method, stations=2) == ["unsupported_restriction"] * 2
