"""The objectives that are a convex cost of the loads, on a fixed number of stations."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.bounds import flattest_loads, heaviest_useful_load
from balancing.core.objectives import Solution
from balancing.core.problem import INFINITE, Caps, Floats, Ints
from balancing.core.search import Search
from balancing.engine.beam.arrays import BOTH_ENDS, PassSettings, QueryArrays
from balancing.engine.beam.passes import Pass, Segment
from balancing.engine.costs import DEVIATION, LEXICOGRAPHIC, SQUARES, Cost
from balancing.engine.heuristics.annealing import Schedule, anneal
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.strategies.beam_widths import WidthSchedule
from balancing.engine.strategies.partitioning import partition_loads
from balancing.engine.strategies.pass_settings import ENDLESS_PATIENCE, choose_settings
from balancing.engine.strategies.pricing import Prices, price_loads
from balancing.engine.strategies.random_draws import one_of
from balancing.engine.strategies.time_sharing import Share, Strategy, run_strategies
from balancing.engine.u_lines import as_straight_line

_LONG_LINE = 300  # tasks
_FAVOURED = Share(weight=3.0)
_STRETCHES = Share(delay=0.02)  # easy lines are proved by then
_PRICING = Share(weight=3.0, delay=0.03)  # it ends by itself, and every later pass gains from it
_PARTITIONING = Share(weight=5.0, delay=0.4)
_STEERS_BY_PRICES = 0.8  # the share of passes; prices know nothing of precedence

_FIRST_STEPS_A_TASK, _MOST_STEPS_A_TASK = 100.0, 1e5  # short runs pay at once, and long ones in the end
_LONGER_RUNS = 3
_FIRST_PACE = 5e6  # steps a second, until a run has been timed
_SHARE_OF_TIME_LEFT = 0.8  # a run that the deadline cuts off is still hot
_HEAT = (-1.0, 0.2)  # powers of ten of a station's excess: hotter leaves the best balance further behind
_PENALTY_GROWTH = 0.04

_FEWEST_STATIONS_FOR_STRETCHES = 8  # a shorter line is solved whole
_WIDTH_FOR_EFFORT = 10
_MOST_EFFORT = 1000.0
_EASING = 0.8  # after a success, shorter stretches may pay again


class Smoothing:
    """Improves on the search's best balance, which must exist."""

    def __init__(self, search: Search, prepared: PreparedLine) -> None:
        self.search, self.prepared, self.problem = search, prepared, search.problem
        self.kind = {"mad": DEVIATION, "lexicographic": LEXICOGRAPHIC}.get(self.problem.objective, SQUARES)
        self.random = np.random.default_rng(search.seed)
        self.flattest = np.array(flattest_loads(self.problem.network.time, self.problem.stations))
        self.cutoff = np.array([search.cutoff])  # running passes read it
        self.prices: Prices | None = None

    def run(self) -> None:
        self.search.listeners.append(lambda: self.cutoff.fill(self.search.cutoff))
        helpers = max(1, self.search.threads - 2)
        is_long_and_coarse = self.problem.size > _LONG_LINE and self.prepared.station_swaps_per_sweep(
            self.problem.stations
        )  # the beam's worst
        strategies = [Strategy(self._anneal(), _FAVOURED if is_long_and_coarse else Share()) for _ in range(helpers)]
        strategies += [
            Strategy(self._beam(side))
            for side in sorted(self.prepared.sides(self.problem), key=lambda side: side != BOTH_ENDS)
        ]
        strategies += [Strategy(self._stretches(), _STRETCHES) for _ in range(helpers)]
        if self.kind != LEXICOGRAPHIC:
            strategies += [Strategy(self._price(), _PRICING), Strategy(self._partition(), _PARTITIONING)]
        run_strategies(self.search, strategies)

    @property
    def best(self) -> Solution:
        assert self.search.best
        return self.search.best

    def _make_query(self, best: Solution) -> FeasibilityQuery:
        """No balance as good as `best` has a load above some cap, and a lower cap narrows every task's window."""
        problem = self.problem
        stations, work, heaviest = problem.stations, problem.work, best.key[0]
        if self.kind == SQUARES:
            heaviest = heaviest_useful_load(work, stations, best.key[0])
        elif self.kind == DEVIATION:  # the deviations above the mean make up half of all
            heaviest = (best.key[0] // 2 + work) // stations
        query = self.prepared.make_query(Caps(stations, max(1, min(problem.capacity, heaviest)), problem.move_limit))
        assert query, "the bounds refuted a known balance"
        return query

    def _cost(self, loads: Ints) -> Cost:
        """The exact cost with a guide for it, centred on the level that the loads would ideally have."""
        problem = self.problem
        centre = float(self.flattest[-1]) + 0.5 if self.kind == LEXICOGRAPHIC else problem.work / problem.stations
        cost = Cost(self.kind, problem.stations, problem.work, centre)
        spread = 1.0 + float(np.abs(np.sort(loads)[::-1] - self.flattest).mean())
        if self.kind == DEVIATION:
            return cost._replace(quadratic=one_of(self.random, 0.05, 0.3), absolute=spread)
        if self.kind == LEXICOGRAPHIC:
            return cost._replace(
                quadratic=one_of(self.random, 0.1, 1.0),
                quartic=one_of(self.random, 0.3, 3.0) / spread**2,
            )
        return cost

    def _excess(self, cost: Cost, loads: Ints) -> float:
        """What a station of this balance costs, on average, beyond the flattest loads."""

        def guide(values: Ints) -> float:
            off = values - cost.centre
            return float(
                (cost.quadratic * off**2 + cost.absolute * np.abs(off) + cost.quartic * np.maximum(off, 0) ** 4).sum()
            )

        return max(0.05, (guide(loads) - guide(self.flattest)) / len(loads))

    def _price(self) -> Iterator[bool]:
        capacity = self._make_query(self.best).caps.capacity
        yield from price_loads(self.search, self.prepared, capacity, partial(setattr, self, "prices"))

    def _partition(self) -> Iterator[bool]:
        yield from partition_loads(self.search, self.prepared, self._make_query(self.best).caps.capacity)

    def _prepare(self, best: Solution, loads: Ints, side: int, width: int) -> tuple[QueryArrays, Cost, PassSettings]:
        """The next pass, pruned by the prices once there are any, and mostly steered by them."""
        query, cost, prices = self._make_query(best), self._cost(loads), self.prices
        excess = self._excess(cost, loads)
        settings = choose_settings(self.prepared, query, cost, side, width, self.random, excess)
        if prices is None:
            return query.arrays, cost, settings
        if self.kind == SQUARES and self.random.random() < _STEERS_BY_PRICES:
            # A state that took awkward tasks has a high loss for good reason, so no loss is held back.
            bonus = settings.bonus * one_of(self.random, 0.0, 0.003) + prices.awkwardness
            settings = settings._replace(bonus=bonus, patience=ENDLESS_PATIENCE, tolerance=ENDLESS_PATIENCE)
        return prices.added_to(query.arrays), cost, settings

    def _beam(self, side: int) -> Iterator[bool]:
        search, widths = self.search, WidthSchedule(self.search)
        while True:
            width, best = widths.begin(), self.best
            loads = self.problem.loads(best.station, best.stations)
            query, cost, settings = self._prepare(best, loads, side, width)
            target = np.array(best.key) if self.kind == LEXICOGRAPHIC else self.cutoff
            finding = Pass(self.prepared.network, query, cost, target, settings).run(search.halt)
            widths.end()
            improved = finding.station is not None and search.offer(finding.station)
            if self.kind != LEXICOGRAPHIC:
                search.raise_bound(min(finding.dropped, search.cutoff))
            elif finding.dropped == INFINITE:
                search.raise_bound(*self.best.key)
            yield improved

    def _anneal(self) -> Iterator[bool]:
        search, problem, steps = self.search, self.problem, _FIRST_STEPS_A_TASK * self.problem.size
        typical, pace = max(1.0, problem.work / problem.size), _FIRST_PACE
        while True:
            best = self.best
            loads = problem.loads(best.station, best.stations)
            cost, station, found = self._cost(loads), best.station.copy(), best.station.copy()
            excess = self._excess(cost, loads)
            hot = max(1.0, excess) * 10 ** self.random.uniform(*_HEAT)
            capacity = min(problem.capacity, best.key[0]) if self.kind == LEXICOGRAPHIC else problem.capacity
            schedule = Schedule(
                steps=int(min(steps, _SHARE_OF_TIME_LEFT * pace * search.seconds_left + 1e3)),
                hot=hot,
                cold=min(hot, max(0.2, excess / 1000)),
                penalty=excess**0.5 + 1,
                growth=_PENALTY_GROWTH,
                clash=typical / 4,
                move_price=0.0,
                trades=self.prepared.station_swaps_per_sweep(problem.stations),
                seed=int(self.random.integers(2**62)),
            )
            caps = Caps(problem.stations, capacity, problem.move_limit)
            seconds = search.seconds_left
            is_found = anneal(
                as_straight_line(problem.network, station, self.random),
                caps,
                cost,
                schedule,
                station,
                found,
                search.halt,
            )
            pace = schedule.steps / max(seconds - search.seconds_left, 1e-4)
            steps = min(steps * _LONGER_RUNS, _MOST_STEPS_A_TASK * problem.size)
            yield is_found and search.offer(found)

    def _stretches(self) -> Iterator[bool]:
        """Solve a run of stations anew. Runs grow, and their passes widen, as the short ones stop paying."""
        search, problem, effort = self.search, self.problem, 1.0
        while problem.stations >= _FEWEST_STATIONS_FOR_STRETCHES:
            best = self.best
            loads = problem.loads(best.station, best.stations)
            length = int(min(problem.stations - 2, 3 + self.random.uniform(0.3, 1.0) * (4 + 2 * effort**0.5)))
            first = self._uneven_start(loads, length)
            inside = loads[first : first + length]
            query, cost, settings = self._prepare(
                best, loads, int(self.random.integers(3)), int(_WIDTH_FOR_EFFORT * effort)
            )
            segment = Segment(best.station, first, first + length - 1)
            straight = as_straight_line(problem.network, best.station, self.random, ties_groups=False)
            station = Pass(straight, query, cost, self._target(inside), settings).run(search.halt, segment).station
            improved = station is not None and self._merge(segment, station)
            effort = (
                max(1.0, effort * _EASING)
                if improved
                else min(_MOST_EFFORT, effort * (1 + length / problem.stations / 4))
            )
            yield improved

    def _uneven_start(self, loads: Ints, length: int) -> int:
        kernel = np.ones(length)
        off: Floats = loads - loads.mean()
        variation = np.convolve(off**2, kernel, "valid") - np.convolve(off, kernel, "valid") ** 2 / length
        chance = np.sqrt(np.maximum(variation, 0)) + 1e-6
        return int(self.random.choice(len(chance), p=chance / chance.sum()))

    def _target(self, loads: Ints) -> Ints:
        if self.kind == LEXICOGRAPHIC:
            return np.ascontiguousarray(np.sort(loads)[::-1])
        if self.kind == DEVIATION:
            return np.array([np.abs(self.problem.stations * loads - self.problem.work).sum()])
        return np.array([loads @ loads])

    def _merge(self, segment: Segment, station: Ints) -> bool:
        """Offer the new stretch, within the newest balance if that still has the same tasks before, in and after it."""

        def part(of: Ints) -> Ints:
            return (of >= segment.first).astype(np.int64) + (of > segment.last)

        newest = self.best.station
        if not self.problem.counts_moves and np.array_equal(part(newest), part(station)):
            station = np.where(part(station) == 1, station, newest)
        return self.search.offer(station)
