"""`auto` under restrictions, and on mixed-model lines."""

import random
from itertools import cycle

from balancing import Balance, Line, Result, parse_line
from benchmarks.harness import Instance, Setup, describe, share
from benchmarks.peers.straight_lines import cp_sat
from benchmarks.quality import Row, report

_UNEVEN = {"alphas": [0.8], "repeats": 20}


def restrictions(setup: Setup) -> None:
    """The known balance is a tight one, from a short type 1 search of the free line. The objectives take turns."""
    families = ("ARC111", "BARTHOL", "SCHOLL", "otto_n100_", "otto_n1000_")
    instances = [one for one in setup.answers("min_stations", "cycle_time") if one.graph.startswith(families)]
    objectives, rows = cycle(("smoothness", "min_stations", "min_cycle_time")), []
    instances = [Instance(one.graph, one.request | {"objective": next(objectives)}, {}) for one in instances]
    for instance in setup.chosen(instances, default=50):
        free, objective = setup.line(instance.graph), instance.request["objective"]
        known = setup.solve(free, cycle_time=instance.request["cycle_time"], time_limit=0.3, seed=99).balance
        line = restricted(free, known, random.Random(instance.name))
        metrics, request = known.metrics, instance.request | {"stations": len(known.stations)}
        if objective == "min_stations":
            request["stations"] += 2 + metrics.stations // 20
        elif objective == "min_cycle_time":
            del request["cycle_time"]
        value = {"smoothness": metrics.sum_squared_loads, "min_stations": metrics.stations}.get(
            objective, metrics.max_load
        )
        result = setup.solve(line, **request)
        peers = {"CP-SAT": cp_sat(line, request, setup.time_limit, setup.threads)} if setup.peers else {}
        rows.append(Row(instance, result, peers, value))
        print(f"{instance.name:24} {objective:15} {describe(result)}  known {value}", *peers.values(), flush=True)
    report(rows)
    print(f"No worse than the known balance: {share([row.value <= row.known for row in rows])}")


def restricted(line: Line, known: Balance, draw: random.Random) -> Line:
    """A tenth of the tasks pinned or zoned and a tenth in groups, all of which `known` keeps to."""
    data, at, count = line.model_dump(exclude_defaults=True), known.assignment, len(known.stations)
    for task in draw.sample(data["tasks"], len(at) // 10):
        reach = draw.choice([0, 0, 1, 3])
        first, last = at[task["id"]] - draw.randint(0, reach), at[task["id"]] + draw.randint(0, reach)
        task["allowed_stations"] = list(range(max(1, first), min(count, last) + 1))
    shared = [station.tasks for station in known.stations if len(station.tasks) > 1]
    data["together"] = [draw.sample(draw.choice(shared), 2) for _ in range(len(at) // 40)]
    data["apart"] = []
    while len(data["apart"]) < len(at) // 20 - len(data["together"]):
        pair = draw.sample(list(at), 2)
        if 0 < abs(at[pair[0]] - at[pair[1]]) <= 3:  # near enough for the rule to bite
            data["apart"].append(pair)
    return parse_line(data)


def rebalancing(setup: Setup) -> None:
    """Today's line has a tenth of idle time. It must shorten its cycle by 6% in few moves, or do its best with ten."""
    graphs = {
        "TONGE70": 300,
        "ARC111": 9000,
        "BARTHOL2": 140,
        "SCHOLL": 2200,
        "otto_n100_140": 1150,
        "otto_n1000_10": 1000,
    }
    rows = []
    for graph, cycle_time in graphs.items():
        free = setup.line(graph)
        stations = setup.solve(free, cycle_time=cycle_time * 9 // 10, time_limit=0.3).value
        today = setup.solve(
            free, cycle_time=cycle_time, stations=stations, method="probabilistic", options=_UNEVEN
        ).balance
        at, heaviest = today.assignment, today.metrics.max_load
        line = Line(tasks=[task.model_copy(update={"current_station": at[task.id]}) for task in free.tasks])
        for request in (
            {"objective": "rebalance", "stations": stations, "cycle_time": heaviest * 94 // 100},
            {"objective": "min_cycle_time", "stations": stations, "max_moves": 10},
        ):
            result = setup.solve(line, **request)
            peers = {"CP-SAT": cp_sat(line, request, setup.time_limit, setup.threads)} if setup.peers else {}
            rows.append(Row(Instance(graph, request, {}), result, peers, float("inf")))
            print(f"{graph:14} {result.objective:15} {describe(result)}", *peers.values(), flush=True)
    report(rows)


def mixed_model(setup: Setup) -> None:
    """Three models. Each takes 50 to 150% of a task's time, or, one time in ten, skips the task."""
    cases = {"BUXEY": 8, "KILBRID": 6, "TONGE70": 12, "ARC111": 14, "BARTHOLD": 10, "SCHOLL": 30, "otto_n1000_10": 140}
    verdicts = []
    for graph, stations in cases.items():
        draw, data = random.Random(graph), setup.line(graph).model_dump(exclude_defaults=True)
        data["models"] = [{"name": name, "share": weight} for name, weight in zip("abc", (3, 2, 1), strict=True)]
        for task in data["tasks"]:
            time = task.pop("time")
            task["times"] = {name: round(time * draw.uniform(0.5, 1.5)) * (draw.random() > 0.1) for name in "abc"}
        line, request = parse_line(data), {"objective": "mixed_model", "stations": stations}
        ours = setup.solve(line, **request)
        theirs = setup.solve(line, **request, method="epal", options={"generations": 10**9})
        fronts = [_front(ours), _front(theirs)]
        corner = [1.1 * max(point[axis] for front in fronts for point in front) for axis in (0, 1)]
        auto, epal = (hypervolume(front, corner) / (corner[0] * corner[1]) for front in fronts)
        verdicts.append(auto >= epal)
        print(
            f"{graph:14} auto {auto:.4f} ({ours.seconds:.1f} s), epal {epal:.4f} ({theirs.seconds:.1f} s)", flush=True
        )
    print(f"auto's hypervolume is at least epal's: {share(verdicts)}")


def _front(result: Result) -> list[tuple[float, float]]:
    return sorted(
        (one.metrics.balance_index, one.metrics.model_spread) for one in (result.balance, *result.alternatives)
    )


def hypervolume(front: list[tuple[float, float]], corner: list[float]) -> float:
    ceilings = [corner[1], *(spread for _, spread in front)]
    return sum(
        (corner[0] - index) * (ceiling - spread) for (index, spread), ceiling in zip(front, ceilings, strict=False)
    )
