"""The strategies that anneal the schedules of a multi-manned line.

One forces the best balance into the tighter caps of a descent's next target, and the other evens out its operators'
loads. A station has *operator slots*, and a set of them is written as bits.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.multi_manned_bounds import occupied_slots
from balancing.core.multi_manning import Schedule, slots_in
from balancing.core.objectives import Solution
from balancing.core.problem import Caps, Floats, Ints, Problem, sums_by_station
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.heuristics.greedy import fit_to_windows
from balancing.engine.multi_manned.annealing import ScheduleAnnealingSettings, anneal_schedule
from balancing.engine.strategies.annealing_runs import (
    RunLength,
    affordable_steps,
    anneal_until_fruitless,
    typical_task_time,
)
from balancing.engine.strategies.random_draws import draw_magnitude, draw_seed, one_of
from balancing.engine.strategies.targets import Query, QueryWithWindows, Targets
from balancing.engine.strategies.time_sharing import idle

_FIRST_STEPS_PER_TASK = 200.0
_MAX_STEPS_PER_TASK = 2e4
_RUN_GROWTH = 1.5
_STEPS_PER_SECOND = 2e6  # a guess
_HEAT = (-2.0, -0.9)  # powers of ten of a typical task
_COOLING_FACTOR = 6
_PULLS_TOWARDS_EVEN_LOADS = (0.0, 0.1, 0.3)
_WAIT_PRICES = (0.0, 0.05, 0.2)
_REACHES = (1, 3, 8)  # stations
_MOVE_PRICES = (0.05, 0.1, 0.3)  # in typical tasks of overrun
_HEAT_IN_MOVE_PRICES = (0.25, 0.5)
_SHARE_FROM_CURRENT_STATIONS = 0.5  # of the runs; the others inherit the best balance, and so its mistakes
_HEAT_FOR_SMOOTHING = (-3.0, -0.7)  # powers of ten of a typical task
_COOLING_FACTOR_FOR_SMOOTHING = 1000
_WAIT_PRICE_FOR_SMOOTHING = 0.002  # just enough to choose among schedules with the same loads
_LOAD_NOISE = (1.0, 2.0)  # so that the lightest operator or station is not always the one that is given up


def anneal_into_tighter_caps(targets: Targets[Query]) -> Iterator[bool]:
    """Anneal again and again for a balance that beats the best, and yield after each run whether it found one."""
    search = targets.search
    problem = targets.problem
    random = targets.random
    assert problem.multi_manning
    seeks_few_moves = problem.objective == "rebalance"
    length = RunLength(problem.size, _FIRST_STEPS_PER_TASK, _MAX_STEPS_PER_TASK, _RUN_GROWTH)
    while True:
        score = search.worst_score if seeks_few_moves else search.cutoff - 1
        start = _draw_start(targets, score)
        if start is None or start.schedule is None:
            yield idle()
            continue
        caps = targets.caps(score)
        settings = _draw_settings(search, caps, length.steps, random)
        if problem.counts_moves:
            settings = _with_price_on_moves(settings, FEW_MOVES if seeks_few_moves else FIT, random)
        usable_slots = _slots_to_keep(problem, start, caps, random)
        # A run for few moves goes on to its end, since it may still beat whatever another thread finds.
        is_outdated = (lambda: False) if seeks_few_moves else partial(targets.is_settled, score)
        with search.halt_when(is_outdated) as halt:
            balance = anneal_schedule(
                problem.network, problem.multi_manning, settings, start.station, start.schedule, usable_slots, halt
            )
        has_improved = False
        if balance is not None:
            station, schedule = balance
            has_improved = targets.offer(station, schedule=schedule)
        if not has_improved and not halt[0]:
            length.lengthen()
        yield has_improved


def smooth_schedule(search: Search) -> None:
    """Even out the loads of the search's best balance, which must exist, among the operators that it has."""
    problem = search.problem
    random = np.random.default_rng(search.seed)

    def run(steps: float) -> bool:
        """Anneal the best balance once, and return whether that improved it."""
        best = search.best
        assert best and best.schedule and problem.multi_manning
        settings = _for_smoothing(_draw_settings(search, problem.caps, steps, random), random)
        usable_slots = occupied_slots(best.station, best.schedule, best.stations)
        balance = anneal_schedule(
            problem.network, problem.multi_manning, settings, best.station, best.schedule, usable_slots, search.halt
        )
        if balance is None:
            return False
        station, schedule = balance
        return search.offer(station, schedule=schedule)

    anneal_until_fruitless(search, run, _FIRST_STEPS_PER_TASK * problem.size / 3, _RUN_GROWTH)


def _draw_start(targets: Targets[Query], score: int) -> Solution | None:
    """Return the best balance or, often where moves count, a rough schedule at the current stations."""
    best = targets.search.best
    if not targets.problem.counts_moves or (best and targets.random.random() >= _SHARE_FROM_CURRENT_STATIONS):
        return best
    query = targets.make_query(score)
    return None if query is None else _at_current_stations(targets.problem, query, best)


def _at_current_stations(problem: Problem, query: QueryWithWindows, best: Solution | None) -> Solution | None:
    """Return a start that keeps tasks at their current stations as far as the windows allow. It may overrun.

    Return None if even that needs too many moves.
    """
    network = problem.network
    assert problem.multi_manning
    wanted = query.earliest.copy() if best is None else best.station.copy()
    existing_tasks = np.flatnonzero(np.diff(network.current_station_start))
    wanted[existing_tasks] = network.current_station
    station = fit_to_windows(network, wanted, query.earliest, query.latest)
    if problem.moves(station) > query.caps.move_limit:
        return None
    stations = problem.stations if problem.multi_manning.is_count_fixed else int(station.max()) + 1
    in_precedence_order = np.arange(problem.size)
    schedule = Schedule(_share_among_operators(problem, station, query.caps.capacity), in_precedence_order)
    return Solution((), station, stations, schedule=schedule)


def _share_among_operators(problem: Problem, station: Ints, capacity: int) -> Ints:
    """Give each task the least loaded slots that can do it, using no more of a station's slots than its work needs."""
    time = problem.network.time
    multi_manning = problem.multi_manning
    assert multi_manning
    work = sums_by_station(time * multi_manning.crew, station, 1)
    capacity = max(1, capacity)
    headcount = np.minimum(multi_manning.max_headcount, (work + capacity - 1) // capacity)
    operator_slots = np.zeros(problem.size, np.int64)
    loads = np.zeros((len(work), multi_manning.operator_slots))
    for task, number in enumerate(station.tolist()):
        crew = multi_manning.crew[task]
        possible_slots = slots_in(int(multi_manning.eligible_slots[task]))[: max(headcount[number], crew)]
        least_loaded_first = sorted(possible_slots, key=loads[number].__getitem__)
        for slot in least_loaded_first[:crew]:
            operator_slots[task] |= 1 << slot
            loads[number, slot] += time[task]
    return operator_slots


def _slots_to_keep(problem: Problem, start: Solution, caps: Caps, random: np.random.Generator) -> Ints:
    """Choose each station's usable operator slots within the caps, preferring those that have the most work.

    If the start has a station too many, one station gets no slot: the last if station numbers matter, else a light one.
    """
    multi_manning = problem.multi_manning
    assert multi_manning
    station_to_close = None
    if start.stations > caps.stations:
        work = np.bincount(start.station, problem.network.time * multi_manning.crew)
        noisy_work = work * random.uniform(*_LOAD_NOISE, start.stations)
        station_to_close = start.stations - 1 if problem.is_anchored else noisy_work.argmin()
    loads = _slot_loads(problem, start)
    noisy_loads = (loads + 1e-3) * random.uniform(*_LOAD_NOISE, loads.shape)  # idle slots too come in a random order
    usable_slots = np.zeros(start.stations, np.int64)
    operators_left = caps.operators
    for index in np.argsort(-noisy_loads, axis=None).tolist():
        station, slot = divmod(index, multi_manning.operator_slots)
        has_space = int(usable_slots[station]).bit_count() < multi_manning.max_headcount
        if operators_left and has_space and station != station_to_close:
            usable_slots[station] |= 1 << slot
            operators_left -= 1
    return usable_slots


def _slot_loads(problem: Problem, balance: Solution) -> Floats:
    """Return the work by [station, operator slot]. Each task adds one unit more, so that those of no time count too."""
    assert problem.multi_manning and balance.schedule
    slots = np.arange(problem.multi_manning.operator_slots)
    uses_slot = (balance.schedule.operator_slots[:, None] >> slots) & 1
    loads = np.zeros((balance.stations, len(slots)))
    np.add.at(loads, balance.station, uses_slot * (problem.network.time[:, None] + 1.0))
    return loads


def _draw_settings(search: Search, caps: Caps, steps: float, random: np.random.Generator) -> ScheduleAnnealingSettings:
    """Draw the settings of a run that seeks any balance within the caps."""
    typical_time = typical_task_time(search.problem)
    hot = typical_time * draw_magnitude(random, _HEAT)
    steps = affordable_steps(steps, _STEPS_PER_SECOND, search.seconds_left)
    return ScheduleAnnealingSettings(
        kind=FIT,
        capacity=caps.capacity,
        move_limit=caps.move_limit,
        squares_price=one_of(random, *_PULLS_TOWARDS_EVEN_LOADS) / max(1, caps.capacity),
        wait_price=one_of(random, *_WAIT_PRICES),
        move_price=0.0,
        fault_weight=int(typical_time / 2) + 1,
        reach=int(one_of(random, *_REACHES)),
        cooling=Cooling(steps, hot, hot / _COOLING_FACTOR, draw_seed(random)),
    )


def _with_price_on_moves(
    settings: ScheduleAnnealingSettings, kind: int, random: np.random.Generator
) -> ScheduleAnnealingSettings:
    """Charge for each move, and set the temperatures by that price. Half of such runs have no pull to even loads."""
    typical_time = 2 * settings.fault_weight
    price = typical_time * one_of(random, *_MOVE_PRICES)
    cooling = settings.cooling._replace(hot=price * random.uniform(*_HEAT_IN_MOVE_PRICES), cold=price / 10)
    squares_price = settings.squares_price * one_of(random, 0.0, 1.0)
    return settings._replace(cooling=cooling, kind=kind, move_price=price, squares_price=squares_price)


def _for_smoothing(settings: ScheduleAnnealingSettings, random: np.random.Generator) -> ScheduleAnnealingSettings:
    """Turn a run into one that minimises the operators' squared loads, and never lets a station overrun."""
    typical_time = 2 * settings.fault_weight
    hot = typical_time * draw_magnitude(random, _HEAT_FOR_SMOOTHING)
    cooling = settings.cooling._replace(hot=hot, cold=hot / _COOLING_FACTOR_FOR_SMOOTHING)
    return settings._replace(
        cooling=cooling, kind=SQUARES, squares_price=1 / typical_time, wait_price=_WAIT_PRICE_FOR_SMOOTHING
    )
