"""The open solvers that `auto` is measured against. Their clocks start once their models are built."""

import time
from dataclasses import dataclass, field
from typing import Any

from balancing import Line, Request, evaluate, solve
from balancing.model.graphs import topological_order


@dataclass
class PeerRun:
    history: list[tuple[float, float]] = field(default_factory=list)  # (seconds, value)
    is_proved: bool = False

    @property
    def value(self) -> float | None:
        return self.history[-1][1] if self.history else None

    def __str__(self) -> str:
        found = f"{self.value:.10g} at {self.history[-1][0]:.3f} s" if self.history else "nothing"
        return found + ", proved" * self.is_proved


class Graph:
    """Tasks in precedence order, with the work that lies before and after each."""

    def __init__(self, line: Line) -> None:
        self.tasks = [line.tasks[place] for place in topological_order(line.successors)]
        self.place = {task.id: place for place, task in enumerate(self.tasks)}
        self.time = [int(task.time or 0) for task in self.tasks]
        self.direct = [{self.place[other] for other in task.predecessors} for task in self.tasks]
        before: list[set[int]] = []
        self.head, self.tail = list(self.time), list(self.time)
        for task, direct in enumerate(self.direct):
            before.append(direct.union(*(before[other] for other in direct)))
            for other in before[task]:
                self.head[task] += self.time[other]
                self.tail[other] += self.time[task]


def cp_sat(line: Line, request: dict[str, Any], seconds: float, threads: int) -> PeerRun:
    """The assignment model with station windows. On a free line, types 1 and 2 start from positional weights."""
    from ortools.sat.python import cp_model

    graph, objective, model = Graph(line), request["objective"], cp_model.CpModel()
    work, stations, cap, hint = sum(graph.time), request.get("stations"), request.get("cycle_time"), {}
    is_free = not (line.together or line.apart or any(task.allowed_stations for task in line.tasks))
    homes = line.current_stations()
    if homes:
        today = evaluate(line)
        cap, hint = cap or today.metrics.max_load, homes
    elif is_free and objective in ("min_stations", "min_cycle_time"):
        start = solve(line, Request.model_validate(request | {"method": "rpw"})).balance
        assert start
        stations, cap, hint = len(start.stations), start.cycle_time, start.assignment
    cap = cap or work // stations + max(graph.time)
    at = []
    for task, given in enumerate(graph.tasks):
        window = range(max(1, -(-graph.head[task] // cap)), stations + 2 - max(1, -(-graph.tail[task] // cap)))
        at.append({one: model.new_bool_var("") for one in window if one in (given.allowed_stations or window)})
        model.add_exactly_one(at[task].values())
        for station, choice in at[task].items() if hint else ():
            model.add_hint(choice, hint[given.id] == station)
    position = [model.new_int_var(1, stations, "") for _ in at]
    for task, choices in enumerate(at):
        model.add(position[task] == cp_model.LinearExpr.weighted_sum(list(choices.values()), list(choices)))
        for other in graph.direct[task]:
            model.add(position[other] <= position[task])
    for first, *others in line.together:
        for other in others:
            model.add(position[graph.place[first]] == position[graph.place[other]])
    for group in line.apart:
        model.add_all_different(position[graph.place[task]] for task in group)
    loads = [model.new_int_var(0, cap, "") for _ in range(stations)]
    for station, load in enumerate(loads, start=1):
        held = [task for task, choices in enumerate(at) if station in choices]
        model.add(load == sum(graph.time[task] * at[task][station] for task in held))
    model.add(sum(loads) == work)
    moves = sum(1 - at[graph.place[task]].get(home, 0) for task, home in homes.items())
    model.add(moves <= request.get("max_moves", len(homes)))
    model.minimize(
        moves if objective == "rebalance" else _cp_sat_objective(model, objective, loads, position, work, cap)
    )
    return run_cp_sat(model, seconds, threads)


def run_cp_sat(model: Any, seconds: float, threads: int) -> PeerRun:
    from ortools.sat.python import cp_model

    run, solver = PeerRun(), cp_model.CpSolver()

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            run.history.append((self.wall_time, round(self.objective_value)))

    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    run.is_proved = solver.solve(model, Recorder()) == cp_model.OPTIMAL
    return run


def _cp_sat_objective(model: Any, objective: str, loads: list[Any], position: list[Any], work: int, cap: int) -> Any:
    if objective == "smoothness":
        squares = [model.new_int_var(0, cap * cap, "") for _ in loads]
        for square, load in zip(squares, loads, strict=True):
            model.add_multiplication_equality(square, load, load)
        level, heavier = divmod(work, len(loads))
        model.add(sum(squares) >= heavier * (level + 1) ** 2 + (len(loads) - heavier) * level**2)
        return sum(squares)
    is_type_1 = objective == "min_stations"
    highest = model.new_int_var(-(-work // (cap if is_type_1 else len(loads))), len(loads) if is_type_1 else cap, "")
    for value in position if is_type_1 else loads:
        model.add(highest >= value)
    return highest


def didppy(line: Line, request: dict[str, Any], seconds: float, threads: int) -> PeerRun:
    """Kuroiwa and Beck's type 1 model, with its three dual bounds, under complete anytime beam search."""
    import didppy as dp

    graph, cap, model = Graph(line), request["cycle_time"], dp.Model()
    tasks = model.add_object_type(number=len(graph.time))
    left = model.add_set_var(object_type=tasks, target=list(range(len(graph.time))))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    times, needs = model.add_int_table(graph.time), model.add_set_table(graph.direct, object_type=tasks)
    model.add_base_case([left.is_empty()])
    nothing_fits = []
    for task, length in enumerate(graph.time):
        is_ready = [left.contains(task), left.isdisjoint(needs[task]), room >= length]
        effects = [(left, left.remove(task)), (room, room - length)]
        cost = dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(name=str(task), cost=cost, effects=effects, preconditions=is_ready))
        nothing_fits.append(~is_ready[0] | ~is_ready[2] | ~is_ready[1])
    cost = 1 + dp.IntExpr.state_cost()
    opening = dp.Transition(name="open", cost=cost, effects=[(room, cap)], preconditions=nothing_fits)
    model.add_transition(opening, forced=True)
    halves = model.add_int_table([2 if 2 * one > cap else int(2 * one == cap) for one in graph.time])
    sixths = model.add_int_table(
        [6 if 3 * one > 2 * cap else 4 if 3 * one == 2 * cap else 3 if 3 * one > cap else 2 * (3 * one == cap)
         for one in graph.time]
    )  # fmt: skip
    model.add_dual_bound((times[left] - room + cap - 1) // cap)
    model.add_dual_bound((halves[left] + 1) // 2 - (2 * room >= cap).if_then_else(1, 0))
    model.add_dual_bound((sixths[left] + 5) // 6 - (3 * room >= cap).if_then_else(1, 0))
    run, began, is_over = PeerRun(), time.monotonic(), False
    solver = dp.CABS(model, time_limit=seconds, threads=threads, quiet=True)
    while not is_over:
        solution, is_over = solver.search_next()
        if solution.cost is not None and solution.cost != run.value:
            run.history.append((time.monotonic() - began, solution.cost))
        run.is_proved = solution.is_optimal
    return run


def peers_for(objective: str) -> dict[str, Any]:
    peers = {"CP-SAT": cp_sat} if objective in ("smoothness", "min_stations", "min_cycle_time") else {}
    return peers | ({"DIDPPy": didppy} if objective == "min_stations" else {})
