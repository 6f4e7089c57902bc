from fractions import Fraction

from hypothesis import assume, given
from hypothesis import strategies as st

from balancing import InvalidInput, Request, parse_line
from balancing.model.limits import DEFAULT_LIMITS
from balancing.model.roster import Roster
from balancing.planning import analysis
from balancing.planning.analysis import LineAnalysis
from balancing.planning.resolution import request_faults
from tests.support.lines import IMAT
from tests.support.plant_cases import plant_cases


def test_many_requests_group_the_line_once_for_each_layout(monkeypatch):
    layouts = []
    group_tasks = analysis.group_tasks
    monkeypatch.setattr(
        analysis, "group_tasks", lambda line, layout, _: layouts.append(layout) or group_tasks(line, layout)
    )
    shared = LineAnalysis(parse_line(IMAT))
    for stations in range(1, 6):
        for layout in ("straight", "u"):
            assert request_faults(shared, Request(stations=stations, layout=layout), DEFAULT_LIMITS) == []
    assert layouts == ["straight", "u"]


@given(case=plant_cases("roster", "groups"), cycle_time=st.integers(0, 30))
def test_a_bundle_is_too_long_only_if_nobody_can_do_it_in_time(case, cycle_time):
    try:
        line = parse_line(case[0])
    except InvalidInput:
        assume(False)
    roster = Roster.of(line)
    grouping = LineAnalysis(line).grouping("straight", is_multi_manned=False)
    expected = []
    for tasks in grouping.groups.bundles:
        able = [person for person, cannot in enumerate(roster.cannot) if cannot.isdisjoint(tasks)]
        quickest = min(roster.time(person, tasks) for person in able)
        if quickest > cycle_time:
            expected.append((quickest, tasks))
    too_long = grouping.too_long_for_everyone(Fraction(cycle_time))
    assert [(quickest.time, quickest.tasks) for quickest in too_long] == expected
