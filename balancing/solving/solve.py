"""`solve()`: from a line and a request to a checked result."""

import threading
import time
from collections.abc import Callable, Mapping

from balancing.core import jit
from balancing.core.objectives import EVEN_LOADS
from balancing.core.problem import Problem
from balancing.core.search import Search
from balancing.core.translation import make_problem
from balancing.model.faults import InvalidInput
from balancing.model.limits import DEFAULT_LIMITS, Limits
from balancing.model.line import Line
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.model.validation import line_faults
from balancing.planning.plan import Plan
from balancing.planning.resolution import make_plan
from balancing.solving.compilation import processors, wait_for_compiler, warm
from balancing.solving.explanation import Explanation
from balancing.solving.progress import Watch
from balancing.solving.reporting import Reporter
from balancing.solving.rounding import find_any, lower, run_exactly
from balancing.solving.starts import offer_one_at_a_time, offer_starts, offer_straight_line
from balancing.solving.station_count import counting, on_stations, stations_today
from balancing.solving.station_insertion import insert_and_solve

_DEFAULT_THREADS = 4
_SHARE_FOR_STATION_COUNT = 0.5
_UNUSED_START = "`start` is incomplete or does not meet this request, so the search began without it."
_UNSCHEDULED_START = "No schedule that meets this request was found for `start`, so the search began without it."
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
    if faults := line_faults(line, limits, request.layout):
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
    plan_as_asked = plan
    plan, is_count_open = _with_given_count(plan, request)
    problem = make_problem(plan)
    search = Search(
        counting(plan, problem) if is_count_open else problem,
        started + float(request.time_limit),
        threads,
        request.seed,
    )
    reporter = Reporter(plan, started, search, request.name, is_count_proved=not is_count_open)
    starts = [start for start in (request.start or _running_line(plan), resume) if start]
    watch = Watch(reporter, on_progress, stop)
    with search.timed():
        if request.insert_stations:
            watch.run(lambda: insert_and_solve(reporter, starts))
        elif is_count_open:
            watch.run(lambda: _count_then_solve(reporter, problem, starts))
        else:
            watch.run(lambda: _solve_from(reporter, starts))
        if request.start and not problem.counts_moves and not reporter.is_start_usable:
            search.warn(_UNSCHEDULED_START if problem.multi_manning else _UNUSED_START)
        result = reporter.result(time.monotonic())
        if result.outcome == "infeasible":
            # A station count that was derived from `operators` would stay in force when that cap is lifted.
            explanation = Explanation(plan_as_asked, search)
            watch.run(lambda: explanation.seek(names_conflicts=not request.insert_stations))
            explanation.add_to(result)
    result.seconds = round(time.monotonic() - started, 4)
    return result


def _running_line(plan: Plan) -> Mapping[str, int]:
    """Today's stations seed `auto`. A named method starts from them only where moves are counted."""
    return plan.terms.current_stations if plan.method.name == "auto" or plan.terms.max_moves is not None else {}


def _with_given_count(plan: Plan, request: Request) -> tuple[Plan, bool]:
    """The plan, and whether its number of stations has yet to be found."""
    if plan.terms.stations is None and plan.method.needs_feasible_start and request.start:
        plan = plan.with_terms(stations=max(request.start.values()))
    if plan.terms.stations is None and plan.objective == "min_cycle_time" and plan.staffing == "single":
        plan = plan.with_terms(stations=plan.most_useful_stations)
    return plan, plan.terms.stations is None and plan.objective in (*EVEN_LOADS, "rebalance")


def _solve_from(reporter: Reporter, starts: list[Mapping[str, int]]) -> None:
    plan = reporter.plan
    search = reporter.search
    reporter.is_start_usable = offer_starts(plan, search, starts)
    offer_straight_line(plan, search)
    offer_one_at_a_time(plan, search)
    _run(plan, search)


def _run(plan: Plan, search: Search) -> None:
    if not search.is_infeasible:
        run_exactly(search, lambda stage: plan.method.load().run(stage, plan.options), plan.method.name == "auto")


def _count_then_solve(reporter: Reporter, problem: Problem, starts: list[Mapping[str, int]]) -> None:
    """Find the fewest stations, then solve on that many."""
    plan, fewest = reporter.plan, reporter.search
    today = stations_today(plan)
    reporter.is_start_usable = offer_starts(plan, fewest, starts)
    offer_straight_line(plan, fewest)
    with fewest.delegate(fewest.problem, fewest.seconds_left * _SHARE_FOR_STATION_COUNT) as stage:
        stage.listeners.append(lambda: stage.end() if stage.best and stage.best.stations <= today else None)
        if stage.cutoff > today or stage.best is None:
            lower(stage)
    find_any(fewest)
    if (counted := fewest.best) is None:
        return
    with fewest.stage(on_stations(problem, max(today, counted.stations)), fewest.seconds_left) as search:
        reporter.is_start_usable = offer_starts(plan, search, starts)
        if plan.method.name == "auto" or plan.method.needs_feasible_start:
            search.offer_solution(counted)
        else:
            search.fall_back_on(counted.station)
        reporter.search = search
        reporter.is_count_proved = counted.stations <= today or fewest.is_optimal
        _run(plan, search)
