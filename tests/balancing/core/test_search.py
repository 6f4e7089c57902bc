from dataclasses import replace

import numpy as np
import pytest

from tests.support.lines import line_of
from tests.support.problems import problem_of, search_of

WORSE, BEST = np.array([0, 0, 0, 1]), np.array([0, 1, 1, 0])


@pytest.fixture
def search():
    return search_of(problem_of(line_of([5, 4, 3, 2]), stations=2))


def test_only_a_better_balance_is_kept_and_one_that_meets_the_bound_halts_the_search(search):
    assert [search.offer(WORSE), search.offer(WORSE), search.is_running] == [True, False, True]
    assert [search.offer(BEST), search.is_optimal, search.is_running] == [True, True, False]


def test_a_bound_above_a_known_balance_is_never_taken_quietly(search):
    search.offer(WORSE)
    with pytest.raises(AssertionError, match="lies above a known balance"):
        search.raise_bound(13)


def test_a_stage_hands_up_its_balances_but_only_a_delegate_its_bounds(search):
    with search.stage(replace(search.problem), 9, relay=True) as stage:
        stage.offer(WORSE)
        stage.raise_bound(9)
    assert (search.cutoff, search.bound) == (12, (7,))
    with search.delegate(search.problem, 9) as stage:
        stage.raise_bound(8)
        search.end()
        assert (stage.cutoff, stage.is_running) == (12, False)
    assert search.bound == (8,)


def test_a_kernel_is_halted_once_its_query_is_answered(search):
    with search.halt_when(lambda: search.cutoff <= 12) as cell:
        assert not cell[0]
        search.offer(WORSE)
        assert cell[0]


def test_a_failure_on_one_thread_ends_the_others_and_is_raised(search):
    def work(thread):
        while not thread and search.is_running:
            pass
        if thread:
            raise KeyError(thread)

    with pytest.raises(KeyError):
        search.in_threads(work, count=2)
    assert search.is_ended
