"""These suites run each named method, and print its results beside the figures of the paper that it comes from.

"The smoothing paper" is Hazır, Agi and Guérin's, whose four tables of instances grow from small graphs in Table 1 to
1,000 tasks in Table 4. MAD is the mean absolute deviation of the station loads. docs/methods.md describes the methods.
"""

import random
import time
from itertools import product
from statistics import fmean
from typing import Any, NamedTuple

from balancing import InvalidInput, Line, Result, Task
from balancing.planning.options import ProbabilisticOptions
from benchmarks.harness import Harness, Instance, format_count, format_result, is_otto_graph
from benchmarks.quality import smoothing_gap_percent
from benchmarks.reference import Reference

# These are the best balance indexes on Buxey's graph in the book chapter that describes EPAL, by number of stations.
_EPAL_CHAPTER_BEST = {7: 0.0503, 8: 0.0349, 9: 0.1470, 10: 0.1525, 11: 0.3970, 12: 0.1283, 13: 0.3426, 14: 0.3225}

# İmat's experiment tries each of these graphs with so many stations beyond the fewest that suffice.
_IMAT_SPARE_STATIONS = {"MITCHELL": (0, 1, 2), "ROSZIEG": (0, 1, 2), "BUXEY": (0, 1)}
_IMAT_CYCLE_TIMES = (15, 20)
_IMAT_DRAWS = 10

_MAX_TASKS_FOR_INTEGER_MODELS = 45


class _ModelExperiment(NamedTuple):
    """One integer model, as the method, objective and options that select it, with the instances to solve."""

    method: str
    objective: str
    options: dict[str, Any]
    instances: list[Instance]


def _read_smoothing_table(harness: Harness, table: str) -> list[Instance]:
    """Return the instances of one table of the smoothing paper, with requests for the paper's own method."""
    instances = harness.read_instances("smoothing", "cycle_time", "stations", method="probabilistic")
    return [instance for instance in instances if instance.answer["table"] == table]


def run_probabilistic(harness: Harness) -> None:
    """Compare the method `probabilistic` with each table of the smoothing paper, in balances, gaps and seconds."""
    for table in ("1", "2", "3", "4"):
        default_sample = 15 if table == "4" else None
        instances = harness.select(_read_smoothing_table(harness, table), default_sample)
        gaps = []
        seconds = []
        for instance in instances:
            result = harness.solve(harness.read_graph(instance.graph), **instance.request)
            seconds.append(result.seconds)
            if result.value:
                gaps.append(smoothing_gap_percent(instance, result.value))

        # The paper gives a gap only where it found a balance.
        paper_rows = [instance.answer for instance in instances if instance.answer["paper_gap_percent"]]
        paper_gap = fmean(float(row["paper_gap_percent"]) for row in paper_rows)
        paper_seconds = fmean(float(row["paper_seconds"]) for row in paper_rows)
        print(
            f"Table {table}: {len(gaps)} of {len(instances)} feasible, mean gap {fmean(gaps):.2f}%, "
            f"{fmean(seconds):.3f} s each. "
            f"The paper: {len(paper_rows)} feasible, {paper_gap:.2f}%, {paper_seconds:.2f} s"
        )


def run_kernel(harness: Harness) -> None:
    """Time the default 72,000 balances of `probabilistic` on one thread, compiled and in plain Python."""
    for table, timed_repeats in (("3", 10), ("4", 1)):
        compiled_seconds = []
        plain_seconds = []
        for instance in harness.select(_read_smoothing_table(harness, table), default_sample=5):
            line = harness.read_graph(instance.graph)
            result = harness.solve(line, **instance.request, threads=1, time_limit=600)
            compiled_seconds.append(result.seconds)
            plain_seconds.append(_estimate_plain_python_seconds(line, instance.request, timed_repeats))
        compiled = fmean(compiled_seconds)
        plain = fmean(plain_seconds)
        print(f"{len(line.tasks)} tasks: {compiled:.3f} s, plain Python {plain:.0f} s, {plain / compiled:.0f} times")


def _estimate_plain_python_seconds(line: Line, request: dict[str, Any], timed_repeats: int) -> float:
    """Estimate how long plain Python would take for a default run of `probabilistic`.

    Only `timed_repeats` balances are built for each pair of a rule and an alpha, and their time is scaled up.
    """
    defaults = ProbabilisticOptions()
    heuristic = Reference(line, request["stations"], request["cycle_time"])
    priorities = [heuristic.priority(rule) for rule in defaults.rules]
    rng = random.Random(0)
    started_at = time.monotonic()
    for priority, alpha, _ in product(priorities, defaults.alphas, range(timed_repeats)):
        heuristic.build(priority, alpha, rng.random())
    return (time.monotonic() - started_at) * defaults.repeats / timed_repeats


def run_branch_and_bound(harness: Harness) -> None:
    """Repeat the experiment of İmat's thesis with his branch and bound, and count the proofs.

    Task times are drawn ten times for each graph, cycle time and number of spare stations.
    """
    rng = random.Random(0)
    results = []
    for graph, spare_counts in _IMAT_SPARE_STATIONS.items():
        tasks = harness.read_graph(graph).tasks
        for cycle_time, spare_stations, _ in product(_IMAT_CYCLE_TIMES, spare_counts, range(_IMAT_DRAWS)):
            redrawn = [Task(id=task.id, time=rng.randint(1, 10), predecessors=task.predecessors) for task in tasks]
            line = Line(tasks=redrawn)
            min_stations = harness.solve(line, cycle_time=cycle_time).value
            stations = min_stations + spare_stations
            results.append(harness.solve(line, cycle_time=cycle_time, stations=stations, method="branch_and_bound"))
    proofs = format_count([result.outcome == "optimal" for result in results])
    slowest = max(result.seconds for result in results)
    print(f"Proofs: {proofs}, the slowest in {slowest:.3f} s. The thesis left 32 of the 40 largest open after an hour")


def run_leveling(harness: Harness) -> None:
    """Measure by how much the method `leveling` lowers the MAD, on Rachamadugu and Talbot's instances.

    It starts from the balances of Hoffmann's heuristic, which fills each station and levels nothing.
    """
    reductions = []
    for instance in harness.select(harness.read_instances("leveling", "cycle_time")):
        line = harness.read_graph(instance.graph)
        start = harness.solve(line, **instance.request, method="hoffmann").balance
        levelled = harness.solve(line, **instance.request, method="leveling", start=start.assignment)
        if start.metrics.mad:
            reductions.append(1 - levelled.value / start.metrics.mad)
        else:
            reductions.append(0)
    print(f"MAD falls by {fmean(reductions):.2%} on average over {len(reductions)} rows. The paper: 33.65%")


def run_epal(harness: Harness) -> None:
    """Compare the balance indexes that the method `epal` reaches on Buxey's graph with the published ones."""
    line = harness.read_graph("BUXEY")
    is_as_good = []
    for stations, published in _EPAL_CHAPTER_BEST.items():
        result = harness.solve(line, stations=stations, method="epal")
        is_as_good.append(round(result.value, 4) <= published)
        print(f"{stations:2} stations: {result.value:.4f} in {result.seconds:.2f} s, the chapter {published:.4f}")
    print(f"At least as good: {format_count(is_as_good)}")


def run_programmes(harness: Harness) -> None:
    """Count the proofs of each integer model of `milp` and `lb_albp`, on small instances of its objective."""
    smoothing = _select_small(harness, _read_smoothing_table(harness, "1"))
    type2 = _select_small(harness, harness.read_instances("min_cycle_time", "stations"))
    leveling = _select_small(harness, harness.read_instances("leveling", "cycle_time", "stations"))
    type1 = _select_small(harness, harness.read_instances("min_stations", "cycle_time"))
    experiments = [
        _ModelExperiment("milp", "smoothness", {}, smoothing),
        _ModelExperiment("milp", "smoothness", {"formulation": "pairwise"}, smoothing),
        _ModelExperiment("milp", "smoothness", {"formulation": "pairwise", "reductions": False}, smoothing),
        _ModelExperiment("milp", "smoothness", {"formulation": "quadratic"}, smoothing),
        _ModelExperiment("milp", "mad", {}, leveling),
        _ModelExperiment("milp", "min_stations", {}, type1),
        _ModelExperiment("milp", "min_cycle_time", {}, type2),
        _ModelExperiment("lb_albp", "lexicographic", {"time_split": "h1"}, type2),
        _ModelExperiment("lb_albp", "lexicographic", {"time_split": "h2"}, type2),
        _ModelExperiment("lb_albp", "lexicographic", {"model": "ghm"}, type2),
    ]
    for experiment in experiments:
        outcomes = [_solve_and_cross_check(harness, experiment, instance) for instance in experiment.instances]
        proofs = format_count([outcome == "optimal" for outcome in outcomes])
        label = f"{experiment.method} {experiment.objective} {experiment.options}"
        print(f"{label}: proofs {proofs}, refused {outcomes.count('refused')}", flush=True)


def _select_small(harness: Harness, instances: list[Instance]) -> list[Instance]:
    """Return an evenly spaced sample of the instances on Scholl's graphs that are small enough for integer models."""
    scholl_graphs = {instance.graph for instance in instances if not is_otto_graph(instance.graph)}
    task_counts = {graph: len(harness.read_graph(graph).tasks) for graph in scholl_graphs}
    small_graphs = {graph for graph, count in task_counts.items() if count <= _MAX_TASKS_FOR_INTEGER_MODELS}
    return harness.select([instance for instance in instances if instance.graph in small_graphs], default_sample=8)


def _solve_and_cross_check(harness: Harness, experiment: _ModelExperiment, instance: Instance) -> str:
    """Solve an instance with the experiment's model, and return the outcome, or "refused" if the method refuses it.

    Exit if the balance that the default method `auto` finds contradicts the model's bound or its proof.
    """
    line = harness.read_graph(instance.graph)
    request = instance.request | {"objective": experiment.objective}
    model_request = request | {"method": experiment.method, "options": experiment.options}
    try:
        result = harness.solve(line, **model_request)
    except InvalidInput:
        return "refused"
    auto_request = request | {"method": "auto"}
    if _is_contradicted(result, harness.solve(line, **auto_request)):
        raise SystemExit(f"false bound on {instance.name}: {format_result(result)}")
    return result.outcome


def _is_contradicted(result: Result, auto_result: Result) -> bool:
    """Return whether `auto`'s balance is better than `result` claims to be possible."""
    if result.lower_bound > auto_result.value:
        return True
    # A lexicographic bound covers only the heaviest load, but a proof covers all the loads.
    if result.objective == "lexicographic" and result.outcome == "optimal":
        return auto_result.balance.metrics.sorted_loads < result.balance.metrics.sorted_loads
    return False
