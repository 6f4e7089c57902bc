"""`solve()`: from a line and a request to a checked result."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import numpy as np
from filelock import FileLock

from balancing.core.cache import cache_directory
from balancing.core.objectives import EVEN_LOADS
from balancing.core.problem import Problem
from balancing.core.search import Search
from balancing.core.translation import from_assignment, make_problem
from balancing.engine.prepared import Prepared
from balancing.methods import auto
from balancing.model.faults import InvalidInput
from balancing.model.limits import DEFAULT_LIMITS, Limits
from balancing.model.line import Line, Task
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.model.validation import line_faults
from balancing.planning.plan import Plan
from balancing.planning.registry import METHODS
from balancing.planning.resolving import make_plan
from balancing.scoring.checker import violations
from balancing.solving.explanation import explain
from balancing.solving.reporting import Reporter

_DEFAULT_THREADS = 4
_SHARE_FOR_STATION_COUNT = 0.5
_WATCH_SECONDS = 0.02
_PROGRESS_SECONDS = 0.2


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

    `on_progress` gets the best result so far, from another thread, a few times a second. Setting `stop` ends the
    search early. `resume` is an assignment that an earlier, broken-off solve of the same request had reached.
    """
    if faults := line_faults(line, limits):
        raise InvalidInput(faults)
    plan = make_plan(line, request, limits)
    warm("auto")
    warm(plan.method.name)
    started = time.monotonic()
    threads = min(request.threads or _DEFAULT_THREADS, _processors())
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
    with search.timed(), _watched(reporter, search, on_progress, stop):
        if is_count_open:
            _count_then_solve(reporter, problem, starts)
        else:
            _offer(plan, search, starts)
            _run(plan, search)
        if request.start and not _is_feasible(plan, reporter.search, request.start) and not problem.counts_moves:
            reporter.warnings.append(
                "`start` is incomplete or does not meet this request, so the search began without it."
            )
        result = reporter.result(time.monotonic())
        if result.outcome == "infeasible":
            explain(result, plan, search)
    result.seconds = round(time.monotonic() - started, 4)
    return result


@cache
def warm(method: str) -> None:
    """Compile or load a method's kernels. Processes take turns, so that only the first compiles."""
    line = Line(
        tasks=[Task.model_validate({"id": name, "time": time}) for name, time in zip("abc", (3, 3, 2), strict=True)]
    )
    problem = make_problem(make_plan(line, Request(objective="smoothness", stations=2)))
    with FileLock(cache_directory("engine") / f"{method}.lock"):
        METHODS[method].load().warm(Search(problem, time.monotonic() + 3600, threads=1, seed=0))


def warm_all() -> None:
    for method in METHODS:
        warm(method)


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
    problem = search.problem
    for start in starts:
        if _is_feasible(plan, search, start):
            station = from_assignment(plan, start)
            if problem.is_exact or problem.fits(station):
                search.offer(station)
            else:
                search.fall_back_on(station)


def _run(plan: Plan, search: Search) -> None:
    if not search.is_infeasible:
        plan.method.load().run(search, plan.options)


def _count_then_solve(reporter: Reporter, problem: Problem, starts: list[Mapping[str, int]]) -> None:
    """Find the fewest stations, then solve on that many. Rebalancing never gives up stations that exist today."""
    plan, counting = reporter.plan, reporter.search
    today = max(plan.homes.values()) if plan.objective == "rebalance" else 0
    prepared = Prepared(counting.problem)
    _offer(plan, counting, starts)
    with counting.delegate(counting.problem, counting.seconds_left * _SHARE_FOR_STATION_COUNT) as stage:
        stage.listeners.append(lambda: stage.end() if stage.best and stage.best.stations <= today else None)
        if stage.cutoff > today or stage.best is None:
            auto.descend(stage, prepared)
    auto.find_any(counting, prepared)
    if (counted := counting.best) is None:
        return
    with counting.stage(replace(problem, stations=max(today, counted.stations)), counting.seconds_left) as search:
        _offer(plan, search, starts)
        if plan.method.name == "auto" or plan.method.needs_feasible_start:
            search.offer(counted.station)
        else:
            search.fall_back_on(counted.station)
        reporter.search = search
        reporter.is_count_proved = counted.stations <= today or (counting.is_optimal and problem.is_exact)
        _run(plan, search)


@contextmanager
def _watched(
    reporter: Reporter, search: Search, on_progress: Callable[[Result], None] | None, stop: threading.Event | None
) -> Iterator[None]:
    """Pass on a stop and report progress, from a thread of its own."""
    is_over = threading.Event()
    failures: list[Exception] = []

    def watch() -> None:
        reported: object = None
        next_report = time.monotonic() + _WATCH_SECONDS
        while not is_over.wait(_WATCH_SECONDS):
            if stop and stop.is_set():
                search.end()
            current, now = reporter.search, time.monotonic()
            state = (id(current), current.best and current.best.key, current.bound, id(current.front))
            if on_progress and now >= next_report and state != reported:
                try:
                    on_progress(reporter.result(now))
                except Exception as failure:
                    failures.append(failure)
                    search.end()
                    return
                # Checking a long line holds the GIL, so it gets a tenth of the time at most.
                reported, next_report = state, now + max(_PROGRESS_SECONDS, 10 * (time.monotonic() - now))

    if stop is None and on_progress is None:
        yield
        return
    if stop and stop.is_set():
        search.end()
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        is_over.set()
        watcher.join()
    if failures:
        raise failures[0]
