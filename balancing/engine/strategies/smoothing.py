"""The search for even loads on a fixed number of stations: the objectives that are a convex cost of the loads.

Passes of the beam over the whole line find balances and raise the bound. Annealing, and passes over segments of the
best balance, only find balances. Each strategy is a generator that yields whether its latest piece of work helped.

The *exact* cost is the objective. The *guide* cost is a smooth stand-in that steers, and a balance's *excess* is the
guide cost that a typical station of it has beyond the flattest loads. The excess sets the scale of temperatures.
"""

from collections.abc import Iterator

import numpy as np

from balancing.core.bounds import flattest_loads, heaviest_useful_load
from balancing.core.objectives import Solution
from balancing.core.problem import INFINITE, Caps, Floats, Ints
from balancing.core.search import Search
from balancing.engine.beam.arrays import BOTH_ENDS, PassSettings, QueryArrays
from balancing.engine.beam.passes import Pass, Segment
from balancing.engine.costs import DEVIATION, LEXICOGRAPHIC, SQUARES, Cost
from balancing.engine.heuristics.annealing import AnnealingSettings, anneal
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.strategies.annealing_runs import RunLength, affordable_steps, typical_task_time
from balancing.engine.strategies.beam_widths import WidthSchedule
from balancing.engine.strategies.partitioning import partition_loads
from balancing.engine.strategies.pass_settings import ENDLESS_PATIENCE, choose_settings
from balancing.engine.strategies.pricing import Prices, price_loads
from balancing.engine.strategies.random_draws import draw_magnitude, draw_seed, one_of
from balancing.engine.strategies.time_sharing import THREADS_FOR_BEAMS, Share, Strategy, run_strategies
from balancing.engine.u_lines import as_straight_line

_COST_KINDS = {"mad": DEVIATION, "lexicographic": LEXICOGRAPHIC}  # every other objective is a sum of squares

_TASKS_OF_A_LONG_LINE = 300
_FAVOURED_ANNEALING = Share(weight=3.0)
_SEGMENTS = Share(delay=0.02)  # easy lines are proved by then
_PRICING = Share(weight=3.0, delay=0.03)  # it ends by itself, and every later pass gains from it
_PARTITIONING = Share(weight=5.0, delay=0.4)
_SHARE_STEERED_BY_PRICES = 0.8  # of the passes; prices know nothing of precedence

_FIRST_STEPS_PER_SECOND = 5e6  # until a run has been timed
_MAX_SHARE_FOR_A_RUN = 0.8  # of the time left
_HEAT = (-1.0, 0.2)  # powers of ten of the excess: a hotter run leaves the best balance further behind
_PENALTY_GROWTH = 0.04

_MIN_STATIONS_FOR_SEGMENTS = 8  # a shorter line is solved whole
# One number, the effort, sets both the length of a segment and the width of its pass.
_WIDTH_PER_EFFORT = 10
_MAX_EFFORT = 1000.0
_EFFORT_AFTER_A_SUCCESS = 0.8  # as a share, since shorter segments may then pay again


class Smoothing:
    """Improves on the search's best balance, which must exist, and proves how good it is."""

    def __init__(self, search: Search, prepared: PreparedLine) -> None:
        self._search = search
        self._prepared = prepared
        self._problem = search.problem
        self._cost_kind = _COST_KINDS.get(self._problem.objective, SQUARES)
        self._random = np.random.default_rng(search.seed)
        self._flattest = np.array(flattest_loads(self._problem.network.time, self._problem.stations))
        self._cutoff_cell = np.array([search.cutoff])  # passes read it while they run
        search.listeners.append(lambda: self._cutoff_cell.fill(search.cutoff))
        self._prices: Prices | None = None

    def run(self) -> None:
        """Run all the strategies until the search halts."""
        search = self._search
        spare_threads = max(1, search.threads - THREADS_FOR_BEAMS)
        # The beam does worst on long lines whose stations hold few tasks, which are those where stations are swapped.
        has_few_tasks_per_station = self._prepared.station_swaps_per_sweep(self._problem.stations) > 0
        favours_annealing = has_few_tasks_per_station and self._problem.size > _TASKS_OF_A_LONG_LINE
        annealing_share = _FAVOURED_ANNEALING if favours_annealing else Share()
        both_ends_first = sorted(self._prepared.sides(self._problem), key=lambda side: side != BOTH_ENDS)

        strategies = [Strategy(self.annealing(), annealing_share) for _ in range(spare_threads)]
        strategies += [Strategy(self.beam(side)) for side in both_ends_first]
        strategies += [Strategy(self.segments(), _SEGMENTS) for _ in range(spare_threads)]
        if self._cost_kind != LEXICOGRAPHIC:
            strategies += [Strategy(self.pricing(), _PRICING), Strategy(self.partitioning(), _PARTITIONING)]
        run_strategies(search, strategies)

    def beam(self, side: int) -> Iterator[bool]:
        """Run ever wider passes over the whole line. The least bound that one gave up is a bound on the score."""
        search = self._search
        widths = WidthSchedule(search)
        while True:
            width = widths.begin()
            best = self._best
            arrays, cost, settings = self._prepare_pass(best, side, width)
            target = np.array(best.key) if self._cost_kind == LEXICOGRAPHIC else self._cutoff_cell
            result = Pass(self._prepared.network, arrays, cost, target, settings).run(search.halt)
            widths.end()
            has_improved = result.station is not None and search.offer(result.station)
            if self._cost_kind != LEXICOGRAPHIC:
                search.raise_bound(min(result.dropped, search.cutoff))
            elif result.dropped == INFINITE:  # this cost is no number, so only a pass that missed nothing proves
                search.raise_bound(*self._best.key)
            yield has_improved

    def annealing(self) -> Iterator[bool]:
        """Anneal the best balance again and again, in ever longer runs."""
        search = self._search
        problem = self._problem
        length = RunLength(problem.size, first_per_task=100, max_per_task=100_000, growth=3)
        steps_per_second = _FIRST_STEPS_PER_SECOND
        while True:
            best = self._best
            loads = self._loads_of(best)
            cost = self._draw_cost(loads)
            seconds_before = search.seconds_left
            steps = affordable_steps(length.steps, steps_per_second, _MAX_SHARE_FOR_A_RUN * seconds_before)
            settings = self._draw_annealing_settings(steps, self._excess(cost, loads))
            capacity = min(problem.capacity, best.key[0]) if self._cost_kind == LEXICOGRAPHIC else problem.capacity
            caps = Caps(problem.stations, capacity, problem.move_limit)
            network = as_straight_line(problem.network, best.station, self._random)
            result = best.station.copy()
            is_found = anneal(network, caps, cost, settings, best.station.copy(), result, search.halt)
            steps_per_second = steps / max(seconds_before - search.seconds_left, 1e-4)
            length.lengthen()
            yield is_found and search.offer(result)

    def segments(self) -> Iterator[bool]:
        """Solve uneven segments of the best balance anew. They get longer and wider as short ones stop paying."""
        stations = self._problem.stations
        if stations < _MIN_STATIONS_FOR_SEGMENTS:
            return
        effort = 1.0
        while True:
            length = int(min(stations - 2, 3 + self._random.uniform(0.3, 1.0) * (4 + 2 * effort**0.5)))
            has_improved = self._solve_segment(length, width=int(_WIDTH_PER_EFFORT * effort))
            if has_improved:
                effort = max(1.0, effort * _EFFORT_AFTER_A_SUCCESS)
            else:  # the effort grows by about a quarter each time that the segments have covered the line
                effort = min(_MAX_EFFORT, effort * (1 + length / stations / 4))
            yield has_improved

    def pricing(self) -> Iterator[bool]:
        """Price the tasks by a linear programme. The prices raise the bound, and later passes prune by them."""

        def keep(prices: Prices) -> None:
            self._prices = prices

        capacity = self._make_query(self._best).caps.capacity
        yield from price_loads(self._search, self._prepared, capacity, keep)

    def partitioning(self) -> Iterator[bool]:
        """Let CP-SAT choose whole stations from a list, on lines where the possible stations are few."""
        yield from partition_loads(self._search, self._prepared, self._make_query(self._best).caps.capacity)

    @property
    def _best(self) -> Solution:
        assert self._search.best
        return self._search.best

    def _loads_of(self, balance: Solution) -> Ints:
        return self._problem.loads(balance.station, balance.stations)

    def _make_query(self, best: Solution) -> FeasibilityQuery:
        """Return the query with the lowest capacity that every balance as good as `best` keeps to.

        A lower capacity narrows every task's window.
        """
        problem = self._problem
        score = best.key[0]
        if self._cost_kind == SQUARES:
            heaviest_load = heaviest_useful_load(problem.work, problem.stations, score)
        elif self._cost_kind == DEVIATION:  # the deviations above the mean make up half of the score
            heaviest_load = (score // 2 + problem.work) // problem.stations
        else:
            heaviest_load = score
        capacity = max(1, min(problem.capacity, heaviest_load))
        query = self._prepared.make_query(Caps(problem.stations, capacity, problem.move_limit))
        assert query, "the bounds refuted a known balance"
        return query

    def _draw_cost(self, loads: Ints) -> Cost:
        """Return the exact cost with a random guide cost for it, centred on the level that loads would ideally have."""
        problem = self._problem
        random = self._random
        cost = Cost(self._cost_kind, problem.stations, problem.work, centre=problem.work / problem.stations)
        if self._cost_kind == SQUARES:
            return cost
        distance_from_flattest = 1.0 + float(np.abs(np.sort(loads)[::-1] - self._flattest).mean())
        if self._cost_kind == DEVIATION:
            return cost._replace(quadratic=one_of(random, 0.05, 0.3), absolute=distance_from_flattest)
        return cost._replace(
            centre=float(self._flattest[-1]) + 0.5,
            quadratic=one_of(random, 0.1, 1.0),
            quartic=one_of(random, 0.3, 3.0) / distance_from_flattest**2,
        )

    def _excess(self, cost: Cost, loads: Ints) -> float:
        """Return the mean guide cost that a station with these loads has beyond the flattest ones. It is never 0."""
        return max(0.05, (_total_guide_cost(cost, loads) - _total_guide_cost(cost, self._flattest)) / len(loads))

    def _draw_annealing_settings(self, steps: int, excess: float) -> AnnealingSettings:
        """Draw the settings of a run, with temperatures and a penalty on the scale of the best balance's excess."""
        hot = max(1.0, excess) * draw_magnitude(self._random, _HEAT)
        cold = min(hot, max(0.2, excess / 1000))
        return AnnealingSettings(
            cooling=Cooling(steps, hot, cold, draw_seed(self._random)),
            penalty=excess**0.5 + 1,
            penalty_growth=_PENALTY_GROWTH,
            clash_weight=typical_task_time(self._problem) / 4,
            move_price=0.0,
            station_swaps=self._prepared.station_swaps_per_sweep(self._problem.stations),
        )

    def _prepare_pass(self, best: Solution, side: int, width: int) -> tuple[QueryArrays, Cost, PassSettings]:
        """Return what a pass needs to beat `best`. Once there are prices, they prune it and mostly steer it."""
        loads = self._loads_of(best)
        query = self._make_query(best)
        cost = self._draw_cost(loads)
        settings = choose_settings(self._prepared, query, cost, side, width, self._random, self._excess(cost, loads))
        prices = self._prices
        if prices is None:
            return query.arrays, cost, settings
        if self._cost_kind == SQUARES and self._random.random() < _SHARE_STEERED_BY_PRICES:
            # A state that took awkward tasks has a high guide cost for good reason, so none is held back for it.
            bonus = settings.bonus * one_of(self._random, 0.0, 0.003) + prices.awkwardness
            settings = settings._replace(bonus=bonus, patience=ENDLESS_PATIENCE, tolerance=ENDLESS_PATIENCE)
        return prices.added_to(query.arrays), cost, settings

    def _solve_segment(self, length: int, width: int) -> bool:
        """Run one pass on a random segment of so many stations, and return whether that gave a better balance."""
        best = self._best
        loads = self._loads_of(best)
        first = self._draw_uneven_segment(loads, length)
        segment = Segment(best.station, first, first + length - 1)
        side = int(self._random.integers(3))  # the front, the back or both ends
        arrays, cost, settings = self._prepare_pass(best, side, width)
        network = as_straight_line(self._problem.network, best.station, self._random, ties_groups=False)
        target = self._cost_to_beat(loads[first : first + length])
        station = Pass(network, arrays, cost, target, settings).run(self._search.halt, segment).station
        return station is not None and self._offer_segment(segment, station)

    def _draw_uneven_segment(self, loads: Ints, length: int) -> int:
        """Draw the first station of a segment, with a chance in proportion to the standard deviation of its loads."""
        window = np.ones(length)
        deviations: Floats = loads - loads.mean()
        sums = np.convolve(deviations, window, "valid")
        sums_of_squares = np.convolve(deviations**2, window, "valid")
        chances = np.sqrt(np.maximum(sums_of_squares - sums**2 / length, 0)) + 1e-6
        return int(self._random.choice(len(chances), p=chances / chances.sum()))

    def _cost_to_beat(self, loads: Ints) -> Ints:
        """Return the exact cost of a segment's loads, as the target of a pass. A lexicographic cost is the loads."""
        if self._cost_kind == LEXICOGRAPHIC:
            return np.ascontiguousarray(np.sort(loads)[::-1])
        if self._cost_kind == DEVIATION:
            return np.array([np.abs(self._problem.stations * loads - self._problem.work).sum()])
        return np.array([loads @ loads])

    def _offer_segment(self, segment: Segment, station: Ints) -> bool:
        """Offer an assignment with a new segment, and return whether it is the best so far.

        Another thread may have improved the best balance meanwhile. If that balance still has the same tasks before,
        within and after the segment, the new segment is put into it, so that both gains are kept.
        """
        newest = self._best.station
        is_before = station < segment.first
        is_after = station > segment.last
        has_same_parts = np.array_equal(newest < segment.first, is_before) and np.array_equal(
            newest > segment.last, is_after
        )
        if has_same_parts and not self._problem.counts_moves:  # the two sets of moves together might exceed their cap
            station = np.where(is_before | is_after, newest, station)
        return self._search.offer(station)


def _total_guide_cost(cost: Cost, loads: Ints) -> float:
    """Return the guide cost of all these loads. This is `costs.guide_cost`, for a whole array."""
    distance = loads - cost.centre
    above = np.maximum(distance, 0)
    return float((cost.quadratic * distance**2 + cost.absolute * np.abs(distance) + cost.quartic * above**4).sum())
