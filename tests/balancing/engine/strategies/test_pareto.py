import itertools

import numpy as np
import pytest

from balancing.engine.strategies.pareto import trace_front
from tests.support.problems import problem_of, search_of

TIMES = [(9, 1), (1, 9), (8, 3), (2, 6), (5, 5), (7, 7), (1, 2)]
LINE = {
    "models": [{"name": "A", "share": 1}, {"name": "B", "share": 1}],
    "tasks": [{"id": task, "times": {"A": a, "B": b}} for task, (a, b) in enumerate(TIMES)],
}


def criteria(problem, station):
    loads = problem.loads(station, 2)
    spread = sum(np.linalg.norm(problem.model_offset[station == number].sum(axis=0)) for number in range(2))
    return round(float(np.linalg.norm(loads - loads.mean())), 6), round(float(spread), 6)


def test_the_front_of_a_small_line_is_its_whole_pareto_set():
    problem = problem_of(LINE, objective="mixed_model", stations=2)
    points = {criteria(problem, np.array(station)) for station in itertools.product(range(2), repeat=len(TIMES))}
    undominated = [
        point for point in points if not any(rival != point and np.less_equal(rival, point).all() for rival in points)
    ]
    search = search_of(problem)
    search.offer(np.zeros(len(TIMES), np.int64))
    trace_front(search)
    assert len(undominated) > 1
    assert np.array([criteria(problem, station) for station in search.front]) == pytest.approx(
        np.array(sorted(undominated))
    )
