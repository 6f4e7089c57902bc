"""The arms that anneal with crews: one presses a balance into tighter caps, and one evens out the operators' cycles."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.problem import Ints
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.heuristics.staffing_annealing import Aim, anneal_staffing
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.staffing import Staff
from balancing.engine.strategies.random_draws import one_of
from balancing.engine.strategies.targets import StationTargets
from balancing.engine.strategies.time_sharing import Strategy, idle, run_strategies
from balancing.engine.u_lines import as_straight_line

_FIRST_STEPS_A_TASK, _MOST_STEPS_A_TASK, _LONGER_RUNS = 300.0, 5e4, 1.6
_STEPS_A_SECOND = 4e6  # a guess, so that the last run cools before the deadline
_HEAT, _COOLING = (-1.6, -0.6), 6  # powers of ten of a typical task
_MOVE_PRICES = (0.05, 0.1, 0.2)  # in typical tasks of overrun
_HEAT_FOR_LEVELS = (-2.5, -0.7)  # powers of ten of a typical task's square
_FRUITLESS_RUNS = 6  # in a row, after which the cycles count as even


def anneal_with_staffing(targets: StationTargets) -> Iterator[bool]:
    search, random, steps = targets.search, targets.random, _FIRST_STEPS_A_TASK * targets.problem.size
    while True:
        score = search.worst_score if targets.cost.kind == FEW_MOVES else targets.next_target(random.random() ** 2)
        query = targets.make_query(score)
        if query is None or (station := next(targets.repair_starts(query), None)) is None:
            yield query is None or idle()
            continue
        option = _crews_for(targets, query, station)
        aim = _aim(search, query, steps, random)
        if targets.problem.counts_moves:
            price = 2 * aim.clash * one_of(random, *_MOVE_PRICES)
            aim = aim._replace(kind=targets.cost.kind, move_price=price, hot=price * 0.35, cold=price / 10, pull=0.0)
        network = as_straight_line(targets.prepared.network, station, random)
        with search.halt_when(partial(targets.is_settled, score) if aim.kind == FIT else bool) as halt:
            has_improved = anneal_staffing(network, query.arrays.staff, aim, station, option, halt) and targets.offer(
                station, option
            )
        if not has_improved and not halt[0]:
            steps = min(steps * _LONGER_RUNS, _MOST_STEPS_A_TASK * targets.problem.size)
        yield has_improved


def _crews_for(targets: StationTargets, query: FeasibilityQuery, station: Ints) -> Ints:
    """A station gets the person who had its longest task in the best balance, or the copies that the caps allow."""
    staff, best, time = query.arrays.staff, targets.search.best, targets.problem.network.time
    is_fixed = targets.problem.staffing_options and targets.problem.staffing_options.is_count_fixed
    stations = query.caps.stations if staff.is_roster or is_fixed else int(station.max()) + 1
    loads = np.bincount(station, time, stations)
    if not staff.is_roster:
        return _within_caps(staff, loads, targets.random)
    option, free = np.full(stations, len(staff.options) - 1), dict.fromkeys(range(len(staff.options) - 1))
    for task in targets.prepared.by_time.tolist() if best and best.option is not None else ():
        assert best and best.option is not None
        if option[station[task]] == len(staff.options) - 1 and (person := best.option[best.station[task]]) in free:
            option[station[task]] = person
            del free[person]
    vacant = sorted(np.flatnonzero(option == len(staff.options) - 1).tolist(), key=lambda here: -loads[here])
    for here, person in zip(vacant, free, strict=False):
        option[here] = person
    return option


def _within_caps(staff: Staff, loads: np.ndarray, random: np.random.Generator) -> Ints:
    capacities = staff.options["capacity"]
    option = np.minimum(np.searchsorted(capacities, loads), len(capacities) - 1)
    for _ in range(min(option.sum(), option.sum() - min(staff.operators - len(option), staff.extra_stations))):
        overrun = (loads - capacities[option - 1]) * random.uniform(1.0, 1.3, len(option))
        option[np.argmin(np.where(option > 0, overrun, np.inf))] -= 1
    return option


def _aim(search: Search, query: FeasibilityQuery, steps: float, random: np.random.Generator) -> Aim:
    options = query.arrays.staff.options
    cycle = max(1e-9, float(options["capacity"][0] / options["speed"][0]))
    typical = max(1.0, search.problem.work / search.problem.size) / float(np.median(options["speed"]))
    hot = typical * 10 ** random.uniform(*_HEAT)
    return Aim(
        kind=FIT,
        move_limit=query.caps.move_limit,
        steps=int(min(steps, _STEPS_A_SECOND * search.seconds_left + 1e3)),
        hot=hot,
        cold=hot / _COOLING,
        cycle=cycle,
        clash=typical / 2,
        growth=0.02,
        move_price=0.0,
        pull=one_of(random, 0.0, 0.1, 0.3) / max(cycle, typical),
        seed=int(random.integers(2**62)),
    )


def smooth_staffed_line(search: Search, prepared: PreparedLine) -> None:
    """Improves on the search's best balance, which must exist, within the problem's caps."""
    problem, random = search.problem, np.random.default_rng(search.seed)
    query = prepared.make_query(problem.caps)
    assert query and problem.staffing_options, "the bounds refuted a known balance"

    def runs() -> Iterator[bool]:
        steps, fruitless = _FIRST_STEPS_A_TASK * problem.size / 3, 0
        while (
            fruitless < _FRUITLESS_RUNS
            and (best := search.best)
            and best.option is not None
            and problem.staffing_options
        ):
            station, option = best.station.copy(), np.full(problem.stations, problem.staffing_options.vacant)
            option[: best.stations] = best.option
            aim = _aim(search, query, steps, random)
            hot = 2 * aim.clash * 10 ** random.uniform(*_HEAT_FOR_LEVELS)
            aim = aim._replace(kind=SQUARES, hot=hot, cold=hot / 50, pull=0.5 / aim.clash, growth=0.2)
            network = as_straight_line(prepared.network, station, random)
            has_improved = anneal_staffing(
                network, query.arrays.staff, aim, station, option, search.halt
            ) and search.offer(station, option)
            steps, fruitless = steps * _LONGER_RUNS, 0 if has_improved else fruitless + 1
            yield has_improved

    run_strategies(search, [Strategy(runs()) for _ in range(search.threads)])
