"""How promptly a search ends after its time limit or a stop, on the caller's clock."""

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
from benchmarks.harness import Setup, share
from tests.support.lines import random_line
from tests.support.teams import around_a_schedule

_TARGET_SECONDS = 0.5
_ENDLESS_OPTIONS = {"probabilistic": {"repeats": 10**9}, "epal": {"generations": 10**9}}


class _Case(NamedTuple):
    name: str
    line: dict[str, Any]
    request: dict[str, Any]


def deadlines(setup: Setup) -> None:
    """Run each case with limits of 1 s and 3 s, and with a stop after 1 s."""
    warm()
    delays = []
    left_behind = 0
    for case in (*_every_method(), *_rosters(), *_multi_manned_lines()):
        if not re.search(setup.only, case.name):
            continue
        line = parse_line(case.line)
        request = case.request | {"threads": setup.threads}
        own_delays = []
        try:
            for seconds, is_stopped in ((1, False), (3, False), (1, True)):
                own_delays.append(_delay(line, request, seconds, is_stopped))
                left_behind += bool(wait_for_late_threads(seconds=0))
                wait_for_late_threads(seconds=60)  # or it would slow the next run
        except InvalidInput as error:
            print(f"{case.name:52} refused ({error.faults[0].code})")
            continue
        delays += own_delays
        print("{:52} {:.3f} s and {:.3f} s past the limits, {:.3f} s past a stop".format(case.name, *own_delays))
    in_time = [delay <= _TARGET_SECONDS for delay in delays]
    print(f"Within {_TARGET_SECONDS} s: {share(in_time)}; at most {max(delays):.3f} s")
    print(f"Runs that left a thread behind: {left_behind}")


def _delay(line: Line, request: dict[str, Any], seconds: float, is_stopped: bool) -> float:
    """Return the seconds by which a solve outlasts its time limit, or a stop at that moment."""
    stop = threading.Event()
    timer = threading.Timer(seconds, stop.set)
    began = time.monotonic()
    if is_stopped:
        timer.start()
    solve(line, Request.model_validate(request | {"time_limit": 3600 if is_stopped else seconds}), stop=stop)
    timer.cancel()
    return max(0.0, time.monotonic() - began - seconds)


def _every_method() -> Iterator[_Case]:
    for size in (150, 1000):
        line = random_line(size, times=(200, 700), reach=40)
        for method in METHODS:
            request = {"method": method, "stations": size * 2 // 5, "options": _ENDLESS_OPTIONS.get(method, {})}
            yield _Case(f"{method}, {size} tasks", line, request)


def _rosters() -> Iterator[_Case]:
    dice = random.Random(0)
    for people, own_times in ((50, 1000), (200, 100), (500, 0)):
        line = random_line(1000, times=(1, 400))
        tasks = line["tasks"]
        work = sum(task["time"] for task in tasks)
        line["roster"] = []
        for number in range(people):
            unable = dice.sample(tasks, 20)
            own = [task for task in dice.sample(tasks, own_times) if task not in unable]
            person = {"name": f"P{number}", "pace": dice.randint(80, 120) / 100}
            person["times"] = {task["id"]: dice.randint(task["time"] // 2 + 1, 2 * task["time"]) for task in own}
            person["cannot"] = [task["id"] for task in unable]
            line["roster"].append(person)
        cycle_time = work * 11 // 10 // people
        start = {task["id"]: 1 + place * people // len(tasks) for place, task in enumerate(tasks)}
        name = f"roster of {people}, 1000 tasks"
        yield _Case(f"{name}, min_cycle_time", line, {})
        yield _Case(f"{name}, min_operators", line, {"cycle_time": cycle_time, "objective": "min_operators"})
        yield _Case(f"{name}, rebalance", line, {"cycle_time": cycle_time, "objective": "rebalance", "start": start})


def _multi_manned_lines() -> Iterator[_Case]:
    line, operators = around_a_schedule(1000)
    for name, kind in (("two-sided", {"layout": "two_sided"}), ("up to 4 at once", {"max_operators": 4})):
        today = solve(parse_line(line), Request.model_validate(kind | {"cycle_time": 1000, "time_limit": 1})).balance
        requests = {
            "min_stations": {"cycle_time": 950},
            "min_operators": {"cycle_time": 950, "start": today.assignment},
            "min_cycle_time": {"operators": operators},
            "rebalance": {"cycle_time": 950, "start": today.assignment},
        }
        for objective, request in requests.items():
            yield _Case(f"{name}, 1000 tasks, {objective}", line, kind | request | {"objective": objective})
