"""This peer finds the fewest stations for a cycle time with DIDPPy, by Kuroiwa and Beck's dynamic program.

A state is the set of unassigned tasks and the idle time of the open station. A transition either assigns a task to
that station at no cost or, when no task fits, opens the next station at a cost of 1. The model has the three classic
bin-packing bounds as its dual bounds, and is solved by complete anytime beam search.
"""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any

from balancing import Line
from benchmarks.peers.graph import NumberedGraph
from benchmarks.peers.runs import PeerRun, PeerSolution

if TYPE_CHECKING:
    from didppy import IntResourceVar, Model, SetVar


def solve_with_didppy(line: Line, request: dict[str, Any], time_limit: float, threads: int) -> PeerRun:
    """Build the dynamic program for the request's cycle time, and solve it."""
    import didppy

    model = _build_model(NumberedGraph(line), request["cycle_time"])
    run = PeerRun()
    started_at = time.monotonic()
    solver = didppy.CABS(model, time_limit=time_limit, threads=threads, quiet=True)
    has_ended = False
    while not has_ended:
        solution, has_ended = solver.search_next()
        if solution.cost is not None and solution.cost != run.value:
            run.history.append(PeerSolution(time.monotonic() - started_at, solution.cost))
        run.is_proved = solution.is_optimal
    return run


def _build_model(graph: NumberedGraph, cycle_time: int) -> Model:
    """Return the dynamic program, whose search starts with every task unassigned and no station open."""
    import didppy

    model = didppy.Model()
    task_type = model.add_object_type(number=len(graph.tasks))
    unassigned = model.add_set_var(object_type=task_type, target=list(range(len(graph.tasks))))
    idle_time = model.add_int_resource_var(target=0, less_is_better=False)
    times = model.add_int_table(graph.times)
    predecessors = model.add_set_table(graph.predecessors, object_type=task_type)
    model.add_base_case([unassigned.is_empty()])

    no_task_fits = []
    for task, task_time in enumerate(graph.times):
        is_unassigned = unassigned.contains(task)
        is_available = unassigned.isdisjoint(predecessors[task])
        fits = idle_time >= task_time
        assign_task = didppy.Transition(
            name=str(task),
            cost=didppy.IntExpr.state_cost(),
            effects=[(unassigned, unassigned.remove(task)), (idle_time, idle_time - task_time)],
            preconditions=[is_unassigned, is_available, fits],
        )
        model.add_transition(assign_task)
        no_task_fits.append(~is_unassigned | ~fits | ~is_available)
    open_station = didppy.Transition(
        name="open",
        cost=1 + didppy.IntExpr.state_cost(),
        effects=[(idle_time, cycle_time)],
        preconditions=no_task_fits,
    )
    model.add_transition(open_station, forced=True)

    # The work that does not fit the open station needs this many further stations, rounded up.
    model.add_dual_bound((times[unassigned] - idle_time + cycle_time - 1) // cycle_time)
    _add_long_task_bounds(model, graph, cycle_time, unassigned, idle_time)
    return model


def _add_long_task_bounds(
    model: Model, graph: NumberedGraph, cycle_time: int, unassigned: SetVar, idle_time: IntResourceVar
) -> None:
    """Add the two dual bounds that count the unassigned long tasks in halves and in sixths of a station.

    Each rounds its sum up to whole stations. It is one lower if the open station could still take such a task.
    """
    halves = model.add_int_table([_weight_in_halves(task_time, cycle_time) for task_time in graph.times])
    sixths = model.add_int_table([_weight_in_sixths(task_time, cycle_time) for task_time in graph.times])
    is_half_idle = 2 * idle_time >= cycle_time
    is_third_idle = 3 * idle_time >= cycle_time
    model.add_dual_bound((halves[unassigned] + 1) // 2 - is_half_idle.if_then_else(1, 0))
    model.add_dual_bound((sixths[unassigned] + 5) // 6 - is_third_idle.if_then_else(1, 0))


def _weight_in_halves(task_time: int, cycle_time: int) -> int:
    """Weigh a task by comparing it with half the cycle time, so that no station's tasks weigh more than 2."""
    if 2 * task_time > cycle_time:
        return 2
    if 2 * task_time == cycle_time:
        return 1
    return 0


def _weight_in_sixths(task_time: int, cycle_time: int) -> int:
    """Weigh a task by comparing it with thirds of the cycle time, so that no station's tasks weigh more than 6."""
    if 3 * task_time > 2 * cycle_time:
        return 6
    if 3 * task_time == 2 * cycle_time:
        return 4
    if 3 * task_time > cycle_time:
        return 3
    if 3 * task_time == cycle_time:
        return 2
    return 0
