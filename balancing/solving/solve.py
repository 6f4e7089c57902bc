"""`solve()`: from a line and a request to a checked result."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from balancing.core import jit
from balancing.core.objectives import EVEN_LOADS
from balancing.core.problem import Problem
from balancing.core.search import Search
from balancing.core.translation import from_assignment, make_problem
from balancing.model.faults import InvalidInput
from balancing.model.limits import DEFAULT_LIMITS, Limits
from balancing.model.line import Line
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.model.validation import line_faults
from balancing.planning.plan import Plan
from balancing.planning.resolving import make_plan
from balancing.scoring.checker import violations
from balancing.solving.compiling import processors, wait_for_compiler, warm
from balancing.solving.explanation import Explanation
from balancing.solving.reporting import Reporter
from balancing.solving.rounding import find_any, lower, run_exactly
from balancing.solving.watching import Watch

_DEFAULT_THREADS = 4
_SHARE_FOR_STATION_COUNT = 0.5
_NOT_COMPILED = (
    "The solvers were still being compiled, so this search was hundreds of times slower than usual. "
    "The same request may do better in a minute."
)


def solve(
    line: Line,
    request: Request,
    *,
    on_progress: Callable[[Result], None] | None = None,
    stop: threading.Event | None = None,
    resume: Mapping[str, int] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """Balance a line, or raise `InvalidInput`.

    `on_progress` gets the best result so far, a few times a second. Setting `stop` ends the
    search early. `resume` is an assignment that an earlier, broken-off solve of the same request had reached.
    """
    if faults := line_faults(line, limits):
        raise InvalidInput(faults)
    plan = make_plan(line, request, limits)
    plan.method.load()
    if not jit.is_interpreting():
        warm([plan.method.name])
    plain_calls, stop = jit.Kernel.plain_calls, stop or threading.Event()
    result = _solve(plan, request, on_progress, stop, resume)
    if jit.Kernel.plain_calls > plain_calls:
        if result.outcome == "unknown" and wait_for_compiler(stop):
            return _solve(plan, request, on_progress, stop, resume)
        if result.outcome in ("feasible", "unknown"):
            result.warnings.append(_NOT_COMPILED)
    return result


def _solve(
    plan: Plan,
    request: Request,
    on_progress: Callable[[Result], None] | None,
    stop: threading.Event,
    resume: Mapping[str, int] | None,
) -> Result:
    started = time.monotonic()
    threads = min(request.threads or _DEFAULT_THREADS, processors())
    plan, is_count_open = _with_given_count(plan, request)
    problem = make_problem(plan)
    search = Search(
        _counting(plan, problem) if is_count_open else problem,
        started + float(request.time_limit),
        threads,
        request.seed,
    )
    reporter = Reporter(plan, started, search, is_count_proved=not is_count_open)
    starts = [start for start in (request.start or _running_line(plan), resume) if start]
    watch = Watch(reporter, on_progress, stop)
    with search.timed():
        if is_count_open:
            watch.run(lambda: _count_then_solve(reporter, problem, starts))
        else:
            watch.run(lambda: _solve_from(plan, search, starts))
        if request.start and not _is_feasible(plan, reporter.search, request.start) and not problem.counts_moves:
            search.warn("`start` is incomplete or does not meet this request, so the search began without it.")
        result = reporter.result(time.monotonic())
        if result.outcome == "infeasible":
            explanation = Explanation(plan, search)
            watch.run(explanation.seek)
            explanation.add_to(result)
    result.seconds = round(time.monotonic() - started, 4)
    return result


def _running_line(plan: Plan) -> Mapping[str, int]:
    """Today's stations seed `auto`. A named method starts from them only where moves are counted."""
    return plan.homes if plan.method.name == "auto" or plan.max_moves is not None else {}


def _with_given_count(plan: Plan, request: Request) -> tuple[Plan, bool]:
    """The plan, and whether its number of stations has yet to be found."""
    if plan.stations is None and plan.method.needs_feasible_start and request.start:
        plan = replace(plan, stations=max(request.start.values()))
    return plan, plan.stations is None and plan.objective in (*EVEN_LOADS, "rebalance")


def _counting(plan: Plan, problem: Problem) -> Problem:
    network = problem.network
    if plan.max_moves is None:
        network = network._replace(home_start=np.zeros_like(network.home_start), home=network.home[:0])
    return replace(problem, objective="min_stations", network=network)


def _is_feasible(plan: Plan, search: Search, assignment: Mapping[str, int]) -> bool:
    return not violations(plan.line, assignment, plan.terms(search.problem.stations))


def _offer(plan: Plan, search: Search, starts: list[Mapping[str, int]]) -> None:
    for start in starts:
        if _is_feasible(plan, search, start):
            search.offer(from_assignment(plan, start))


def _solve_from(plan: Plan, search: Search, starts: list[Mapping[str, int]]) -> None:
    _offer(plan, search, starts)
    _run(plan, search)


def _run(plan: Plan, search: Search) -> None:
    if not search.is_infeasible:
        run_exactly(search, lambda stage: plan.method.load().run(stage, plan.options), plan.method.name == "auto")


def _count_then_solve(reporter: Reporter, problem: Problem, starts: list[Mapping[str, int]]) -> None:
    """Find the fewest stations, then solve on that many. Rebalancing never gives up stations that exist today."""
    plan, counting = reporter.plan, reporter.search
    today = max(plan.homes.values()) if plan.objective == "rebalance" else 0
    _offer(plan, counting, starts)
    with counting.delegate(counting.problem, counting.seconds_left * _SHARE_FOR_STATION_COUNT) as stage:
        stage.listeners.append(lambda: stage.end() if stage.best and stage.best.stations <= today else None)
        if stage.cutoff > today or stage.best is None:
            lower(stage)
    find_any(counting)
    if (counted := counting.best) is None:
        return
    with counting.stage(replace(problem, stations=max(today, counted.stations)), counting.seconds_left) as search:
        _offer(plan, search, starts)
        if plan.method.name == "auto" or plan.method.needs_feasible_start:
            search.offer(counted.station)
        else:
            search.fall_back_on(counted.station)
        reporter.search = search
        reporter.is_count_proved = counted.stations <= today or counting.is_optimal
        _run(plan, search)
