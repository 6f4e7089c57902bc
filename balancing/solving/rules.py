"""This module lists a plan's restrictions one by one, and builds the plan that keeps only some of them.

That is how an infeasible request is explained: restrictions are lifted until a small set is left that still conflicts.
A *rule* is a kind of restriction, such as `apart`. A *restriction* is one use of it, such as one group of tasks that
must be kept apart. The table `RULES` has an entry for each rule.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from balancing.model.faults import listing
from balancing.model.limits import MAX_OPERATORS_PER_STATION
from balancing.model.line import SIDES, Task
from balancing.model.quantities import plain
from balancing.model.request import MAX_PARALLEL_STATIONS
from balancing.model.result import Conflict
from balancing.model.rules import Restriction
from balancing.planning.plan import Plan


class ListedRestriction(NamedTuple):
    """One restriction, as its rule lists it."""

    identifier: Any  # The rule knows the restriction by this, such as a task's id or the name of a limit.
    tasks: list[str]
    description: str


class LiftableRule(NamedTuple):
    """How to list a plan's restrictions of one kind, and how to lift all but some of them."""

    list_restrictions: Callable[[Plan], list[ListedRestriction]]
    keep_only: Callable[[Plan, list[Any]], Plan]  # It takes the identifiers of the restrictions to keep.


class PlanRestriction(NamedTuple):
    """One restriction of a plan: how a result would name it in a conflict, and what its rule knows it by."""

    conflict: Conflict
    identifier: Any


def restrictions_of(plan: Plan) -> list[PlanRestriction]:
    """List all the restrictions of a plan that could be lifted."""
    restrictions = []
    for kind, rule in RULES.items():
        for listed in rule.list_restrictions(plan):
            conflict = Conflict(kind=kind, tasks=listed.tasks, detail=listed.description)
            restrictions.append(PlanRestriction(conflict, listed.identifier))
    return restrictions


def keep_only_restrictions(plan: Plan, kept: list[PlanRestriction]) -> Plan:
    """Return the plan with every restriction lifted that is not in `kept`."""
    for kind, rule in RULES.items():
        identifiers = [restriction.identifier for restriction in kept if restriction.conflict.kind == kind]
        plan = rule.keep_only(plan, identifiers)
    return plan


def _with_line_fields(plan: Plan, **fields: object) -> Plan:
    return plan.with_line(plan.line.model_copy(update=fields))


def _task_field_rule(field: str, describe: Callable[[Plan, Task], str | None], lifted: object = None) -> LiftableRule:
    """Return the rule for a field that each task may set.

    `describe` words a task's restriction, or returns None if the field does not restrict that task. `lifted` is the
    field's value that restricts nothing.
    """

    def list_restrictions(plan: Plan) -> list[ListedRestriction]:
        restrictions = []
        for task in plan.line.tasks:
            description = describe(plan, task)
            if description:
                restrictions.append(ListedRestriction(task.id, [task.id], description))
        return restrictions

    def keep_only(plan: Plan, kept: list[str]) -> Plan:
        kept_ids = set(kept)
        tasks = []
        for task in plan.line.tasks:
            must_lift = getattr(task, field) != lifted and task.id not in kept_ids
            tasks.append(task.model_copy(update={field: lifted}) if must_lift else task)
        return _with_line_fields(plan, tasks=tasks)

    return LiftableRule(list_restrictions, keep_only)


def _group_rule(field: str) -> LiftableRule:
    """Return the rule for a field of the line that lists groups of tasks. Each group is one restriction."""

    def list_restrictions(plan: Plan) -> list[ListedRestriction]:
        return [ListedRestriction(group, group, f"{listing(group)} {field}") for group in getattr(plan.line, field)]

    def keep_only(plan: Plan, kept: list[list[str]]) -> Plan:
        return _with_line_fields(plan, **{field: kept})

    return LiftableRule(list_restrictions, keep_only)


def _request_cap_rule(field: str, template: str) -> LiftableRule:
    """Return the rule for a cap that the request may set. `template` words it, with `{}` for the cap's value."""

    def list_restrictions(plan: Plan) -> list[ListedRestriction]:
        cap = getattr(plan.terms, field)
        if cap is None:
            return []
        return [ListedRestriction(field, [], template.format(plain(cap)))]

    def keep_only(plan: Plan, kept: list[str]) -> Plan:
        return plan if kept else plan.with_terms(**{field: None})

    return LiftableRule(list_restrictions, keep_only)


def _describe_zone(_plan: Plan, task: Task) -> str | None:
    if task.allowed_stations:
        return f"{task.id} only at station {listing(task.allowed_stations)}"
    return None


def _describe_max_parallel(plan: Plan, task: Task) -> str | None:
    if plan.terms.parallel and task.max_parallel:
        return f"{task.id} at most {task.max_parallel} in parallel"
    return None


def _describe_side(plan: Plan, task: Task) -> str | None:
    if plan.terms.layout == "two_sided" and task.side in SIDES:
        return f"{task.id} on the {task.side}"
    return None


def _describe_area(plan: Plan, task: Task) -> str | None:
    if plan.terms.is_multi_manned and task.area:
        return f"{task.id} in {task.area}"
    return None


def _list_fixed_equipment(plan: Plan) -> list[ListedRestriction]:
    """List each kind of equipment that is installed at certain stations and that some task needs."""
    restrictions = []
    for kind, stations in plan.line.fixed_equipment().items():
        tasks = [task.id for task in plan.line.tasks if kind in task.equipment]
        if tasks:
            restrictions.append(ListedRestriction(kind, tasks, f"{kind} only at station {listing(sorted(stations))}"))
    return restrictions


def _keep_fixed_equipment(plan: Plan, kept: list[str]) -> Plan:
    """Keep only these kinds of equipment at their stations. Tasks still need the others, but those may go anywhere."""
    stations = []
    for station in plan.line.stations:
        equipment = [kind for kind in station.equipment if kind in kept]
        stations.append(station.model_copy(update={"equipment": equipment}))
    return _with_line_fields(plan, stations=stations)


def _list_limits(plan: Plan) -> list[ListedRestriction]:
    """List the request's limits on amounts that add up in a station, such as floor space."""
    limits = plan.terms.limits
    return [ListedRestriction(name, [], f"at most {plain(limit)} of {name}") for name, limit in limits.items()]


def _keep_limits(plan: Plan, kept: list[str]) -> Plan:
    return plan.with_terms(limits={name: plan.terms.limits[name] for name in kept})


def _list_inabilities(plan: Plan) -> list[ListedRestriction]:
    """List each pair of a person of the roster and a task that they cannot do."""
    restrictions = []
    for person in plan.line.roster:
        for task in dict.fromkeys(person.cannot):  # A task that is named twice counts once.
            restrictions.append(ListedRestriction((person.name, task), [task], f"{person.name} cannot do {task}"))
    return restrictions


def _keep_inabilities(plan: Plan, kept: list[tuple[str, str]]) -> Plan:
    """Let everybody do every task, except for these pairs of a person's name and a task."""
    kept_pairs = set(kept)
    roster = []
    for person in plan.line.roster:
        cannot = [task for task in person.cannot if (person.name, task) in kept_pairs]
        roster.append(person.model_copy(update={"cannot": cannot}))
    return _with_line_fields(plan, roster=roster)


def _list_parallel_cap(plan: Plan) -> list[ListedRestriction]:
    """List the cap on parallel stations, unless it is already the highest that a request may set."""
    parallel = plan.terms.parallel
    if parallel is None or parallel.max == MAX_PARALLEL_STATIONS:
        return []
    return [ListedRestriction("parallel", [], f"at most {parallel.max} in parallel at a station")]


def _keep_parallel_cap(plan: Plan, kept: list[str]) -> Plan:
    """Raise the cap on parallel stations as far as a request may, unless it is kept."""
    if kept or plan.terms.parallel is None:
        return plan
    return plan.with_terms(parallel=plan.terms.parallel.model_copy(update={"max": MAX_PARALLEL_STATIONS}))


def _max_operator_slots(plan: Plan) -> int:
    """Return the most operators that the layout itself lets work in one station."""
    return len(SIDES) if plan.terms.layout == "two_sided" else MAX_OPERATORS_PER_STATION


def _list_station_headcount_cap(plan: Plan) -> list[ListedRestriction]:
    """List the cap on the operators of a multi-manned station, unless the layout allows no more anyway."""
    max_operators = plan.terms.max_operators
    if not plan.terms.is_multi_manned or max_operators == _max_operator_slots(plan):
        return []
    return [ListedRestriction("max_operators", [], f"at most {max_operators} working at once in a station")]


def _keep_station_headcount_cap(plan: Plan, kept: list[str]) -> Plan:
    """Raise the cap on the operators of a multi-manned station as far as the layout allows, unless it is kept."""
    if kept or not plan.terms.is_multi_manned:
        return plan
    return plan.with_terms(max_operators=_max_operator_slots(plan))


RULES: dict[Restriction, LiftableRule] = {
    "allowed_stations": _task_field_rule("allowed_stations", _describe_zone),
    "together": _group_rule("together"),
    "apart": _group_rule("apart"),
    "peak_time": _request_cap_rule("peak_time", "a peak time of {}"),
    "max_moves": _request_cap_rule("max_moves", "at most {} moves"),
    "equipment": LiftableRule(_list_fixed_equipment, _keep_fixed_equipment),
    "max_equipment": _request_cap_rule("max_equipment", "at most {} kinds of equipment in a station"),
    "limits": LiftableRule(_list_limits, _keep_limits),
    "max_overrun_probability": _request_cap_rule("max_overrun_probability", "an overrun probability of at most {}"),
    "parallel": LiftableRule(_list_parallel_cap, _keep_parallel_cap),
    "max_parallel": _task_field_rule("max_parallel", _describe_max_parallel),
    "cannot": LiftableRule(_list_inabilities, _keep_inabilities),
    "operators": _request_cap_rule("operators", "a headcount of at most {}"),
    "max_operators": LiftableRule(_list_station_headcount_cap, _keep_station_headcount_cap),
    "side": _task_field_rule("side", _describe_side, lifted="either"),
    "area": _task_field_rule("area", _describe_area),
}
