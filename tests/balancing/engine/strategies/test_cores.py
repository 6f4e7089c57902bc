import random

import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from balancing import InvalidInput
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies import cores
from balancing.engine.strategies.pricing import price_packing
from balancing.engine.strategies.targets import StationTargets
from tests.support.lines import line_of
from tests.support.plant_cases import KINDS, STAFFED_OBJECTIVES, plant_cases
from tests.support.plant_oracle import Oracle
from tests.support.problems import problem_of, search_of


def after_cores(problem):
    search, prepared = search_of(problem), PreparedLine(problem)
    if not problem.staffing_options:
        list(price_packing(search, prepared))
    turns = cores.bound_moves(StationTargets(search, prepared, stops_at_first=False))
    while search.is_running and next(turns, None) is not None:
        pass
    return search


@pytest.mark.parametrize("kind", ["pins", "groups", *(kind for kind in KINDS if kind != "risk")])
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_cores_alone_find_and_prove_the_optimum_wherever_moves_count(kind, data):
    line, request = data.draw(plant_cases(kind, "moves", mixing=0.25, objectives=STAFFED_OBJECTIVES))
    assume("stations" in request or request["objective"] != "rebalance")
    try:
        problem = problem_of(line, **request)
    except InvalidInput:
        reject()
    assume(not problem.is_too_fine)
    assume(problem.objective == "rebalance" or problem.move_limit < len(problem.network.current_station))
    search, best = after_cores(problem), Oracle(line, request).best()
    if best is None:
        assert search.is_infeasible
        return
    optimum = best[0]
    if problem.objective == "min_cycle_time":
        optimum = (
            problem.staffing_options.score_of(optimum / problem.unit)
            if problem.staffing_options
            else int(optimum / problem.unit)
        )
    assert search.best.key[0] == search.bound[0] == optimum


def test_a_densely_linked_line_gets_no_model(monkeypatch):
    monkeypatch.setattr(cores, "CumulativeModel", lambda *_: pytest.fail("a model was built"))
    arcs = " ".join(f"{before}-{after}" for before in range(1, 61) for after in range(61, 121))
    line = line_of([10] * 120, arcs, current_station={task: (task + 3) // 4 for task in range(1, 121)})
    assert not after_cores(problem_of(line, objective="rebalance", cycle_time=35, stations=45, layout="u")).best


def test_work_that_must_cascade_down_a_chain_is_proved_move_by_move():
    """Stations of five tasks now hold four, so only the first four stations' tasks can stay: 4 + 3 + 2 + 1."""
    tasks = range(1, 61)
    arcs = " ".join(f"{task}-{task + 1}" for task in tasks[:-1])
    line = line_of([10] * 60, arcs, current_station={task: (task + 4) // 5 for task in tasks})
    random.Random(0).shuffle(line["tasks"])
    search = after_cores(problem_of(line, objective="rebalance", cycle_time=45, stations=16))
    assert search.best.key[0] == search.bound[0] == 60 - 10
