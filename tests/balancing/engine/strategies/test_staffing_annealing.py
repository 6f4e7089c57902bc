import numpy as np
import pytest

from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.staffing_annealing import anneal_with_staffing, smooth_staffed_line
from balancing.engine.strategies.targets import StationTargets
from tests.support.annealing import CheckedSearch
from tests.support.lines import line_of, random_line

ROSTER = [{"name": "quick", "pace": 2}, {"name": "usual"}, {"name": "slow", "pace": 0.5}]


def annealed(line, **request):
    checked = CheckedSearch(line, **request)
    targets = StationTargets(checked.search, PreparedLine(checked.problem), stops_at_first=False)
    checked.take_turns(anneal_with_staffing(targets), 12)
    assert checked.violations() == []
    return checked.search.best


def test_it_gives_a_long_task_its_parallel_stations():
    best = annealed(
        line_of([18, 2, 5, 5], "1-2 2-3 3-4"), cycle_time=10, parallel={"max": 2}, objective="min_operators"
    )
    assert (best.key[0], best.option.tolist()) == (3, [1, 0])


def test_it_gives_the_quickest_person_the_most_work():
    line = line_of([8, 4, 2], "1-2 2-3") | {"roster": ROSTER}
    best = annealed(line, cycle_time=4, stations=3, objective="min_operators")
    assert (best.station.tolist(), best.option.tolist()) == ([0, 1, 2], [0, 1, 2])


@pytest.mark.parametrize("layout", ["straight", "u"])
def test_all_that_it_offers_on_a_longer_line_passes_the_checker(layout):
    request = {"objective": "min_cycle_time", "operators": 14, "parallel": {"max": 3}, "layout": layout}
    assert annealed(random_line(40), **request) is not None


def test_smoothing_shares_the_work_by_pace():
    checked = CheckedSearch(line_of([1] * 14) | {"roster": ROSTER}, cycle_time=10, stations=3)
    search = checked.search
    with search.stage(search.kind.smoothing_problem(_all_to_the_quickest(search)), 60, relay=False) as stage:
        stage.offer(np.zeros(14, np.int64), np.array([0, 3, 3]))
        smooth_staffed_line(stage, PreparedLine(checked.problem))
    assert len(np.unique(stage.best.station)) > 1
    assert stage.best.key < stage.kind.evaluate(np.zeros(14, np.int64), np.array([0, 3, 3])).key


def _all_to_the_quickest(search):
    return search.kind.evaluate(np.zeros(search.problem.size, np.int64), np.array([0, 3, 3]))
