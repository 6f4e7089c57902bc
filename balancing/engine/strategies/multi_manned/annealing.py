"""The arms that anneal a schedule: one presses the best balance into tighter caps, and one evens out its loads."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.multi_manned_bounds import occupied_slots
from balancing.core.multi_manning import Schedule, slots_in
from balancing.core.objectives import Solution
from balancing.core.problem import Caps, Ints, Problem, sums_by_station
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.heuristics.greedy import fit_to_windows
from balancing.engine.multi_manned.annealing import Aim, anneal_schedule
from balancing.engine.multi_manned.prepared import FeasibilityQuery
from balancing.engine.strategies.random_draws import one_of
from balancing.engine.strategies.targets import Targets
from balancing.engine.strategies.time_sharing import Strategy, idle, run_strategies

_FIRST_STEPS_A_TASK, _MOST_STEPS_A_TASK, _LONGER_RUNS = 200.0, 2e4, 1.5
_STEPS_A_SECOND = 2e6  # a guess, so that the last run cools before the deadline
_HEAT, _COOLING = (-2.0, -0.9), 6  # powers of ten of a typical task
_MOVE_PRICES = (0.05, 0.1, 0.3)  # in typical tasks of overrun
_HEAT_FOR_MOVES = (0.25, 0.5)  # in those prices
_FROM_TODAY = 0.5  # the share of runs that start from today's stations, and not from the best balance's mistakes
_REACHES = (1, 3, 8)
_WAIT_PRICES = (0.0, 0.05, 0.2)
_HEAT_FOR_LEVELS, _COOLING_FOR_LEVELS = (-3.0, -0.7), 1000
_WAIT_PRICE_FOR_LEVELS = 0.002  # just enough to choose among schedules with the same loads
_FRUITLESS_RUNS = 6  # in a row, after which the loads count as even
_NOISE = (1.0, 2.0)  # so that the lightest operator or station is not always the one that is given up


def anneal_into_tighter_caps(targets: Targets[FeasibilityQuery]) -> Iterator[bool]:
    search, problem, random = targets.search, targets.problem, targets.random
    assert problem.multi_manning
    steps, is_for_moves = _FIRST_STEPS_A_TASK * problem.size, problem.objective == "rebalance"
    while True:
        score, start = search.worst_score if is_for_moves else search.cutoff - 1, search.best
        if problem.counts_moves and (start is None or random.random() < _FROM_TODAY):
            start = (query := targets.make_query(score)) and _as_today(problem, query, start)
        if start is None or start.schedule is None:
            yield idle()
            continue
        caps = targets.caps(score)
        aim = _aim(search, caps, steps, random)
        if problem.counts_moves:
            price = 2 * aim.eviction * one_of(random, *_MOVE_PRICES)
            aim = aim._replace(move_price=price, hot=price * random.uniform(*_HEAT_FOR_MOVES), cold=price / 10)
            aim = aim._replace(kind=FEW_MOVES if is_for_moves else FIT, pull=aim.pull * one_of(random, 0.0, 1.0))
        team = _seats_to_keep(problem, start, caps, random)
        with search.halt_when(partial(targets.is_settled, score) if aim.kind == FIT else bool) as halt:
            found = anneal_schedule(
                problem.network, problem.multi_manning, aim, start.station, start.schedule, team, halt
            )
        has_improved = found is not None and targets.offer(found[0], schedule=found[1])
        if not has_improved and not halt[0]:
            steps = min(steps * _LONGER_RUNS, _MOST_STEPS_A_TASK * problem.size)
        yield has_improved


def _as_today(problem: Problem, query: FeasibilityQuery, best: Solution | None) -> Solution | None:
    """Today's stations as far as the windows allow, each with as few operators as its work needs. It may overrun."""
    network, multi_manning = problem.network, problem.multi_manning
    assert multi_manning
    wanted = query.earliest.copy() if best is None else best.station.copy()
    wanted[np.flatnonzero(np.diff(network.current_station_start))] = network.current_station
    station = fit_to_windows(network, wanted, query.earliest, query.latest)
    if problem.moves(station) > query.caps.move_limit:
        return None
    work = sums_by_station(network.time * multi_manning.crew, station, 1)
    headcount = np.minimum(multi_manning.most, -(-work // max(1, query.caps.capacity)))
    operator_slots, loads = np.zeros(problem.size, np.int64), np.zeros((len(work), multi_manning.operator_slots))
    for task, here in enumerate(station.tolist()):
        able = slots_in(int(multi_manning.able[task]))[: max(headcount[here], multi_manning.crew[task])]
        for seat in sorted(able, key=loads[here].__getitem__)[: multi_manning.crew[task]]:
            operator_slots[task] |= 1 << seat
            loads[here, seat] += network.time[task]
    stations = problem.stations if multi_manning.is_count_fixed else len(work)
    return Solution((), station, stations, schedule=Schedule(operator_slots, np.arange(problem.size)))


def _seats_to_keep(problem: Problem, start: Solution, caps: Caps, random: np.random.Generator) -> Ints:
    """By station: those that are taken, less the lightest if the caps demand it, and any more that they allow."""
    multi_manning, schedule, time = problem.multi_manning, start.schedule, problem.network.time
    assert multi_manning and schedule
    team, may_work = np.zeros(start.stations, np.int64), np.ones(start.stations, np.bool_)
    if start.stations > caps.stations:
        work = np.bincount(start.station, time * multi_manning.crew) * random.uniform(*_NOISE, len(team))
        may_work[-1 if problem.is_anchored else work.argmin()] = False
    loads = np.zeros((start.stations, multi_manning.operator_slots))
    np.add.at(
        loads,
        start.station,
        (schedule.operator_slots[:, None] >> np.arange(multi_manning.operator_slots) & 1) * (time[:, None] + 1.0),
    )
    spare = caps.operators
    for place in np.argsort(-((loads + 1e-3) * random.uniform(*_NOISE, loads.shape)), axis=None).tolist():
        here, seat = divmod(place, multi_manning.operator_slots)
        if spare and may_work[here] and int(team[here]).bit_count() < multi_manning.most:
            team[here], spare = team[here] | 1 << seat, spare - 1
    return team


def _aim(search: Search, caps: Caps, steps: float, random: np.random.Generator) -> Aim:
    typical = max(1.0, search.problem.work / search.problem.size)
    hot = typical * 10 ** random.uniform(*_HEAT)
    return Aim(
        kind=FIT,
        capacity=caps.capacity,
        move_limit=caps.move_limit,
        steps=int(min(steps, _STEPS_A_SECOND * search.seconds_left + 1e3)),
        hot=hot,
        cold=hot / _COOLING,
        pull=one_of(random, 0.0, 0.1, 0.3) / max(1, caps.capacity),
        wait_price=one_of(random, *_WAIT_PRICES),
        move_price=0.0,
        eviction=int(typical / 2) + 1,
        reach=int(one_of(random, *_REACHES)),
        seed=int(random.integers(2**61)),
    )


def smooth_schedule(search: Search) -> None:
    """Improves on the search's best balance, which must exist, with the operators that it has."""
    problem, random = search.problem, np.random.default_rng(search.seed)

    def runs() -> Iterator[bool]:
        steps, fruitless = _FIRST_STEPS_A_TASK * problem.size / 3, 0
        while fruitless < _FRUITLESS_RUNS and (best := search.best) and best.schedule and problem.multi_manning:
            aim = _aim(search, problem.caps, steps, random)
            hot = 2 * aim.eviction * 10 ** random.uniform(*_HEAT_FOR_LEVELS)
            aim = aim._replace(kind=SQUARES, hot=hot, cold=hot / _COOLING_FOR_LEVELS, pull=0.5 / aim.eviction)
            aim = aim._replace(wait_price=_WAIT_PRICE_FOR_LEVELS)
            team = occupied_slots(best.station, best.schedule, best.stations)
            found = anneal_schedule(
                problem.network, problem.multi_manning, aim, best.station, best.schedule, team, search.halt
            )
            has_improved = found is not None and search.offer(found[0], schedule=found[1])
            steps, fruitless = steps * _LONGER_RUNS, 0 if has_improved else fruitless + 1
            yield has_improved

    run_strategies(search, [Strategy(runs()) for _ in range(search.threads)])
