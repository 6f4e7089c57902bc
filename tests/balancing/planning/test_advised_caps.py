import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from balancing import InvalidInput
from tests.support.lines import line_of
from tests.support.plant_cases import KINDS, MULTI_MANNED_KINDS, plant_cases
from tests.support.problems import plan_of

NUMBER = r"([\d.e+-]*\d)"


def refusal_of(line, request):
    """Return the faults of a request, which are none if it is accepted."""
    try:
        plan_of(line, **request)
    except InvalidInput as error:
        return error.faults
    return []


def words_of(faults):
    return " ".join(fault.detail for fault in faults)


def test_the_cycle_time_that_is_advised_for_a_long_task_allows_for_its_risk():
    line = line_of([20, 3], time_sd={1: 2})
    request = {"cycle_time": 15, "max_overrun_probability": 0.1}
    (too_long,) = refusal_of(line, request)
    assert too_long.detail.endswith("the cycle time must be at least 22.56310314")  # 20 + 1.2816 deviations
    assert refusal_of(line, request | {"cycle_time": 22.56310314}) == []


def test_the_stations_that_are_advised_for_the_work_allow_for_the_rules():
    line = line_of([6, 6, 6, 6], apart=[["1", "2", "3", "4"]])
    faults = refusal_of(line, {"cycle_time": 10, "stations": 2})
    assert [re.findall(r"at least \d+ stations", fault.detail) for fault in faults] == [["at least 4 stations"]] * 2


def test_the_operators_that_are_advised_staff_all_of_todays_stations():
    line = line_of([1, 1], current_station={1: 1, 2: 3})
    request = {"objective": "rebalance", "cycle_time": 1, "operators": 1}
    assert "at least 3 operators" in words_of(refusal_of(line, request))


def test_too_few_stations_points_at_the_headcount_where_that_limits_them():
    (fault,) = refusal_of(line_of([1, 1, 1], apart=[["1", "2", "3"]]), {"cycle_time": 5, "operators": 2})
    assert (fault.pointer, fault.detail.endswith("at least 3 operators")) == ("/operators", True)


def test_the_advice_to_allow_parallel_stations_rules_out_a_range():
    faults = refusal_of(line_of([4, 1]), {"cycle_time": 3, "stations": {"min": 2, "max": 3}})
    assert words_of(faults).endswith("and one count in place of the range of stations")


@st.composite
def squeezed_cases(draw, kind):
    line, request = draw(plant_cases(kind, mixing=0.5, objectives=["min_stations", "min_operators", "rebalance"]))
    request["cycle_time"] *= draw(st.sampled_from([1, 0.8, 0.4]))
    request |= draw(st.sampled_from([{}, {"stations": 1}, {"stations": 2}, {"operators": 1}, {"operators": 2}]))
    return line, request


@pytest.mark.parametrize("kind", KINDS + MULTI_MANNED_KINDS)
@given(data=st.data())
def test_following_any_advice_ends_all_complaints_about_that_cap(kind, data):
    line, request = data.draw(squeezed_cases(kind))
    words = words_of(refusal_of(line, request))
    for cycle_time in re.findall(f"cycle time (?:must be|of) at least {NUMBER}", words):
        again = refusal_of(line, request | {"cycle_time": json.loads(cycle_time)})
        assert "cycle time" not in words_of(again)
    for advice in re.findall(r"needs at least (\d+ \w+(?: and \d+ operators)?)", words):
        caps = {name: int(count) for count, name in re.findall(r"(\d+) (stations|operators)", advice)}
        again = refusal_of(line, request | caps)
        assert "does not fit" not in words_of(again)
        assert not {"too_few_stations", "station_out_of_range"} & {fault.code for fault in again}
        assert "as many operators" not in words_of(again)
