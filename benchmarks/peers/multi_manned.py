"""This peer balances a line of multi-manned stations by a scheduling model in CP-SAT, from a greedy balance.

In a multi-manned station, several operators work on one unit at the same time, each in an operator slot. On a
two-sided line, slot 0 is the left side and slot 1 the right. Stations are numbered from 0.

The model lays the stations end to end on one time axis, and gives each a span as long as the longest cycle time
under consideration. A task is an interval on that axis. Precedence is then an order of intervals, and the tasks of one
slot, over all the stations, may not overlap.
"""

from __future__ import annotations

import math
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any, NamedTuple

from balancing import Line
from benchmarks.peers.graph import NumberedGraph
from benchmarks.peers.runs import PeerRun, run_cp_sat

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExprT

_SLOTS_BY_SIDE = {"left": [0], "right": [1], "either": [0, 1]}


class _StationSlot(NamedTuple):
    """One operator slot of one station."""

    station: int
    slot: int


class _GreedyPlacement(NamedTuple):
    """Where a task is done, and when it starts within its station's cycle."""

    station: int
    slot: int
    start: int


class _GreedyOption(NamedTuple):
    """A way to schedule one more task at the open station. The greedy rule takes the lowest such tuple."""

    start: int
    negated_positional_weight: int
    task: int
    slot: int


class _GreedyStart(NamedTuple):
    """A greedy schedule at `max_cycle_time`, with the stations and the cycle times that the model must consider."""

    placements: dict[int, _GreedyPlacement]
    stations: int
    min_cycle_time: int
    max_cycle_time: int


def solve_with_cp_sat(line: Line, request: dict[str, Any], time_limit: float, threads: int) -> PeerRun:
    """Build the scheduling model, and solve it.

    If the request gives `stations`, minimise the cycle time. Otherwise minimise the stations of a two-sided line, or
    the operators of any other line.
    """
    from ortools.sat.python import cp_model

    graph = NumberedGraph(line)
    slot_count = request.get("max_operators", 2)
    is_two_sided = request.get("layout") == "two_sided"
    if is_two_sided:
        allowed_slots = [_SLOTS_BY_SIDE[task.side] for task in graph.tasks]
    else:
        allowed_slots = [list(range(slot_count)) for _ in graph.tasks]

    if "stations" in request:
        greedy = _start_for_stations(graph, allowed_slots, slot_count, request["stations"])
    elif is_two_sided:
        greedy = _start_for_cycle_time(graph, allowed_slots, request["cycle_time"])
    else:
        # When operators are what counts, the start has one at each station.
        first_slot_only = [[0] for _ in graph.tasks]
        greedy = _start_for_cycle_time(graph, first_slot_only, request["cycle_time"])

    model = cp_model.CpModel()
    cycle_time = model.new_int_var(greedy.min_cycle_time, greedy.max_cycle_time, "")
    model.add_hint(cycle_time, greedy.max_cycle_time)
    loads = _add_schedule(model, graph, allowed_slots, slot_count, greedy, cycle_time)
    if "stations" in request:
        for load in loads.values():
            model.add(load <= cycle_time)
        model.minimize(cycle_time)
    else:
        model.minimize(_add_usage_count(model, loads, greedy.max_cycle_time, is_two_sided, graph.total_time))
    return run_cp_sat(model, time_limit, threads)


def _start_for_stations(
    graph: NumberedGraph, allowed_slots: list[list[int]], slot_count: int, stations: int
) -> _GreedyStart:
    """Raise the cycle time from its lower bound, in steps of about 1%, until a greedy schedule fits the stations."""
    even_load = math.ceil(graph.total_time / (slot_count * stations))
    min_cycle_time = max(*graph.times, even_load)
    cycle_time = min_cycle_time
    while True:
        placements = _schedule_greedily(graph, allowed_slots, cycle_time)
        if _count_stations(placements) <= stations:
            return _GreedyStart(placements, stations, min_cycle_time, cycle_time)
        cycle_time += cycle_time // 100 + 1


def _start_for_cycle_time(graph: NumberedGraph, allowed_slots: list[list[int]], cycle_time: int) -> _GreedyStart:
    """Schedule greedily at a fixed cycle time. The model needs no more stations than that schedule uses."""
    placements = _schedule_greedily(graph, allowed_slots, cycle_time)
    return _GreedyStart(placements, _count_stations(placements), cycle_time, cycle_time)


def _count_stations(placements: dict[int, _GreedyPlacement]) -> int:
    return max(placement.station for placement in placements.values()) + 1


def _schedule_greedily(
    graph: NumberedGraph, allowed_slots: list[list[int]], cycle_time: int
) -> dict[int, _GreedyPlacement]:
    """Fill one station after another, and return each task's placement.

    The next task is the one that can start first. Ties go to the highest positional weight.
    """
    placements: dict[int, _GreedyPlacement] = {}
    station = 0
    slot_free_at: dict[int, int] = {}
    while len(placements) < len(graph.tasks):
        options = []
        for task, predecessors in enumerate(graph.predecessors):
            if task in placements or not predecessors <= placements.keys():
                continue
            ready_at = _latest_end_at_station(graph, predecessors, placements, station)
            for slot in allowed_slots[task]:
                start = max(ready_at, slot_free_at.get(slot, 0))
                if start + graph.times[task] <= cycle_time:
                    options.append(_GreedyOption(start, -graph.tails[task], task, slot))
        if options:
            best = min(options)
            placements[best.task] = _GreedyPlacement(station, best.slot, best.start)
            slot_free_at[best.slot] = best.start + graph.times[best.task]
        else:
            station += 1
            slot_free_at = {}
    return placements


def _latest_end_at_station(
    graph: NumberedGraph, tasks: set[int], placements: dict[int, _GreedyPlacement], station: int
) -> int:
    """Return when the last of those `tasks` that are placed at the station ends, or 0 if none is placed there."""
    ends = (placements[task].start + graph.times[task] for task in tasks if placements[task].station == station)
    return max(ends, default=0)


def _add_schedule(
    model: CpModel,
    graph: NumberedGraph,
    allowed_slots: list[list[int]],
    slot_count: int,
    greedy: _GreedyStart,
    cycle_time: IntVar,
) -> dict[_StationSlot, LinearExprT]:
    """Give each task a station, a slot and a start on the time axis. Return the load of each slot of each station."""
    places = [_StationSlot(station, slot) for station, slot in product(range(greedy.stations), range(slot_count))]
    load_terms: dict[_StationSlot, list[LinearExprT]] = {place: [] for place in places}
    intervals_by_slot: list[list[IntervalVar]] = [[] for _ in range(slot_count)]
    max_station_work = slot_count * greedy.max_cycle_time
    starts = []
    for task, task_time in enumerate(graph.times):
        # The work before and after a task keeps it this many stations away from each end of the line.
        stations_before = (graph.heads[task] - 1) // max_station_work
        stations_after = (graph.tails[task] - 1) // max_station_work
        window = range(stations_before, greedy.stations - stations_after)
        task_places = [_StationSlot(station, slot) for station, slot in product(window, allowed_slots[task])]
        is_at = {place: model.new_bool_var("") for place in task_places}
        model.add_exactly_one(is_at.values())
        for place, choice in is_at.items():
            load_terms[place].append(task_time * choice)

        start, start_within_station = _add_start(model, is_at, greedy, task)
        model.add(start_within_station + task_time <= cycle_time)
        starts.append(start)

        for slot in allowed_slots[task]:
            is_in_slot = model.new_bool_var("")
            model.add(is_in_slot == sum(is_at[_StationSlot(station, slot)] for station in window))
            interval = model.new_optional_fixed_size_interval_var(start, task_time, is_in_slot, "")
            intervals_by_slot[slot].append(interval)
        for predecessor in graph.predecessors[task]:
            model.add(starts[predecessor] + graph.times[predecessor] <= start)
    for intervals in intervals_by_slot:
        model.add_no_overlap(intervals)
    return {place: sum(terms) for place, terms in load_terms.items()}


def _add_start(
    model: CpModel, is_at: dict[_StationSlot, IntVar], greedy: _GreedyStart, task: int
) -> tuple[IntVar, LinearExprT]:
    """Return a task's start on the whole time axis and within its station, and hint at its greedy placement.

    `is_at` has a Boolean variable for each place that the task can take.
    """
    station_length = greedy.max_cycle_time
    start = model.new_int_var(0, greedy.stations * station_length, "")
    station_start = sum(place.station * station_length * choice for place, choice in is_at.items())
    start_within_station = start - station_start
    model.add(start_within_station >= 0)

    hint = greedy.placements[task]
    model.add_hint(start, hint.station * station_length + hint.start)
    for place, choice in is_at.items():
        model.add_hint(choice, place == _StationSlot(hint.station, hint.slot))
    return start, start_within_station


def _add_usage_count(
    model: CpModel, loads: dict[_StationSlot, LinearExprT], cycle_time: int, is_two_sided: bool, total_time: int
) -> LinearExprT:
    """Return an expression for the stations in use on a two-sided line, or for the operators on any other line."""
    is_used = {place: model.new_bool_var("") for place in loads}
    for place, load in loads.items():
        model.add(load <= cycle_time * is_used[place])
        if place.slot == 0:
            continue
        # The two sides of a station open together. Elsewhere the slots are alike, so they open in order.
        previous_slot = _StationSlot(place.station, place.slot - 1)
        if is_two_sided:
            model.add(is_used[place] == is_used[previous_slot])
        else:
            model.add_implication(is_used[place], is_used[previous_slot])

    # A station is in use if its first slot is, and the unused stations come last.
    is_station_used = [used for place, used in is_used.items() if place.slot == 0]
    for earlier, later in pairwise(is_station_used):
        model.add_implication(later, earlier)
    model.add(sum(is_used.values()) >= math.ceil(total_time / cycle_time))
    return sum(is_station_used) if is_two_sided else sum(is_used.values())
