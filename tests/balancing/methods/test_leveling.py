from hypothesis import given
from hypothesis import strategies as st

from tests.support.brute_force import check, every_balance
from tests.support.lines import LINES, codes_of, line_of, loads_of, small_lines, solve
from tests.support.requests import cases


@given(line=small_lines(6), data=st.data())
def test_leveling_never_worsens_its_start(line, data):
    start, before, _ = data.draw(st.sampled_from(list(every_balance(line, {}, 3))))
    result = solve(line, method="leveling", start=start, stations=3)
    assert result.value <= float(sum(abs(3 * load - sum(before)) for load in before) / 9)
    assert result.balance.metrics.max_load <= float(max(before))


def test_leveling_exchanges_where_no_transfer_helps():
    start = {"1": 1, "2": 1, "3": 2, "4": 2}
    assert loads_of(solve(line_of([6, 6, 4, 4]), method="leveling", start=start)) == [10, 10]


def test_leveling_refuses_a_start_that_breaks_a_rule():
    start = {"1": 2, "2": 1}
    assert codes_of(solve, line_of([1, 1], "1-2"), method="leveling", start=start) == ["infeasible_start"]


@given(case=cases(LINES["free"], "mad", method="leveling"))
def test_it_claims_nothing_false(case):
    check(*case, is_exact=False)
