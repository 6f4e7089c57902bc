"""Each way to prove, alone and on every kind of line: none may refute the optimum's own caps."""

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from balancing import InvalidInput
from balancing.core.problem import INFINITE
from balancing.core.rounding_grid import RoundingGrids
from balancing.engine.beam.passes import Pass
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.pass_settings import choose_settings
from balancing.engine.strategies.pricing import price_packing
from balancing.engine.strategies.targets import NO_TARGET, StationTargets
from balancing.formulations import cpsat
from balancing.formulations.assignment import AssignmentModel
from tests.support.plant_cases import KINDS, STAFFED_OBJECTIVES, plant_cases
from tests.support.plant_oracle import Oracle
from tests.support.problems import problem_of, search_of

WIDE = 500
any_kind = pytest.mark.parametrize("kind", KINDS)


def targets_and_optimum(data, kind):
    line, request = data.draw(plant_cases(kind, mixing=0.25, objectives=STAFFED_OBJECTIVES))
    assume("stations" in request or request["objective"] != "rebalance")
    assume(best := Oracle(line, request).best())
    try:
        problem = problem_of(line, **request)
    except InvalidInput:
        reject()
    is_rounded = problem.is_too_fine  # down, which loses no balance but may allow better ones
    if is_rounded:
        problem = RoundingGrids(problem).rounded(problem)
    optimum = best[0]
    if problem.objective == "min_cycle_time":
        optimum = (
            problem.staffing_options.score_of(optimum / problem.unit)
            if problem.staffing_options
            else int(optimum / problem.unit)
        )
    return StationTargets(search_of(problem), PreparedLine(problem), stops_at_first=False), optimum, is_rounded


@any_kind
@settings(max_examples=settings().max_examples * 3 // 4)
@given(data=st.data(), width=st.sampled_from([1, 2, WIDE, WIDE]), is_depth_first=st.booleans())
def test_the_bounds_and_a_pass_refute_only_what_lies_below_the_optimum(kind, data, width, is_depth_first):
    targets, optimum, is_rounded = targets_and_optimum(data, kind)
    prepared, side = targets.prepared, data.draw(st.sampled_from(targets.prepared.sides(targets.problem)))

    def run(query):
        pass_settings = choose_settings(prepared, query, targets.cost, side, width, targets.random)
        pass_settings = pass_settings._replace(is_depth_first=is_depth_first)
        return Pass(prepared.network, query.arrays, targets.cost, NO_TARGET, pass_settings).run(np.zeros(1, np.int64))

    if not targets.problem.staffing_options:
        list(price_packing(targets.search, prepared))
    assert targets.search.bound[0] <= optimum
    finding = run(prepared.make_query(targets.caps(optimum)))
    assert finding.station is not None or (width < WIDE and finding.dropped < INFINITE)
    if optimum and not is_rounded and (query := prepared.make_query(targets.caps(optimum - 1))):
        assert run(query).station is None


@any_kind
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_a_pass_that_overlooks_small_tasks_finds_a_balance_or_claims_nothing(kind, data):
    targets, optimum, _ = targets_and_optimum(data, kind)
    prepared, side = targets.prepared, data.draw(st.sampled_from(targets.prepared.sides(targets.problem)))
    query, small_task_time = (
        prepared.make_query(targets.caps(optimum)),
        data.draw(st.sampled_from(prepared.network.time.tolist())) + 1,
    )
    pass_settings = choose_settings(prepared, query, targets.cost, side, WIDE, targets.random)._replace(
        small_task_time=small_task_time
    )
    finding = Pass(prepared.network, query.arrays, targets.cost, NO_TARGET, pass_settings).run(np.zeros(1, np.int64))
    if finding.station is None:
        assert finding.dropped < INFINITE
    else:
        assert targets.problem.capped(targets.caps(optimum)).fits(finding.station, finding.option)


@any_kind
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_cp_sat_refutes_only_what_lies_below_the_optimum(kind, data):
    targets, optimum, is_rounded = targets_and_optimum(data, kind)

    def is_refuted(score):
        if (query := targets.prepared.make_query(targets.caps(score))) is None:
            return True
        capped, windows = targets.problem.capped(targets.caps(score)), (query.earliest, query.latest)
        model = AssignmentModel(capped, query.caps.stations, query.caps.capacity, *windows, lambda: True)
        is_unplaced = cpsat.refutes_positions(targets.search, *windows, 60)
        return is_unplaced or cpsat.solve(model, targets.search, 60, lambda _: None, workers=1) == INFINITE

    assert not is_refuted(optimum)
    assert not optimum or is_rounded or is_refuted(optimum - 1)
