"""These suites run `auto`, the default method, on public graphs to which the features of real lines are added.

The features are restrictions on where tasks may go, a current assignment from which few tasks should move, and
several product models on one line. They are drawn with fixed seeds.
"""

import random
from itertools import cycle
from typing import Any, NamedTuple

from balancing import Balance, Line, Result, parse_line
from benchmarks.harness import Harness, Instance, format_count, format_result
from benchmarks.peers.straight_lines import solve_with_cp_sat
from benchmarks.trials import Trial, report_trials, run_peers

_PEERS = {"CP-SAT": solve_with_cp_sat}
_PREPARATION_SECONDS = 0.3  # This is the time limit of a solve that only serves to build an instance.

_RESTRICTED_GRAPH_PREFIXES = ("ARC111", "BARTHOL", "SCHOLL", "otto_n100_", "otto_n1000_")
_MAX_DISTANCE_OF_APART_PAIR = 3  # Tasks that are more stations apart than this would seldom meet anyway.

_CYCLE_TIMES_BEFORE_REBALANCING = {
    "TONGE70": 300,
    "ARC111": 9000,
    "BARTHOL2": 140,
    "SCHOLL": 2200,
    "otto_n100_140": 1150,
    "otto_n1000_10": 1000,
}
# With these options, the method `probabilistic` searches so little that its loads stay uneven.
_OPTIONS_FOR_UNEVEN_LOADS = {"alphas": [0.8], "repeats": 20}

_MIXED_MODEL_STATIONS = {
    "BUXEY": 8,
    "KILBRID": 6,
    "TONGE70": 12,
    "ARC111": 14,
    "BARTHOLD": 10,
    "SCHOLL": 30,
    "otto_n1000_10": 140,
}
_MODEL_SHARES = {"a": 3, "b": 2, "c": 1}
_SKIP_PROBABILITY = 0.1


class _FrontPoint(NamedTuple):
    """The two criteria of a mixed-model balance, both of which are minimised."""

    balance_index: float
    model_spread: float


def run_restrictions(harness: Harness) -> None:
    """Solve lines with zones and groups, under three objectives in rotation.

    The restrictions are drawn so that a tight balance of the unrestricted line obeys them. That balance comes from a
    short search for the fewest stations, and gives the known value.
    """
    objectives = cycle(("smoothness", "min_stations", "min_cycle_time"))
    instances = [
        Instance(instance.graph, instance.request | {"objective": next(objectives)})
        for instance in harness.read_instances("min_stations", "cycle_time")
        if instance.graph.startswith(_RESTRICTED_GRAPH_PREFIXES)
    ]
    trials = [_run_restricted_trial(harness, instance) for instance in harness.select(instances, default_sample=50)]
    report_trials(trials)
    print(f"No worse than the known balance: {format_count([trial.value <= trial.known_value for trial in trials])}")


def _run_restricted_trial(harness: Harness, instance: Instance) -> Trial:
    """Add restrictions to the instance's line, solve it, and print the result."""
    free_line = harness.read_graph(instance.graph)
    cycle_time = instance.request["cycle_time"]
    known_balance = harness.solve(free_line, cycle_time=cycle_time, time_limit=_PREPARATION_SECONDS, seed=99).balance
    line = _add_restrictions(free_line, known_balance, random.Random(instance.name))

    objective = instance.request["objective"]
    request = instance.request | {"stations": len(known_balance.stations)}
    metrics = known_balance.metrics
    if objective == "smoothness":
        known_value = metrics.sum_squared_loads
    elif objective == "min_stations":
        known_value = metrics.stations
        # Here `stations` is only a cap, which is left loose so that it does not give the answer away.
        request["stations"] += 2 + metrics.stations // 20
    else:
        known_value = metrics.max_load
        del request["cycle_time"]

    result = harness.solve(line, **request)
    peer_runs = run_peers(harness, _PEERS, line, request)
    summary = f"{instance.name:24} {objective:15} {format_result(result)}  known {known_value}"
    print(summary, *peer_runs.values(), flush=True)
    return Trial(instance, result, peer_runs, known_value)


def _add_restrictions(line: Line, balance: Balance, rng: random.Random) -> Line:
    """Return the line with random restrictions, all of which the given balance obeys.

    A tenth of the tasks are pinned or zoned. About a tenth are in pairs, half of them `together` and half `apart`.
    """
    data = line.model_dump(exclude_defaults=True)
    station_of = balance.assignment
    task_count = len(station_of)
    for task in rng.sample(data["tasks"], task_count // 10):
        max_distance = rng.choice([0, 0, 1, 3])
        station = station_of[task["id"]]
        first = max(1, station - rng.randint(0, max_distance))
        last = min(len(balance.stations), station + rng.randint(0, max_distance))
        task["allowed_stations"] = list(range(first, last + 1))

    pair_count = task_count // 20
    tasks_sharing_a_station = [station.tasks for station in balance.stations if len(station.tasks) > 1]
    together = [rng.sample(rng.choice(tasks_sharing_a_station), 2) for _ in range(pair_count // 2)]
    apart = []
    while len(together) + len(apart) < pair_count:
        first_id, second_id = rng.sample(list(station_of), 2)
        if 0 < abs(station_of[first_id] - station_of[second_id]) <= _MAX_DISTANCE_OF_APART_PAIR:
            apart.append([first_id, second_id])
    return parse_line(data | {"together": together, "apart": apart})


def run_rebalancing(harness: Harness) -> None:
    """Rebalance running lines that have about a tenth of idle time.

    Each line must first shorten its cycle by 6% in the fewest moves, and then shorten it as far as ten moves allow.
    """
    trials = []
    for graph, cycle_time in _CYCLE_TIMES_BEFORE_REBALANCING.items():
        free_line = harness.read_graph(graph)
        stations = harness.solve(free_line, cycle_time=cycle_time * 9 // 10, time_limit=_PREPARATION_SECONDS).value
        current = harness.solve(
            free_line,
            cycle_time=cycle_time,
            stations=stations,
            method="probabilistic",
            options=_OPTIONS_FOR_UNEVEN_LOADS,
        ).balance
        station_of = current.assignment
        tasks = [task.model_copy(update={"current_station": station_of[task.id]}) for task in free_line.tasks]
        line = Line(tasks=tasks)
        requests = (
            {"objective": "rebalance", "stations": stations, "cycle_time": current.metrics.max_load * 94 // 100},
            {"objective": "min_cycle_time", "stations": stations, "max_moves": 10},
        )
        for request in requests:
            result = harness.solve(line, **request)
            peer_runs = run_peers(harness, _PEERS, line, request)
            trials.append(Trial(Instance(graph, request), result, peer_runs))
            print(f"{graph:14} {result.objective:15} {format_result(result)}", *peer_runs.values(), flush=True)
    report_trials(trials)


def run_mixed_model(harness: Harness) -> None:
    """Compare the Pareto fronts of `auto` and `epal` by their hypervolumes, on lines with three product models."""
    is_auto_as_good = []
    for graph, stations in _MIXED_MODEL_STATIONS.items():
        line = _add_models(harness.read_graph(graph), random.Random(graph))
        request: dict[str, Any] = {"objective": "mixed_model", "stations": stations}
        auto = harness.solve(line, **request)
        # With so many generations, `epal` uses its whole time limit.
        epal = harness.solve(line, **request, method="epal", options={"generations": 10**9})

        auto_front = _pareto_front(auto)
        epal_front = _pareto_front(epal)
        reference_point = _reference_point(auto_front + epal_front)
        auto_volume = _relative_hypervolume(auto_front, reference_point)
        epal_volume = _relative_hypervolume(epal_front, reference_point)
        is_auto_as_good.append(auto_volume >= epal_volume)
        print(
            f"{graph:14} auto {auto_volume:.4f} ({auto.seconds:.1f} s), epal {epal_volume:.4f} ({epal.seconds:.1f} s)",
            flush=True,
        )
    print(f"auto's hypervolume is at least epal's: {format_count(is_auto_as_good)}")


def _add_models(line: Line, rng: random.Random) -> Line:
    """Return the line with three models. Each takes 50 to 150% of a task's time or, one time in ten, skips it."""
    data = line.model_dump(exclude_defaults=True)
    data["models"] = [{"name": name, "share": share} for name, share in _MODEL_SHARES.items()]
    for task in data["tasks"]:
        base_time = task.pop("time")
        task["times"] = {}
        for model in _MODEL_SHARES:
            model_time = round(base_time * rng.uniform(0.5, 1.5))
            is_skipped = rng.random() <= _SKIP_PROBABILITY
            task["times"][model] = 0 if is_skipped else model_time
    return parse_line(data)


def _pareto_front(result: Result) -> list[_FrontPoint]:
    """Return the criteria of a result's balance and its alternatives, by rising balance index and so falling spread."""
    balances = (result.balance, *result.alternatives)
    return sorted(_FrontPoint(balance.metrics.balance_index, balance.metrics.model_spread) for balance in balances)


def _reference_point(points: list[_FrontPoint]) -> _FrontPoint:
    """Return the point from which hypervolumes are measured, a tenth beyond the worst value of each criterion."""
    worst_index = max(point.balance_index for point in points)
    worst_spread = max(point.model_spread for point in points)
    return _FrontPoint(1.1 * worst_index, 1.1 * worst_spread)


def _relative_hypervolume(front: list[_FrontPoint], reference_point: _FrontPoint) -> float:
    """Return the share of the rectangle from the origin to `reference_point` that a sorted Pareto front dominates."""
    area = 0.0
    previous_spread = reference_point.model_spread
    for point in front:
        area += (reference_point.balance_index - point.balance_index) * (previous_spread - point.model_spread)
        previous_spread = point.model_spread
    return area / (reference_point.balance_index * reference_point.model_spread)
