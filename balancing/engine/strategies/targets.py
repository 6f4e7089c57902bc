"""The target values of a descent, and what the strategies of one descent share.

A descent lowers one cap: stations, cycle time, moves, operators or extra stations. Each target *score* sets that cap,
and gives a *feasibility query*: does any balance keep within these caps? A yes is a better balance, and a no raises the
search's *bound*, the lowest score still possible. The search's *cutoff* is the score of the best balance so far.
"""

from collections.abc import Callable, Iterator
from typing import Generic, Protocol, TypeVar

import numpy as np

from balancing.core.multi_manning import Schedule
from balancing.core.problem import INFINITE, Caps, Ints
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.u_lines import is_ordered

NO_TARGET = np.array([INFINITE])  # for a pass that has no cost to beat, and takes any balance within the caps

_FIRST_SLACK = 0.05  # as a share of the bound: a tighter target prunes harder, but may have no balance
_SHARE_FROM_CURRENT_STATIONS = 0.5  # of repairs; the others inherit the best balance, and so its mistakes
_SHARE_FROM_AN_EVEN_SPREAD = 0.1  # of repairs
_MERGE_NOISE = (1.0, 1.3)  # so that the lightest pair of stations is not always the one that is merged


class QueryWithWindows(Protocol):
    """A feasibility query that the bounds could not refute, for any kind of line."""

    @property
    def caps(self) -> Caps:
        """The caps that a balance must keep within."""

    @property
    def earliest(self) -> Ints:
        """The first station that each task can take."""

    @property
    def latest(self) -> Ints:
        """The last station that each task can take."""


Query = TypeVar("Query", bound=QueryWithWindows)


class Targets(Generic[Query]):
    """Turns target scores into queries, and turns the answers into balances and bounds of the search."""

    def __init__(self, search: Search, make_query: Callable[[Caps], Query | None], stops_at_first: bool) -> None:
        """With `stops_at_first`, the search is ended as soon as it has any balance."""
        self.search = search
        self.problem = search.problem
        self.stops_at_first = stops_at_first
        self.random = np.random.default_rng(search.seed)
        cost_kind = FEW_MOVES if self.problem.objective == "rebalance" else FIT
        self.cost = Cost(cost_kind, self.problem.stations, self.problem.work)
        self._make_query = make_query
        if stops_at_first:
            search.end_at_first_balance()

    def caps(self, score: int) -> Caps:
        """Return the caps that allow exactly those balances which have this score or a better one."""
        return self.problem.caps_for_score(score)

    def make_query(self, score: int) -> Query | None:
        """Return the query for this score. If the bounds alone refute it, raise the search's bound and return None."""
        query = self._make_query(self.caps(score))
        if query is None:
            self.refute(score)
        return query

    def refute(self, score: int) -> None:
        """Record a proof that no balance reaches this score. It rules out every lower score too."""
        self.search.raise_bound(self.problem.next_score(score))

    def is_settled(self, score: int) -> bool:
        """Tell whether this score has been reached or refuted, so that further work on it is useless."""
        return not self.search.bound[0] <= score < self.search.cutoff

    def offer(self, station: Ints, option: Ints | None = None, schedule: Schedule | None = None) -> bool:
        """Offer a balance to the search, and return whether the best score fell. A better tie-break does not count."""
        cutoff_before = self.search.cutoff
        self.search.offer(station, option, schedule)
        return self.search.cutoff < cutoff_before

    def next_target(self, extra_slack: float) -> int:
        """Return the score to try for next, which is usually one below the best balance's.

        Before there is a balance, such a target would be too loose to guide a search. It then lies a little above the
        bound, and `extra_slack` adds that share of the bound to it.
        """
        search = self.search
        loosest_score = search.cutoff - 1
        if search.best or self.stops_at_first or self.cost.kind == FEW_MOVES:
            return loosest_score
        bound = search.bound[0]
        return min(loosest_score, bound + 1 + int(bound * (_FIRST_SLACK + extra_slack)))


class StationTargets(Targets[FeasibilityQuery]):
    """The targets of a line whose stations need no schedule, so that a repair can start from an assignment alone."""

    def __init__(self, search: Search, prepared: PreparedLine, stops_at_first: bool) -> None:
        super().__init__(search, prepared.make_query, stops_at_first)
        self.prepared = prepared

    def repair_starts(
        self, query: FeasibilityQuery, from_current: float = _SHARE_FROM_CURRENT_STATIONS
    ) -> Iterator[Ints]:
        """Yield assignments on the query's stations for a repair to begin from, the most promising first.

        They keep to precedence and zones, and may break any cap. On a U-line there may be none. Where moves count,
        `from_current` is the chance of starting from the current stations instead of the best balance.
        """
        prepared = self.prepared
        best = self.search.best
        wanted = self._draw_wanted_stations(query, from_current)
        within_windows = prepared.nearest_within_windows(query, wanted)
        if not prepared.network.is_u:
            yield within_windows
            return
        # The windows of a U-line do not ensure precedence, so each candidate is checked.
        candidates = [wanted, within_windows]
        if best:
            candidates.append(best.station)
        for station in candidates:
            if station.max() < query.caps.stations and is_ordered(prepared.network, station):
                yield station.copy()

    def _draw_wanted_stations(self, query: FeasibilityQuery, from_current: float) -> Ints:
        """Choose a station for each task: its current one, its place in an even spread, or that in the best balance."""
        prepared = self.prepared
        best = self.search.best
        if self.problem.counts_moves and (best is None or self.random.random() < from_current):
            stations_of_new_tasks = best.station if best and prepared.network.is_u else prepared.even_spread(query)
            return prepared.at_current_stations(stations_of_new_tasks)
        if best is None or self.random.random() < _SHARE_FROM_AN_EVEN_SPREAD:
            return prepared.even_spread(query)
        if best.stations > query.caps.stations > 0:
            return self._merge_light_neighbours(best.station, best.stations)
        return best.station

    def _merge_light_neighbours(self, station: Ints, stations: int) -> Ints:
        """Return the assignment with one station fewer, by merging two neighbours that have little work together."""
        loads = self.problem.loads(station, stations)
        pair_loads = loads[:-1] + loads[1:]
        first_of_pair = np.argmin(pair_loads * self.random.uniform(*_MERGE_NOISE, len(pair_loads)))
        return np.where(station > first_of_pair, station - 1, station)
