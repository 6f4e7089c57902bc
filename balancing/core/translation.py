"""From a plan to the solvers' problem, and from their stations back to an assignment."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from balancing.core.measures import Measure
from balancing.core.problem import NO_LIMIT, Floats, Ints, Network, Problem
from balancing.core.rules import capped_sums, inverted, rule_fields, runs
from balancing.planning.plan import Plan


def make_problem(plan: Plan) -> Problem:
    exact, groups = plan.line.exact, plan.groups
    time, sums = Measure.of(groups.sums(exact.planning), exact.tick, plan.cycle_time), capped_sums(plan)
    kind = object if any(measure.is_too_fine for measure in (time, *sums)) else np.int64
    sides = runs(groups.successors), runs(inverted(groups.successors, len(groups.members)))
    link_start, link = (np.stack(part) for part in zip(*sides, strict=True))
    network = Network(
        time=np.array(time.values, kind),
        link_start=link_start,
        link=link,
        amount=np.array([measure.values for measure in sums], kind).reshape(len(sums), len(time.values)).T.copy(),
        limit=np.array([measure.cap for measure in sums], kind),
        **rule_fields(plan),
    )
    return Problem(
        objective=plan.objective,
        network=network,
        stations=plan.stations or plan.most_useful_stations,
        least_stations=plan.least_stations,
        capacity=max(1, time.cap),
        move_limit=NO_LIMIT if plan.max_moves is None else min(plan.max_moves, NO_LIMIT),
        unit=time.unit,
        model_offset=_model_offsets(plan, time.unit),
    )


def _model_offsets(plan: Plan, unit: Fraction) -> Floats:
    exact = plan.line.exact
    if plan.objective != "mixed_model":
        return np.zeros((len(plan.groups.members), 0))
    shares = np.array(exact.shares, dtype=np.float64)
    top, bottom = (exact.model_tick / unit).as_integer_ratio()
    columns = (plan.groups.sums(times) for times in zip(*exact.by_model, strict=True))
    times = np.array([[time * top / bottom for time in column] for column in columns]).T.copy()
    offsets: Floats = (times - (times @ shares)[:, None]) * np.sqrt(shares)
    return offsets


def to_assignment(plan: Plan, station: Ints) -> dict[str, int]:
    numbers = (station + 1).tolist()
    return {task.id: numbers[group] for task, group in zip(plan.line.tasks, plan.groups.group_of, strict=True)}


def from_assignment(plan: Plan, assignment: Mapping[str, int]) -> Ints:
    """The solvers' form of a complete assignment that keeps every group together."""
    return np.array([assignment[plan.line.tasks[group[0]].id] - 1 for group in plan.groups.members], dtype=np.int64)
