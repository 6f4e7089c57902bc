"""A large neighbourhood search for multi-manned lines, which solves a few stations anew while the rest stays as it is.

A *segment* is a run of consecutive stations of a balance. Its tasks are cut out as a problem of their own, which the
beam or CP-SAT gets a brief time to solve in a *stage*, a search within the search. A balance's *score*, `key[0]`, is
its objective value. A strategy is a generator that does a short piece of work in each turn, and yields whether it
helped.
"""

from collections.abc import Iterator

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.multi_manned_bounds import occupied_slots
from balancing.core.multi_manning import Schedule
from balancing.core.objectives import Solution
from balancing.core.problem import Ints, Problem, sums_by_station
from balancing.core.search import Search
from balancing.core.segments import segment_problem
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.multi_manned.beam_search import beams_for
from balancing.engine.strategies.time_sharing import idle

# A shorter line is better solved whole.
_MIN_TASKS = 30
_MIN_STATIONS = 4

# The time for a segment and its typical number of stations both grow with each segment that brings nothing.
_FIRST_SECONDS = 0.004
_SECONDS_GROWTH = 1.03
_MAX_SECONDS = 0.3
_FIRST_TYPICAL_LENGTH = 2.0
_LENGTH_GROWTH = 1.15

_MAX_TASKS_FOR_EXACT_SEARCH = 40  # in a segment, for CP-SAT or for a beam that tries every schedule
_CP_SAT_FROM_SECONDS = 0.05  # with less time for a segment, CP-SAT is not tried
_CP_SAT_SHARE = 0.3  # of the segments for which it could be tried
_SEED_LIMIT = 2**31


def solve_segments(search: Search, random: np.random.Generator) -> Iterator[bool]:
    """Run the strategy that improves the best balance one random segment at a time."""
    problem = search.problem
    if problem.objective == "min_operators":
        yield from _save_operators_by_station(search, random)
    # Where the stations' numbers matter, the later ones cannot move up, so a shorter segment saves no station.
    if problem.size < _MIN_TASKS or (problem.is_anchored and problem.objective == "min_stations"):
        return
    seconds = _FIRST_SECONDS
    typical_length = _FIRST_TYPICAL_LENGTH
    current = None
    while True:
        best = search.best
        if best is None or _stations_used(best) < _MIN_STATIONS:
            yield idle()
            continue
        # The cycle time falls only once several segments are improved, so that progress is kept at equal scores.
        if current is None or current.key[0] != best.key[0]:
            current = best
        first, length = _draw_segment(problem, current, typical_length, random)
        improved = _improve_segment(search, current, first, length, seconds, random)
        if improved is None:
            seconds = min(seconds * _SECONDS_GROWTH, _MAX_SECONDS)
            may_grow = typical_length < _stations_used(current) / 2
            typical_length = typical_length * _LENGTH_GROWTH if may_grow else _FIRST_TYPICAL_LENGTH
        else:
            current = improved
            typical_length = max(_FIRST_TYPICAL_LENGTH, length / 2)
            search.offer_solution(improved)
        yield improved is not None


def _save_operators_by_station(search: Search, random: np.random.Generator) -> Iterator[bool]:
    """Reschedule, each by itself, the stations of the best balance whose work would fit one operator fewer."""
    problem = search.problem
    current = search.best
    if not (current and current.schedule and problem.multi_manning):
        return
    headcount = _headcount_by_station(current)
    work = sums_by_station(problem.network.time * problem.multi_manning.crew, current.station, current.stations)
    is_overstaffed = (headcount > 1) & (work <= (headcount - 1) * problem.capacity)
    # The last station goes first, because solving one anew may renumber those after it.
    for station in reversed(np.flatnonzero(is_overstaffed).tolist()):
        improved = _improve_segment(search, current, station, 1, _FIRST_SECONDS, random)
        if improved is not None:
            current = improved
            search.offer_solution(improved)
        yield improved is not None


def _stations_used(balance: Solution) -> int:
    """Return the number of stations up to the last one that has a task."""
    return int(balance.station.max()) + 1


def _headcount_by_station(balance: Solution) -> Ints:
    """Return the number of operators who have work at each station."""
    assert balance.schedule
    return np.bitwise_count(occupied_slots(balance.station, balance.schedule, balance.stations)).astype(np.int64)


def _draw_segment(
    problem: Problem, current: Solution, typical_length: float, random: np.random.Generator
) -> tuple[int, int]:
    """Return the first station and the length of a random segment around a critical station, short of the whole."""
    stations = _stations_used(current)
    length = min(stations - 1, int(random.integers(2, int(2 * typical_length) + 1)))
    critical_station = _draw_critical_station(problem, current, random)
    first = critical_station - random.integers(length)
    return int(np.clip(first, 0, stations - length)), length


def _draw_critical_station(problem: Problem, current: Solution, random: np.random.Generator) -> int:
    """Return the station of a random task that counts against the score.

    That is a task that ends at the cycle time, or one that has moved, or for the other objectives any task.
    """
    assert current.schedule
    network = problem.network
    score = current.key[0]
    if problem.objective == "min_cycle_time":
        tasks = np.flatnonzero(current.schedule.start + network.time == score)
    elif problem.objective == "rebalance" and score > 0:
        existing_tasks = np.flatnonzero(np.diff(network.current_station_start))
        tasks = existing_tasks[current.station[existing_tasks] != network.current_station]
    else:
        tasks = np.arange(problem.size)
    return int(current.station[random.choice(tasks)])


def _improve_segment(
    search: Search, current: Solution, first: int, length: int, seconds: float, random: np.random.Generator
) -> Solution | None:
    """Solve `length` stations from `first` anew. Return the whole balance if the segment's score fell, or else None."""
    problem = search.problem
    schedule = current.schedule
    assert schedule
    tasks = np.flatnonzero((current.station >= first) & (current.station < first + length))
    if len(tasks) < 2:
        return None
    segment_schedule = Schedule(schedule.operator_slots[tasks], schedule.start[tasks])
    with search.stage(_cut_out_segment(problem, current, tasks, first, length), seconds) as stage:
        stage.seed = int(random.integers(_SEED_LIMIT))
        stage.offer(current.station[tasks] - first, schedule=segment_schedule)
        score_before = stage.cutoff
        if stage.is_running:
            _run_stage(stage, seconds, random)
    solved = stage.best
    if solved is None or solved.schedule is None or stage.cutoff == score_before:
        return None

    station = current.station.copy()
    if not problem.is_anchored:  # the later stations make way for a longer segment, or close up behind a shorter one
        station[station >= first + length] += solved.stations - length
    station[tasks] = first + solved.station
    operator_slots = schedule.operator_slots.copy()
    operator_slots[tasks] = solved.schedule.operator_slots
    start = schedule.start.copy()
    start[tasks] = solved.schedule.start
    return kind_of(problem).evaluate(station, schedule=Schedule(operator_slots, start, problem.network.time))


def _cut_out_segment(problem: Problem, current: Solution, tasks: Ints, first: int, length: int) -> Problem:
    """Return a segment's tasks as a problem of their own, with the operators and moves that the rest leaves over.

    Unless the stations' numbers matter, it may also take unused stations, up to twice its length in all.
    """
    spare_stations = 0
    if not problem.is_anchored:
        spare_stations = min(length, problem.stations - _stations_used(current))
    segment = segment_problem(problem, tasks, first, length + spare_stations)
    headcount = _headcount_by_station(current)
    operators_elsewhere = int(headcount.sum() - headcount[first : first + length].sum())
    moves_elsewhere = problem.moves(current.station) - segment.moves(current.station[tasks] - first)
    caps = problem.caps._replace(
        stations=segment.stations,
        operators=problem.caps.operators - operators_elsewhere,
        move_limit=problem.caps.move_limit - moves_elsewhere,
    )
    return segment.capped(caps)


def _run_stage(stage: Search, seconds: float, random: np.random.Generator) -> None:
    """Lower the score of a segment's problem by the beam or, now and then if it is small, by CP-SAT."""
    beams = beams_for(stage)
    beams.begin()
    is_small = stage.problem.size <= _MAX_TASKS_FOR_EXACT_SEARCH
    if is_small and seconds >= _CP_SAT_FROM_SECONDS and random.random() < _CP_SAT_SHARE:
        strategies = [ask_cp_sat(beams.targets)]
    elif is_small:
        strategies = [beams.finding(is_slow=False), beams.proving()]
    else:
        strategies = [beams.finding(is_slow=False)]
    # Each round gives every strategy one turn, until the stage is over or a strategy ends.
    for _ in zip(*strategies, strict=False):
        if not stage.is_running:
            return
