"""`solve()`: from a line and a request to a checked result."""

import threading
import time
from collections.abc import Callable, Mapping
from functools import partial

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
from balancing.solving.cold_start import Solver, solve_with_kernels
from balancing.solving.compilation import processors
from balancing.solving.explanation import Explanation
from balancing.solving.progress import SearchRunner
from balancing.solving.reporting import Reporter
from balancing.solving.rounding import find_any_balance, run_descent, run_exactly
from balancing.solving.starts import offer_single_manned_line, offer_starts, offer_straight_line
from balancing.solving.station_count import retained_stations, station_count_problem, with_fixed_station_count
from balancing.solving.station_insertion import insert_and_solve

_DEFAULT_THREADS = 4
_SHARE_FOR_STATION_COUNT = 0.5
_UNUSED_START = "`start` is incomplete or does not meet this request, so the search began without it."
_UNSCHEDULED_START = "No schedule that meets this request was found for `start`, so the search began without it."

Assignment = Mapping[str, int]  # each task's station, by the task's id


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

    `on_progress` gets the best result so far, a few times a second. Setting `stop` ends the search early. `resume` is
    an assignment that an earlier, broken-off solve of the same request had reached.
    """
    faults = line_faults(line, limits, request.layout)
    if faults:
        raise InvalidInput(faults)
    plan = make_plan(line, request, limits)
    return solve_with_kernels(plan, request, stop or threading.Event(), solver_for(plan, on_progress, resume))


def solver_for(
    plan: Plan, on_progress: Callable[[Result], None] | None = None, resume: Assignment | None = None
) -> Solver:
    """Return a function that solves this plan, with whatever kernels are ready when it is called."""
    plan.method.load()  # importing a method can be slow, and must not count against the time limit
    return partial(_solve_plan, plan, on_progress=on_progress, resume=resume)


def _solve_plan(
    requested_plan: Plan,
    request: Request,
    stop: threading.Event,
    on_progress: Callable[[Result], None] | None,
    resume: Assignment | None,
) -> Result:
    """Start the clock, search under the watch of the calling thread, and explain a result that has no balance."""
    started = time.monotonic()
    plan = _with_implied_station_count(requested_plan, request)
    must_count_stations = plan.terms.stations is None and plan.objective in (*EVEN_LOADS, "rebalance")
    problem = make_problem(plan)
    search = Search(
        station_count_problem(plan, problem) if must_count_stations else problem,
        deadline=started + float(request.time_limit),
        threads=min(request.threads or _DEFAULT_THREADS, processors()),
        seed=request.seed,
    )
    reporter = Reporter(plan, started, search, request.name, is_count_proved=not must_count_stations)
    starts = [start for start in (request.start or _current_stations_as_start(plan), resume) if start]
    watch = SearchRunner(reporter, on_progress, stop)
    with search.timed():
        if request.insert_stations:
            watch.run(lambda: insert_and_solve(reporter, starts))
        elif must_count_stations:
            watch.run(lambda: _count_stations_then_solve(reporter, problem, starts))
        else:
            watch.run(lambda: _solve_from_starts(reporter, starts))
        if request.start and not problem.counts_moves and not reporter.is_start_usable:
            search.warn(_UNSCHEDULED_START if problem.multi_manning else _UNUSED_START)
        result = reporter.result(time.monotonic())
        if result.outcome == "infeasible":
            # An implied station count would stay in force when the cap that implied it is lifted, so it is left out.
            explanation = Explanation(requested_plan, search)
            watch.run(lambda: explanation.investigate(with_conflicts=not request.insert_stations))
            explanation.add_to(result)
    result.seconds = round(time.monotonic() - started, 4)
    return result


def _current_stations_as_start(plan: Plan) -> Assignment:
    """Return the running line's assignment if the method should start from it. A named one does only if moves count."""
    if plan.method.name == "auto" or plan.terms.max_moves is not None:
        return plan.terms.current_stations
    return {}


def _with_implied_station_count(plan: Plan, request: Request) -> Plan:
    """Fill in the number of stations where the request leaves it out, but its start or its cap on operators sets it."""
    if plan.terms.stations is not None:
        return plan
    if plan.method.needs_feasible_start and request.start:
        return plan.with_terms(stations=max(request.start.values()))
    if plan.objective == "min_cycle_time" and plan.staffing == "single":
        return plan.with_terms(stations=plan.max_useful_stations)
    return plan


def _solve_from_starts(reporter: Reporter, starts: list[Assignment]) -> None:
    """Offer the search the given starts and those of simpler kinds of line, and then run the method."""
    plan = reporter.plan
    search = reporter.search
    reporter.is_start_usable = offer_starts(plan, search, starts)
    offer_straight_line(plan, search)
    offer_single_manned_line(plan, search)
    _run_method(plan, search)


def _run_method(plan: Plan, search: Search) -> None:
    """Run the plan's method, on a rounding grid if the times are too fine, unless the bounds rule out any balance."""
    if not search.is_infeasible:
        method = plan.method.load()
        run_exactly(search, lambda stage: method.run(stage, plan.options), plan.method.name == "auto")


def _count_stations_then_solve(reporter: Reporter, problem: Problem, starts: list[Assignment]) -> None:
    """Find the fewest stations, and then solve `problem` on that many. A running line keeps at least its own."""
    plan = reporter.plan
    count_search = reporter.search
    stations_to_keep = retained_stations(plan)
    reporter.is_start_usable = offer_starts(plan, count_search, starts)
    offer_straight_line(plan, count_search)
    _lower_station_count(count_search, stations_to_keep)
    counted = count_search.best
    if counted is None:
        return
    fixed_count = with_fixed_station_count(problem, max(stations_to_keep, counted.stations))
    with count_search.stage(fixed_count, count_search.seconds_left) as search:
        reporter.is_start_usable = offer_starts(plan, search, starts)
        if plan.method.name == "auto" or plan.method.needs_feasible_start:
            search.offer_solution(counted)
        else:  # a named method's result must be its own, if it has one
            search.fall_back_on(counted.station)
        reporter.search = search
        reporter.is_count_proved = counted.stations <= stations_to_keep or count_search.is_optimal
        _run_method(plan, search)


def _lower_station_count(search: Search, enough: int) -> None:
    """Spend a share of the time on fewer stations, down to `enough` at most. Spend more only to find any balance."""
    with search.delegate(search.problem, search.seconds_left * _SHARE_FOR_STATION_COUNT) as stage:

        def end_if_few_enough() -> None:
            if stage.best and stage.best.stations <= enough:
                stage.end()

        stage.listeners.append(end_if_few_enough)
        if stage.best is None or stage.cutoff > enough:
            run_descent(stage)
    find_any_balance(search)
