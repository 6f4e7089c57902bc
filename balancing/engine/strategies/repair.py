"""Two strategies of a descent that force a balance into tighter caps, and then repair what that breaks.

A descent lowers one cap step by step, and its *target* is the score to reach next. One strategy repairs by annealing.
The other solves the segment around each broken station anew with the beam. Each is a generator that yields after every
piece of work whether it made progress.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from balancing.core.problem import Ints
from balancing.engine.beam.passes import Pass, Segment
from balancing.engine.costs import Cost
from balancing.engine.heuristics.annealing import AnnealingSettings, anneal, broken_stations
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.prepared import FeasibilityQuery
from balancing.engine.strategies.annealing_runs import RunLength, affordable_steps, typical_task_time
from balancing.engine.strategies.pass_settings import choose_settings
from balancing.engine.strategies.random_draws import draw_magnitude, draw_seed, one_of
from balancing.engine.strategies.targets import NO_TARGET, StationTargets
from balancing.engine.strategies.time_sharing import idle
from balancing.engine.u_lines import as_straight_line

_STEPS_PER_SECOND = 4e6  # a guess
_HEAT = (-2.0, -0.7)  # powers of ten of a typical task: a hotter run escapes more, and settles later
_COOLING_FACTOR = 8
_PENALTY_GROWTH = 0.01
_PULLS_TOWARDS_EVEN_LOADS = (0.0, 0.3, 1.0)  # a slight pull carries idle time along the line to where it is needed
_MOVE_PRICES = (0.05, 0.1, 0.2)  # in typical tasks of overload: a dearer move keeps more in place, but may never fit
_HEAT_IN_MOVE_PRICES = (0.25, 0.45)
_COLD_IN_MOVE_PRICES = 0.1

_MIN_TASKS_FOR_SEGMENTS = 60  # a shorter line is better solved whole
_FIRST_RADIUS = 2  # the stations on either side of a segment's centre
_FIRST_BEAM_WIDTH = 4.0
_BEAM_WIDTH_GROWTH = 1.3
_MAX_BEAM_WIDTH = 2000


class _BrokenAssignment(NamedTuple):
    """An assignment on a query's stations that may still break its caps or a rule."""

    query: FeasibilityQuery
    station: Ints


class Repair:
    """The two strategies. Where annealing fails, the repair by segments goes on from its last assignment."""

    def __init__(self, targets: StationTargets) -> None:
        self._targets = targets
        self._search = targets.search
        self._problem = targets.problem
        self._prepared = targets.prepared
        self._random = targets.random
        self._left_by_annealing: _BrokenAssignment | None = None
        self._beam_width = _FIRST_BEAM_WIDTH

    def by_annealing(self) -> Iterator[bool]:
        """Anneal an assignment within the next target's caps until it breaks nothing, with longer runs after a miss."""
        targets = self._targets
        length = RunLength(self._problem.size, first_per_task=200, max_per_task=30_000, growth=1.6)
        while True:
            score = targets.next_target(self._random.random() ** 2)
            query = targets.make_query(score)
            if query is None:  # the bounds alone refuted it, which is progress too
                yield True
                continue
            station = next(targets.repair_starts(query), None)
            if station is None:
                yield idle()
                continue
            network = as_straight_line(self._prepared.network, station, self._random)
            cost, settings = self._draw_annealing_settings(query, length.steps)
            best = station.copy()
            with self._search.halt_when(partial(targets.is_settled, score)) as halt:
                is_found = anneal(network, query.caps, cost, settings, station, best, halt)
            has_improved = is_found and targets.offer(best)
            if not has_improved and not halt[0]:
                self._left_by_annealing = _BrokenAssignment(query, station)
                length.lengthen()
            yield has_improved

    def by_segments(self) -> Iterator[bool]:
        """Take one broken assignment after another, and solve the stations around each of its breaches anew."""
        if self._problem.counts_moves or self._problem.size < _MIN_TASKS_FOR_SEGMENTS:
            return
        while True:
            score = self._targets.next_target(0.0)
            start = self._left_by_annealing
            self._left_by_annealing = None
            is_outdated = start and self._search.best and start.query.caps != self._targets.caps(score)
            if start and not is_outdated:
                yield from self._repair_segments(start.query, start.station)
                continue
            query = self._targets.make_query(score)
            if query is None:
                yield True
                continue
            station = next(self._targets.repair_starts(query), None)
            if station is None:
                yield idle()
            else:
                yield from self._repair_segments(query, station)

    def _draw_annealing_settings(self, query: FeasibilityQuery, steps: float) -> tuple[Cost, AnnealingSettings]:
        """Draw a run's temperatures, and either a price for moves or a pull towards even loads."""
        random = self._random
        stations = query.caps.stations
        typical_time = typical_task_time(self._problem)
        hot = typical_time * draw_magnitude(random, _HEAT)
        cold = hot / _COOLING_FACTOR
        move_price = 0.0
        pull = 0.0
        if self._problem.counts_moves:
            move_price = typical_time * one_of(random, *_MOVE_PRICES)
            hot = move_price * random.uniform(*_HEAT_IN_MOVE_PRICES)
            cold = move_price * _COLD_IN_MOVE_PRICES
        else:
            pull = one_of(random, *_PULLS_TOWARDS_EVEN_LOADS) / max(query.caps.capacity, 1)
        steps = affordable_steps(steps, _STEPS_PER_SECOND, self._search.seconds_left)
        settings = AnnealingSettings(
            cooling=Cooling(steps, hot, cold, draw_seed(random)),
            penalty=1.0,
            penalty_growth=_PENALTY_GROWTH,
            clash_weight=typical_time / 2,
            move_price=move_price,
            station_swaps=self._prepared.station_swaps_per_sweep(stations),
        )
        return self._targets.cost._replace(centre=self._problem.work / stations, quadratic=float(pull)), settings

    def _repair_segments(self, query: FeasibilityQuery, station: Ints) -> Iterator[bool]:
        """Solve segments anew until no station is broken, and offer the balance. Segments grow while they fail.

        `station` holds each task's station. The repair is given up once another thread has found a better balance, or
        once a segment would span the line. In the latter case, later repairs use a wider beam. Only the last value that
        is yielded can be True, since only a whole balance is progress.
        """
        network = self._prepared.network
        best_score_at_start = self._search.cutoff
        radius = _FIRST_RADIUS
        broken = broken_stations(network, query.caps, station)
        while len(broken) and self._search.cutoff == best_score_at_start:
            if radius > query.caps.stations / 2:
                self._beam_width = min(self._beam_width * _BEAM_WIDTH_GROWTH, _MAX_BEAM_WIDTH)
                break
            repaired = self._solve_around(query, station, int(self._random.choice(broken)), radius)
            if repaired is None:
                radius += 1 + radius // 3
            else:
                station = repaired
                radius = max(_FIRST_RADIUS, radius // 2)
            yield False
            broken = broken_stations(network, query.caps, station)
        has_improved = False
        if len(broken) == 0:
            has_improved = self._targets.offer(station)
        yield has_improved

    def _solve_around(self, query: FeasibilityQuery, station: Ints, broken_station: int, radius: int) -> Ints | None:
        """Run one pass on a segment near the broken station. Return the whole assignment if the segment now holds."""
        random = self._random
        cost = self._targets.cost
        centre = broken_station + int(random.integers(-radius // 2, radius // 2 + 1))
        segment = Segment(station, max(0, centre - radius), min(query.caps.stations - 1, centre + radius))
        side = int(random.integers(3))  # the front, the back or both ends
        settings = choose_settings(self._prepared, query, cost, side, int(self._beam_width), random)
        network = as_straight_line(self._prepared.network, station, random, ties_groups=False)
        return Pass(network, query.arrays, cost, NO_TARGET, settings).run(self._search.halt, segment).station
