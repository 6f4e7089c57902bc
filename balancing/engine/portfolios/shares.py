"""The shares of time that single-manned lines and lines with staffing options give to the same strategies."""

from collections.abc import Callable, Iterator

from balancing.core.search import Search
from balancing.engine.strategies.time_sharing import THREADS_FOR_BEAMS, Share, Strategy

CP_SAT = Share(weight=0.4, delay=0.3)
CORES = Share(weight=4.0, delay=0.2)  # they build on the prices, which are known by then
_ANNEALING = Share(weight=0.6, delay=0.02)
_ANNEALING_WHERE_MOVES_COUNT = Share(weight=2.5, delay=0.02)  # there it does far better than the beam


def annealers(search: Search, start_annealer: Callable[[], Iterator[bool]]) -> list[Strategy]:
    """Return an annealing strategy for each thread that the beams leave free, and one more where moves count."""
    count = max(1, search.threads - THREADS_FOR_BEAMS)
    if search.problem.counts_moves:
        return [Strategy(start_annealer(), _ANNEALING_WHERE_MOVES_COUNT) for _ in range(count + 1)]
    return [Strategy(start_annealer(), _ANNEALING) for _ in range(count)]
