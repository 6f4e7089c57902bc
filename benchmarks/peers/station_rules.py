"""This peer minimises the operators of a line with parallel stations, equipment, limits or a cap on the risk.

It is an assignment model in CP-SAT, which starts from a greedy balance. Stations are numbered from 0. A station with
k operators stands for k parallel stations, and so may hold k cycle times of work.

The cap on the risk of overrunning the cycle time takes task times to be independent and normal. A station meets it if
z² x variance <= (idle time)², where z is the normal quantile of the cap. Both sides are scaled to whole numbers.
"""

from __future__ import annotations

import math
from itertools import pairwise
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

from balancing import Line
from benchmarks.peers.graph import NumberedGraph
from benchmarks.peers.runs import PeerRun, run_cp_sat

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar, LinearExprT

_Z_SQUARED_SCALE = 10**4
_DEVIATION_SCALE = 10  # The suites give standard deviations to one decimal.
_RISK_SCALE = _DEVIATION_SCALE**2 * _Z_SQUARED_SCALE


class _RequestedRules:
    """The rules that a request sets for every station, with what each task contributes to them."""

    def __init__(self, line: Line, request: dict[str, Any]) -> None:
        self.graph = NumberedGraph(line)
        self.cycle_time = request["cycle_time"]
        self.limits = request.get("limits", {})
        self.max_equipment = request.get("max_equipment", math.inf)

        parallel = request.get("parallel", {})
        self.max_parallel = parallel.get("max", 1)
        # With this option, a station may have only as many operators as its longest task needs.
        self.only_long_tasks = parallel.get("only_long_tasks")
        self.min_operators = [self._operators_for_load(time) for time in self.graph.times]

        # A task's risk term is z² x its variance, scaled by `_RISK_SCALE`. Rounding z² up errs on the safe side.
        max_risk = request.get("max_overrun_probability")
        z_squared = math.ceil(NormalDist().inv_cdf(max_risk) ** 2 * _Z_SQUARED_SCALE) if max_risk else 0
        deviations = [int(_DEVIATION_SCALE * (task.time_sd or 0)) for task in self.graph.tasks]
        self.risk_terms = [z_squared * deviation**2 for deviation in deviations]

    def _operators_for_load(self, load: int) -> int:
        return max(1, math.ceil(load / self.cycle_time))

    def _load_of(self, tasks: list[int]) -> int:
        return sum(self.graph.times[task] for task in tasks)

    def operators_for(self, tasks: list[int]) -> int:
        """Return the number of operators that a station with these tasks needs."""
        return self._operators_for_load(self._load_of(tasks))

    def can_share_station(self, tasks: list[int]) -> bool:
        """Return whether a station with these tasks obeys every rule."""
        load = self._load_of(tasks)
        max_operators = self.max_parallel
        if self.only_long_tasks:
            max_operators = max(self.min_operators[task] for task in tasks)
        if load > max_operators * self.cycle_time:
            return False

        equipment = {kind for task in tasks for kind in self.graph.tasks[task].equipment}
        if len(equipment) > self.max_equipment:
            return False

        for resource, limit in self.limits.items():
            if sum(self.graph.tasks[task].uses[resource] for task in tasks) > limit:
                return False

        idle_time = self.cycle_time - load
        return sum(self.risk_terms[task] for task in tasks) <= _RISK_SCALE * idle_time**2


def solve_with_cp_sat(line: Line, request: dict[str, Any], time_limit: float, threads: int) -> PeerRun:
    """Build the assignment model, with a count of operators for each station, and minimise their sum."""
    from ortools.sat.python import cp_model

    rules = _RequestedRules(line, request)
    greedy_stations = _balance_greedily(rules)
    greedy_operators = [rules.operators_for(tasks) for tasks in greedy_stations]
    # A station in use has at least one operator, so no better balance has more stations than this.
    station_count = sum(greedy_operators)

    model = cp_model.CpModel()
    choices_by_station = _add_assignment(model, rules, station_count, greedy_stations)
    operators = [_add_station(model, rules, choices) for choices in choices_by_station]
    for station, station_operators in enumerate(operators):
        hint = greedy_operators[station] if station < len(greedy_operators) else 0
        model.add_hint(station_operators, hint)
    # The stations without operators come last.
    for earlier, later in pairwise(operators):
        model.add(rules.max_parallel * earlier >= later)
    model.add(sum(operators) >= math.ceil(rules.graph.total_time / rules.cycle_time))
    model.minimize(sum(operators))
    return run_cp_sat(model, time_limit, threads)


def _balance_greedily(rules: _RequestedRules) -> list[list[int]]:
    """Return the tasks of each station, filled in turn with the task of the highest positional weight that fits."""
    graph = rules.graph
    unassigned = sorted(range(len(graph.tasks)), key=lambda task: -graph.tails[task])
    stations: list[list[int]] = [[]]
    while unassigned:
        open_station = stations[-1]
        available = (task for task in unassigned if graph.predecessors[task].isdisjoint(unassigned))
        fitting = (task for task in available if rules.can_share_station([*open_station, task]))
        next_task = next(fitting, None)
        if next_task is None:
            stations.append([])
        else:
            open_station.append(next_task)
            unassigned.remove(next_task)
    return stations


def _add_assignment(
    model: CpModel, rules: _RequestedRules, station_count: int, hinted_stations: list[list[int]]
) -> list[dict[int, IntVar]]:
    """Put each task at one station, no earlier than its predecessors, and hint at the balance `hinted_stations`.

    Return, for each station, a Boolean variable for each task that can be there.
    """
    graph = rules.graph
    max_load = rules.max_parallel * rules.cycle_time
    hinted_station_of = {task: station for station, tasks in enumerate(hinted_stations) for task in tasks}
    choices_by_station: list[dict[int, IntVar]] = [{} for _ in range(station_count)]
    station_of = []
    for task in range(len(graph.tasks)):
        # The work before and after a task keeps it this many stations away from each end of the line.
        stations_before = max(0, graph.heads[task] - 1) // max_load
        stations_after = max(0, graph.tails[task] - 1) // max_load
        window = range(stations_before, station_count - stations_after)
        for station in window:
            choice = model.new_bool_var("")
            model.add_hint(choice, station == hinted_station_of[task])
            choices_by_station[station][task] = choice
        model.add_exactly_one(choices_by_station[station][task] for station in window)

        station_of.append(model.new_int_var(0, station_count - 1, ""))
        model.add(station_of[task] == sum(station * choices_by_station[station][task] for station in window))
        for predecessor in graph.predecessors[task]:
            model.add(station_of[predecessor] <= station_of[task])
    return choices_by_station


def _add_station(model: CpModel, rules: _RequestedRules, choices: dict[int, IntVar]) -> IntVar:
    """Add one station's rules, and return the variable for its number of operators.

    `choices` has a Boolean variable for each task that can be at the station.
    """
    graph = rules.graph
    operators = model.new_int_var(0, rules.max_parallel, "")
    load = sum(graph.times[task] * choice for task, choice in choices.items())
    model.add(load <= rules.cycle_time * operators)

    operators_needed = [rules.min_operators[task] * choice for task, choice in choices.items()]
    for needed in operators_needed:
        model.add(operators >= needed)
    if rules.only_long_tasks and choices:
        model.add_max_equality(operators, operators_needed)

    for resource, limit in rules.limits.items():
        used = sum(int(graph.tasks[task].uses[resource]) * choice for task, choice in choices.items())
        model.add(used <= limit * operators)
    _add_equipment_limit(model, rules, choices, operators)
    if any(rules.risk_terms):
        _add_risk_cap(model, rules, choices, load)
    return operators


def _add_equipment_limit(model: CpModel, rules: _RequestedRules, choices: dict[int, IntVar], operators: IntVar) -> None:
    """Give a station every kind of equipment that its tasks need, and limit the number of kinds."""
    tasks = rules.graph.tasks
    has_kind = {kind: model.new_bool_var("") for task in choices for kind in tasks[task].equipment}
    if not has_kind:
        return
    model.add(sum(has_kind.values()) <= rules.max_equipment * operators)
    for task, choice in choices.items():
        for kind in tasks[task].equipment:
            model.add_implication(choice, has_kind[kind])


def _add_risk_cap(model: CpModel, rules: _RequestedRules, choices: dict[int, IntVar], load: LinearExprT) -> None:
    """Make a station keep enough idle time for the variance of its tasks."""
    idle_time = model.new_int_var(0, rules.cycle_time, "")
    idle_time_squared = model.new_int_var(0, rules.cycle_time**2, "")
    model.add(idle_time == rules.cycle_time - load)
    model.add_multiplication_equality(idle_time_squared, idle_time, idle_time)
    risk = sum(rules.risk_terms[task] * choice for task, choice in choices.items())
    model.add(risk <= _RISK_SCALE * idle_time_squared)
