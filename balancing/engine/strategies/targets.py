"""The questions of a descent: for each score, whether any balance keeps within the caps that it sets."""

from collections.abc import Callable, Iterator
from typing import Generic, Protocol, TypeVar

import numpy as np

from balancing.core.multi_manning import Schedule
from balancing.core.problem import INFINITE, Caps, Ints
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import FeasibilityQuery, Prepared
from balancing.engine.u_lines import is_ordered

NO_TARGET = np.array([INFINITE])
CAPS = {
    "min_stations": "stations",
    "min_cycle_time": "capacity",
    "rebalance": "move_limit",
    "min_operators": "operators",
    "min_extra_stations": "extra_stations",
}
_FIRST_SLACK = 0.05  # above the bound: tighter prunes harder, but may have no balance
_FROM_TODAY = 0.5  # the share of runs that start from today's stations, and not from the best balance's mistakes
_FROM_SCRATCH = 0.1  # the same for an even spread, where moves do not count
_MERGE_NOISE = (1.0, 1.3)  # so that the lightest pair of stations is not always the one that is merged


class QueryWithWindows(Protocol):
    """A question that the bounds could not refute, with each task's first and last station."""

    @property
    def caps(self) -> Caps: ...
    @property
    def earliest(self) -> Ints: ...
    @property
    def latest(self) -> Ints: ...


Query = TypeVar("Query", bound=QueryWithWindows)


class Targets(Generic[Query]):
    """What the arms of a descent share."""

    def __init__(self, search: Search, make_query: Callable[[Caps], Query | None], stops_at_first: bool) -> None:
        self.search, self._make_query, self.problem = search, make_query, search.problem
        self.stops_at_first = stops_at_first
        kind = FEW_MOVES if self.problem.objective == "rebalance" else FIT
        self.cost = Cost(kind, self.problem.stations, self.problem.work)
        self.random = np.random.default_rng(search.seed)

    def caps(self, score: int) -> Caps:
        return self.problem.caps._replace(**{CAPS[self.problem.objective]: score})

    def make_query(self, score: int) -> Query | None:
        query = self._make_query(self.caps(score))
        if query is None:
            self.refute(score)
        return query

    def refute(self, score: int) -> None:
        """Looser caps only allow more, so caps that are refuted rule out every lower score too."""
        self.search.raise_bound(self.problem.next_score(score))

    def is_settled(self, score: int) -> bool:
        return not self.search.bound[0] <= score < self.search.cutoff

    def offer(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> bool:
        cutoff = self.search.cutoff
        self.search.offer(station, option, schedule)
        return self.search.cutoff < cutoff

    def next_target(self, slack: float) -> int:
        """The score to try for: just below the best or, with no balance yet, `slack` of the way up from the bound."""
        search = self.search
        if search.best or self.stops_at_first or self.cost.kind == FEW_MOVES:
            return search.cutoff - 1
        return min(search.cutoff - 1, search.bound[0] + 1 + int(search.bound[0] * (_FIRST_SLACK + slack)))


class StationTargets(Targets[FeasibilityQuery]):
    """Those of a line without teams, where a repair may start from stations alone."""

    def __init__(self, search: Search, prepared: Prepared, stops_at_first: bool) -> None:
        super().__init__(search, prepared.make_query, stops_at_first)
        self.prepared = prepared

    def repair_starts(self, query: FeasibilityQuery, from_today: float = _FROM_TODAY) -> Iterator[Ints]:
        """Stations for a repair to begin from, the likeliest first. They keep to precedence and zones alone."""
        prepared, best, stations = self.prepared, self.search.best, query.caps.stations
        if self.problem.counts_moves and (best is None or self.random.random() < from_today):
            wanted = prepared.today(
                prepared.spread(query) if best is None or not prepared.network.is_u else best.station
            )
        elif best is None or self.random.random() < _FROM_SCRATCH:
            wanted = prepared.spread(query)
        else:
            wanted = best.station
            if best.stations > stations > 0:
                wanted = wanted - (wanted > self.lightest_pair(wanted, best.stations))
        if not prepared.network.is_u:
            yield prepared.near(query, wanted)
            return
        for station in (wanted, prepared.near(query, wanted), *([best.station] if best else [])):
            if station.max() < stations and is_ordered(prepared.network, station):
                yield station.copy()

    def lightest_pair(self, station: Ints, stations: int) -> int:
        loads = self.problem.loads(station, stations)
        return int(np.argmin((loads[:-1] + loads[1:]) * self.random.uniform(*_MERGE_NOISE, len(loads) - 1)))
