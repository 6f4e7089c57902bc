import numpy as np

from balancing.solving.enumeration import try_every_balance
from tests.support.lines import line_of
from tests.support.problems import problem_of, search_of


def test_the_proof_covers_the_objective_and_not_its_tie_break():
    """The loads 3, 5, 7, 8 and 8, 7, 4, 4 have the same deviation, and the second have the lower sum of squares."""
    line = line_of([3, 1, 4, 7, 4, 4], "1-2 2-3 3-4 4-5 5-6")
    search = search_of(problem_of(line, objective="mad", stations=4))
    search.offer(np.array([0, 1, 1, 2, 3, 3]))
    try_every_balance(search)
    assert search.is_optimal
    assert search.bound <= search.kind.evaluate(np.array([0, 0, 0, 1, 2, 3])).key
