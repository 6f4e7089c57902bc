"""The strategies that anneal a line with staffing options: parallel stations, or a roster.

One forces a balance into the tighter caps of a descent's next *target*, and the other evens out the operators' times. A
balance gives `station`, the station of each task, and `option`, the staffing option of each station. Parallel options
rise in size from 0, a single station. A roster's options are its people, fastest first, and then one for nobody.

A *move* is not a step of the search. It is a task that is away from its *current station*, where a running line does it
today.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.problem import Floats, Ints
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.heuristics.staffing_annealing import StaffingAnnealingSettings, anneal_staffing
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.staffing import Staff
from balancing.engine.strategies.annealing_runs import (
    RunLength,
    affordable_steps,
    anneal_until_fruitless,
    typical_task_time,
)
from balancing.engine.strategies.random_draws import draw_magnitude, draw_seed, one_of
from balancing.engine.strategies.targets import StationTargets
from balancing.engine.strategies.time_sharing import idle
from balancing.engine.u_lines import as_straight_line

_FIRST_STEPS_PER_TASK = 300.0
_MAX_STEPS_PER_TASK = 5e4
_RUN_GROWTH = 1.6
_STEPS_PER_SECOND = 4e6  # a guess
_HEAT = (-1.6, -0.6)  # powers of ten of a typical task
_COOLING_FACTOR = 6
_PULLS_TOWARDS_EVEN_TIMES = (0.0, 0.1, 0.3)
_MOVE_PRICES = (0.05, 0.1, 0.2)  # in typical tasks of overrun
_HEAT_FOR_SMOOTHING = (-2.5, -0.7)  # powers of ten of a typical task
_COOLING_FACTOR_FOR_SMOOTHING = 50
_REMOVAL_NOISE = (1.0, 1.3)  # so that the same parallel station is not always the one that is taken away


def anneal_with_staffing(targets: StationTargets) -> Iterator[bool]:
    """Anneal again and again within the next target's caps, and yield after each run whether it made progress."""
    search = targets.search
    random = targets.random
    seeks_few_moves = targets.cost.kind == FEW_MOVES
    length = RunLength(search.problem.size, _FIRST_STEPS_PER_TASK, _MAX_STEPS_PER_TASK, _RUN_GROWTH)
    while True:
        score = search.worst_score if seeks_few_moves else targets.next_target(random.random() ** 2)
        query = targets.make_query(score)
        if query is None:  # the bounds alone refuted it, which is progress too
            yield True
            continue
        station = next(targets.repair_starts(query), None)
        if station is None:
            yield idle()
            continue
        option = _first_options(targets, query, station)
        settings = _draw_settings(search, query, length.steps, random)
        if search.problem.counts_moves:
            settings = _with_price_on_moves(settings, targets.cost.kind, random)
        network = as_straight_line(targets.prepared.network, station, random)
        # A run for few moves goes on to its end, since it may still beat whatever another thread finds.
        is_outdated = (lambda: False) if seeks_few_moves else partial(targets.is_settled, score)
        with search.halt_when(is_outdated) as halt:
            is_found = anneal_staffing(network, query.arrays.staff, settings, station, option, halt)
            has_improved = is_found and targets.offer(station, option)
        if not has_improved and not halt[0]:
            length.lengthen()
        yield has_improved


def smooth_staffed_line(search: Search, prepared: PreparedLine) -> None:
    """Even out the operators' times in the search's best balance, which must exist, within the problem's caps."""
    problem = search.problem
    random = np.random.default_rng(search.seed)
    query = prepared.make_query(problem.caps)
    assert query, "the bounds refuted a known balance"

    def run(steps: float) -> bool:
        """Anneal the best balance once, and return whether that improved it."""
        best = search.best
        assert best and problem.staffing_options
        station = best.station.copy()
        option = np.full(problem.stations, problem.staffing_options.vacant)
        option[: best.stations] = best.option
        settings = _for_smoothing(_draw_settings(search, query, steps, random), random)
        network = as_straight_line(prepared.network, station, random)
        is_found = anneal_staffing(network, query.arrays.staff, settings, station, option, search.halt)
        return is_found and search.offer(station, option)

    anneal_until_fruitless(search, run, _FIRST_STEPS_PER_TASK * problem.size / 3, _RUN_GROWTH)


def _first_options(targets: StationTargets, query: FeasibilityQuery, station: Ints) -> Ints:
    """Choose a staffing option for each station of the assignment that a run starts from."""
    staff = query.arrays.staff
    options = targets.problem.staffing_options
    assert options
    stations = query.caps.stations if staff.is_roster or options.is_count_fixed else int(station.max()) + 1
    loads = np.bincount(station, targets.problem.network.time, stations).astype(np.float64)
    if staff.is_roster:
        return _place_people(targets, staff, station, loads)
    return _parallel_stations_within_caps(staff, loads, targets.random)


def _place_people(targets: StationTargets, staff: Staff, station: Ints, loads: Floats) -> Ints:
    """Give each station the person who has its longest task in the best balance, if that person is still free.

    The other stations, heaviest first, get the fastest people who are left.
    """
    nobody = len(staff.options) - 1
    option = np.full(len(loads), nobody)
    free_people = dict.fromkeys(range(nobody))  # an ordered set
    best = targets.search.best
    if best and best.option is not None:
        for task in targets.prepared.by_time.tolist():
            person = best.option[best.station[task]]
            if option[station[task]] == nobody and person in free_people:
                option[station[task]] = person
                del free_people[person]
    unstaffed = sorted(np.flatnonzero(option == nobody).tolist(), key=lambda number: -loads[number])
    for number, person in zip(unstaffed, free_people, strict=False):
        option[number] = person
    return option


def _parallel_stations_within_caps(staff: Staff, loads: Floats, random: np.random.Generator) -> Ints:
    """Give each load the parallel stations that it needs, and take away those missed least until the caps hold."""
    capacities = staff.options["capacity"]
    option = np.minimum(np.searchsorted(capacities, loads), len(capacities) - 1)
    extra_stations = int(option.sum())
    allowed = max(0, min(staff.operators - len(option), staff.extra_stations))
    for _ in range(extra_stations - allowed):
        overrun_with_one_fewer = (loads - capacities[option - 1]) * random.uniform(*_REMOVAL_NOISE, len(option))
        option[np.argmin(np.where(option > 0, overrun_with_one_fewer, np.inf))] -= 1
    return option


def _draw_settings(
    search: Search, query: FeasibilityQuery, steps: float, random: np.random.Generator
) -> StaffingAnnealingSettings:
    """Draw the settings of a run that seeks any balance within the query's caps."""
    options = query.arrays.staff.options
    cycle_time = max(1e-9, float(options["capacity"][0] / options["speed"][0]))
    typical_time = typical_task_time(search.problem) / float(np.median(options["speed"]))
    hot = typical_time * draw_magnitude(random, _HEAT)
    squares_price = one_of(random, *_PULLS_TOWARDS_EVEN_TIMES) / max(cycle_time, typical_time)
    steps = affordable_steps(steps, _STEPS_PER_SECOND, search.seconds_left)
    return StaffingAnnealingSettings(
        cooling=Cooling(steps, hot, hot / _COOLING_FACTOR, draw_seed(random)),
        kind=FIT,
        move_limit=query.caps.move_limit,
        cycle_time=cycle_time,
        fault_weight=typical_time / 2,
        penalty_growth=0.02,
        move_price=0.0,
        squares_price=squares_price,
    )


def _with_price_on_moves(
    settings: StaffingAnnealingSettings, kind: int, random: np.random.Generator
) -> StaffingAnnealingSettings:
    """Charge for each move instead of pulling towards even times, and set the temperatures by that price."""
    typical_time = 2 * settings.fault_weight
    price = typical_time * one_of(random, *_MOVE_PRICES)
    cooling = settings.cooling._replace(hot=price * 0.35, cold=price / 10)
    return settings._replace(cooling=cooling, kind=kind, move_price=price, squares_price=0.0)


def _for_smoothing(settings: StaffingAnnealingSettings, random: np.random.Generator) -> StaffingAnnealingSettings:
    """Turn a run into one that minimises the squared times, with penalties that rise fast to keep it feasible."""
    typical_time = 2 * settings.fault_weight
    hot = typical_time * draw_magnitude(random, _HEAT_FOR_SMOOTHING)
    cooling = settings.cooling._replace(hot=hot, cold=hot / _COOLING_FACTOR_FOR_SMOOTHING)
    return settings._replace(cooling=cooling, kind=SQUARES, squares_price=1 / typical_time, penalty_growth=0.2)
