"""Time and memory as lines grow, and what a second thread gives."""

import resource
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import geometric_mean, median

from balancing import Request, parse_line, solve
from benchmarks.harness import Setup, describe
from tests.support.lines import line_of, random_line


def scale(setup: Setup) -> None:
    """Each solve has a process of its own, whose peak memory includes the interpreter and the libraries."""
    cases = [(f"{size:,} tasks", random_line(size, times=(1, 400))) for size in (100, 1000, 10_000)]
    chain = line_of([1 + task * 37 % 400 for task in range(10_000)], " ".join(f"{n}-{n + 1}" for n in range(1, 10_000)))
    cases += [("chain of 10,000", chain), ("200,000 arcs", random_line(10_000, 0, (1, 400), 20, 500))]
    for name, data in cases:
        stations = sum(task["time"] for task in data["tasks"]) // 950 + 1
        for request in ({"cycle_time": 1000}, {"stations": stations, "objective": "smoothness"}):
            print(f"{name:16}", measured_apart(setup, data, request), flush=True)
    print(f"Lines of long tasks with a limit of an hour, stopped after {6 * setup.time_limit:.0f} s:")
    for size in (120, 1000):
        request = {"stations": size // 2, "objective": "lexicographic", "time_limit": 3600}
        hard = random_line(size, times=(300, 700), reach=60)
        print(f"{size:5} tasks     ", measured_apart(setup, hard, request, 6 * setup.time_limit), flush=True)


def measured_apart(setup: Setup, *arguments: object) -> str:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_measured, setup, *arguments).result()


def _measured(setup: Setup, data: dict, fields: dict, stop_after: float = 1e6) -> str:
    stop = threading.Event()
    timer = threading.Timer(stop_after, stop.set)
    timer.start()
    request = Request.model_validate({"time_limit": setup.time_limit, "threads": setup.threads} | fields)
    result = solve(parse_line(data), request, stop=stop)
    timer.cancel()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    first = f"first balance {result.history[0].seconds:.3f} s, gap {result.gap:.4%}"
    return f"{result.objective:13} {describe(result)}, {first}, {megabytes:.0f} MB"


def first_balance(setup: Setup) -> None:
    """Table 4's lines of 1,000 tasks, with a twentieth more stations so that they are not tight."""
    instances = [one for one in setup.answers("smoothing", "cycle_time", "stations") if one.known["table"] == "4"]
    seconds = []
    for instance in setup.chosen(instances, default=25):
        request = instance.request | {"stations": instance.request["stations"] * 21 // 20, "time_limit": 0.5}
        history = setup.solve(setup.line(instance.graph), **request).history
        seconds.append(history[0].seconds if history else float("inf"))
    print(f"First balance of {len(seconds)} lines: median {median(seconds):.3f} s, slowest {max(seconds):.3f} s")


def threads(setup: Setup) -> None:
    """On lexicographic instances that keep one thread busy for at least a tenth of a second."""
    ratios, verdicts = [], []
    for instance in setup.chosen(setup.answers("min_cycle_time", "stations", objective="lexicographic"), default=40):
        line = setup.line(instance.graph)
        one = setup.solve(line, **instance.request, threads=1)
        if one.seconds < 0.1:
            continue
        two = setup.solve(line, **instance.request, threads=2)
        loads = [result.balance.metrics.sorted_loads for result in (one, two)]
        verdicts.append((loads[1] < loads[0]) - (loads[1] > loads[0]))
        if "optimal" in (one.outcome, two.outcome):
            ratios.append(one.seconds / two.seconds)
    print(f"Two threads prove {geometric_mean(ratios):.2f} times as fast as one, over {len(ratios)} instances")
    print(f"Their balance is better on {verdicts.count(1)} and worse on {verdicts.count(-1)} of {len(verdicts)}")
