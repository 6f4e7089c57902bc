import numpy as np
import pytest

from balancing.formulations import cpsat, highs
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OutOfTime
from tests.support.lines import IMAT
from tests.support.problems import problem_of, search_of


def model_for(search):
    problem = search.problem
    earliest = np.zeros(problem.size, np.int64)
    latest = np.full(problem.size, problem.stations - 1)
    return AssignmentModel(problem, problem.stations, problem.capacity, earliest, latest, lambda: search.is_running)


def test_no_model_is_built_for_a_search_that_has_ended():
    search = search_of(problem_of(IMAT, stations=4))
    search.end()
    with pytest.raises(OutOfTime):
        model_for(search)


@pytest.mark.parametrize(("solver", "options"), [(cpsat, {"workers": 1}), (highs, {})])
def test_no_model_is_handed_to_a_solver_once_its_search_has_ended(solver, options):
    search = search_of(problem_of(IMAT, stations=4))
    model = model_for(search)
    search.end()
    with pytest.raises(OutOfTime):
        solver.solve(model, search, 60, lambda _: None, **options)
