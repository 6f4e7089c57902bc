import pytest

from balancing.planning.registry import METHODS
from tests.support.lines import CREW, IMAT, codes_of, faults_of, line_of, solve


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        ({"cycle_time": 75}, "task_too_long", "task 7 takes 76, longer than the cycle time 75"),
        ({"cycle_time": 80, "stations": 4}, "too_much_work", "at least 5 stations or a cycle time of at least 85"),
        ({}, "missing_field", "cycle_time"),
        ({"cycle_time": 97, "objective": "equal_piles"}, "missing_field", "needs stations"),
        ({"cycle_time": 97, "objective": "rebalance"}, "missing_field", "current_station"),
        ({"stations": 4, "method": "mlp"}, "unknown_method", "did you mean 'milp'"),
        ({"stations": 4, "method": "rpw", "objective": "mad"}, "unsupported_objective", "Use auto, milp, leveling"),
        ({"stations": 4, "method": "hoffmann", "options": {"teta": 1}}, "unknown_field", "did you mean 'theta'"),
        ({"stations": 4, "options": {"theta": 1}}, "unknown_field", "method auto: unknown field 'theta'"),
        ({"stations": 4, "start": {"11": 1}}, "unknown_task", "11"),
        ({"stations": 4, "peak_time": 99}, "needs_models", "peak_time"),
        ({"stations": 4, "time_limit": 3601}, "limit_exceeded", "3,600"),
        ({"stations": 10_001}, "limit_exceeded", "10,000"),
        ({"cycle_time": 97, "demand": {"units": 1, "available_time": 97}}, "conflicting_fields", "not both"),
        ({"stations": 40, "method": "lb_albp", "options": {"model": "ghm"}}, "unsupported_option", "shm"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(fields, code, words):
    (fault,) = faults_of(solve, IMAT, **fields)
    assert fault.code == code
    assert words in fault.detail


@pytest.mark.parametrize(
    ("fields", "objective"),
    [
        ({"cycle_time": 97}, "min_stations"),
        ({"stations": 4}, "min_cycle_time"),
        ({"cycle_time": 97, "stations": 4}, "smoothness"),
        ({"stations": {"min": 3, "max": 5}}, "efficiency"),
        ({"stations": 4, "method": "rpw"}, "min_cycle_time"),
        ({"stations": 4, "method": "epal"}, "equal_piles"),
    ],
)
def test_the_objective_follows_from_the_request(fields, objective):
    assert solve(IMAT, **fields).objective == objective


def test_demand_gives_the_takt():
    result = solve(IMAT, demand={"units": 240, "available_time": 28800, "efficiency": 0.85})
    assert (result.balance.cycle_time, result.value) == (102, 4)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "auto"])
@pytest.mark.parametrize(
    ("more", "fields"),
    [
        ({}, {"layout": "u"}),
        ({}, {"parallel": {"max": 2}}),
        ({"roster": CREW}, {}),
        ({"uses": {1: {"space": 1}}}, {"limits": {"space": 1}}),
        ({"equipment": {1: ["saw"]}}, {"max_equipment": 1}),
        ({"equipment": {1: ["saw"]}, "stations": [{"equipment": ["saw"]}]}, {}),
        ({"time_sd": {1: 1}}, {"max_overrun_probability": 0.1}),
    ],
)
def test_a_named_method_refuses_what_its_paper_does_not_cover(method, more, fields):
    codes = codes_of(solve, line_of([3, 4], **more), method=method, cycle_time=9, stations=2, **fields)
    assert "unsupported_restriction" in codes


def test_an_objective_that_is_not_built_for_a_staffing_is_refused_with_the_pair():
    (fault,) = faults_of(solve, line_of([3, 4]), objective="mad", stations=2, parallel={"max": 2})
    assert fault.detail.startswith("mad does not go with parallel")
