"""CP-SAT on a line with copies, equipment, limits or a cap on the risk. It starts from a greedy balance."""

import math
from itertools import pairwise
from statistics import NormalDist
from typing import Any

from balancing import Line
from benchmarks.peers.straight_lines import Graph, PeerRun, run_cp_sat

_PARTS = 10**4  # of the squared safety factor, which is rounded up


class _Rules:
    def __init__(self, line: Line, request: dict[str, Any]) -> None:
        self.graph, self.cycle_time, self.limits = Graph(line), request["cycle_time"], request.get("limits", {})
        parallel, risk = request.get("parallel", {}), request.get("max_overrun_probability")
        self.copies, self.is_tight = parallel.get("max", 1), parallel.get("only_long_tasks")
        self.most_kinds = request.get("max_equipment", math.inf)
        self.need = [max(1, -(-time // self.cycle_time)) for time in self.graph.time]
        factor = math.ceil(NormalDist().inv_cdf(risk) ** 2 * _PARTS) if risk else 0
        self.margin = [factor * int(10 * (task.time_sd or 0)) ** 2 for task in self.graph.tasks]

    def operators(self, held: list[int]) -> int | None:
        """Those that a station of these tasks needs; None if it breaks a rule."""
        tasks, load = [self.graph.tasks[task] for task in held], sum(self.graph.time[task] for task in held)
        most = max(self.need[task] for task in held) if self.is_tight else self.copies
        is_allowed = (
            load <= most * self.cycle_time
            and len({kind for task in tasks for kind in task.equipment}) <= self.most_kinds
            and all(sum(task.uses[name] for task in tasks) <= limit for name, limit in self.limits.items())
            and sum(self.margin[task] for task in held) <= 100 * _PARTS * (self.cycle_time - load) ** 2
        )
        return max(1, -(-load // self.cycle_time)) if is_allowed else None

    def greedy(self) -> list[list[int]]:
        """By ranked positional weights."""
        left, stations = sorted(range(len(self.need)), key=lambda task: -self.graph.tail[task]), [[]]
        while left:
            ready = (task for task in left if self.graph.direct[task].isdisjoint(left))
            if (task := next((one for one in ready if self.operators([*stations[-1], one])), None)) is None:
                stations.append([])
            else:
                stations[-1].append(task)
                left.remove(task)
        return stations


def cp_sat(line: Line, request: dict[str, Any], seconds: float, threads: int) -> PeerRun:
    """The assignment model with station windows, and a count of operators for each station."""
    from ortools.sat.python import cp_model

    rules, model = _Rules(line, request), cp_model.CpModel()
    graph, start, widest = rules.graph, rules.greedy(), rules.copies * rules.cycle_time
    heads = [rules.operators(held) or 0 for held in start]
    count, home = sum(heads), {task: station for station, held in enumerate(start) for task in held}
    held_by, position = [{} for _ in range(count)], []
    for task in range(len(graph.time)):
        window = range(max(0, graph.head[task] - 1) // widest, count - max(0, graph.tail[task] - 1) // widest)
        for station in window:
            held_by[station][task] = model.new_bool_var("")
            model.add_hint(held_by[station][task], station == home[task])
        model.add_exactly_one(held_by[station][task] for station in window)
        position.append(model.new_int_var(0, count - 1, ""))
        model.add(position[task] == sum(station * held_by[station][task] for station in window))
        for other in graph.direct[task]:
            model.add(position[other] <= position[task])
    operators = [_add_station(model, rules, held) for held in held_by]
    for station, variable in enumerate(operators):
        model.add_hint(variable, heads[station] if station < len(heads) else 0)
    for earlier, later in pairwise(operators):
        model.add(rules.copies * earlier >= later)
    model.add(sum(operators) >= -(-sum(graph.time) // rules.cycle_time))
    model.minimize(sum(operators))
    return run_cp_sat(model, seconds, threads)


def _add_station(model: Any, rules: _Rules, held: dict[int, Any]) -> Any:
    tasks, operators = rules.graph.tasks, model.new_int_var(0, rules.copies, "")
    load = sum(rules.graph.time[task] * choice for task, choice in held.items())
    model.add(load <= rules.cycle_time * operators)
    for task, choice in held.items():
        model.add(operators >= rules.need[task] * choice)
    if rules.is_tight and held:
        model.add_max_equality(operators, [rules.need[task] * choice for task, choice in held.items()])
    for name, limit in rules.limits.items():
        model.add(sum(int(tasks[task].uses[name]) * choice for task, choice in held.items()) <= limit * operators)
    if present := {kind: model.new_bool_var("") for task in held for kind in tasks[task].equipment}:
        model.add(sum(present.values()) <= rules.most_kinds * operators)
        for task, kind in ((one, kind) for one in held for kind in tasks[one].equipment):
            model.add_implication(held[task], present[kind])
    if any(rules.margin):
        slack, square = model.new_int_var(0, rules.cycle_time, ""), model.new_int_var(0, rules.cycle_time**2, "")
        model.add(slack == rules.cycle_time - load)
        model.add_multiplication_equality(square, slack, slack)
        model.add(sum(rules.margin[task] * choice for task, choice in held.items()) <= 100 * _PARTS * square)
    return operators
