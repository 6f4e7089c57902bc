"""The mixed-model search: many short runs of annealing, each towards another trade-off, which feed one Pareto set.

The set's two criteria are the *imbalance* of the loads and the *spread* between the models' times. Nothing is proved.
"""

import copy
import threading

import numpy as np

from balancing.core.problem import Ints
from balancing.core.search import Search
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.heuristics.pareto_annealing import TradeOff, anneal_trade_off
from balancing.engine.heuristics.pareto_archive import ParetoArchive
from balancing.engine.strategies.annealing_runs import affordable_steps, typical_task_time
from balancing.engine.strategies.random_draws import draw_magnitude, draw_seed
from balancing.engine.u_lines import as_straight_line

_MAX_FRUITLESS_RUNS = 150  # in a row, after which the set counts as settled
# Each run is longer than the last by so many steps. Short runs sketch the whole set, and longer ones refine it.
_EXTRA_STEPS_PER_TASK = 50
_MAX_STEPS_PER_TASK = 3000
_STEPS_PER_SECOND = 5e5  # a low guess
_MIN_WEIGHT = 0.002  # with none, a run towards one end of the set would let the other criterion drift
_SHARE_FROM_THE_BEST = 0.7  # of the runs; the others start anywhere in the set, to cross its gaps
_HEAT = (-1.7, -0.3)  # powers of ten of what one step changes
_COOLING_FACTOR = 20
_NO_STEPS = TradeOff(Cooling(steps=0, hot=1.0, cold=1.0, seed=0), imbalance_weight=1.0, spread_weight=1.0)


def trace_front(search: Search) -> None:
    """Fill `search.front` with a Pareto set of balances, starting from the search's best one if it has any."""
    if search.best is not None:
        tracer = _FrontTracer(search)
        tracer.add_to_front(search.best.station)
        search.in_threads(tracer.work)


class _FrontTracer:
    """The Pareto set that all threads share. Each run works on a copy, and merges its gains back."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._problem = search.problem
        self._front = ParetoArchive.empty(search.problem)
        self._lock = threading.Lock()
        self._runs = 0
        self._fruitless_runs = 0

    def add_to_front(self, station: Ints) -> bool:
        """Measure a balance and offer it to the shared set, by a run of no steps. Return whether the set kept it."""
        problem = self._problem
        return anneal_trade_off(
            problem.network, problem.caps, problem.model_offset, _NO_STEPS, station, self._front, self._search.halt
        )

    def work(self, thread: int) -> None:
        """Make runs on the calling thread until the search halts or the set has settled."""
        search = self._search
        problem = self._problem
        random = np.random.default_rng([search.seed, thread])
        while search.is_running and self._fruitless_runs < _MAX_FRUITLESS_RUNS:
            with self._lock:
                archive = copy.deepcopy(self._front)
            start, trade_off = self._draw_run(archive, random)
            network = as_straight_line(problem.network, start, random)
            anneal_trade_off(network, problem.caps, problem.model_offset, trade_off, start, archive, search.halt)
            self._merge(archive)
            search.offer(search.front[0])

    def _merge(self, archive: ParetoArchive) -> None:
        """Offer a run's balances to the shared set, count the run, and publish the set."""
        with self._lock:
            were_kept = [self.add_to_front(station) for station in archive.balances()]
            self._runs += 1
            self._fruitless_runs = 0 if any(were_kept) else self._fruitless_runs + 1
            self._search.front = self._front.balances()

    def _draw_run(self, archive: ParetoArchive, random: np.random.Generator) -> tuple[Ints, TradeOff]:
        """Draw a trade-off, scaled to the extent of the set, and usually start from the balance that suits it best."""
        problem = self._problem
        size = archive.size[0]
        imbalance = archive.imbalance[:size]
        spread = archive.spread[:size]
        typical_time = typical_task_time(problem)
        # Drawn beyond both ends and then clipped, so that the two extremes get runs of their own.
        share_for_imbalance = min(1.0, max(_MIN_WEIGHT, random.uniform(-0.1, 1.1)))
        share_for_spread = max(_MIN_WEIGHT, 1 - share_for_imbalance)
        imbalance_weight = share_for_imbalance / max(np.ptp(imbalance), typical_time)
        spread_weight = share_for_spread / max(np.ptp(spread), 0.3 * spread[0], 1e-9)
        best_entry = int(np.argmin(imbalance_weight * imbalance + spread_weight * spread))
        entry = best_entry if random.random() < _SHARE_FROM_THE_BEST else random.integers(size)

        # The temperature follows from a rough guess at how much one step changes each criterion.
        imbalance_per_step = min(typical_time, typical_time**2 / (imbalance[entry] + 1))
        spread_per_step = float(np.linalg.norm(problem.model_offset, axis=1).mean())
        change_per_step = imbalance_weight * imbalance_per_step * 0.3 + spread_weight * spread_per_step
        hot = float(change_per_step * draw_magnitude(random, _HEAT))
        wanted_steps = problem.size * min(_EXTRA_STEPS_PER_TASK * (1 + self._runs), _MAX_STEPS_PER_TASK)
        steps = affordable_steps(wanted_steps, _STEPS_PER_SECOND, self._search.seconds_left)
        cooling = Cooling(steps, hot, hot / _COOLING_FACTOR, draw_seed(random))
        start = archive.station[archive.row[entry]].copy()
        return start, TradeOff(cooling, float(imbalance_weight), float(spread_weight))
