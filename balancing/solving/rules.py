"""For each rule: the restrictions that it puts on a plan, and the plan with only some of them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from balancing.model.faults import listing
from balancing.model.limits import MOST_AT_ONCE
from balancing.model.line import SIDES, Task
from balancing.model.quantities import plain
from balancing.model.request import MOST_COPIES
from balancing.model.result import Conflict
from balancing.model.rules import Restriction
from balancing.planning.plan import Plan

Listed = list[tuple[Any, list[str], str]]  # for each restriction: what its rule knows it by, its tasks, and its words


class Rule(NamedTuple):
    """How to list a plan's restrictions of one kind, and how to make the plan that keeps only some of them."""

    listed: Callable[[Plan], Listed]
    with_only: Callable[[Plan, list[Any]], Plan]


class Named(NamedTuple):
    conflict: Conflict
    token: Any


def restrictions_of(plan: Plan) -> list[Named]:
    return [
        Named(Conflict(kind=kind, tasks=tasks, detail=detail), token)
        for kind, rule in RULES.items()
        for token, tasks, detail in rule.listed(plan)
    ]


def with_only(plan: Plan, kept: list[Named]) -> Plan:
    for kind, rule in RULES.items():
        plan = rule.with_only(plan, [one.token for one in kept if one.conflict.kind == kind])
    return plan


def _with_line(plan: Plan, **fields: object) -> Plan:
    return plan.with_line(plan.line.model_copy(update=fields))


def _of_tasks(field: str, words: Callable[[Plan, Task], object], free: object = None) -> Rule:
    """A field that each task may have. `words` are false where it binds nothing."""

    def with_only(plan: Plan, kept: list[str]) -> Plan:
        keeps, freed = set(kept), {field: free}
        tasks = [
            task.model_copy(update=freed) if getattr(task, field) != free and task.id not in keeps else task
            for task in plan.line.tasks
        ]
        return _with_line(plan, tasks=tasks)

    return Rule(
        lambda plan: [(task.id, [task.id], str(said)) for task in plan.line.tasks if (said := words(plan, task))],
        with_only,
    )


def _of_groups(field: str) -> Rule:
    return Rule(
        lambda plan: [(group, group, f"{listing(group)} {field}") for group in getattr(plan.line, field)],
        lambda plan, kept: _with_line(plan, **{field: kept}),
    )


def _of_request(field: str, words: str) -> Rule:
    def listed(plan: Plan) -> Listed:
        cap = getattr(plan.terms, field)
        return [] if cap is None else [(field, [], words.format(plain(cap)))]

    return Rule(listed, lambda plan, kept: plan if kept else plan.with_terms(**{field: None}))


def _fixed_kinds(plan: Plan) -> Listed:
    return [
        (kind, tasks, f"{kind} only at station {listing(sorted(stations))}")
        for kind, stations in plan.line.fixed_equipment().items()
        if (tasks := [task.id for task in plan.line.tasks if kind in task.equipment])
    ]


def _with_fixed_kinds(plan: Plan, kept: list[str]) -> Plan:
    """The other kinds are still needed, but go anywhere."""
    stations = [
        one.model_copy(update={"equipment": [kind for kind in one.equipment if kind in kept]})
        for one in plan.line.stations
    ]
    return _with_line(plan, stations=stations)


def _inabilities(plan: Plan) -> Listed:
    pairs = ((person.name, task) for person in plan.line.roster for task in dict.fromkeys(person.cannot))
    return [((name, task), [task], f"{name} cannot do {task}") for name, task in pairs]


def _with_inabilities(plan: Plan, kept: list[tuple[str, str]]) -> Plan:
    keeps = set(kept)
    roster = [
        one.model_copy(update={"cannot": [task for task in one.cannot if (one.name, task) in keeps]})
        for one in plan.line.roster
    ]
    return _with_line(plan, roster=roster)


def _cap_on_parallel_stations(plan: Plan) -> Listed:
    parallel = plan.terms.parallel
    if parallel is None or parallel.max == MOST_COPIES:
        return []
    return [("parallel", [], f"at most {parallel.max} in parallel at a station")]


def _with_cap_on_parallel_stations(plan: Plan, kept: list[str]) -> Plan:
    if kept or plan.terms.parallel is None:
        return plan
    return plan.with_terms(parallel=plan.terms.parallel.model_copy(update={"max": MOST_COPIES}))


def _room_in_a_station(plan: Plan) -> int:
    """Return the most operators that the layout itself lets work at once."""
    return len(SIDES) if plan.terms.layout == "two_sided" else MOST_AT_ONCE


def _cap_on_operators_at_once(plan: Plan) -> Listed:
    most = plan.terms.max_operators
    if not plan.terms.is_multi_manned or most == _room_in_a_station(plan):
        return []
    return [("max_operators", [], f"at most {most} working at once in a station")]


def _with_cap_on_operators_at_once(plan: Plan, kept: list[str]) -> Plan:
    if kept or not plan.terms.is_multi_manned:
        return plan
    return plan.with_terms(max_operators=_room_in_a_station(plan))


RULES: dict[Restriction, Rule] = {
    "allowed_stations": _of_tasks(
        "allowed_stations",
        lambda _, task: task.allowed_stations and f"{task.id} only at station {listing(task.allowed_stations)}",
    ),
    "together": _of_groups("together"),
    "apart": _of_groups("apart"),
    "peak_time": _of_request("peak_time", "a peak time of {}"),
    "max_moves": _of_request("max_moves", "at most {} moves"),
    "equipment": Rule(_fixed_kinds, _with_fixed_kinds),
    "max_equipment": _of_request("max_equipment", "at most {} kinds of equipment in a station"),
    "limits": Rule(
        lambda plan: [(name, [], f"at most {plain(limit)} of {name}") for name, limit in plan.terms.limits.items()],
        lambda plan, kept: plan.with_terms(limits={name: plan.terms.limits[name] for name in kept}),
    ),
    "max_overrun_probability": _of_request("max_overrun_probability", "an overrun probability of at most {}"),
    "parallel": Rule(_cap_on_parallel_stations, _with_cap_on_parallel_stations),
    "max_parallel": _of_tasks(
        "max_parallel",
        lambda plan, task: (
            plan.terms.parallel and task.max_parallel and f"{task.id} at most {task.max_parallel} in parallel"
        ),
    ),
    "cannot": Rule(_inabilities, _with_inabilities),
    "operators": _of_request("operators", "a headcount of at most {}"),
    "max_operators": Rule(_cap_on_operators_at_once, _with_cap_on_operators_at_once),
    "side": _of_tasks(
        "side",
        lambda plan, task: plan.terms.layout == "two_sided" and task.side in SIDES and f"{task.id} on the {task.side}",
        free="either",
    ),
    "area": _of_tasks(
        "area", lambda plan, task: plan.terms.is_multi_manned and task.area and f"{task.id} in {task.area}"
    ),
}
