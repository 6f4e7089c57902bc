"""From a request to a plan, or to every reason why there is none."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

from balancing.model.faults import Fault, InvalidInput, fault, listing, nearest_hint, refusal
from balancing.model.limits import DEFAULT_LIMITS, Limits, past_limit
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS, parse_as
from balancing.model.request import Objective, Request, StationRange
from balancing.planning.analysis import LineAnalysis
from balancing.planning.model_sizes import size_faults
from balancing.planning.plan import WITH_ANY_STAFFING, Plan
from balancing.planning.registry import METHODS, Kind, Method
from balancing.planning.rules import RULES
from balancing.planning.staffing import overlong_faults, staffing_faults
from balancing.planning.totals import Totals
from balancing.scoring.case import Terms
from balancing.scoring.checker import violations
from balancing.scoring.defaults import make_case
from balancing.scoring.terms import term_faults

_BLANK_LINE = Line.model_validate({"tasks": [{"id": "blank", "time": 0}]})
_NEEDS_THE_LINE = (
    "needs_models",
    "unknown_task",
    "infeasible_start",
    "too_large_for_method",
    "unsupported_option",
    "unused_limit",
)
_IN_WORDS = {
    "u": "U-lines",
    "two_sided": "two-sided lines",
    "parallel": "parallel stations",
    "roster": "a roster",
    "at_once": "operators who work at once",
}


def make_plan(line: Line, request: Request, limits: Limits = DEFAULT_LIMITS) -> Plan:
    """Resolve a request for a valid line, or raise `InvalidInput`."""
    return _plan_for(LineAnalysis(line), request, limits)


def _plan_for(analysis: LineAnalysis, request: Request, limits: Limits) -> Plan:
    line = analysis.line
    method = METHODS.get(request.method)
    if method is None:
        hint = nearest_hint(request.method, METHODS) or f"; choose from {listing(METHODS)}"
        raise refusal("unknown_method", f"unknown method '{request.method}'{hint}", "method")
    faults: list[Fault] = []
    try:
        options = parse_as(method.options, request.options, "options")
    except InvalidInput as error:
        options = method.options()
        faults += [one.model_copy(update={"detail": f"method {method.name}: {one.detail}"}) for one in error.faults]
    stations = request.stations
    terms = replace(
        Terms.of(request, line),
        cycle_time=_cycle_time(request),
        stations=stations.max if isinstance(stations, StationRange) else stations,
        peak_time=Fraction(request.peak_time) if request.peak_time else None,
        max_moves=request.max_moves,
        current_stations=analysis.current_stations if request.start is None else request.start,
    )
    plan = Plan(
        analysis=analysis,
        method=method,
        options=options,
        objective=_objective(line, request, method, terms),
        terms=terms,
        least_stations=stations.min if isinstance(stations, StationRange) else stations or 1,
        station_limit=limits.stations,
    )
    faults += islice(_field_faults(plan, request, limits), MOST_FAULTS)
    faults += _method_faults(plan)
    faults += islice(arithmetic_faults(plan), MOST_FAULTS)
    if not faults:
        faults += size_faults(plan)
    if not faults and method.needs_feasible_start and request.start is not None:
        broken = violations(make_case(line, request.start, terms))
        faults += (fault("infeasible_start", f"start: {rule.detail}", "start") for rule in broken[:MOST_FAULTS])
    if faults:
        raise InvalidInput(faults)
    return plan


def arithmetic_faults(plan: Plan) -> Iterator[Fault]:
    return chain(staffing_faults(plan), *(rule.faults(plan) for rule in RULES.values()))


def request_faults(analysis: LineAnalysis, request: Request, limits: Limits) -> list[Fault]:
    """List the faults of a request for a valid line. Many requests may share one analysis."""
    try:
        _plan_for(analysis, request, limits)
    except InvalidInput as error:
        return error.faults
    return []


def faults_beside_a_faulty_line(line: Line | None, request: Request, limits: Limits) -> list[Fault]:
    """List those faults of a request that can be told although its line has faults of its own, or was unreadable."""
    faults = request_faults(LineAnalysis(_BLANK_LINE), request, limits)
    faults = [found for found in faults if found.code not in _NEEDS_THE_LINE and found.pointer != "/start"]
    if line and line.roster:  # it stands in for a count, and its people may be quicker than the planning times
        return [found for found in faults if found.code != "missing_field"]
    if line and line.tasks and not request.parallel and (cycle_time := _cycle_time(request)):
        single_tasks = Totals(line, [[place] for place in range(len(line.tasks))])
        faults += islice(overlong_faults(single_tasks, cycle_time), MOST_FAULTS)
    return faults


def _cycle_time(request: Request) -> Fraction | None:
    if request.cycle_time:
        return Fraction(request.cycle_time)
    return request.demand.takt if request.demand else None


def _objective(line: Line, request: Request, method: Method, terms: Terms) -> Objective:
    if request.objective:
        return request.objective
    has_cycle_time = _cycle_time(request) is not None
    if method.name == "auto" and isinstance(request.stations, StationRange):
        return "efficiency"
    if method.name == "auto" and has_cycle_time and request.layout == "two_sided" and not request.stations:
        return "min_stations"
    if method.name == "auto" and has_cycle_time and (request.parallel or terms.is_multi_manned):
        return "min_operators"
    if method.name == "auto" and has_cycle_time and request.stations:
        return "min_cycle_time" if line.roster else "smoothness"
    if (
        method.objectives[0] == "min_stations"
        and (request.stations or request.operators or line.roster)
        and not has_cycle_time
    ):
        return "min_cycle_time"
    return method.objectives[0]


def _field_faults(plan: Plan, request: Request, limits: Limits) -> Iterator[Fault]:
    objective, line = plan.objective, plan.line
    yield from past_limit("time_limit", float(request.time_limit), limits.time_limit, "time_limit")
    yield from past_limit("stations", plan.terms.stations or 0, limits.stations, "stations")
    yield from past_limit("station", max(plan.terms.current_stations.values(), default=0), limits.stations, "start")
    if request.cycle_time and request.demand:
        yield fault("conflicting_fields", "give cycle_time or demand, not both", "demand")
    if request.demand and request.demand.efficiency > 1:
        yield fault("too_large", "demand.efficiency is a share: 0.85 means 85%", "demand", "efficiency")
    if isinstance(request.stations, StationRange):
        if objective != "efficiency":
            yield fault("conflicting_fields", f"{objective} takes one station count, not a range", "stations")
        if request.stations.min > request.stations.max:
            yield fault("empty_range", "stations.min is above stations.max", "stations")
    yield from _missing_caps(plan, request)
    yield from term_faults(line, plan.terms)
    if plan.staffing != "single" and objective not in WITH_ANY_STAFFING:
        other = _IN_WORDS["two_sided" if request.layout == "two_sided" else plan.staffing]
        detail = f"{objective} does not go with {other}; use {listing(WITH_ANY_STAFFING)}"
        yield fault("unsupported_combination", detail, "objective")
    stations = plan.stations_kept
    if plan.staffs_empty_stations and stations > (request.operators or stations):
        yield fault("conflicting_fields", f"{stations} stations need at least as many operators", "operators")
    if request.insert_stations and objective != "rebalance":
        yield fault(
            "unsupported_combination", f"insert_stations goes with rebalance, not {objective}", "insert_stations"
        )
    elif request.insert_stations and plan.method.name != "auto":
        yield fault("unsupported_restriction", f"{plan.method.name} cannot insert stations. Use auto", "method")
    if not line.models and objective == "mixed_model":
        yield fault("needs_models", "mixed_model needs a line with models", "objective")
    if not plan.terms.current_stations and (objective == "rebalance" or plan.terms.max_moves is not None):
        yield fault("missing_field", "moves count from start or the tasks' current_station: give one", "start")
    if request.start and not request.start.keys() <= line.position.keys():
        for task in (task for task in request.start if task not in line.position):
            yield fault("unknown_task", f"start names the unknown task {task}", "start", task)


def _missing_caps(plan: Plan, request: Request) -> Iterator[Fault]:
    objective, terms = plan.objective, plan.terms
    needs_cycle_time = ("min_stations", "min_operators", "rebalance")
    if objective == "min_cycle_time":
        if not (terms.stations or terms.operators or plan.line.roster):
            yield fault("missing_field", f"{objective} needs stations or operators", "stations")
    elif terms.stations is None and objective in ("equal_piles", "efficiency", "mixed_model"):
        yield fault("missing_field", f"{objective} needs stations", "stations")
    elif terms.cycle_time is None and terms.stations is None:
        if not (plan.method.needs_feasible_start and request.start):
            either = "" if request.objective in needs_cycle_time else ", stations or both"
            yield fault("missing_field", f"give cycle_time (or demand){either}", "cycle_time")
    elif terms.cycle_time is None and objective in needs_cycle_time:
        yield fault("missing_field", f"{objective} needs cycle_time or demand", "cycle_time")


def _able_methods(plan: Plan) -> str:
    """Those that would take this very request, with their default options."""
    used = {name for name, rule in RULES.items() if rule.is_used(plan)}
    return listing(
        method.name
        for method in METHODS.values()
        if plan.objective in method.objectives
        and set(_kinds(plan)) <= set(method.kinds)
        and used <= set(method.restrictions)
        and len(plan.line.tasks) <= (method.max_tasks or len(plan.line.tasks))
        and not size_faults(replace(plan, method=method, options=method.options()))
    )


def _kinds(plan: Plan) -> list[Kind]:
    return [plan.terms.layout, plan.staffing]


def _method_faults(plan: Plan) -> Iterator[Fault]:
    method, line = plan.method, plan.line
    if plan.objective not in method.objectives:
        detail = f"{method.name} cannot solve {plan.objective}; it solves {listing(method.objectives)}"
        yield fault("unsupported_objective", f"{detail}. Use {_able_methods(plan)}", "objective")
    if uncovered := [_IN_WORDS[kind] for kind in _kinds(plan) if kind not in method.kinds]:
        yield fault(
            "unsupported_restriction", f"{method.name} does not cover {' or '.join(uncovered)}. Use auto", "method"
        )
    for name, rule in RULES.items():
        if rule.is_used(plan) and name not in method.restrictions:
            detail = f"{method.name} cannot honour {name}. Use {_able_methods(plan)}"
            yield fault("unsupported_restriction", detail, "method")
    if method.max_tasks and len(line.tasks) > method.max_tasks:
        detail = f"{method.name} takes up to {method.max_tasks:,} tasks and the line has {len(line.tasks):,}. Use auto"
        yield fault("too_large_for_method", detail, "method")
