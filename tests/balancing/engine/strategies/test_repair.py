from itertools import islice

import pytest

from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.repair import Repair
from balancing.engine.strategies.targets import StationTargets
from tests.support.lines import random_line
from tests.support.problems import problem_of, search_of


@pytest.mark.parametrize("strategy", [Repair.by_annealing, Repair.by_segments])
def test_each_repair_finds_a_balance_alone(strategy):
    problem = problem_of(random_line(120), cycle_time=250)
    search = search_of(problem)
    assert any(islice(strategy(Repair(StationTargets(search, PreparedLine(problem), stops_at_first=False))), 2000))
    station = search.best.station
    assert problem.fits(station)
    assert all(station[before] <= station[after] for before, after in problem.arcs())
