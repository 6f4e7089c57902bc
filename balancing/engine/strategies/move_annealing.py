"""The strategy that anneals for few moves on a running line. A move is a task that leaves its current station.

It alternates between runs on the whole line, which start from the current stations, and shorter runs on a segment of
the best balance so far. Where new stations may go anywhere, it also slides them along the line.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from balancing.core.problem import Ints, Network
from balancing.core.search import Search
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.heuristics.move_annealing import NEW_STATION, MoveAnnealingSettings, RunningLine, anneal_moves
from balancing.engine.prepared import PreparedLine
from balancing.engine.rules import NO_STATION
from balancing.engine.strategies.annealing_runs import affordable_steps, typical_task_time
from balancing.engine.strategies.random_draws import draw_seed, one_of
from balancing.engine.strategies.targets import StationTargets
from balancing.engine.strategies.time_sharing import Strategy, idle, run_strategies
from balancing.engine.u_lines import as_straight_line

_FIRST_STEPS_PER_TASK = 300.0
_MAX_STEPS_PER_TASK = 4e4
_RUN_GROWTH = 3.5
_MAX_SHARE_FOR_A_RUN = 0.4  # of the time left
_FIRST_STEPS_PER_SECOND = 3e6  # until a run has been timed

# Each run draws one value from each tuple. Temperatures, penalties and prices are in moves.
_HEATS = (0.17, 0.2, 0.23)
_COOLING_FACTOR = 1.45
_PENALTIES = (0.4, 0.6, 0.8)  # for a typical task of overload: a lower one lets work find its way, but takes longer
_PENALTY_GROWTHS = (40.0, 50.0, 65.0)  # with less, or with larger surcharges, long lines often end without a balance
_OVERLOAD_SURCHARGES = (0.1, 0.15)  # in typical tasks
_PRICE_GROWTHS = (300.0, 500.0, 1000.0)
_LEANS = (0.4, 0.7, 0.9)

_MIN_STATIONS_FOR_SEGMENTS = 12
_SHORTEST_SEGMENT = 5
_LONGEST_SEGMENT = 45
_SHARE_OF_STEPS_FOR_A_SEGMENT = 0.15  # of those that a whole run gives each task


class _Balance(NamedTuple):
    """A balance that a run has found."""

    moves: int
    station: Ints  # by task
    current_number: Ints  # by station


def running_line(network: Network, current_number: Ints) -> RunningLine:
    """Give each task one current station. A merged task whose parts stand apart gets the one that holds the most."""
    size = len(network.time)
    task_of_entry = np.repeat(np.arange(size), np.diff(network.current_station_start))
    (tasks, stations), parts = np.unique(np.stack([task_of_entry, network.current_station]), axis=1, return_counts=True)
    most_parts_last = np.argsort(parts, kind="stable")  # of several assignments to one task, the last one stays
    current_station = np.full(size, NO_STATION)
    current_station[tasks[most_parts_last]] = stations[most_parts_last]
    move_weight = np.zeros(size, np.int64)
    move_weight[tasks[most_parts_last]] = parts[most_parts_last]
    return RunningLine(current_station, move_weight, current_number)


def _with_new_stations(line: RunningLine, new_stations: Ints) -> RunningLine:
    """Mark these stations as new, and number the others and the tasks' current stations as if they were not there."""
    is_old = ~np.isin(line.current_number, new_stations)
    current_number = np.where(is_old, np.cumsum(is_old) - 1, NEW_STATION)
    current_station = np.where(line.move_weight, current_number[line.current_station], NO_STATION)
    return RunningLine(current_station, line.move_weight, current_number)


class MoveAnnealing:
    """The runs of all threads, which share their best balance. It may differ from the search's, with as many moves."""

    def __init__(
        self, targets: StationTargets, offer: Callable[[Ints], object], new_stations: Ints | None = None
    ) -> None:
        """Each better balance goes to `offer`. The `new_stations`, if any, may slide to other places on the line."""
        self._targets = targets
        self._search = targets.search
        self._problem = targets.problem
        self._random = targets.random
        self._offer = offer
        self._line = running_line(self._problem.network, np.arange(self._problem.stations))
        self._is_sliding = new_stations is not None
        if new_stations is not None:
            self._line = _with_new_stations(self._line, new_stations)
        self._best: _Balance | None = None
        self._lock = threading.Lock()
        # In plain Python a kernel slows down far more than the search as a whole.
        self._steps_per_second = _FIRST_STEPS_PER_SECOND / self._search.slowdown**2

    def turns(self) -> Iterator[bool]:
        """Anneal the whole line and then segments, with ever longer runs. Yield after each whether it improved."""
        steps_per_task = _FIRST_STEPS_PER_TASK
        while True:
            began = time.monotonic()
            yield self._anneal_whole_line(steps_per_task)
            run_seconds = time.monotonic() - began
            segment_seconds = run_seconds if steps_per_task > _FIRST_STEPS_PER_TASK else 0.0
            if (self._search.seconds_left - segment_seconds) * _MAX_SHARE_FOR_A_RUN < run_seconds:
                segment_seconds = math.inf  # the next whole run would have to be shorter, and would hardly do better
            yield from self._anneal_segments(steps_per_task * _SHARE_OF_STEPS_FOR_A_SEGMENT, segment_seconds)
            steps_per_task = min(steps_per_task * _RUN_GROWTH, _MAX_STEPS_PER_TASK)

    def _anneal_whole_line(self, steps_per_task: float) -> bool:
        """Make one run from the current stations, and return whether it beat the best so far."""
        problem = self._problem
        query = self._targets.prepared.make_query(problem.caps)
        station = None if query is None else next(self._targets.repair_starts(query, from_current=1.0), None)
        if station is None:
            return idle()
        balance = self._run(station, self._line.current_number, 0, problem.stations - 1, steps_per_task * problem.size)
        return balance is not None and self._keep(balance, base=None)

    def _anneal_segments(self, steps_per_task: float, seconds: float) -> Iterator[bool]:
        """Anneal random segments of the best balance, until those that improved nothing have used up the seconds."""
        while seconds > 0 and self._best and self._problem.stations >= _MIN_STATIONS_FOR_SEGMENTS:
            began = time.monotonic()
            has_improved = self._anneal_segment(self._best, steps_per_task)
            if not has_improved:
                seconds -= time.monotonic() - began
            yield has_improved

    def _anneal_segment(self, base: _Balance, steps_per_task: float) -> bool:
        """Anneal one random segment of `base`, or of the search's own balance if that has fewer moves."""
        rival = self._search.best
        if rival and rival.key[0] < base.moves and not self._is_sliding:
            base = self._best = _Balance(rival.key[0], rival.station, base.current_number)
        stations = self._problem.stations
        length = int(self._random.integers(_SHORTEST_SEGMENT, min(stations, _LONGEST_SEGMENT) + 1))
        # Drawn beyond the ends and then clipped, so that the outer stations get their share of the segments.
        first = int(np.clip(self._random.integers(-length // 2, stations - length // 2), 0, stations - length))
        last = first + length - 1
        tasks = int(((base.station >= first) & (base.station <= last)).sum())
        balance = self._run(base.station, base.current_number, first, last, steps_per_task * tasks)
        return balance is not None and self._keep(balance, base)

    def _run(self, start: Ints, current_number: Ints, first: int, last: int, steps: float) -> _Balance | None:
        """Anneal stations `first` to `last` of an assignment, and return the balance that comes of it, if any."""
        problem = self._problem
        search = self._search
        station = start.copy()
        line = self._line._replace(current_number=current_number.copy())
        current_number = current_number.copy()
        steps = affordable_steps(steps, self._steps_per_second, search.seconds_left * _MAX_SHARE_FOR_A_RUN)
        settings = self._draw_settings(first, last, steps + 1)
        network = as_straight_line(self._targets.prepared.network, station, self._random)
        began = time.monotonic()
        is_found = anneal_moves(network, line, problem.caps, settings, station, current_number, search.halt)
        self._steps_per_second = settings.cooling.steps / max(time.monotonic() - began, 1e-4)
        if not is_found:
            return None
        stays = current_number[station] == line.current_station
        moves = len(problem.network.current_station) - int(line.move_weight[stays].sum())
        return _Balance(moves, station, current_number)

    def _keep(self, balance: _Balance, base: _Balance | None) -> bool:
        """Keep and offer a balance if it has the fewest moves so far, and return whether it has.

        One that is merely as good is kept too, for the next segment to start from, unless another thread has replaced
        the `base` that it came from.
        """
        with self._lock:
            if self._best is None or balance.moves < self._best.moves:
                self._best = balance
                if balance.moves <= self._problem.move_limit:
                    self._offer(balance.station)
                return True
            if balance.moves == self._best.moves and base is self._best:
                self._best = balance
            return False

    def _draw_settings(self, first: int, last: int, steps: int) -> MoveAnnealingSettings:
        """Draw the settings of a run on stations `first` to `last`."""
        random = self._random
        typical_time = typical_task_time(self._problem)
        hot = one_of(random, *_HEATS)
        return MoveAnnealingSettings(
            first=first,
            last=last,
            penalty=one_of(random, *_PENALTIES) / typical_time,
            penalty_growth=one_of(random, *_PENALTY_GROWTHS),
            overload_surcharge=one_of(random, *_OVERLOAD_SURCHARGES) * typical_time,
            price_growth=one_of(random, *_PRICE_GROWTHS) / typical_time,
            typical_time=typical_time,
            lean=one_of(random, *_LEANS),
            cooling=Cooling(steps, hot, hot / _COOLING_FACTOR, draw_seed(random)),
        )


def slide_new_stations(search: Search, new_stations: Ints, offer: Callable[[Ints], object]) -> None:
    """Anneal for few moves while the new stations slide along the line, and pass each better assignment to `offer`.

    The caller works out where an assignment has put them. Only a straight, single-manned line without zones is tried,
    since zones would not follow the renumbering.
    """
    problem = search.problem
    if problem.kind_name != "single" or problem.is_zoned or problem.is_too_fine or problem.network.is_u:
        return
    annealing = MoveAnnealing(StationTargets(search, PreparedLine(problem), stops_at_first=False), offer, new_stations)
    run_strategies(search, [Strategy(annealing.turns()) for _ in range(search.threads)])
