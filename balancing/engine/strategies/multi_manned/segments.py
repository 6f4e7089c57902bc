"""The arm that solves a few stations of a long line anew, by the beam or by CP-SAT, while the rest stays."""

from collections.abc import Iterator

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.multi_manned_bounds import occupied_slots
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Solution
from balancing.core.problem import Ints, Problem, sums_by_station
from balancing.core.search import Search
from balancing.core.segments import part_of
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from balancing.engine.strategies.time_sharing import idle

_FEWEST_TASKS, _FEWEST_STATIONS = 30, 4  # a shorter line is better solved whole
_FIRST_SECONDS, _LONGER, _MOST_SECONDS = 0.004, 1.03, 0.3
_FIRST_REACH, _FURTHER = 2.0, 1.15  # in stations
_CP_SAT_FROM_SECONDS, _CP_SAT_SHARE, _MOST_TASKS_FOR_CP_SAT = 0.05, 0.3, 40


def solve_segments(search: Search, random: np.random.Generator) -> Iterator[bool]:
    problem, seconds, reach = search.problem, _FIRST_SECONDS, _FIRST_REACH
    if problem.objective == "min_operators":
        yield from _thin_out(search, random)
    if problem.size < _FEWEST_TASKS or (problem.is_anchored and problem.objective == "min_stations"):
        return
    current = None  # a shorter cycle needs several stretches mended before it shows
    while True:
        if (best := search.best) is None or (used := int(best.station.max()) + 1) < _FEWEST_STATIONS:
            yield idle()
            continue
        current = current if current and current.key[0] == best.key[0] else best
        used = int(current.station.max()) + 1
        length = min(used - 1, int(random.integers(2, int(2 * reach) + 1)))
        first = int(np.clip(_centre(problem, current, random) - random.integers(length), 0, used - length))
        mended = _mended(search, current, first, length, seconds, random)
        if mended is None:
            seconds, reach = (
                min(seconds * _LONGER, _MOST_SECONDS),
                reach * _FURTHER if reach < used / 2 else _FIRST_REACH,
            )
            yield False
        else:
            current, reach = mended, max(_FIRST_REACH, length / 2)
            search.offer_solution(mended)
            yield True


def _thin_out(search: Search, random: np.random.Generator) -> Iterator[bool]:
    """Each station by itself, where its work would fit into one operator fewer."""
    problem, best = search.problem, search.best
    if not (best and best.schedule and problem.multi_manning):
        return
    headcount = np.bitwise_count(occupied_slots(best.station, best.schedule, best.stations)).astype(np.int64)
    work = sums_by_station(problem.network.time * problem.multi_manning.crew, best.station, best.stations)
    for here in np.flatnonzero((headcount > 1) & (work <= (headcount - 1) * problem.capacity))[::-1].tolist():
        if mended := _mended(search, best, here, 1, _FIRST_SECONDS, random):
            search.offer_solution(best := mended)
        yield mended is not None


def _centre(problem: Problem, current: Solution, random: np.random.Generator) -> int:
    """A station that sets the cycle, that has a moved task, or any."""
    assert current.schedule
    tasks, network = np.arange(problem.size), problem.network
    if problem.objective == "min_cycle_time":
        tasks = np.flatnonzero(current.schedule.start + network.time == current.key[0])
    elif problem.objective == "rebalance" and current.key[0]:
        housed = np.flatnonzero(np.diff(network.current_station_start))
        tasks = housed[current.station[housed] != network.current_station]
    return int(current.station[random.choice(tasks)])


def _mended(
    search: Search, current: Solution, first: int, length: int, seconds: float, random: np.random.Generator
) -> Solution | None:
    """The whole balance, if the stretch can do better with what it has and what the line can spare."""
    problem, schedule = search.problem, current.schedule
    assert schedule
    tasks = np.flatnonzero((current.station >= first) & (current.station < first + length))
    if len(tasks) < 2:
        return None
    own = current.station[tasks] - first, None, Schedule(schedule.operator_slots[tasks], schedule.start[tasks])
    with search.stage(_part(problem, current, tasks, first, length), seconds) as stage:
        stage.seed = int(random.integers(2**31))
        stage.offer(*own)
        before = stage.cutoff
        if stage.is_running:
            _lower(stage, seconds, random)
    if (found := stage.best) is None or found.schedule is None or stage.cutoff == before:
        return None
    station, operator_slots, start = current.station.copy(), schedule.operator_slots.copy(), schedule.start.copy()
    station[station >= first + length] += 0 if problem.is_anchored else found.stations - length
    station[tasks], operator_slots[tasks], start[tasks] = found.station + first, *found.schedule[:2]
    return kind_of(problem).evaluate(station, schedule=Schedule(operator_slots, start, problem.network.time))


def _part(problem: Problem, current: Solution, tasks: Ints, first: int, length: int) -> Problem:
    assert current.schedule
    spare_stations = 0 if problem.is_anchored else min(length, problem.stations - int(current.station.max()) - 1)
    part = part_of(problem, tasks, first, length + spare_stations)
    headcount = np.bitwise_count(occupied_slots(current.station, current.schedule, current.stations)).astype(np.int64)
    elsewhere = int(headcount.sum() - headcount[first : first + length].sum())
    moved_elsewhere = problem.moves(current.station) - part.moves(current.station[tasks] - first)
    caps = problem.caps
    return part.capped(
        caps._replace(
            stations=part.stations,
            operators=caps.operators - elsewhere,
            move_limit=caps.move_limit - moved_elsewhere,
        )
    )


def _lower(stage: Search, seconds: float, random: np.random.Generator) -> None:
    beams = beams_for(stage)
    beams.begin()
    is_small = stage.problem.size <= _MOST_TASKS_FOR_CP_SAT
    if is_small and seconds >= _CP_SAT_FROM_SECONDS and random.random() < _CP_SAT_SHARE:
        strategies = [ask_cp_sat(beams.targets)]
    else:
        strategies = [beams.finding(is_slow=False), *[beams.proving()] * is_small]
    for _ in zip(*strategies, strict=False):
        if not stage.is_running:
            return
