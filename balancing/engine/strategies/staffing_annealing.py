"""The arms that anneal with crews: one presses a balance into tighter caps, and one evens out the operators' cycles."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from balancing.core.objectives import worst_score
from balancing.core.problem import Ints
from balancing.core.search import Search
from balancing.engine.costs import FEW_MOVES, FIT, SQUARES
from balancing.engine.heuristics.staffing_annealing import Aim, anneal_crews
from balancing.engine.prepared import Framed, Prepared
from balancing.engine.staffing import Staff
from balancing.engine.strategies.pass_settings import one_of
from balancing.engine.strategies.portfolio import Arm, idle, run_arms
from balancing.engine.strategies.targets import Ladder
from balancing.engine.u_lines import folded

_FIRST_STEPS_A_TASK, _MOST_STEPS_A_TASK, _LONGER_RUNS = 300.0, 5e4, 1.6
_STEPS_A_SECOND = 4e6  # a guess, so that the last run cools before the deadline
_HEAT, _COOLING = (-1.6, -0.6), 6  # powers of ten of a typical task
_MOVE_PRICES = (0.05, 0.1, 0.2)  # in typical tasks of overrun
_HEAT_FOR_LEVELS = (-2.5, -0.7)  # powers of ten of a typical task's square
_FRUITLESS_RUNS = 6  # in a row, after which the cycles count as even


def restaff(ladder: Ladder) -> Iterator[bool]:
    search, random, steps = ladder.search, ladder.random, _FIRST_STEPS_A_TASK * ladder.problem.size
    while True:
        score = worst_score(ladder.problem) if ladder.cost.kind == FEW_MOVES else ladder.ambition(random.random() ** 2)
        framed = ladder.frame(score)
        if framed is None or (station := next(ladder.pressed_starts(framed), None)) is None:
            yield framed is None or idle()
            continue
        crew = _crews_for(ladder, framed, station)
        aim = _aim(search, framed, steps, random)
        if ladder.problem.counts_moves:
            price = 2 * aim.clash * one_of(random, *_MOVE_PRICES)
            aim = aim._replace(kind=ladder.cost.kind, move_price=price, hot=price * 0.35, cold=price / 10, pull=0.0)
        network = folded(ladder.prepared.network, station, random)
        with search.halt_when(partial(ladder.is_moot, score) if aim.kind == FIT else bool) as halt:
            has_improved = anneal_crews(network, framed.question.staff, aim, station, crew, halt) and ladder.offer(
                station, crew
            )
        if not has_improved and not halt[0]:
            steps = min(steps * _LONGER_RUNS, _MOST_STEPS_A_TASK * ladder.problem.size)
        yield has_improved


def _crews_for(ladder: Ladder, framed: Framed, station: Ints) -> Ints:
    """A station gets the person who had its longest task in the best balance, or the copies that the caps allow."""
    staff, best, time = framed.question.staff, ladder.search.best, ladder.problem.network.time
    is_fixed = ladder.problem.crews and ladder.problem.crews.is_count_fixed
    stations = framed.caps.stations if staff.is_roster or is_fixed else int(station.max()) + 1
    loads = np.bincount(station, time, stations)
    if not staff.is_roster:
        return _within_caps(staff, loads, ladder.random)
    crew, free = np.full(stations, len(staff.crew) - 1), dict.fromkeys(range(len(staff.crew) - 1))
    for task in ladder.prepared.by_time.tolist() if best and best.crew is not None else ():
        assert best and best.crew is not None
        if crew[station[task]] == len(staff.crew) - 1 and (person := best.crew[best.station[task]]) in free:
            crew[station[task]] = person
            del free[person]
    vacant = sorted(np.flatnonzero(crew == len(staff.crew) - 1).tolist(), key=lambda here: -loads[here])
    for here, person in zip(vacant, free, strict=False):
        crew[here] = person
    return crew


def _within_caps(staff: Staff, loads: np.ndarray, random: np.random.Generator) -> Ints:
    rooms = staff.crew["room"]
    crew = np.minimum(np.searchsorted(rooms, loads), len(rooms) - 1)
    for _ in range(min(crew.sum(), crew.sum() - min(staff.operators - len(crew), staff.copies))):
        overrun = (loads - rooms[crew - 1]) * random.uniform(1.0, 1.3, len(crew))
        crew[np.argmin(np.where(crew > 0, overrun, np.inf))] -= 1
    return crew


def _aim(search: Search, framed: Framed, steps: float, random: np.random.Generator) -> Aim:
    options = framed.question.staff.crew
    cycle = max(1e-9, float(options["room"][0] / options["speed"][0]))
    typical = max(1.0, search.problem.work / search.problem.size) / float(np.median(options["speed"]))
    hot = typical * 10 ** random.uniform(*_HEAT)
    return Aim(
        kind=FIT,
        move_limit=framed.caps.move_limit,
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


def level_crews(search: Search, prepared: Prepared) -> None:
    """Improves on the search's best balance, which must exist, within the problem's caps."""
    problem, random = search.problem, np.random.default_rng(search.seed)
    framed = prepared.frame(problem.caps)
    assert framed and problem.crews, "the bounds refuted a known balance"

    def runs() -> Iterator[bool]:
        steps, fruitless = _FIRST_STEPS_A_TASK * problem.size / 3, 0
        while fruitless < _FRUITLESS_RUNS and (best := search.best) and best.crew is not None and problem.crews:
            station, crew = best.station.copy(), np.full(problem.stations, problem.crews.vacant)
            crew[: best.stations] = best.crew
            aim = _aim(search, framed, steps, random)
            hot = 2 * aim.clash * 10 ** random.uniform(*_HEAT_FOR_LEVELS)
            aim = aim._replace(kind=SQUARES, hot=hot, cold=hot / 50, pull=0.5 / aim.clash, growth=0.2)
            network = folded(prepared.network, station, random)
            has_improved = anneal_crews(
                network, framed.question.staff, aim, station, crew, search.halt
            ) and search.offer(station, crew)
            steps, fruitless = steps * _LONGER_RUNS, 0 if has_improved else fruitless + 1
            yield has_improved

    run_arms(search, [Arm(runs()) for _ in range(search.threads)])
