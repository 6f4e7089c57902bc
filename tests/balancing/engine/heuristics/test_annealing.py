import numpy as np
import pytest

from balancing.engine.costs import DEVIATION, FIT, SQUARES, Cost
from balancing.engine.heuristics.annealing import AnnealingSettings, anneal, broken_stations
from balancing.engine.heuristics.cooling import Cooling
from tests.support.lines import line_of
from tests.support.problems import problem_of

TIMES = [7, 5, 4, 4, 3, 3, 2, 2]  # three loads of 10 are possible


def annealed(problem, kind, start, halt=0, steps=20_000):
    """Return the best balance of one run, or None."""
    settings = AnnealingSettings(Cooling(steps, 4.0, 0.1, seed=3), 1.0, 0.05, 2.0, move_price=0.0, station_swaps=0)
    cost = Cost(kind, problem.stations, problem.work, centre=problem.work / problem.stations)
    best = np.full(problem.size, -1)
    is_found = anneal(problem.network, problem.caps, cost, settings, np.array(start), best, np.array([halt]))
    return best if is_found else None


@pytest.mark.parametrize("kind", [FIT, SQUARES, DEVIATION])
def test_it_repairs_an_overloaded_start_and_keeps_to_precedence(kind):
    problem = problem_of(line_of(TIMES, "1-5 5-2 3-8"), stations=3, cycle_time=10)
    station = annealed(problem, kind, [0] * 8)
    assert problem.loads(station, 3).tolist() == [10, 10, 10]
    assert all(station[before] <= station[after] for before, after in problem.arcs())


def test_it_finds_the_most_even_loads_within_a_loose_capacity():
    problem = problem_of(line_of(TIMES), stations=3, cycle_time=30)
    assert problem.loads(annealed(problem, SQUARES, [0] * 8), 3).tolist() == [10, 10, 10]


def test_it_keeps_tasks_apart_and_within_their_zones():
    line = line_of(TIMES, allowed_stations={1: [3]}) | {"apart": [["1", "5"]]}
    problem = problem_of(line, stations=3, cycle_time=10)
    station = annealed(problem, FIT, [2] * 8)
    assert problem.fits(station)
    assert station[0] == 2 != station[4]


def test_it_claims_no_balance_where_there_is_none_or_once_it_is_halted():
    assert annealed(problem_of(line_of([6, 6, 6]), stations=2, cycle_time=10), FIT, [0, 0, 1]) is None
    assert annealed(problem_of(line_of(TIMES), stations=3, cycle_time=10), FIT, [0] * 8, halt=1) is None


def test_broken_stations_are_those_that_overrun_or_hold_a_clash():
    problem = problem_of(line_of([6, 6, 1, 1, 3]) | {"apart": [["3", "4"]]}, stations=3, cycle_time=10)
    assert broken_stations(problem.network, problem.caps, np.array([0, 0, 2, 2, 1])).tolist() == [0, 2]
