"""The objectives that lower a cap: stations, cycle time or moves. Each step asks whether any balance meets it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.objectives import worst_score
from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Caps, Ints
from balancing.core.search import Search
from balancing.engine.beam.data import BOTH_ENDS
from balancing.engine.beam.passes import Pass, Stretch
from balancing.engine.building.annealing import Schedule, anneal, broken_stations
from balancing.engine.costs import FEW_MOVES, FIT, Cost
from balancing.engine.prepared import Framed, Prepared
from balancing.engine.steering.portfolio import Arm, run_arms
from balancing.engine.steering.preferences import Widths, one_of, steer
from balancing.engine.steering.pricing import price_packing
from balancing.engine.steering.refuting import ask_cp_sat

_NO_TARGET = np.array([INFINITE])


class Descent:
    def __init__(self, search: Search, prepared: Prepared, any_will_do: bool = False) -> None:
        self.search, self.prepared, self.problem = search, prepared, search.problem
        self.any_will_do = any_will_do
        kind = FEW_MOVES if self.problem.objective == "rebalance" else FIT
        self.cost = Cost(kind, self.problem.stations, self.problem.work)
        self.random = np.random.default_rng(search.seed)
        self.nearly: tuple[Framed, Ints] | None = None  # where annealing last ended, still breaking a rule

    def run(self) -> None:
        if self.any_will_do:
            self.search.listeners.append(lambda: self.search.end() if self.search.best else None)
        self._use_priority_rules()
        self._refute_by_bounds()
        helpers = max(1, self.search.threads - 2)
        arms = [Arm(self._beam(side)) for side in (FORWARD, BACKWARD, BOTH_ENDS)]
        # Where moves count, annealing from today's stations does far better than the beam.
        weight, helpers = (2.5, helpers + 1) if self.problem.counts_moves else (0.6, helpers)
        arms += [Arm(self._anneal(), weight, delay=0.02) for _ in range(helpers)]
        arms += [Arm(self._mend(), 0.4, delay=0.05)]
        arms += [Arm(price_packing(self.search, self.prepared), delay=0.05)]
        arms += [Arm(ask_cp_sat(self.search, self._frame), 1.5 if self.problem.counts_moves else 0.4, delay=0.3)]
        run_arms(self.search, arms)

    def caps(self, score: int) -> Caps:
        caps = self.problem.caps
        field = {"min_stations": "stations", "min_cycle_time": "capacity", "rebalance": "move_limit"}
        return caps._replace(**{field[self.problem.objective]: score})

    def _frame(self, score: int) -> Framed | None:
        framed = self.prepared.frame(self.caps(score))
        if framed is None:
            self.search.raise_bound(score + 1)
        return framed

    def _is_moot(self, score: int) -> bool:
        return not self.search.bound[0] <= score < self.search.cutoff

    def _offer(self, station: Ints) -> bool:
        cutoff = self.search.cutoff
        self.search.offer(station)
        return self.search.cutoff < cutoff

    def _use_priority_rules(self) -> None:
        problem, search = self.problem, self.search
        if problem.counts_moves:
            return
        for side in (FORWARD, BACKWARD):
            priority = self.prepared.closure.weight[side]
            if problem.is_zoned and (framed := self._frame(self._ambition(0.0))):
                priority = framed.tail[side]
            low, high = search.bound[0], search.cutoff - 1
            while low <= high and (search.is_running or search.best is None):
                score = (low + high) // 2 if problem.objective == "min_cycle_time" and search.best else high
                stations, capacity, _ = self.caps(score)
                station = self.prepared.filled(priority, side, stations, capacity)
                if station is None:
                    low = score + 1
                else:
                    self._offer(station)
                    high = search.cutoff - 1 if problem.objective == "min_cycle_time" else -1

    def _refute_by_bounds(self) -> None:
        """Gallop up from the bound while the windows and weights alone refute it."""
        search, stride = self.search, 1
        while search.is_running and not self.any_will_do:
            if self._frame(min(search.bound[0] + stride, search.cutoff) - 1) is None:
                stride *= 2
            elif stride > 1:
                stride = 1
            else:
                return

    def _ambition(self, slack: float) -> int:
        """The score to try for: just below the best or, with no balance yet, `slack` of the way up from the bound."""
        search = self.search
        if search.best or self.any_will_do or self.cost.kind == FEW_MOVES:
            return search.cutoff - 1
        return min(search.cutoff - 1, search.bound[0] + 1 + int(search.bound[0] * (0.05 + slack)))

    def _pass(self, score: int, side: int, width: int) -> bool | None:
        """Whether a balance was found; None if other threads made the question moot."""
        search, framed = self.search, self._frame(score)
        if framed is None:
            return False
        steering = steer(self.prepared, framed, self.cost, side, width, self.random)
        with search.halt_when(partial(self._is_moot, score)) as halt:
            finding = Pass(self.prepared.network, framed.question, self.cost, _NO_TARGET, steering).run(halt)
        if finding.station is not None:
            self._offer(finding.station)
            return True
        if finding.dropped == INFINITE:
            search.raise_bound(score + 1)
        return None if halt[0] else False

    def _beam(self, side: int) -> Iterator[bool]:
        search, widths = self.search, Widths(self.search)
        while True:
            width = widths.begin()
            # Only a forward pass can end early on a zoned line, so only it can afford the loosest question.
            score = search.cutoff - 1 if side == FORWARD else self._ambition(self.random.random() ** 2)
            found = self._pass(score, side, width)
            widths.end(grow=found is False)
            yield bool(found)
            if self.any_will_do or (self.problem.objective == "min_stations" and search.cutoff - search.bound[0] > 3):
                continue
            # A tighter question is pruned harder, and a hit skips the steps between.
            low = search.bound[0]
            while low < search.cutoff - 1:
                score = (low + search.cutoff - 1) // 2
                bound = search.bound[0]
                hit = self._pass(score, side, width if found else max(1, width // 3))
                yield bool(hit)
                if not hit and not found and search.bound[0] == bound:
                    break
                low = max(search.bound[0], low if hit else score + 1)

    def _overloaded_start(self, framed: Framed) -> Ints:
        """The best balance pressed into tighter caps, or else an even spread."""
        best = self.search.best
        if self.problem.counts_moves and (best is None or self.random.random() < 0.5):
            return self.prepared.at_home(framed)
        if best is None or self.random.random() < 0.1:
            return self.prepared.spread(framed)
        station = best.station
        if best.stations > framed.caps.stations > 0:
            loads = self.problem.loads(station, best.stations)
            pairs = (loads[:-1] + loads[1:]) * self.random.uniform(1.0, 1.3, len(loads) - 1)
            station = station - (station > np.argmin(pairs))
        return self.prepared.near(framed, station)

    def _anneal(self) -> Iterator[bool]:
        search, steps, network = self.search, 200.0 * self.problem.size, self.prepared.network
        typical = max(1.0, self.problem.work / self.problem.size)
        while True:
            # A walk that seeks few moves does better without a cap on them.
            score = (
                worst_score(self.problem) if self.cost.kind == FEW_MOVES else self._ambition(self.random.random() ** 2)
            )
            framed = self._frame(score)
            if framed is None:
                yield True
                continue
            stations, capacity, _ = framed.caps
            station = self._overloaded_start(framed)
            best, hot = station.copy(), typical * 10 ** self.random.uniform(-2.0, -0.7)
            cold, price = hot / 8, 0.0
            if self.problem.counts_moves:
                price = typical * one_of(self.random, 0.05, 0.1, 0.2)
                hot, cold = price * self.random.uniform(0.25, 0.45), price / 10
            # A slight pull towards even loads carries idle time along the line to where it is needed.
            pull = one_of(self.random, 0.0, 0.3, 1.0) / max(capacity, 1) if not price else 0.0
            cost = self.cost._replace(centre=self.problem.work / stations, quadratic=float(pull))
            schedule = Schedule(
                steps=int(min(steps, 4e6 * search.seconds_left + 1e3)),
                hot=hot,
                cold=cold,
                penalty=1.0,
                growth=0.01,
                clash=typical / 2,
                move_price=float(price),
                trades=self.prepared.trades(stations),
                seed=int(self.random.integers(2**62)),
            )
            with search.halt_when(partial(self._is_moot, score) if self.cost.kind == FIT else bool) as halt:
                is_found = anneal(network, framed.caps, cost, schedule, station, best, halt)
            has_improved = is_found and self._offer(best)
            if not has_improved and not halt[0]:
                self.nearly = framed, station
                steps = min(steps * 1.6, 3e4 * self.problem.size)
            yield has_improved

    def _mend(self) -> Iterator[bool]:
        """Solve the stations around each broken one anew, in ever wider stretches."""
        search, network, width = self.search, self.prepared.network, 4.0
        if self.problem.counts_moves or self.problem.size < 60:
            return
        while True:
            nearly, self.nearly = self.nearly, None
            score = self._ambition(0.0)
            if nearly is None or (search.best and nearly[0].caps != self.caps(score)):
                framed = self._frame(score)
                nearly = None if framed is None else (framed, self._overloaded_start(framed))
            if nearly is None:
                yield True
                continue
            (framed, station), reach, cutoff = nearly, 2, search.cutoff
            while len(broken := broken_stations(network, framed.caps, station)) and search.cutoff == cutoff:
                if reach > framed.caps.stations / 2:
                    width = min(width * 1.3, 2000)
                    break
                centre = int(self.random.choice(broken)) + int(self.random.integers(-reach // 2, reach // 2 + 1))
                stretch = Stretch(station, max(0, centre - reach), min(framed.caps.stations - 1, centre + reach))
                steering = steer(
                    self.prepared, framed, self.cost, int(self.random.integers(3)), int(width), self.random
                )
                mended = (
                    Pass(network, framed.question, self.cost, _NO_TARGET, steering).run(search.halt, stretch).station
                )
                station, reach = (station, reach + 1 + reach // 3) if mended is None else (mended, max(2, reach // 2))
                yield False
            yield len(broken) == 0 and self._offer(station)
