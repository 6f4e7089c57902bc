from itertools import islice

import pytest

from balancing.engine.strategies import smoothing, station_beam, time_sharing


@pytest.fixture
def going_first(monkeypatch):
    """Small lines are proved before the late arms get a turn. Here they go first, and annealing cannot help."""

    def arrange(*names):
        def run_strategies(search, strategies):
            for strategy in strategies:
                for _ in islice(strategy.turns, 30) if strategy.turns.__name__ in names and search.is_running else ():
                    if not search.is_running:
                        break
            time_sharing.run_strategies(
                search, [strategy for strategy in strategies if strategy.turns.__name__ == "_beam"]
            )

        monkeypatch.setattr(station_beam, "run_strategies", run_strategies)
        monkeypatch.setattr(smoothing, "run_strategies", run_strategies)

    return arrange
