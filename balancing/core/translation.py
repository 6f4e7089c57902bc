"""From a plan to the solvers' problem, and from their stations back to an assignment."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from balancing.core.grid import Grid
from balancing.core.problem import NO_LIMIT, Floats, Ints, Network, Problem
from balancing.core.rules import inverted, rule_fields, runs
from balancing.planning.plan import Plan


def make_problem(plan: Plan) -> Problem:
    exact, members = plan.line.exact, plan.groups.members
    times = Grid.fit(
        [[sum(exact.planning[place] for place in group)] for group in members], exact.tick, plan.cycle_time
    )
    by_model = [
        [sum(exact.by_model[place][model] for place in group) for model in range(len(exact.shares))]
        for group in members
    ]
    peaks = Grid.fit(by_model if plan.peak_time else [[] for _ in members], exact.model_tick, plan.peak_time)
    return Problem(
        objective=plan.objective,
        network=_network(plan, np.ascontiguousarray(times.values[:, 0]), peaks),
        stations=plan.stations or plan.most_useful_stations,
        least_stations=plan.least_stations,
        capacity=times.capacity,
        move_limit=NO_LIMIT if plan.max_moves is None else min(plan.max_moves, NO_LIMIT),
        unit=times.unit,
        is_exact=times.is_exact and peaks.is_exact,
        model_offset=_model_offsets(plan, by_model, times.unit),
    )


def _network(plan: Plan, time: Ints, peaks: Grid) -> Network:
    sides = runs(plan.groups.successors), runs(inverted(plan.groups.successors, len(time)))
    link_start, link = (np.stack(part) for part in zip(*sides, strict=True))
    return Network(time, link_start, link, **rule_fields(plan, peaks))


def _model_offsets(plan: Plan, by_model: list[list[int]], unit: Fraction) -> Floats:
    if plan.objective != "mixed_model":
        return np.zeros((len(by_model), 0))
    shares = np.array(plan.line.exact.shares, dtype=np.float64)
    top, bottom = (plan.line.exact.model_tick / unit).as_integer_ratio()
    times = np.array([[time * top / bottom for time in row] for row in by_model])
    offsets: Floats = (times - (times @ shares)[:, None]) * np.sqrt(shares)
    return offsets


def to_assignment(plan: Plan, station: Ints) -> dict[str, int]:
    numbers = (station + 1).tolist()
    return {task.id: numbers[group] for task, group in zip(plan.line.tasks, plan.groups.group_of, strict=True)}


def from_assignment(plan: Plan, assignment: Mapping[str, int]) -> Ints:
    """The solvers' form of a complete assignment that keeps every group together."""
    return np.array([assignment[plan.line.tasks[group[0]].id] - 1 for group in plan.groups.members], dtype=np.int64)
