"""The arms that anneal for few moves: the whole line from today's stations, or a stretch of the best balance anew."""

import math
import threading
import time
from collections.abc import Callable, Iterator

import numpy as np

from balancing.core.problem import Ints, Network
from balancing.core.search import Search
from balancing.engine.heuristics.move_annealing import NEW, Course, Homes, anneal_moves
from balancing.engine.prepared import PreparedLine
from balancing.engine.rules import NO_TASK
from balancing.engine.strategies.random_draws import one_of
from balancing.engine.strategies.targets import StationTargets
from balancing.engine.strategies.time_sharing import Strategy, idle, run_strategies
from balancing.engine.u_lines import as_straight_line

_FIRST_STEPS_A_TASK, _MOST_STEPS_A_TASK, _LONGER_RUNS = 300.0, 4e4, 3.5
_MOST_SHARE_FOR_A_RUN = 0.4  # of the time left
_FIRST_STEPS_A_SECOND = 3e6  # until a run has been timed
_HEATS, _COOLING = (0.17, 0.2, 0.23), 1.45
_PENALTIES = (0.4, 0.6, 0.8)  # for a typical task of overload: lower lets the work find its way first, but takes longer
_GROWTHS = (40.0, 50.0, 65.0)  # with less, or with larger lumps, a run on a long line often ends without a balance
_LUMPS = (0.1, 0.15)  # in typical tasks
_PRICE_GROWTHS, _LEANS = (300.0, 500.0, 1000.0), (0.4, 0.7, 0.9)
_FEWEST_STATIONS_FOR_STRETCHES, _SHORTEST_STRETCH, _LONGEST_STRETCH = 12, 5, 45
_SHARE_OF_STEPS_FOR_A_STRETCH = 0.15  # for each of its tasks
_STRETCHES_A_RUN = 1.0  # their time, against that of the whole runs


def homes_of(network: Network, today: Ints) -> Homes:
    """A group that is split today counts as at home where most of it is."""
    current_station, weight = np.full(len(network.time), NO_TASK), np.zeros(len(network.time), np.int64)
    owner = np.repeat(np.arange(len(current_station)), np.diff(network.current_station_start))
    pairs, counts = np.unique(np.stack([owner, network.current_station]), axis=1, return_counts=True)
    order = np.argsort(counts, kind="stable")
    current_station[pairs[0, order]], weight[pairs[0, order]] = pairs[1, order], counts[order]
    return Homes(current_station, weight, today)


class MoveAnnealing:
    """The threads share the best run's balance. It may be a rival of the search's own, with as many moves."""

    def __init__(self, targets: StationTargets, offer: Callable[[Ints], object], new: Ints | None = None) -> None:
        self._targets, self._search, self._random, self._offer = targets, targets.search, targets.random, offer
        problem = targets.problem
        self._homes, self._is_sliding = homes_of(problem.network, np.arange(problem.stations)), new is not None
        if new is not None:  # the problem's homes are where these stations have pushed them
            is_old = ~np.isin(self._homes.today, new)
            today = np.where(is_old, np.cumsum(is_old) - 1, NEW)
            self._homes = Homes(
                np.where(self._homes.weight, today[self._homes.current_station], NO_TASK), self._homes.weight, today
            )
        self._best: tuple[int, Ints, Ints] | None = None  # its moves, its stations, and what each station is today
        self._lock, self._speed = threading.Lock(), _FIRST_STEPS_A_SECOND / targets.search.slowdown**2

    def turns(self) -> Iterator[bool]:
        problem, steps_a_task = self._targets.problem, _FIRST_STEPS_A_TASK
        while True:
            began = time.monotonic()
            yield self._whole(steps_a_task)
            seconds = time.monotonic() - began
            left = seconds * _STRETCHES_A_RUN * (steps_a_task > _FIRST_STEPS_A_TASK)
            if (self._search.seconds_left - left) * _MOST_SHARE_FOR_A_RUN < seconds:
                left = math.inf  # a shorter run would hardly do better
            while left > 0 and self._best and problem.stations >= _FEWEST_STATIONS_FOR_STRETCHES:
                began = time.monotonic()
                has_improved = self._stretch(steps_a_task * _SHARE_OF_STEPS_FOR_A_STRETCH)
                left -= 0 if has_improved else time.monotonic() - began
                yield has_improved
            steps_a_task = min(steps_a_task * _LONGER_RUNS, _MOST_STEPS_A_TASK)

    def _whole(self, steps_a_task: float) -> bool:
        targets, problem = self._targets, self._targets.problem
        query = targets.prepared.make_query(problem.caps)
        if query is None or (station := next(targets.repair_starts(query, from_today=1.0), None)) is None:
            return idle()
        return self._run(station, self._homes.today.copy(), 0, problem.stations - 1, steps_a_task * problem.size)

    def _stretch(self, steps_a_task: float) -> bool:
        assert self._best
        (moves, station, today), stations, found = self._best, self._targets.problem.stations, self._search.best
        if found and found.key[0] < moves and not self._is_sliding:
            self._best = _, station, _ = found.key[0], found.station, today
        length = int(self._random.integers(_SHORTEST_STRETCH, min(stations, _LONGEST_STRETCH) + 1))
        first = int(np.clip(self._random.integers(-length // 2, stations - length // 2), 0, stations - length))
        size = int(((station >= first) & (station < first + length)).sum())
        return self._run(station.copy(), today.copy(), first, first + length - 1, steps_a_task * size, station)

    def _run(self, station: Ints, today: Ints, first: int, last: int, steps: float, base: Ints | None = None) -> bool:
        problem, search, current_stations = (
            self._targets.problem,
            self._search,
            self._homes._replace(today=today.copy()),
        )
        course = self._course(first, last, min(steps, self._speed * search.seconds_left * _MOST_SHARE_FOR_A_RUN + 1e3))
        network, began = as_straight_line(self._targets.prepared.network, station, self._random), time.monotonic()
        is_found = anneal_moves(network, current_stations, problem.caps, course, station, today, search.halt)
        self._speed = course.steps / max(time.monotonic() - began, 1e-4)
        return is_found and self._keep(station, today, base)

    def _keep(self, station: Ints, today: Ints, base: Ints | None) -> bool:
        moves = int(self._homes.weight[today[station] != self._homes.current_station].sum())
        moves += len(self._targets.problem.network.current_station) - int(self._homes.weight.sum())
        with self._lock:
            # One that is merely as good is kept too, for the next stretch to start from, unless its base is outdated.
            is_better = self._best is None or moves < self._best[0]
            if is_better or (self._best and moves == self._best[0] and base is self._best[1]):
                self._best = moves, station, today
                if is_better and moves <= self._targets.problem.move_limit:
                    self._offer(station)
        return is_better

    def _course(self, first: int, last: int, steps: float) -> Course:
        random, problem = self._random, self._targets.problem
        typical, hot = max(1.0, problem.work / problem.size), one_of(random, *_HEATS)
        return Course(
            first=first,
            last=last,
            steps=int(steps) + 1,
            hot=hot,
            cold=hot / _COOLING,
            penalty=one_of(random, *_PENALTIES) / typical,
            growth=one_of(random, *_GROWTHS),
            lump=one_of(random, *_LUMPS) * typical,
            price_growth=one_of(random, *_PRICE_GROWTHS) / typical,
            typical=typical,
            lean=one_of(random, *_LEANS),
            seed=int(random.integers(2**62)),
        )


def slide_new_stations(search: Search, new: Ints, offer: Callable[[Ints], object]) -> None:
    """Offers balances for the caller to find their places. Zones would not follow, so there may be none."""
    problem = search.problem
    if problem.kind_name == "single" and not (problem.is_zoned or problem.is_too_fine or problem.network.is_u):
        moving = MoveAnnealing(StationTargets(search, PreparedLine(problem), stops_at_first=False), offer, new)
        run_strategies(search, [Strategy(moving.turns()) for _ in range(search.threads)])
