"""For each rule: the restrictions that it puts on a plan, and the plan with only some of them."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from balancing.model.faults import listing
from balancing.model.groups import contract
from balancing.model.quantities import plain
from balancing.model.result import Conflict
from balancing.model.rules import Restriction
from balancing.planning.plan import Plan

Listed = list[tuple[list[str], str]]  # each restriction's tasks, and the restriction in words


class Rule(NamedTuple):
    listed: Callable[[Plan], Listed]
    with_only: Callable[[Plan, list[list[str]]], Plan]  # given the tasks of each restriction that stays


def restrictions_of(plan: Plan) -> list[Conflict]:
    return [
        Conflict(kind=kind, tasks=tasks, detail=detail)
        for kind, rule in RULES.items()
        for tasks, detail in rule.listed(plan)
    ]


def with_only(plan: Plan, kept: list[Conflict]) -> Plan:
    for kind, rule in RULES.items():
        plan = rule.with_only(plan, [one.tasks for one in kept if one.kind == kind])
    return replace(plan, groups=contract(plan.line))


def _with_line(plan: Plan, **fields: object) -> Plan:
    return replace(plan, line=plan.line.model_copy(update=fields))


def _zones(plan: Plan) -> Listed:
    zoned = (task for task in plan.line.tasks if task.allowed_stations)
    return [([task.id], f"{task.id} only at station {listing(task.allowed_stations or ())}") for task in zoned]


def _with_zones(plan: Plan, kept: list[list[str]]) -> Plan:
    zoned, freed = {tasks[0] for tasks in kept}, {"allowed_stations": None}
    tasks = [
        task.model_copy(update=freed) if task.allowed_stations and task.id not in zoned else task
        for task in plan.line.tasks
    ]
    return _with_line(plan, tasks=tasks)


RULES: dict[Restriction, Rule] = {
    "allowed_stations": Rule(_zones, _with_zones),
    "together": Rule(
        lambda plan: [(group, f"{listing(group)} together") for group in plan.line.together],
        lambda plan, kept: _with_line(plan, together=kept),
    ),
    "apart": Rule(
        lambda plan: [(group, f"{listing(group)} apart") for group in plan.line.apart],
        lambda plan, kept: _with_line(plan, apart=kept),
    ),
    "peak_time": Rule(
        lambda plan: [([], f"a peak time of {plain(plan.peak_time)}")] if plan.peak_time else [],
        lambda plan, kept: plan if kept else replace(plan, peak_time=None),
    ),
    "max_moves": Rule(
        lambda plan: [] if plan.max_moves is None else [([], f"at most {plan.max_moves} moves")],
        lambda plan, kept: plan if kept else replace(plan, max_moves=None),
    ),
}
