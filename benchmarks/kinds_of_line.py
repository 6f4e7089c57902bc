"""U-lines and rosters against published answers; copies, equipment, limits and risk against CP-SAT."""

import csv
import math
import random
from collections.abc import Callable
from typing import Any

from balancing import Line, parse_line
from benchmarks.harness import Instance, Setup, describe
from benchmarks.peers.station_rules import cp_sat
from benchmarks.quality import Row, against_known, report, run
from benchmarks.scale import measured_apart
from tests.support.lines import random_line

_LINES = 30
_SHARES_OF_THE_LONGEST = (1 / 3, 0.4, 0.5, 0.65, 0.8, 1, 1.25)
_MACHINES = ("press", "saw", "drill", "oven", "robot")

Dress = Callable[[dict[str, Any], int, random.Random], dict[str, Any]]  # adds to a line, and gives the request


def u_lines(setup: Setup) -> None:
    instances = setup.answers("u_line", "cycle_time", objective="min_stations", layout="u")
    against_known(run(setup, "u_lines", instances, lambda instance: int(instance.known["upper"])))


def rosters(setup: Setup) -> None:
    with (setup.folder / "answers" / "roster.csv").open() as file:
        instances = [Instance(row["file"], {}, row) for row in csv.DictReader(file)]
    by_size: dict[str, list[Row]] = {}
    for instance in setup.chosen(instances):
        line = _with_roster(setup, instance.graph)
        row = Row(instance, setup.solve(line), {}, int(instance.known["upper"]))
        by_size.setdefault("Small" if len(line.tasks) < 50 else "Large", []).append(row)
        print(f"{instance.name:30} {describe(row.result)}  known {row.known}", flush=True)
    for size, rows in by_size.items():
        print(f"{size}:")
        report(rows)
        against_known(rows)


def _with_roster(setup: Setup, name: str) -> Line:
    """The task count; a row of times for each task, with a column for each person; then the arcs."""
    (count,), *rows = filter(None, map(str.split, (setup.folder / "roster" / name).read_text().splitlines()))
    times, arcs = {str(task): row for task, row in enumerate(rows[: int(count)], start=1)}, rows[int(count) :]
    tasks = [{"id": task, "time": 0, "predecessors": [arc[0] for arc in arcs if arc[1] == task]} for task in times]
    roster = [
        {
            "name": str(person),
            "times": {task: int(row[person]) for task, row in times.items() if row[person] != "Inf"},
            "cannot": [task for task, row in times.items() if row[person] == "Inf"],
        }
        for person in range(len(rows[0]))
    ]
    return parse_line({"tasks": random.Random(setup.renumber).sample(tasks, len(tasks)), "roster": roster})


def _parallel(line: dict[str, Any], _: int, dice: random.Random) -> dict[str, Any]:
    cycle_time = math.ceil(max(task["time"] for task in line["tasks"]) * dice.choice(_SHARES_OF_THE_LONGEST))
    return {"cycle_time": cycle_time, "parallel": {"max": 3, "only_long_tasks": dice.random() < 0.5}}


def _equipment(line: dict[str, Any], cycle_time: int, dice: random.Random) -> dict[str, Any]:
    for task in line["tasks"]:
        task["equipment"] = dice.sample(_MACHINES, int(dice.random() < 0.8))
    return {"cycle_time": cycle_time, "max_equipment": 2}


def _limits(line: dict[str, Any], cycle_time: int, dice: random.Random) -> dict[str, Any]:
    """Space is as tight as time: the same numbers, dealt out anew."""
    times = [task["time"] for task in line["tasks"]]
    for task, space in zip(line["tasks"], dice.sample(times, len(times)), strict=True):
        task["uses"] = {"space": space}
    return {"cycle_time": cycle_time, "limits": {"space": cycle_time}}


def _risk(line: dict[str, Any], cycle_time: int, dice: random.Random) -> dict[str, Any]:
    for task in line["tasks"]:
        task["time_sd"] = math.floor(task["time"] * dice.uniform(0.5, 2)) / 10
    return {"cycle_time": math.ceil(cycle_time * 1.35), "max_overrun_probability": 0.05}


def _u(_: dict[str, Any], cycle_time: int, __: random.Random) -> dict[str, Any]:
    return {"cycle_time": cycle_time, "layout": "u"}


def _roster(line: dict[str, Any], cycle_time: int, dice: random.Random) -> dict[str, Any]:
    ids, people = [task["id"] for task in line["tasks"]], sum(task["time"] for task in line["tasks"]) // cycle_time
    line["roster"] = [
        {"name": f"P{number}", "pace": dice.randint(80, 120) / 100, "cannot": dice.sample(ids, 20)}
        for number in range(min(people, 1000))
    ]
    return {}


def _against_cp_sat(setup: Setup, dress: Dress) -> None:
    scholl = [one for one in setup.answers("min_stations", "cycle_time") if not one.graph.startswith("otto")]
    rows = []
    for instance in setup.chosen(scholl, _LINES):
        data = setup.line(instance.graph).model_dump(mode="json", exclude_defaults=True)
        request = dress(data, instance.request["cycle_time"], random.Random(instance.name))
        line, instance = parse_line(data), Instance(instance.graph, request, {})
        result = setup.solve(line, **request)
        peers = {"CP-SAT": cp_sat(line, request, setup.time_limit, setup.threads)} if setup.peers else {}
        rows.append(Row(instance, result, peers, math.inf))
        print(f"{instance.name:30} {describe(result)}", *(f"| {peer}" for peer in peers.values()), flush=True)
    report(rows)


def parallel(setup: Setup) -> None:
    _against_cp_sat(setup, _parallel)


def equipment(setup: Setup) -> None:
    _against_cp_sat(setup, _equipment)


def limits(setup: Setup) -> None:
    _against_cp_sat(setup, _limits)


def risk(setup: Setup) -> None:
    _against_cp_sat(setup, _risk)


def kinds_at_scale(setup: Setup) -> None:
    for size in (1000, 10_000):
        for dress in (_u, _parallel, _roster, _equipment, _limits, _risk):
            data = random_line(size, times=(1, 400))
            request = dress(data, 1000, random.Random(size))
            print(f"{dress.__name__[1:]:9} {size:6,} tasks", measured_apart(setup, data, request), flush=True)
