"""The mixed-model search: many short annealing walks, each towards another trade-off, feeding one Pareto set."""

import copy
import threading

import numpy as np

from balancing.core.problem import Ints
from balancing.core.search import Search
from balancing.engine.heuristics.pareto_annealing import Walk, walk
from balancing.engine.heuristics.pareto_archive import ParetoArchive
from balancing.engine.u_lines import as_straight_line

_FRUITLESS_WALKS = 150  # in a row, after which the set counts as settled
_MORE_STEPS_A_TASK, _MOST_STEPS_A_TASK = 50, 3000  # short walks sketch the whole set, and longer ones refine it
_STEPS_A_SECOND = 5e5  # a low guess, so that the last walk cools before the deadline
_LEAST_WEIGHT = 0.002  # with none, a walk to one end of the set would let the other criterion drift
_FROM_THE_BEST = 0.7  # the other walks start anywhere in the set, to cross its gaps
_HEAT = (-1.7, -0.3)  # powers of ten of what one move changes
_COOLING = 20


def trace_front(search: Search) -> None:
    if search.best is None:
        return
    problem, lock = search.problem, threading.Lock()
    caps = problem.caps
    shared, walks, fruitless = ParetoArchive.empty(problem), 0, 0

    def absorb(station: Ints, archive: ParetoArchive) -> bool:
        return walk(
            problem.network, caps, problem.model_offset, Walk(0, 1.0, 1.0, 1.0, 1.0, 0), station, archive, search.halt
        )

    def work(thread: int) -> None:
        nonlocal walks, fruitless
        random = np.random.default_rng([search.seed, thread])
        while search.is_running and fruitless < _FRUITLESS_WALKS:
            with lock:
                own = copy.deepcopy(shared)
            steps = problem.size * min(_MORE_STEPS_A_TASK * (1 + walks), _MOST_STEPS_A_TASK)
            steps = min(steps, int(_STEPS_A_SECOND * search.seconds_left) + 1000)
            start, aim = _aim(own, search, steps, random)
            walk(
                as_straight_line(problem.network, start, random),
                caps,
                problem.model_offset,
                aim,
                start,
                own,
                search.halt,
            )
            with lock:
                gains = [absorb(station, shared) for station in own.balances()]
                walks, fruitless = walks + 1, 0 if any(gains) else fruitless + 1
                search.front = shared.balances()
            search.offer(search.front[0])

    absorb(search.best.station, shared)
    search.in_threads(work)


def _aim(archive: ParetoArchive, search: Search, steps: int, random: np.random.Generator) -> tuple[Ints, Walk]:
    """Pick a trade-off, scaled to the set's extent, and start from the balance that suits it best."""
    problem, count = search.problem, archive.size[0]
    imbalance, spread = archive.imbalance[:count], archive.spread[:count]
    typical = max(1.0, problem.work / problem.size)
    share = min(1.0, max(_LEAST_WEIGHT, random.uniform(-0.1, 1.1)))
    for_imbalance = share / max(np.ptp(imbalance), typical)
    for_spread = max(_LEAST_WEIGHT, 1 - share) / max(np.ptp(spread), 0.3 * spread[0], 1e-9)
    best = int(np.argmin(for_imbalance * imbalance + for_spread * spread))
    start = best if random.random() < _FROM_THE_BEST else random.integers(count)
    offset = float(np.linalg.norm(problem.model_offset, axis=1).mean())
    one_move = for_imbalance * min(typical, typical**2 / (imbalance[start] + 1)) * 0.3 + for_spread * offset
    hot = float(one_move * 10 ** random.uniform(*_HEAT))
    aim = Walk(steps, hot, hot / _COOLING, float(for_imbalance), float(for_spread), int(random.integers(2**62)))
    return archive.station[archive.row[start]].copy(), aim
