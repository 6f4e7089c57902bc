"""This suite measures how promptly a solve ends after its time limit or a stop, on the caller's clock.

The cases are generated lines that keep most methods busy until then. A solve may return while one of its threads is
still busy, so the suite also counts the runs that leave a thread behind.
"""

import random
import re
import threading
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from balancing import InvalidInput, Line, Request, parse_line, solve
from balancing.core.watchdog import wait_for_late_threads
from balancing.planning.registry import METHODS
from balancing.solving.compilation import warm
from benchmarks.harness import Harness, format_count
from tests.support.lines import random_line
from tests.support.multi_manning import around_a_schedule

_TARGET_SECONDS = 0.5
# With their default options, these methods would end before the deadline.
_ENDLESS_OPTIONS = {"probabilistic": {"repeats": 10**9}, "epal": {"generations": 10**9}}


class _DeadlineCase(NamedTuple):
    """A named line and request, both as JSON data."""

    name: str
    line: dict[str, Any]
    request: dict[str, Any]


class _SolveDeadline(NamedTuple):
    """The moment at which a solve should end, and whether a stop or the time limit ends it."""

    seconds: float
    is_stop: bool


_DEADLINES = (_SolveDeadline(1, is_stop=False), _SolveDeadline(3, is_stop=False), _SolveDeadline(1, is_stop=True))


def run_deadlines(harness: Harness) -> None:
    """Run each case with time limits of 1 s and 3 s and with a stop after 1 s, and print how late it ends."""
    warm()
    delays = []
    runs_with_late_threads = 0
    for case in (*_cases_for_every_method(), *_roster_cases(), *_multi_manned_cases()):
        if not re.search(harness.only, case.name):
            continue
        line = parse_line(case.line)
        request = case.request | {"threads": harness.threads}
        case_delays = []
        try:
            for deadline in _DEADLINES:
                case_delays.append(_measure_delay(line, request, deadline))
                if wait_for_late_threads(seconds=0):
                    runs_with_late_threads += 1
                wait_for_late_threads(seconds=60)  # A thread that still works would slow the next run.
        except InvalidInput as error:
            print(f"{case.name:52} refused ({error.faults[0].code})")
            continue
        delays += case_delays
        print("{:52} {:.3f} s and {:.3f} s past the limits, {:.3f} s past a stop".format(case.name, *case_delays))
    is_in_time = [delay <= _TARGET_SECONDS for delay in delays]
    print(f"Within {_TARGET_SECONDS} s: {format_count(is_in_time)}; at most {max(delays):.3f} s")
    print(f"Runs that left a thread behind: {runs_with_late_threads}")


def _measure_delay(line: Line, request: dict[str, Any], deadline: _SolveDeadline) -> float:
    """Solve the line, and return the seconds by which the solve outlasts the deadline."""
    stop = threading.Event()
    timer = threading.Timer(deadline.seconds, stop.set)
    time_limit = 3600 if deadline.is_stop else deadline.seconds
    started_at = time.monotonic()
    if deadline.is_stop:
        timer.start()
    solve(line, Request.model_validate(request | {"time_limit": time_limit}), stop=stop)
    timer.cancel()
    return max(0.0, time.monotonic() - started_at - deadline.seconds)


def _cases_for_every_method() -> Iterator[_DeadlineCase]:
    """Yield a case for each method on 150 and on 1,000 long tasks, with two and a half tasks to a station."""
    for task_count in (150, 1000):
        line = random_line(task_count, times=(200, 700), reach=40)
        for method in METHODS:
            request = {"method": method, "stations": task_count * 2 // 5, "options": _ENDLESS_OPTIONS.get(method, {})}
            yield _DeadlineCase(f"{method}, {task_count} tasks", line, request)


def _roster_cases() -> Iterator[_DeadlineCase]:
    """Yield cases of three objectives on 1,000 tasks, with rosters of 50, 200 and 500 people."""
    rng = random.Random(0)
    for people, own_time_count in ((50, 1000), (200, 100), (500, 0)):
        line = random_line(1000, times=(1, 400))
        tasks = line["tasks"]
        line["roster"] = [_draw_person(f"P{number}", tasks, own_time_count, rng) for number in range(people)]
        total_time = sum(task["time"] for task in tasks)
        cycle_time = total_time * 11 // 10 // people  # This is a tenth above the mean load.
        even_start = {task["id"]: 1 + index * people // len(tasks) for index, task in enumerate(tasks)}
        requests = {
            "min_cycle_time": {},
            "min_operators": {"cycle_time": cycle_time, "objective": "min_operators"},
            "rebalance": {"cycle_time": cycle_time, "objective": "rebalance", "start": even_start},
        }
        for objective, request in requests.items():
            yield _DeadlineCase(f"roster of {people}, 1000 tasks, {objective}", line, request)


def _draw_person(name: str, tasks: list[dict[str, Any]], own_time_count: int, rng: random.Random) -> dict[str, Any]:
    """Draw a person of a roster, with a pace and 20 tasks that they cannot do.

    For up to `own_time_count` other tasks they have their own time, from half to twice the task's.
    """
    impossible_tasks = rng.sample(tasks, 20)
    timed_tasks = [task for task in rng.sample(tasks, own_time_count) if task not in impossible_tasks]
    return {
        "name": name,
        "pace": rng.randint(80, 120) / 100,
        "times": {task["id"]: rng.randint(task["time"] // 2 + 1, 2 * task["time"]) for task in timed_tasks},
        "cannot": [task["id"] for task in impossible_tasks],
    }


def _multi_manned_cases() -> Iterator[_DeadlineCase]:
    """Yield cases of four objectives on 1,000 tasks, as a two-sided line and with up to four operators a station.

    The cases that need a start get it from a short solve at a longer cycle time.
    """
    line, operators = around_a_schedule(1000)
    kinds = {"two-sided": {"layout": "two_sided"}, "up to 4 at once": {"max_operators": 4}}
    for name, kind in kinds.items():
        start_request = Request.model_validate(kind | {"cycle_time": 1000, "time_limit": 1})
        start = solve(parse_line(line), start_request).balance.assignment
        requests = {
            "min_stations": {"cycle_time": 950},
            "min_operators": {"cycle_time": 950, "start": start},
            "min_cycle_time": {"operators": operators},
            "rebalance": {"cycle_time": 950, "start": start},
        }
        for objective, request in requests.items():
            yield _DeadlineCase(f"{name}, 1000 tasks, {objective}", line, kind | request | {"objective": objective})
