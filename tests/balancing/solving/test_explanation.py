import json
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from balancing import InvalidInput
from tests.support.lines import LINES, awkward, line_of, solve
from tests.support.requests import cases


def test_infeasibility_names_the_conflict_and_what_would_work():
    line = line_of([4, 4, 4, 1, 1], "1-2 2-3", allowed_stations={3: [1], 5: [2]}, apart=[["4", "5"]])
    result = solve(line, cycle_time=10, stations=2)
    assert result.outcome == "infeasible"
    assert [(one.kind, one.tasks) for one in result.conflicts] == [("allowed_stations", ["3"])]
    assert (result.remedies.cycle_time, result.remedies.stations) == (13, None)


def test_infeasibility_without_restrictions_names_both_remedies():
    result = solve(line_of([6, 6, 6]), cycle_time=10, stations=2)
    assert (result.outcome, result.conflicts) == ("infeasible", [])
    assert (result.remedies.cycle_time, result.remedies.stations) == (12, 3)


def attempt(line, request):
    """The result, unless the request is refused, and all that is said."""
    try:
        result = solve(line, **request)
    except InvalidInput as error:
        return None, " ".join(fault.detail for fault in error.faults)
    return result, result.message


ADVICE = {
    "cycle_time": r"cycle time (?:must be|of) at least ([\d.e+-]*\d)",
    "peak_time": r"peak time must be at least ([\d.e+-]*\d)",
    "stations": r"it needs at least (\d+) stations",
}
AWKWARD = st.one_of(*LINES.values(), *map(awkward, LINES.values()))


@pytest.mark.parametrize("objective", ["min_stations", "smoothness"])
@given(data=st.data(), squeeze=st.sampled_from([1, 0.9, 0.6]))
def test_every_cap_that_is_advised_or_reported_works_when_it_is_sent_back(objective, data, squeeze):
    line, request = data.draw(cases(AWKWARD, objective))
    request |= {name: request[name] * squeeze for name in ("cycle_time", "peak_time") if name in request}
    result, words = attempt(line, request)
    if result is None:
        for name, pattern in ADVICE.items():
            for number in re.findall(pattern, words):
                again, new_words = attempt(line, request | {name: json.loads(number)})
                assert again or not re.search(pattern, new_words)
    elif result.remedies:
        for name, value in result.remedies.model_dump(exclude_none=True).items():
            assert solve(line, **request | {name: value}).balance
    elif balance := result.balance:
        spoken = re.search(r"heaviest load (\S+)\.", words)[1]
        for cycle_time in (balance.cycle_time, balance.metrics.max_load, float(spoken)):
            caps = {"cycle_time": max(cycle_time, 1e-12), "stations": len(balance.stations)}
            caps |= {"peak_time": max(balance.metrics.peak_load, 1e-12)} if "models" in line else {}
            assert solve(line, **request | caps).balance


@given(case=cases(AWKWARD, "min_cycle_time"))
def test_a_shortest_cycle_works_as_a_cap(case):
    line, request = case
    result, _ = attempt(line, request)
    assume(result and result.value and result.value > 1e-12)
    assert solve(line, **request | {"objective": "min_stations", "cycle_time": result.value}).balance
