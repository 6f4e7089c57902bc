from hypothesis import given

from tests.support.brute_force import check
from tests.support.lines import LINES, line_of, solve
from tests.support.requests import cases


def test_rpw_takes_the_heaviest_positional_weight_that_fits():
    result = solve(line_of([5, 1, 6, 4], "2-3"), method="rpw", cycle_time=10)
    assert [station.tasks for station in result.balance.stations] == [["2", "3"], ["1", "4"]]


@given(case=cases(LINES["free"], "min_stations", method="rpw") | cases(LINES["free"], "min_cycle_time", method="rpw"))
def test_it_claims_nothing_false(case):
    check(*case, is_exact=False)
