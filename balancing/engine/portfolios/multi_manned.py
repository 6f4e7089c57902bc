"""The strategies for a multi-manned line, which has kernels of its own because each station needs a schedule."""

from balancing.core.search import Search
from balancing.engine.portfolios.base import Portfolio
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.multi_manned.annealing import anneal_into_tighter_caps, smooth_schedule
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from balancing.engine.strategies.multi_manned.segments import solve_segments
from balancing.engine.strategies.pricing import price_operators
from balancing.engine.strategies.time_sharing import THREADS_FOR_BEAMS, Share, Strategy

_PROVING = Share(weight=0.4)
_ANNEALING = Share(weight=0.5, delay=0.02)
_ANNEALING_WHERE_MOVES_COUNT = Share(weight=2.5, delay=0.02)
_SEGMENTS = Share(weight=1.0, delay=0.02)
_PRICING = Share(weight=1.0, delay=0.1)
_CP_SAT = Share(weight=0.3, delay=0.5)


class MultiMannedPortfolio(Portfolio):
    """Beams that find and a beam that proves, with annealing, segments, pricing and CP-SAT."""

    share_for_tie_breaks = 0.3  # stations and operators both cost, so whichever breaks the tie deserves a real search

    def begin_descent(self, search: Search, stops_at_first: bool) -> list[Strategy]:
        """Build a first balance by narrow passes, and return the strategies that improve and prove it."""
        beams = beams_for(search, stops_at_first)
        beams.begin()

        targets = beams.targets
        strategies = [
            Strategy(beams.finding(is_slow=False)),
            Strategy(beams.finding(is_slow=True)),
            Strategy(beams.proving(), _PROVING),
        ]
        annealing_share = _ANNEALING_WHERE_MOVES_COUNT if search.problem.counts_moves else _ANNEALING
        for _ in range(max(1, search.threads - THREADS_FOR_BEAMS)):
            strategies.append(Strategy(anneal_into_tighter_caps(targets), annealing_share))
            strategies.append(Strategy(solve_segments(search, targets.random), _SEGMENTS))
        strategies.append(Strategy(price_operators(search), _PRICING))
        strategies.append(Strategy(ask_cp_sat(targets), _CP_SAT))
        return strategies

    def smooth(self, search: Search) -> None:
        """Even out the operators' loads by annealing. This proves nothing."""
        smooth_schedule(search)
