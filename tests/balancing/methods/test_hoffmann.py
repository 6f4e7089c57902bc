from hypothesis import given

from tests.support.brute_force import check
from tests.support.lines import LINES, line_of, loads_of, solve
from tests.support.requests import cases


def test_hoffmann_fills_a_station_fully_unless_theta_accepts_less():
    line = line_of([6, 3, 5, 5, 7])
    assert loads_of(solve(line, method="hoffmann", cycle_time=10))[0] == 10
    assert loads_of(solve(line, method="hoffmann", cycle_time=10, options={"theta": 1}))[0] == 9


@given(
    case=cases(LINES["free"], "min_stations", method="hoffmann")
    | cases(LINES["free"], "min_cycle_time", method="hoffmann", options={"theta": 1})
)
def test_it_claims_nothing_false(case):
    check(*case, is_exact=False)
