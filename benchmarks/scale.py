"""These suites measure the solver's time and memory as lines grow, and what a second thread gains."""

import math
import resource
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import geometric_mean, median
from typing import Any

from balancing import parse_line, solve
from benchmarks.harness import Harness, format_result
from tests.support.lines import line_of, random_line

_TASK_TIME_RANGE = (1, 400)
_CYCLE_TIME = 1000
_MEAN_LOAD_WHEN_SMOOTHING = 950
_NEVER_SECONDS = 1e6
_MIN_SECONDS_TO_COMPARE_THREADS = 0.1


def run_scale(harness: Harness) -> None:
    """Measure time and memory on generated lines of up to 10,000 tasks, for the fewest stations and for smoothness.

    Two hard lines then get a time limit of an hour and are stopped early, to show that memory does not grow with
    the limit.
    """
    lines = {f"{size:,} tasks": random_line(size, times=_TASK_TIME_RANGE) for size in (100, 1000, 10_000)}
    lines["chain of 10,000"] = _chain(10_000)
    lines["200,000 arcs"] = random_line(10_000, times=_TASK_TIME_RANGE, arcs_per_task=20, reach=500)
    for name, line in lines.items():
        total_time = sum(task["time"] for task in line["tasks"])
        stations = total_time // _MEAN_LOAD_WHEN_SMOOTHING + 1
        for request in ({"cycle_time": _CYCLE_TIME}, {"stations": stations, "objective": "smoothness"}):
            print(f"{name:16}", measure_in_new_process(harness, line, request), flush=True)

    stop_after = 6 * harness.time_limit
    print(f"Lines of long tasks with a limit of an hour, stopped after {stop_after:.0f} s:")
    for size in (120, 1000):
        line = random_line(size, times=(300, 700), reach=60)
        request = {"stations": size // 2, "objective": "lexicographic", "time_limit": 3600}
        print(f"{size:5} tasks     ", measure_in_new_process(harness, line, request, stop_after), flush=True)


def _chain(task_count: int) -> dict[str, Any]:
    """Return a line in which each task follows the one before, with times scattered from 1 to 400."""
    times = [1 + task * 37 % 400 for task in range(task_count)]
    arcs = " ".join(f"{task}-{task + 1}" for task in range(1, task_count))
    return line_of(times, arcs)


def measure_in_new_process(
    harness: Harness, line: dict[str, Any], request: dict[str, Any], stop_after: float = _NEVER_SECONDS
) -> str:
    """Solve a line in a process of its own, and describe the result, the time to the first balance and the memory.

    The memory is the peak of that process, including the interpreter and the libraries. The solve is stopped after
    `stop_after` seconds, whatever its time limit.
    """
    with ProcessPoolExecutor(max_workers=1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_solve_and_measure, harness, line, request, stop_after).result()


def _solve_and_measure(harness: Harness, line: dict[str, Any], request: dict[str, Any], stop_after: float) -> str:
    """Do the work of `measure_in_new_process`, inside the new process."""
    stop = threading.Event()
    timer = threading.Timer(stop_after, stop.set)
    timer.start()
    result = solve(parse_line(line), harness.build_request(**request), stop=stop)
    timer.cancel()
    peak_megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts in kilobytes.
    return (
        f"{result.objective:13} {format_result(result)}, first balance {result.history[0].seconds:.3f} s, "
        f"gap {result.gap:.4%}, {peak_megabytes:.0f} MB"
    )


def run_first_balance(harness: Harness) -> None:
    """Measure the time to the first balance on the lines of 1,000 tasks in Table 4 of the smoothing instances.

    Each line gets a twentieth more stations than the table gives it, so that it is not tight.
    """
    instances = harness.read_instances("smoothing", "cycle_time", "stations")
    long_lines = [instance for instance in instances if instance.answer["table"] == "4"]
    seconds = []
    for instance in harness.select(long_lines, default_sample=25):
        request = instance.request | {"stations": instance.request["stations"] * 21 // 20, "time_limit": 0.5}
        history = harness.solve(harness.read_graph(instance.graph), **request).history
        seconds.append(history[0].seconds if history else math.inf)
    print(f"First balance of {len(seconds)} lines: median {median(seconds):.3f} s, slowest {max(seconds):.3f} s")


def run_threads(harness: Harness) -> None:
    """Compare two threads with one, on lexicographic instances that keep one thread busy for a tenth of a second."""
    instances = harness.read_instances("min_cycle_time", "stations", objective="lexicographic")
    speed_ups = []
    compared = 0
    better = 0
    worse = 0
    for instance in harness.select(instances, default_sample=40):
        line = harness.read_graph(instance.graph)
        one_thread = harness.solve(line, **instance.request, threads=1)
        if one_thread.seconds < _MIN_SECONDS_TO_COMPARE_THREADS:
            continue
        two_threads = harness.solve(line, **instance.request, threads=2)
        compared += 1
        if two_threads.balance.metrics.sorted_loads < one_thread.balance.metrics.sorted_loads:
            better += 1
        elif two_threads.balance.metrics.sorted_loads > one_thread.balance.metrics.sorted_loads:
            worse += 1
        if "optimal" in (one_thread.outcome, two_threads.outcome):
            speed_ups.append(one_thread.seconds / two_threads.seconds)
    print(f"Two threads prove {geometric_mean(speed_ups):.2f} times as fast as one, over {len(speed_ups)} instances")
    print(f"Their balance is better on {better} and worse on {worse} of {compared}")
