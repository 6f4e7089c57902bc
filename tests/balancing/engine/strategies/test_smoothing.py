"""Each strategy for even loads, alone."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from balancing.core.problem import BACKWARD, FORWARD
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.beam.passes import Segment
from balancing.engine.portfolios import portfolio_for
from balancing.engine.strategies.smoothing import Smoothing
from balancing.methods import auto
from tests.support.annealing import CheckedSearch
from tests.support.lines import LINES, line_of, random_line
from tests.support.problems import problem_of, search_of, with_every_balance
from tests.support.requests import cases

any_objective = pytest.mark.parametrize("objective", ["smoothness", "mad", "lexicographic"])


def smoothing_of(search):
    return Smoothing(search, portfolio_for(search.problem).prepared)


@any_objective
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), side=st.sampled_from([FORWARD, BACKWARD, BOTH_ENDS]))
def test_the_beam_alone_goes_from_the_worst_balance_to_a_proved_optimum(objective, data, side):
    problem, balances = with_every_balance(*data.draw(cases(st.one_of(*LINES.values()), objective)))
    assume(balances)
    search = search_of(problem)
    ranked = sorted((search.kind.evaluate(station) for station in balances), key=lambda balance: balance.key)
    search.offer_solution(ranked[-1])
    passes = smoothing_of(search).beam(side)
    while search.is_running:
        next(passes)
    assert search.is_optimal
    assert search.best.key[: len(search.bound)] == ranked[0].key[: len(search.bound)]


@any_objective
@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize("strategy", [Smoothing.annealing, Smoothing.segments])
def test_annealing_and_segments_improve_a_first_balance_and_prove_nothing(strategy, layout, objective):
    checked = CheckedSearch(random_line(60), objective=objective, stations=20, cycle_time=300, layout=layout)
    search = checked.search
    auto.find_any(search, portfolio_for(checked.problem))
    first_key = search.best.key
    first_bound = search.bound
    checked.take_turns(strategy(smoothing_of(search)), 3)
    assert search.best.key < first_key
    assert search.bound == first_bound
    assert checked.violations() == []


def test_a_new_segment_joins_the_gain_that_another_thread_has_made_elsewhere():
    search = search_of(problem_of(line_of([1] * 8), objective="smoothness", stations=4))
    base = np.array([0, 0, 0, 1, 2, 2, 2, 3])
    search.offer(np.array([0, 0, 0, 1, 2, 2, 3, 3]))
    smoothing_of(search)._offer_segment(Segment(base, 0, 1), np.array([0, 0, 1, 1, 2, 2, 2, 3]))
    assert search.best.station.tolist() == [0, 0, 1, 1, 2, 2, 3, 3]
