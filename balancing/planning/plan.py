"""A request resolved against its line and method, or every reason why it cannot be."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from pydantic import BaseModel

from balancing.model.faults import Fault, InvalidInput, fault, listing, nearest_hint, refusal
from balancing.model.groups import Groups, contract
from balancing.model.limits import DEFAULT_LIMITS, Limits, past_limit
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS, parse_as
from balancing.model.quantities import plain
from balancing.model.request import Objective, Request, StationRange
from balancing.planning.registry import METHODS, Method, Restriction
from balancing.scoring.checker import Rules, violations

_BLANK_LINE = Line.model_validate({"tasks": [{"id": "blank", "time": 0}]})
_NEEDS_THE_LINE = ("needs_models", "unknown_task", "infeasible_start", "too_large_for_method", "unsupported_option")


@dataclass(frozen=True)
class Plan:
    line: Line
    groups: Groups
    method: Method
    options: BaseModel
    objective: Objective
    cycle_time: Fraction | None
    peak_time: Fraction | None
    stations: int | None  # the top of a range
    least_stations: int
    station_limit: int
    homes: dict[str, int]  # where tasks stand today; moves count from here
    max_moves: int | None

    def rules(self, stations: int | None) -> Rules:
        return Rules(self.cycle_time, stations, self.peak_time, self.max_moves, self.homes)

    @property
    def most_useful_stations(self) -> int:
        """If any balance exists, one exists within this many stations (or the limit forbids it)."""
        named = [max(zone) for zone in self.groups.allowed if zone]
        if self.max_moves is not None:
            named += self.homes.values()
        return min(self.station_limit, max(named, default=0) + len(self.groups.members))


def make_plan(line: Line, request: Request, limits: Limits = DEFAULT_LIMITS) -> Plan:
    """Resolve a request for a valid line, or raise `InvalidInput`."""
    method = METHODS.get(request.method)
    if method is None:
        hint = nearest_hint(request.method, METHODS) or f"; choose from {listing(METHODS)}"
        raise refusal("unknown_method", f"unknown method '{request.method}'{hint}", "method")
    faults: list[Fault] = []
    try:
        options = parse_as(method.options, request.options, "options")
    except InvalidInput as error:
        options = method.options()
        faults += error.faults
    stations = request.stations
    plan = Plan(
        line=line,
        groups=contract(line),
        method=method,
        options=options,
        objective=_objective(request, method),
        cycle_time=_cycle_time(request),
        peak_time=Fraction(request.peak_time) if request.peak_time else None,
        stations=stations.max if isinstance(stations, StationRange) else stations,
        least_stations=stations.min if isinstance(stations, StationRange) else stations or 1,
        station_limit=limits.stations,
        homes=line.current_stations() if request.start is None else request.start,
        max_moves=request.max_moves,
    )
    faults += islice(_field_faults(plan, request, limits), MOST_FAULTS)
    faults += _method_faults(plan, request)
    faults += islice(_arithmetic_faults(plan), MOST_FAULTS)
    if not faults:
        faults += method.refusals(plan)
    if not faults and method.needs_feasible_start and request.start is not None:
        broken = violations(line, request.start, plan.rules(plan.stations))
        faults += (fault("infeasible_start", f"start: {rule.detail}", "start") for rule in broken[:MOST_FAULTS])
    if faults:
        raise InvalidInput(faults)
    return plan


def request_faults(line: Line | None, request: Request, limits: Limits, is_sound: bool) -> list[Fault]:
    """A request's faults. Against a line with faults of its own, those that still can be told."""
    try:
        make_plan(line if line and is_sound else _BLANK_LINE, request, limits)
        faults = []
    except InvalidInput as error:
        faults = error.faults
    if line and is_sound:
        return faults
    faults = [found for found in faults if found.code not in _NEEDS_THE_LINE and found.pointer != "/start"]
    if line and (cycle_time := _cycle_time(request)):
        faults += islice(overlong_faults(line, [[place] for place in range(len(line.tasks))], cycle_time), MOST_FAULTS)
    return faults


def _cycle_time(request: Request) -> Fraction | None:
    if request.cycle_time:
        return Fraction(request.cycle_time)
    return request.demand.takt if request.demand else None


def _objective(request: Request, method: Method) -> Objective:
    if request.objective:
        return request.objective
    has_cycle_time = _cycle_time(request) is not None
    if method.name == "auto" and isinstance(request.stations, StationRange):
        return "efficiency"
    if method.name == "auto" and has_cycle_time and request.stations:
        return "smoothness"
    if method.objectives[0] == "min_stations" and request.stations and not has_cycle_time:
        return "min_cycle_time"
    return method.objectives[0]


def _field_faults(plan: Plan, request: Request, limits: Limits) -> Iterator[Fault]:
    objective, line = plan.objective, plan.line
    yield from past_limit("time_limit", float(request.time_limit), limits.time_limit, "time_limit")
    yield from past_limit("stations", plan.stations or 0, limits.stations, "stations")
    yield from past_limit("station", max(plan.homes.values(), default=0), limits.stations, "start")
    if request.cycle_time and request.demand:
        yield fault("conflicting_fields", "give cycle_time or demand, not both", "demand")
    if request.demand and request.demand.efficiency > 1:
        yield fault("too_large", "demand.efficiency is a share: 0.85 means 85%", "demand", "efficiency")
    if isinstance(request.stations, StationRange):
        if objective != "efficiency":
            yield fault("conflicting_fields", f"{objective} takes one station count, not a range", "stations")
        if request.stations.min > request.stations.max:
            yield fault("empty_range", "stations.min is above stations.max", "stations")
    if plan.stations is None and objective in ("min_cycle_time", "equal_piles", "efficiency", "mixed_model"):
        yield fault("missing_field", f"{objective} needs stations", "stations")
    elif plan.cycle_time is None and plan.stations is None:
        if not (plan.method.needs_feasible_start and request.start):
            either = "" if request.objective in ("min_stations", "rebalance") else ", stations or both"
            yield fault("missing_field", f"give cycle_time (or demand){either}", "cycle_time")
    elif plan.cycle_time is None and objective in ("min_stations", "rebalance"):
        yield fault("missing_field", f"{objective} needs cycle_time or demand", "cycle_time")
    if not line.models and objective == "mixed_model":
        yield fault("needs_models", "mixed_model needs a line with models", "objective")
    if not line.models and plan.peak_time:
        yield fault("needs_models", "peak_time needs a line with models; use cycle_time", "peak_time")
    if not plan.homes and (objective == "rebalance" or plan.max_moves is not None):
        yield fault("missing_field", "moves count from start or the tasks' current_station: give one", "start")
    for task in request.start or ():
        if task not in line.position:
            yield fault("unknown_task", f"start names the unknown task {task}", "start", task)


def _method_faults(plan: Plan, request: Request) -> Iterator[Fault]:
    method, line = plan.method, plan.line
    if plan.objective not in method.objectives:
        able = listing(name for name, other in METHODS.items() if plan.objective in other.objectives)
        detail = f"{method.name} cannot solve {plan.objective}; it solves {listing(method.objectives)}. Use {able}"
        yield fault("unsupported_objective", detail, "objective")
    used: dict[Restriction, bool] = {
        "allowed_stations": any(plan.groups.allowed),
        "together": len(plan.groups.members) < len(line.tasks),
        "apart": any(len(group) > 1 for group in line.apart),
        "peak_time": request.peak_time is not None,
        "max_moves": request.max_moves is not None,
    }
    for restriction, is_used in used.items():
        if is_used and restriction not in method.restrictions:
            able = listing(name for name, other in METHODS.items() if restriction in other.restrictions)
            yield fault("unsupported_restriction", f"{method.name} cannot honour {restriction}. Use {able}", "method")
    if method.max_tasks and len(line.tasks) > method.max_tasks:
        detail = f"{method.name} takes up to {method.max_tasks:,} tasks and the line has {len(line.tasks):,}. Use auto"
        yield fault("too_large_for_method", detail, "method")


def overlong_faults(line: Line, groups: list[list[int]], cycle_time: Fraction) -> Iterator[Fault]:
    exact = line.exact
    capacity = math.floor(cycle_time / exact.tick)
    times = [sum(exact.planning[place] for place in group) for group in groups]
    longest = plain(max(times, default=0) * exact.tick)
    for group, time in zip(groups, times, strict=True):
        if time > capacity:
            detail = (
                f"{_describe(line, group)} {plain(time * exact.tick)}, longer than the cycle time "
                f"{plain(cycle_time)}; the cycle time must be at least {longest}"
            )
            yield fault("task_too_long" if len(group) == 1 else "group_too_long", detail, "cycle_time")


def _describe(line: Line, group: list[int]) -> str:
    names = listing(line.tasks[place].id for place in group)
    return f"task {names} takes" if len(group) == 1 else f"tasks {names} must share a station and take"


def _arithmetic_faults(plan: Plan) -> Iterator[Fault]:
    line, exact = plan.line, plan.line.exact
    stations = plan.stations or plan.station_limit
    if plan.cycle_time:
        yield from overlong_faults(line, plan.groups.members, plan.cycle_time)
        if exact.total > stations * plan.cycle_time:
            cycle_time = max(math.ceil(Fraction(sum(exact.planning), stations)), *exact.planning) * exact.tick
            detail = (
                f"{plain(exact.total)} of work does not fit {stations} stations "
                f"at cycle time {plain(plan.cycle_time)}; "
                f"it needs at least {math.ceil(exact.total / plan.cycle_time)} stations "
                f"or a cycle time of at least {plain(cycle_time)}"
            )
            yield fault("too_much_work", detail, "stations")
    for members, allowed in zip(plan.groups.members, plan.groups.allowed, strict=True):
        if allowed and min(allowed) > stations:
            names = listing(line.tasks[place].id for place in members)
            detail = f"{names} cannot be before station {min(allowed)}, but the line has only {stations} stations"
            yield fault("station_out_of_range", detail, "stations")
    for group in line.apart:
        if len(group) > stations:
            detail = f"{listing(group)} must be apart, which needs at least {len(group)} stations"
            yield fault("too_few_stations", detail, "stations")
    if plan.peak_time:
        yield from _peak_faults(plan, plan.peak_time, stations)


def _peak_faults(plan: Plan, peak_time: Fraction, stations: int) -> Iterator[Fault]:
    exact = plan.line.exact
    capacity = math.floor(peak_time / exact.model_tick)
    for number, model in enumerate(plan.line.models):
        times = [sum(exact.by_model[place][number] for place in group) for group in plan.groups.members]
        for group, time in zip(plan.groups.members, times, strict=True):
            if time > capacity:
                detail = f"{_describe(plan.line, group)} {plain(time * exact.model_tick)} for model {model.name}, "
                yield fault("peak_too_low", detail + f"longer than the peak time {plain(peak_time)}", "peak_time")
        if (work := sum(times) * exact.model_tick) > stations * peak_time:
            detail = f"model {model.name} has {plain(work)} of work, so {stations} stations need a peak time of "
            yield fault("peak_too_low", detail + f"at least {plain(work / stations)}", "peak_time")
