"""A descent on a line with teams: which arms it has, and how they share the time."""

from balancing.core.search import Search
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.multi_manned.annealing import press
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from balancing.engine.strategies.multi_manned.segments import solve_stretches
from balancing.engine.strategies.portfolio import Arm, Share, run_arms
from balancing.engine.strategies.pricing import price_operators

_PROVING = Share(weight=0.4)
_ANNEALING = Share(weight=0.5, delay=0.02)
_ANNEALING_FOR_MOVES = _ANNEALING._replace(weight=2.5)
_STRETCHES = Share(weight=1.0, delay=0.02)
_PRICING = Share(weight=1.0, delay=0.1)
_CP_SAT = Share(weight=0.3, delay=0.5)


def descend_with_teams(search: Search, any_will_do: bool) -> None:
    beams = beams_for(search, any_will_do)
    beams.begin()
    ladder, annealing = beams.ladder, _ANNEALING_FOR_MOVES if search.problem.counts_moves else _ANNEALING
    arms = [Arm(beams.finding(is_slow=False)), Arm(beams.finding(is_slow=True)), Arm(beams.proving(), _PROVING)]
    for _ in range(max(1, search.threads - 2)):
        arms += [Arm(press(ladder), annealing), Arm(solve_stretches(search, ladder.random), _STRETCHES)]
    run_arms(search, [*arms, Arm(price_operators(search), _PRICING), Arm(ask_cp_sat(ladder), _CP_SAT)])
