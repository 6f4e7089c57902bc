import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from balancing.engine.heuristics.placement import (
    breach_change,
    breaches,
    can_shift,
    can_swap,
    exchange,
    new_placement,
)
from balancing.engine.rules import NO_TASK
from tests.support.lines import LINES
from tests.support.problems import with_every_balance
from tests.support.requests import cases


@given(case=cases(LINES["everything"], "smoothness"), dice=st.randoms(use_true_random=False))
def test_what_is_kept_up_from_move_to_move_is_what_counting_afresh_gives(case, dice):
    problem, balances = with_every_balance(*case)
    assume(balances)
    network, placement = problem.network, new_placement(problem.network, balances[0], problem.stations)
    for _ in range(30):
        task, target = dice.randrange(problem.size), dice.randrange(problem.stations)
        partner = dice.choice([NO_TASK, *np.flatnonzero(placement.station == target)])
        if target == placement.station[task] or not can_shift(network, placement, task, target):
            continue
        if partner != NO_TASK and not can_swap(network, placement, task, partner):
            continue
        change = breach_change(network, placement, task, partner, target)[:3]
        expected = np.add(breaches(network, placement, problem.capacity)[1:], change).tolist()
        exchange(network, placement, task, partner, target)
        afresh = new_placement(network, placement.station, problem.stations)
        assert breaches(network, afresh, problem.capacity)[1:] == pytest.approx(expected)
        for name in ("load", "tally", "earliest", "latest"):
            assert np.array_equal(getattr(placement, name), getattr(afresh, name))
