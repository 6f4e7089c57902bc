"""Why no balance exists: a small set of restrictions that conflict, and the caps that would work."""

from dataclasses import replace

from balancing.core.objectives import measured_value
from balancing.core.problem import make_problem, to_assignment
from balancing.core.search import Search
from balancing.engine.prepared import Prepared
from balancing.methods import auto
from balancing.model.faults import listing
from balancing.model.groups import contract
from balancing.model.quantities import Number, plain
from balancing.model.result import Conflict, Remedies, Result
from balancing.planning.plan import Plan
from balancing.scoring.evaluation import build_balance

_SHARE_FOR_A_REMEDY = 0.2
_SHARE_FOR_A_TRIAL = 0.1


def explain(result: Result, plan: Plan, search: Search) -> None:
    """Add to an infeasible result whatever the time left allows."""
    remedies = Remedies()
    if plan.cycle_time:
        remedies.cycle_time = _least(replace(plan, objective="min_cycle_time", cycle_time=None), search)
    if plan.stations and (stations := _least(replace(plan, objective="min_stations", stations=None), search)):
        remedies.stations = int(stations)
    result.conflicts = _conflicts(plan, search)
    if result.conflicts:
        result.message += f" These conflict: {listing((one.detail for one in result.conflicts), 5, '; ')}."
    ways = [f"a cycle time of {remedies.cycle_time}"] if remedies.cycle_time is not None else []
    ways += [f"{remedies.stations} stations"] if remedies.stations else []
    if ways:
        result.remedies = remedies
        result.message += f" It works with {' or with '.join(ways)}."


def _least(plan: Plan, search: Search) -> Number | None:
    if _has_no_time(search):
        return None
    problem = make_problem(plan)
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_REMEDY) as stage:
        auto.descend(stage, Prepared(problem))
    if stage.best is None:
        return None
    balance = build_balance(plan.line, to_assignment(plan, stage.best.station), plan.rules(stage.best.stations))
    return None if balance.violations else measured_value(plan, balance)


def _has_no_time(search: Search) -> bool:
    return search.is_ended or search.seconds_left == 0


def _conflicts(plan: Plan, search: Search) -> list[Conflict]:
    """Drop restrictions, in ever smaller batches, for as long as the rest is still proved infeasible."""
    needed = _restrictions(plan)
    everything, batch = len(needed), len(needed)
    while batch > 0 and not _has_no_time(search):
        place = 0
        while place < len(needed) and not _has_no_time(search):
            rest = needed[:place] + needed[place + batch :]
            if _is_infeasible(_with_only(plan, rest), search):
                needed = rest
            else:
                place += batch
        batch = min(len(needed), (batch + 1) // 2) if batch > 1 else 0
    return [] if batch and len(needed) == everything else needed


def _restrictions(plan: Plan) -> list[Conflict]:
    line = plan.line
    found = [
        Conflict(kind="allowed_stations", tasks=[task.id], detail=f"{task.id} only at station {listing(zone)}")
        for task in line.tasks
        if (zone := task.allowed_stations)
    ]
    found += [Conflict(kind="together", tasks=group, detail=f"{listing(group)} together") for group in line.together]
    found += [Conflict(kind="apart", tasks=group, detail=f"{listing(group)} apart") for group in line.apart]
    if plan.peak_time:
        found.append(Conflict(kind="peak_time", tasks=[], detail=f"a peak time of {plain(plan.peak_time)}"))
    if plan.max_moves is not None:
        found.append(Conflict(kind="max_moves", tasks=[], detail=f"at most {plan.max_moves} moves"))
    return found


def _with_only(plan: Plan, kept: list[Conflict]) -> Plan:
    kinds = {one.kind for one in kept}
    zoned = {one.tasks[0] for one in kept if one.kind == "allowed_stations"}
    freed = {"allowed_stations": None}
    line = plan.line.model_copy(
        update={
            "tasks": [
                task.model_copy(update=freed) if task.allowed_stations and task.id not in zoned else task
                for task in plan.line.tasks
            ],
            "together": [one.tasks for one in kept if one.kind == "together"],
            "apart": [one.tasks for one in kept if one.kind == "apart"],
        }
    )
    return replace(
        plan,
        line=line,
        groups=contract(line),
        objective="min_stations",
        peak_time=plan.peak_time if "peak_time" in kinds else None,
        max_moves=plan.max_moves if "max_moves" in kinds else None,
    )


def _is_infeasible(plan: Plan, search: Search) -> bool:
    problem = make_problem(plan)
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_TRIAL) as stage:
        auto.find_any(stage, Prepared(problem))
    return stage.is_infeasible and problem.is_exact
