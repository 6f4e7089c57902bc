"""Each strategy alone, on multi-manned lines: none refutes the optimum, and each offers valid balances."""

from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from balancing import InvalidInput
from balancing.core import plain_python
from balancing.core.problem import INFINITE
from balancing.core.translation import make_problem, to_case
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.strategies.multi_manned.annealing import anneal_into_tighter_caps
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from balancing.engine.strategies.multi_manned.pass_settings import choose_settings
from balancing.engine.strategies.multi_manned.segments import solve_segments
from balancing.engine.strategies.pricing import price_operators
from balancing.formulations import cpsat
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.verdicts import offer_callback
from balancing.scoring.checker import find_violations
from tests.support.lines import solve
from tests.support.multi_manning import around_a_schedule
from tests.support.plant_cases import MULTI_MANNED_KINDS, plant_cases
from tests.support.plant_oracle import Oracle
from tests.support.problems import plan_of, search_of

WIDE = 500
any_kind = pytest.mark.parametrize("kind", MULTI_MANNED_KINDS)


def checked_search(line, request):
    """Return a search whose every balance must pass the checker."""
    plan = plan_of(line, **request)
    search = search_of(make_problem(plan))

    def check():
        assert not (search.best and find_violations(to_case(plan, search.problem, search.best)))

    search.listeners.append(check)
    return search


def beams_and_optimum(data, kind):
    line, request = data.draw(plant_cases(kind, mixing=0.25))
    assume("stations" in request or request["objective"] != "rebalance")
    assume(best := Oracle(line, request).best())
    try:
        search = checked_search(line, request)
    except InvalidInput:
        reject()
    optimum = int(best[0] / search.problem.unit) if request["objective"] == "min_cycle_time" else best[0]
    return beams_for(search), optimum


@any_kind
@given(
    data=st.data(), width=st.sampled_from([1, 2, WIDE, WIDE]), side=st.integers(0, BOTH_ENDS), is_thorough=st.booleans()
)
def test_the_bounds_and_a_pass_refute_only_what_lies_below_the_optimum(kind, data, width, side, is_thorough):
    beams, optimum = beams_and_optimum(data, kind)
    targets, prepared = beams.targets, beams.prepared

    def run(query):
        settings = choose_settings(prepared, query.arrays, side, width, targets.random, is_thorough)
        return run_pass(prepared.network, prepared.multi_manning, query.arrays, settings, np.zeros(1, np.int64))

    list(price_operators(targets.search))
    assert targets.search.bound[0] <= optimum
    station, schedule, is_exhaustive = run(prepared.make_query(targets.caps(optimum)))
    if schedule:
        assert targets.offer(station, schedule=schedule)
        assert targets.search.cutoff == optimum
    else:
        assert not is_exhaustive
        assert width < WIDE or not is_thorough
    if optimum and (query := prepared.make_query(targets.caps(optimum - 1))):
        below = run(query)
        assert below.schedule is None
        assert below.is_exhaustive or width < WIDE or not is_thorough


@any_kind
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_cp_sat_refutes_exactly_what_lies_below_the_optimum(kind, data):
    beams, optimum = beams_and_optimum(data, kind)
    targets = beams.targets

    def is_refuted(score):
        if (query := beams.prepared.make_query(targets.caps(score))) is None:
            return True
        capped = targets.problem.capped(targets.caps(score))
        windows = (query.earliest, query.latest)
        model = AssignmentModel(capped, query.caps.stations, query.caps.capacity, *windows, lambda: True)
        return cpsat.solve(model, targets.search, 60, offer_callback(targets.search, model), workers=1) == INFINITE

    assert not optimum or is_refuted(optimum - 1)
    assert not is_refuted(optimum)
    assert targets.search.cutoff == optimum


@any_kind
@settings(max_examples=settings().max_examples // 10)
@given(data=st.data())
def test_the_kernels_keep_within_their_arrays(kind, data):
    beams, optimum = beams_and_optimum(data, kind)
    with plain_python.interpreted():
        beams.begin()
        list(islice(anneal_into_tighter_caps(beams.targets), int(beams.search.is_running)))
    assert beams.search.bound[0] <= optimum <= beams.search.cutoff


def running_with_rules():
    line, _ = around_a_schedule(90, seed=1)
    stations = solve(line, cycle_time=1000, layout="two_sided", time_limit=0.5).balance.stations
    tasks = {task["id"]: task for task in line["tasks"]}
    for station in stations:
        tasks[station.tasks[0]]["allowed_stations"] = [station.number, station.number + 2]
        for name in station.tasks:
            tasks[name] |= {"current_station": station.number, "uses": {"space": 1}, "equipment": [name[-1]]}
    line["together"] = [station.tasks[2:4] for station in stations[::2]]
    line["apart"] = [[earlier.tasks[-1], later.tasks[1]] for earlier, later in pairwise(stations)]
    return line


@pytest.mark.parametrize(
    "strategy", [anneal_into_tighter_caps, lambda targets: solve_segments(targets.search, targets.random)]
)
@pytest.mark.parametrize(
    "goal", [{"objective": "min_cycle_time"}, {"objective": "rebalance", "cycle_time": 1100}], ids=["cycle", "moves"]
)
def test_annealing_and_segments_improve_a_first_balance_within_every_rule(strategy, goal):
    request = goal | {"layout": "two_sided", "stations": 9, "limits": {"space": 20}, "max_equipment": 10}
    beams = beams_for(checked_search(running_with_rules(), request))
    search = beams.search
    turns = beams.finding(is_slow=True)
    while search.best is None:
        next(turns)
    first = search.cutoff
    turns = strategy(beams.targets)
    while search.is_running and search.cutoff == first:
        next(turns)
    assert search.cutoff < first or search.is_optimal
