"""This peer balances a straight line, with one operator at each station, by an assignment model in CP-SAT.

The model has a Boolean variable for each task and each station in the task's window, which is the range of stations
that the work before and after the task leaves it. Stations are numbered from 1. The model covers zones, `together`,
`apart` and `max_moves`, and the objectives `min_stations`, `min_cycle_time`, `smoothness` and `rebalance`.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from balancing import Line, Request, evaluate, solve
from benchmarks.peers.graph import NumberedGraph
from benchmarks.peers.runs import PeerRun, run_cp_sat

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar, LinearExprT


class _SearchSpace(NamedTuple):
    """The size of the model, and the assignment that CP-SAT starts from."""

    stations: int
    max_load: int
    hint: Mapping[str, int]  # This gives a station for each task id. It is empty if there is no hint.


def solve_with_cp_sat(line: Line, request: dict[str, Any], time_limit: float, threads: int) -> PeerRun:
    """Build the assignment model for the request, and solve it."""
    from ortools.sat.python import cp_model

    graph = NumberedGraph(line)
    space = _choose_search_space(line, graph, request)
    model = cp_model.CpModel()
    is_at = _add_assignment(model, graph, space)
    station_of = _add_precedence(model, graph, is_at, space.stations)
    _add_groups(model, line, graph, station_of)
    loads = _add_loads(model, graph, is_at, space)
    moves = _count_moves(line, graph, is_at)
    model.add(moves <= request.get("max_moves", len(line.current_stations())))

    objective = request["objective"]
    if objective == "rebalance":
        model.minimize(moves)
    elif objective == "smoothness":
        model.minimize(_add_sum_of_squares(model, loads, graph.total_time, space.max_load))
    elif objective == "min_stations":
        min_stations = math.ceil(graph.total_time / space.max_load)
        model.minimize(_add_upper_limit(model, station_of, min_stations, space.stations))
    else:
        min_cycle_time = math.ceil(graph.total_time / space.stations)
        model.minimize(_add_upper_limit(model, loads, min_cycle_time, space.max_load))
    return run_cp_sat(model, time_limit, threads)


def _choose_search_space(line: Line, graph: NumberedGraph, request: dict[str, Any]) -> _SearchSpace:
    """Return the number of stations, the cap on their loads, and the hint.

    A running line starts from its current stations. On a line without restrictions, `min_stations` and
    `min_cycle_time` start from a balance by ranked positional weights, which also sizes the model.
    """
    stations = request.get("stations")
    cycle_time = request.get("cycle_time")
    current_stations = line.current_stations()
    if current_stations:
        current_max_load = evaluate(line).metrics.max_load
        return _SearchSpace(stations, cycle_time or current_max_load, current_stations)

    has_restrictions = line.together or line.apart or any(task.allowed_stations for task in line.tasks)
    if not has_restrictions and request["objective"] in ("min_stations", "min_cycle_time"):
        start = solve(line, Request.model_validate(request | {"method": "rpw"})).balance
        assert start
        return _SearchSpace(len(start.stations), start.cycle_time, start.assignment)

    if not cycle_time:
        # Restrictions aside, a balance always exists whose loads exceed the mean by at most the longest task.
        cycle_time = graph.total_time // stations + max(graph.times)
    return _SearchSpace(stations, cycle_time, hint={})


def _add_assignment(model: CpModel, graph: NumberedGraph, space: _SearchSpace) -> list[dict[int, IntVar]]:
    """Put each task at exactly one station of its window and zone. Return the variables `is_at[task][station]`."""
    is_at = []
    for number, task in enumerate(graph.tasks):
        stations_for_head = max(1, math.ceil(graph.heads[number] / space.max_load))
        stations_for_tail = max(1, math.ceil(graph.tails[number] / space.max_load))
        latest_station = space.stations + 1 - stations_for_tail
        window = range(stations_for_head, latest_station + 1)
        zone = task.allowed_stations or window
        choices = {station: model.new_bool_var("") for station in window if station in zone}
        model.add_exactly_one(choices.values())
        if space.hint:
            for station, choice in choices.items():
                model.add_hint(choice, space.hint[task.id] == station)
        is_at.append(choices)
    return is_at


def _add_precedence(
    model: CpModel, graph: NumberedGraph, is_at: list[dict[int, IntVar]], stations: int
) -> list[IntVar]:
    """Keep each task at or after its predecessors' stations. Return a variable for each task's station number."""
    from ortools.sat.python.cp_model import LinearExpr

    station_of = [model.new_int_var(1, stations, "") for _ in is_at]
    for task, choices in enumerate(is_at):
        model.add(station_of[task] == LinearExpr.weighted_sum(list(choices.values()), list(choices.keys())))
        for predecessor in graph.predecessors[task]:
            model.add(station_of[predecessor] <= station_of[task])
    return station_of


def _add_groups(model: CpModel, line: Line, graph: NumberedGraph, station_of: list[IntVar]) -> None:
    """Put the tasks of each `together` group at one station, and those of each `apart` group at different ones."""
    station_by_id = {task_id: station_of[number] for task_id, number in graph.number_of.items()}
    for first_id, *other_ids in line.together:
        for task_id in other_ids:
            model.add(station_by_id[first_id] == station_by_id[task_id])
    for group in line.apart:
        model.add_all_different(station_by_id[task_id] for task_id in group)


def _add_loads(
    model: CpModel, graph: NumberedGraph, is_at: list[dict[int, IntVar]], space: _SearchSpace
) -> list[IntVar]:
    """Return a variable for each station's load, which may not exceed the cap."""
    loads = [model.new_int_var(0, space.max_load, "") for _ in range(space.stations)]
    for station, load in enumerate(loads, start=1):
        candidates = [task for task, choices in enumerate(is_at) if station in choices]
        model.add(load == sum(graph.times[task] * is_at[task][station] for task in candidates))
    model.add(sum(loads) == graph.total_time)
    return loads


def _count_moves(line: Line, graph: NumberedGraph, is_at: list[dict[int, IntVar]]) -> LinearExprT:
    """Return an expression for the number of tasks that leave their current stations."""
    moves = []
    for task_id, current_station in line.current_stations().items():
        # A task has no variable for a station outside its window, so it cannot stay there.
        stays = is_at[graph.number_of[task_id]].get(current_station, 0)
        moves.append(1 - stays)
    return sum(moves)


def _add_sum_of_squares(model: CpModel, loads: list[IntVar], total_time: int, max_load: int) -> LinearExprT:
    """Return the sum of the squared loads, and bound it below by that of an even split of the work."""
    squares = [model.new_int_var(0, max_load * max_load, "") for _ in loads]
    for square, load in zip(squares, loads, strict=True):
        model.add_multiplication_equality(square, load, load)
    even_load, heavier_stations = divmod(total_time, len(loads))
    lighter_stations = len(loads) - heavier_stations
    model.add(sum(squares) >= heavier_stations * (even_load + 1) ** 2 + lighter_stations * even_load**2)
    return sum(squares)


def _add_upper_limit(model: CpModel, variables: list[IntVar], lowest: int, highest: int) -> IntVar:
    """Return a new variable from `lowest` to `highest` that none of the given variables may exceed."""
    limit = model.new_int_var(lowest, highest, "")
    for variable in variables:
        model.add(limit >= variable)
    return limit
