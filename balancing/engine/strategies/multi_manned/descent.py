"""A descent on a line with teams: which arms it has, and how they share the time."""

from balancing.core.search import Search
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.multi_manned.annealing import press
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from balancing.engine.strategies.multi_manned.segments import solve_segments
from balancing.engine.strategies.pricing import price_operators
from balancing.engine.strategies.time_sharing import Share, Strategy, run_strategies

_PROVING = Share(weight=0.4)
_ANNEALING = Share(weight=0.5, delay=0.02)
_ANNEALING_FOR_MOVES = _ANNEALING._replace(weight=2.5)
_STRETCHES = Share(weight=1.0, delay=0.02)
_PRICING = Share(weight=1.0, delay=0.1)
_CP_SAT = Share(weight=0.3, delay=0.5)


def descend_with_teams(search: Search, stops_at_first: bool) -> None:
    beams = beams_for(search, stops_at_first)
    beams.begin()
    targets, annealing = beams.targets, _ANNEALING_FOR_MOVES if search.problem.counts_moves else _ANNEALING
    strategies = [
        Strategy(beams.finding(is_slow=False)),
        Strategy(beams.finding(is_slow=True)),
        Strategy(beams.proving(), _PROVING),
    ]
    for _ in range(max(1, search.threads - 2)):
        strategies += [
            Strategy(press(targets), annealing),
            Strategy(solve_segments(search, targets.random), _STRETCHES),
        ]
    run_strategies(
        search, [*strategies, Strategy(price_operators(search), _PRICING), Strategy(ask_cp_sat(targets), _CP_SAT)]
    )
