from itertools import islice

import pytest

from balancing.engine.portfolios import base
from balancing.engine.strategies import smoothing, time_sharing

TURNS = 30


@pytest.fixture
def going_first(monkeypatch):
    """Let the named strategies go first, and then only the beams, which are those with "beam" in their names.

    Otherwise a small line is proved before the late strategies get a turn.
    """

    def arrange(*names):
        def run_strategies(search, strategies):
            for strategy in strategies:
                if strategy.turns.__name__ in names and search.is_running:
                    for _ in islice(strategy.turns, TURNS):
                        if not search.is_running:
                            break
            beams = [strategy for strategy in strategies if "beam" in strategy.turns.__name__]
            time_sharing.run_strategies(search, beams)

        monkeypatch.setattr(base, "run_strategies", run_strategies)
        monkeypatch.setattr(smoothing, "run_strategies", run_strategies)

    return arrange
