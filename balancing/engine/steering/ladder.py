"""The questions of a descent: for each score, whether any balance keeps within the caps that it sets."""

import numpy as np

from balancing.core.problem import INFINITE, Caps, Ints
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import Framed, Prepared

NO_TARGET = np.array([INFINITE])
_FIRST_SLACK = 0.05  # above the bound: tighter prunes harder, but may have no balance


class Ladder:
    """What the arms of a descent share."""

    def __init__(self, search: Search, prepared: Prepared, any_will_do: bool) -> None:
        self.search, self.prepared, self.problem = search, prepared, search.problem
        self.any_will_do = any_will_do
        kind = FEW_MOVES if self.problem.objective == "rebalance" else FIT
        self.cost = Cost(kind, self.problem.stations, self.problem.work)
        self.random = np.random.default_rng(search.seed)

    def caps(self, score: int) -> Caps:
        caps = self.problem.caps
        field = {"min_stations": "stations", "min_cycle_time": "capacity", "rebalance": "move_limit"}
        return caps._replace(**{field[self.problem.objective]: score})

    def frame(self, score: int) -> Framed | None:
        """Looser caps only allow more, so caps that are refuted rule out every lower score too."""
        framed = self.prepared.frame(self.caps(score))
        if framed is None:
            self.search.raise_bound(score + 1)
        return framed

    def is_moot(self, score: int) -> bool:
        return not self.search.bound[0] <= score < self.search.cutoff

    def offer(self, station: Ints) -> bool:
        cutoff = self.search.cutoff
        self.search.offer(station)
        return self.search.cutoff < cutoff

    def ambition(self, slack: float) -> int:
        """The score to try for: just below the best or, with no balance yet, `slack` of the way up from the bound."""
        search = self.search
        if search.best or self.any_will_do or self.cost.kind == FEW_MOVES:
            return search.cutoff - 1
        return min(search.cutoff - 1, search.bound[0] + 1 + int(search.bound[0] * (_FIRST_SLACK + slack)))
