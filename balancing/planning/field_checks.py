"""This module checks that the fields of a request are complete, within the limits, and agree with each other.

The checks get both the request as it was sent and its plan, in which the defaults and the objective are filled in.
"""

from collections.abc import Iterator

from balancing.model.faults import Fault, fault, listing
from balancing.model.limits import Limits, past_limit
from balancing.model.request import Objective, Request, StationRange
from balancing.planning.plan import OBJECTIVES_FOR_ANY_STAFFING, Plan
from balancing.planning.registry import KIND_IN_WORDS, LayoutOrStaffing
from balancing.scoring.terms import term_faults

_OBJECTIVES_NEEDING_STATIONS: tuple[Objective, ...] = ("equal_piles", "efficiency", "mixed_model")
_OBJECTIVES_NEEDING_CYCLE_TIME: tuple[Objective, ...] = ("min_stations", "min_operators", "rebalance")


def request_field_faults(plan: Plan, request: Request, limits: Limits) -> Iterator[Fault]:
    """Yield a fault for each field that is missing, is past a limit, or does not go with another or with the line."""
    yield from _service_limit_faults(plan, request, limits)
    yield from _demand_faults(request)
    yield from _station_range_faults(plan, request)
    yield from _missing_cap_faults(plan, request)
    yield from term_faults(plan.line, plan.terms)
    yield from _staffing_conflict_faults(plan, request)
    yield from _insert_stations_faults(plan, request)
    if plan.objective == "mixed_model" and not plan.line.models:
        yield fault("needs_models", "mixed_model needs a line with models", "objective")
    yield from _start_faults(plan, request)


def _service_limit_faults(plan: Plan, request: Request, limits: Limits) -> Iterator[Fault]:
    """Yield a fault if the time limit, the number of stations or a task's current station is past the limits."""
    yield from past_limit("time_limit", float(request.time_limit), limits.time_limit, "time_limit")
    yield from past_limit("stations", plan.terms.stations or 0, limits.stations, "stations")
    last_current_station = max(plan.terms.current_stations.values(), default=0)
    yield from past_limit("station", last_current_station, limits.stations, "start")


def _demand_faults(request: Request) -> Iterator[Fault]:
    """Yield a fault if a demand comes with a cycle time, or has an efficiency above 1."""
    if request.demand is None:
        return
    if request.cycle_time:
        yield fault("conflicting_fields", "give cycle_time or demand, not both", "demand")
    if request.demand.efficiency > 1:
        yield fault("too_large", "demand.efficiency is a share: 0.85 means 85%", "demand", "efficiency")


def _station_range_faults(plan: Plan, request: Request) -> Iterator[Fault]:
    """Yield a fault if a range of stations is empty, or comes with an objective that takes a single count."""
    if not isinstance(request.stations, StationRange):
        return
    if plan.objective != "efficiency":
        yield fault("conflicting_fields", f"{plan.objective} takes one station count, not a range", "stations")
    if request.stations.min > request.stations.max:
        yield fault("empty_range", "stations.min is above stations.max", "stations")


def _missing_cap_faults(plan: Plan, request: Request) -> Iterator[Fault]:
    """Yield a fault if the objective needs a cycle time or a number of stations that the request does not give."""
    objective = plan.objective
    terms = plan.terms
    if objective == "min_cycle_time":
        if not (terms.stations or terms.operators or plan.line.roster):
            yield fault("missing_field", f"{objective} needs stations or operators", "stations")
    elif terms.stations is None and objective in _OBJECTIVES_NEEDING_STATIONS:
        yield fault("missing_field", f"{objective} needs stations", "stations")
    elif terms.cycle_time is None and terms.stations is None:
        if plan.method.needs_feasible_start and request.start:
            return  # Such a method takes the number of stations from its start.
        detail = "give cycle_time (or demand)"
        # This asks about the caller's own objective, because one that was inferred would change with the fields given.
        if request.objective not in _OBJECTIVES_NEEDING_CYCLE_TIME:
            detail += ", stations or both"
        yield fault("missing_field", detail, "cycle_time")
    elif terms.cycle_time is None and objective in _OBJECTIVES_NEEDING_CYCLE_TIME:
        yield fault("missing_field", f"{objective} needs cycle_time or demand", "cycle_time")


def _staffing_conflict_faults(plan: Plan, request: Request) -> Iterator[Fault]:
    """Yield a fault if the objective does not suit the staffing, or if there are more stations to staff than people."""
    if plan.staffing != "single" and plan.objective not in OBJECTIVES_FOR_ANY_STAFFING:
        kind: LayoutOrStaffing = "two_sided" if request.layout == "two_sided" else plan.staffing
        detail = f"{plan.objective} does not go with {KIND_IN_WORDS[kind]}; use {listing(OBJECTIVES_FOR_ANY_STAFFING)}"
        yield fault("unsupported_combination", detail, "objective")
    stations = plan.stations_kept
    if plan.staffs_empty_stations and request.operators and stations > request.operators:
        yield fault("conflicting_fields", f"{stations} stations need at least as many operators", "operators")


def _insert_stations_faults(plan: Plan, request: Request) -> Iterator[Fault]:
    """Yield a fault if `insert_stations` comes with any objective but `rebalance`, or any method but `auto`."""
    if not request.insert_stations:
        return
    if plan.objective != "rebalance":
        detail = f"insert_stations goes with rebalance, not {plan.objective}"
        yield fault("unsupported_combination", detail, "insert_stations")
    elif plan.method.name != "auto":
        yield fault("unsupported_restriction", f"{plan.method.name} cannot insert stations. Use auto", "method")


def _start_faults(plan: Plan, request: Request) -> Iterator[Fault]:
    """Yield a fault if moves have no stations to be counted from, and one for each unknown task in `start`."""
    counts_moves = plan.objective == "rebalance" or plan.terms.max_moves is not None
    if counts_moves and not plan.terms.current_stations:
        yield fault("missing_field", "moves count from start or the tasks' current_station: give one", "start")
    # Comparing the sets of ids is much quicker than the loop, which only a faulty request then needs.
    if not request.start or request.start.keys() <= plan.line.position.keys():
        return
    for task_id in request.start:
        if task_id not in plan.line.position:
            yield fault("unknown_task", f"start names the unknown task {task_id}", "start", task_id)
