"""The arms of a descent that press a balance into tighter caps, and then repair what that breaks."""

from collections.abc import Iterator
from functools import partial

from balancing.core.problem import Ints
from balancing.engine.beam.passes import Pass, Segment
from balancing.engine.heuristics.annealing import Schedule, anneal, broken_stations
from balancing.engine.prepared import FeasibilityQuery
from balancing.engine.strategies.pass_settings import choose_settings
from balancing.engine.strategies.random_draws import one_of
from balancing.engine.strategies.targets import NO_TARGET, StationTargets
from balancing.engine.strategies.time_sharing import idle
from balancing.engine.u_lines import as_straight_line

_FIRST_STEPS_A_TASK, _MOST_STEPS_A_TASK = 200.0, 3e4  # short runs take the easy steps, and long ones the last
_LONGER_RUNS = 1.6
_STEPS_A_SECOND = 4e6  # a guess, so that the last run cools before the deadline
_HEAT = (-2.0, -0.7)  # powers of ten of a typical task: hotter escapes more, and settles later
_COOLING = 8
_PENALTY_GROWTH = 0.01
_PULLS = (0.0, 0.3, 1.0)
_MOVE_PRICES = (0.05, 0.1, 0.2)  # in typical tasks of overload: dearer keeps more at home, but may never fit
_HEAT_FOR_MOVES, _COLD_FOR_MOVES = (0.25, 0.45), 0.1  # in those prices

_FEWEST_TASKS_TO_MEND = 60  # a shorter line is better solved whole
_FIRST_WIDTH, _WIDER, _WIDEST = 4.0, 1.3, 2000


class Repair:
    def __init__(self, targets: StationTargets) -> None:
        self.targets, self.random = targets, targets.random
        self.search, self.prepared, self.problem = targets.search, targets.prepared, targets.problem
        self.nearly: tuple[FeasibilityQuery, Ints] | None = None  # where annealing last ended, still breaking a rule

    def anneal(self) -> Iterator[bool]:
        search, steps = self.search, _FIRST_STEPS_A_TASK * self.problem.size
        typical = max(1.0, self.problem.work / self.problem.size)
        while True:
            score = self.targets.next_target(self.random.random() ** 2)
            query = self.targets.make_query(score)
            if query is None:
                yield True
                continue
            stations, capacity = query.caps.stations, query.caps.capacity
            if (station := next(self.targets.repair_starts(query), None)) is None:
                yield idle()
                continue
            network = as_straight_line(self.prepared.network, station, self.random)
            best, hot = station.copy(), typical * 10 ** self.random.uniform(*_HEAT)
            cold, price = hot / _COOLING, 0.0
            if self.problem.counts_moves:
                price = typical * one_of(self.random, *_MOVE_PRICES)
                hot, cold = price * self.random.uniform(*_HEAT_FOR_MOVES), price * _COLD_FOR_MOVES
            # A slight pull towards even loads carries idle time along the line to where it is needed.
            pull = one_of(self.random, *_PULLS) / max(capacity, 1) if not price else 0.0
            cost = self.targets.cost._replace(centre=self.problem.work / stations, quadratic=float(pull))
            schedule = Schedule(
                steps=int(min(steps, _STEPS_A_SECOND * search.seconds_left + 1e3)),
                hot=hot,
                cold=cold,
                penalty=1.0,
                growth=_PENALTY_GROWTH,
                clash=typical / 2,
                move_price=float(price),
                trades=self.prepared.station_swaps_per_sweep(stations),
                seed=int(self.random.integers(2**62)),
            )
            with search.halt_when(partial(self.targets.is_settled, score)) as halt:
                is_found = anneal(network, query.caps, cost, schedule, station, best, halt)
            has_improved = is_found and self.targets.offer(best)
            if not has_improved and not halt[0]:
                self.nearly = query, station
                steps = min(steps * _LONGER_RUNS, _MOST_STEPS_A_TASK * self.problem.size)
            yield has_improved

    def mend(self) -> Iterator[bool]:
        """Solve the stations around each broken one anew, in ever wider stretches."""
        search, network, width = self.search, self.prepared.network, _FIRST_WIDTH
        if self.problem.counts_moves or self.problem.size < _FEWEST_TASKS_TO_MEND:
            return
        while True:
            nearly, self.nearly = self.nearly, None
            score = self.targets.next_target(0.0)
            if nearly is None or (search.best and nearly[0].caps != self.targets.caps(score)):
                query = self.targets.make_query(score)
                if query is None or (start := next(self.targets.repair_starts(query), None)) is None:
                    yield query is None or idle()
                    continue
                nearly = query, start
            (query, station), reach, cutoff = nearly, 2, search.cutoff
            while len(broken := broken_stations(network, query.caps, station)) and search.cutoff == cutoff:
                if reach > query.caps.stations / 2:
                    width = min(width * _WIDER, _WIDEST)
                    break
                centre = int(self.random.choice(broken)) + int(self.random.integers(-reach // 2, reach // 2 + 1))
                segment = Segment(station, max(0, centre - reach), min(query.caps.stations - 1, centre + reach))
                settings = choose_settings(
                    self.prepared, query, self.targets.cost, int(self.random.integers(3)), int(width), self.random
                )
                straight = as_straight_line(network, station, self.random, ties_groups=False)
                mending = Pass(straight, query.arrays, self.targets.cost, NO_TARGET, settings)
                mended = mending.run(search.halt, segment).station
                station, reach = (station, reach + 1 + reach // 3) if mended is None else (mended, max(2, reach // 2))
                yield False
            yield len(broken) == 0 and self.targets.offer(station)
