from itertools import islice

import pytest

from balancing.engine.strategies import descent, portfolio, smoothing


@pytest.fixture
def going_first(monkeypatch):
    """Small lines are proved before the late arms get a turn. Here they go first, and annealing cannot help."""

    def arrange(*names):
        def run_arms(search, arms):
            for arm in arms:
                for _ in islice(arm.turns, 30) if arm.turns.__name__ in names and search.is_running else ():
                    if not search.is_running:
                        break
            portfolio.run_arms(search, [arm for arm in arms if arm.turns.__name__ == "_beam"])

        monkeypatch.setattr(descent, "run_arms", run_arms)
        monkeypatch.setattr(smoothing, "run_arms", run_arms)

    return arrange
