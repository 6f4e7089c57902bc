"""This module turns a request into a plan, or finds every reason why it must be refused.

A plan is a request with its method looked up, its options parsed, and its objective and caps filled in. It is checked
in three ways: its fields must agree with each other, its method must support it, and simple arithmetic must not rule
out every balance. Nothing here searches, so a plan that passes may still turn out to have no balance.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from pydantic import BaseModel

from balancing.model.faults import Fault, InvalidInput, fault, listing, nearest_hint, refusal
from balancing.model.limits import DEFAULT_LIMITS, Limits
from balancing.model.line import Line
from balancing.model.parsing import MAX_FAULTS, parse_as
from balancing.model.request import Objective, Request, StationRange
from balancing.planning.analysis import LineAnalysis
from balancing.planning.field_checks import request_field_faults
from balancing.planning.method_checks import method_faults
from balancing.planning.model_sizes import model_size_faults
from balancing.planning.plan import Plan
from balancing.planning.registry import METHODS, Method
from balancing.planning.rules import RULES
from balancing.planning.staffing import staffing_faults, too_long_faults
from balancing.planning.totals import TaskSetTotals
from balancing.scoring.case import Terms
from balancing.scoring.checker import find_violations
from balancing.scoring.defaults import make_case

# A request whose own line is faulty is checked against this one. The faults with the codes below then mean nothing.
_PLACEHOLDER_LINE = Line.model_validate({"tasks": [{"id": "blank", "time": 0}]})
_CODES_THAT_DEPEND_ON_LINE = (
    "needs_models",
    "unknown_task",
    "infeasible_start",
    "too_large_for_method",
    "unsupported_option",
    "unused_limit",
)


def make_plan(line: Line, request: Request, limits: Limits = DEFAULT_LIMITS) -> Plan:
    """Turn a request for a valid line into a plan, or raise `InvalidInput` with all of its faults."""
    return _make_checked_plan(LineAnalysis(line), request, limits)


def request_faults(analysis: LineAnalysis, request: Request, limits: Limits) -> list[Fault]:
    """List the faults of a request for a valid line. Many requests may share one analysis."""
    try:
        _make_checked_plan(analysis, request, limits)
    except InvalidInput as error:
        return error.faults
    return []


def faults_beside_a_faulty_line(line: Line | None, request: Request, limits: Limits) -> list[Fault]:
    """List those faults of a request that can be found although its line has faults of its own.

    `line` is as much of the line as could be read, or None. This lets the caller fix the line and the request together.
    """
    faults = []
    for request_fault in request_faults(LineAnalysis(_PLACEHOLDER_LINE), request, limits):
        depends_on_line = request_fault.code in _CODES_THAT_DEPEND_ON_LINE or request_fault.pointer == "/start"
        if not depends_on_line:
            faults.append(request_fault)
    if line is None:
        return faults
    if line.roster:
        # A roster stands in for a number of stations, so that field is not missing. Nor is any task surely too long,
        # because the people may be quicker than the planning times.
        return [request_fault for request_fault in faults if request_fault.code != "missing_field"]
    cycle_time = _cycle_time_of(request)
    if line.tasks and cycle_time and not request.parallel:
        single_tasks = [[task] for task in range(len(line.tasks))]
        faults += islice(too_long_faults(TaskSetTotals(line, single_tasks), cycle_time), MAX_FAULTS)
    return faults


def arithmetic_faults(plan: Plan) -> Iterator[Fault]:
    """Yield the reasons why a plan has no balance that simple arithmetic can prove, without any search."""
    yield from staffing_faults(plan)
    for rule in RULES.values():
        yield from rule.faults(plan)


def _make_checked_plan(analysis: LineAnalysis, request: Request, limits: Limits) -> Plan:
    """Build the plan of a request and run every check on it. Raise `InvalidInput` if any of them finds a fault."""
    method = _look_up_method(request.method)
    options, faults = _parse_options(method, request)
    plan = _build_plan(analysis, request, method, options, limits)
    faults += islice(request_field_faults(plan, request, limits), MAX_FAULTS)
    faults += method_faults(plan)
    faults += islice(arithmetic_faults(plan), MAX_FAULTS)
    # The last two checks rely on a plan that is otherwise sound.
    if not faults:
        faults += model_size_faults(plan)
    if not faults:
        faults += _infeasible_start_faults(plan, request)
    if faults:
        raise InvalidInput(faults)
    return plan


def _look_up_method(name: str) -> Method:
    """Return the method of this name, or raise `InvalidInput` with a hint at the right name."""
    if name not in METHODS:
        hint = nearest_hint(name, METHODS) or f"; choose from {listing(METHODS)}"
        raise refusal("unknown_method", f"unknown method '{name}'{hint}", "method")
    return METHODS[name]


def _parse_options(method: Method, request: Request) -> tuple[BaseModel, list[Fault]]:
    """Return the method's options and their faults. Defaults replace faulty options, so that checking can go on."""
    try:
        return parse_as(method.options, request.options, "options"), []
    except InvalidInput as error:
        faults = []
        for option_fault in error.faults:
            detail = f"method {method.name}: {option_fault.detail}"
            faults.append(option_fault.model_copy(update={"detail": detail}))
        return method.options(), faults


def _build_plan(analysis: LineAnalysis, request: Request, method: Method, options: BaseModel, limits: Limits) -> Plan:
    """Fill in the caps and the objective of a request, without checking them."""
    max_stations: int | None
    if isinstance(request.stations, StationRange):
        min_stations = request.stations.min
        max_stations = request.stations.max
    else:
        min_stations = request.stations or 1
        max_stations = request.stations
    terms = replace(
        Terms.from_conditions(request, analysis.line),
        cycle_time=_cycle_time_of(request),
        stations=max_stations,
        peak_time=Fraction(request.peak_time) if request.peak_time else None,
        max_moves=request.max_moves,
        current_stations=analysis.current_stations if request.start is None else request.start,
    )
    return Plan(
        analysis=analysis,
        method=method,
        options=options,
        objective=request.objective or _infer_objective(analysis.line, request, method, terms),
        terms=terms,
        min_stations=min_stations,
        station_limit=limits.stations,
    )


def _cycle_time_of(request: Request) -> Fraction | None:
    """Return the request's cycle time, or else the takt of its demand, or None if it gives neither."""
    if request.cycle_time:
        return Fraction(request.cycle_time)
    if request.demand:
        return request.demand.takt
    return None


def _infer_objective(line: Line, request: Request, method: Method, terms: Terms) -> Objective:
    """Choose the objective of a request that names none, from its method and from the caps that it gives."""
    has_cycle_time = terms.cycle_time is not None
    if method.name == "auto" and isinstance(request.stations, StationRange):
        return "efficiency"
    if method.name == "auto" and has_cycle_time:
        if request.layout == "two_sided" and not request.stations:
            return "min_stations"
        if request.parallel or terms.is_multi_manned:
            return "min_operators"
        if request.stations:
            # With both caps given, what is left is to even out the loads. `smoothness` does not go with a roster.
            return "min_cycle_time" if line.roster else "smoothness"
    default_objective = method.objectives[0]
    is_staff_capped = bool(request.stations or request.operators or line.roster)
    if default_objective == "min_stations" and is_staff_capped and not has_cycle_time:
        return "min_cycle_time"
    return default_objective


def _infeasible_start_faults(plan: Plan, request: Request) -> list[Fault]:
    """Return a fault for each rule that the request's `start` breaks, if the method needs a start that breaks none."""
    if not plan.method.needs_feasible_start or request.start is None:
        return []
    violations = find_violations(make_case(plan.line, request.start, plan.terms))
    return [fault("infeasible_start", f"start: {violation.detail}", "start") for violation in violations[:MAX_FAULTS]]
