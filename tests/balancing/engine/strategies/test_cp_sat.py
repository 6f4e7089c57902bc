import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.brute_force import check
from tests.support.lines import LINES, random_line, solve
from tests.support.requests import cases


@pytest.mark.parametrize("objective", ["min_stations", "min_cycle_time", "rebalance"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_cp_sat_never_cuts_off_the_optimum(going_first, objective, data):
    going_first("ask_cp_sat")
    check(
        *data.draw(
            cases(LINES["max_moves" if objective == "rebalance" else "restricted"] | LINES["everything"], objective)
        )
    )


@pytest.mark.slow
def test_a_conflict_in_the_middle_of_a_long_line_is_proved_and_named():
    line = random_line(400)
    line["tasks"] += [{"id": name, "time": 5, "allowed_stations": [20, 21]} for name in "xyz"]
    line["apart"] = [["x", "y"], ["y", "z"], ["x", "z"], ["1", "400"]]
    result = solve(line, stations=40, cycle_time=600, time_limit=60)
    assert result.outcome == "infeasible"
    assert {"x", "y", "z"} <= {task for conflict in result.conflicts for task in conflict.tasks}
