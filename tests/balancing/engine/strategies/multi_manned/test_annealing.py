import numpy as np

from balancing.core.multi_manning import Schedule
from balancing.engine.strategies.multi_manned.annealing import anneal_into_tighter_caps, smooth_schedule
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from tests.support.annealing import CheckedSearch
from tests.support.lines import line_of

LEFT, RIGHT = 1, 2


def test_it_saves_the_operators_that_one_task_to_a_station_wastes():
    line = line_of([5] * 8, "1-3 2-4", side={1: "left", 2: "right"}, area={5: "roof", 6: "roof"})
    checked = CheckedSearch(line, cycle_time=10, layout="two_sided", objective="min_operators")
    slots = np.array([LEFT, RIGHT, *[LEFT] * 6])
    checked.search.offer(np.arange(8), schedule=Schedule(slots, np.arange(8)))
    assert checked.search.cutoff == 8
    checked.take_turns(anneal_into_tighter_caps(beams_for(checked.search).targets), 60)
    assert checked.search.cutoff == 4
    assert checked.violations() == []


def test_smoothing_evens_out_the_operators_that_a_station_has():
    checked = CheckedSearch(line_of([2] * 6), cycle_time=10, stations=1, layout="two_sided", objective="min_cycle_time")
    uneven = checked.search.kind.evaluate(
        np.zeros(6, np.int64), schedule=Schedule(np.array([LEFT] * 5 + [RIGHT]), np.arange(6))
    )
    with checked.search.stage(checked.search.kind.smoothing_problem(uneven), 60, relay=True) as stage:
        stage.offer_solution(uneven)
        smooth_schedule(stage)
    assert sorted(stage.best.schedule.operator_slots.tolist()) == [LEFT] * 3 + [RIGHT] * 3
    assert checked.violations() == []
