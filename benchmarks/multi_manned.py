"""Two-sided and multi-manned lines, against published answers, the straight line and CP-SAT."""

import csv
import math
import random
from statistics import fmean

from balancing import Line, read_line
from benchmarks.harness import Instance, Setup, describe, share
from benchmarks.peers.multi_manned import cp_sat
from benchmarks.quality import Row, report
from benchmarks.scale import measured_apart
from tests.support.teams import around_a_schedule

_LONG_LINE = 65  # tasks


def _two_sided_line(setup: Setup, name: str) -> tuple[Line, dict[str, object]]:
    imported = read_line((setup.folder / "two_sided" / name).read_bytes())
    tasks = random.Random(setup.renumber).sample(imported.line.tasks, len(imported.line.tasks))
    return Line(tasks=tasks), imported.suggested.model_dump(exclude_none=True)


def _row(setup: Setup, instance: Instance, line: Line, known: float) -> Row:
    result = setup.solve(line, **instance.request)
    peers = {"CP-SAT": cp_sat(line, instance.request, setup.time_limit, setup.threads)} if setup.peers else {}
    row = Row(instance, result, peers, known)
    others = (f"| {peer}" for peer in peers.values())
    print(f"{instance.name:30} {describe(result)}  {_counts(row)}  known {known}", *others, flush=True)
    return row


def _counts(row: Row) -> tuple[float, float]:
    balance = row.result.balance
    return (balance.metrics.stations, balance.metrics.operators) if balance else (math.inf, math.inf)


def _against_both_counts(rows: list[Row]) -> None:
    known = [(int(row.instance.known["stations"]), int(row.instance.known["operators"])) for row in rows]
    missed = [row.instance.name for row, counts in zip(rows, known, strict=True) if _counts(row) != counts]
    print(f"The known stations and operators: {len(rows) - len(missed)} of {len(rows)}", *missed)
    seconds = [row.result.seconds for row in rows]
    print(f"Seconds: {fmean(seconds):.2f} on average, {max(seconds):.2f} at most")


def two_sided(setup: Setup) -> None:
    with (setup.folder / "answers" / "two_sided.csv").open() as file:
        instances = [Instance(row["file"], {}, row) for row in csv.DictReader(file)]
    rows = []
    for instance in setup.chosen(instances):
        line, request = _two_sided_line(setup, instance.graph)
        rows.append(
            _row(setup, Instance(instance.graph, request, instance.known), line, int(instance.known["stations"]))
        )
    report(rows)
    _against_both_counts(rows)


def two_sided_cycle(setup: Setup) -> None:
    names = sorted(f"type2/{file.name}" for file in (setup.folder / "two_sided" / "type2").glob("P*"))
    rows, gaps = [], []
    for instance in setup.chosen([Instance(name, {}, {}) for name in names]):
        line, request = _two_sided_line(setup, instance.graph)
        rows.append(row := _row(setup, Instance(instance.graph, request, {}), line, math.inf))
        gaps += [row.value / (row.result.lower_bound or 1) - 1] * (len(line.tasks) >= _LONG_LINE)
    report(rows)
    if gaps:
        print(f"Above its bound, on {len(gaps)} long lines: {fmean(gaps):.2%} on average, {max(gaps):.2%} at most")


def at_once(setup: Setup) -> None:
    instances = setup.chosen(setup.answers("at_once", "cycle_time", "max_operators"))
    rows = [_row(setup, one, setup.line(one.graph), int(one.known["operators"])) for one in instances]
    report(rows)
    _against_both_counts(rows)


def multi_manned(setup: Setup) -> None:
    """Scholl's lines, whose straight optimum has one operator a station."""
    for most in (2, 4):
        instances = setup.answers("min_stations", "cycle_time", max_operators=most)
        instances = setup.chosen([one for one in instances if not one.graph.startswith("otto")])
        rows = [_row(setup, one, setup.line(one.graph), int(one.known["upper"])) for one in instances]
        print(f"Up to {most} at once:")
        report(rows)
        print(f"No more operators than the straight line: {share([row.value <= row.known for row in rows])}")
        print(f"Fewer: {share([row.value < row.known for row in rows])}")
        stations, straight = sum(_counts(row)[0] for row in rows), sum(row.known for row in rows)
        print(f"Stations: {stations} in place of {straight}, which saves {1 - stations / straight:.1%}")


def teams_at_scale(setup: Setup) -> None:
    for size, seed in ((1000, 0), (1000, 1), (1000, 2), (9900, 0)):
        line, operators = around_a_schedule(size, seed=seed)
        for kind in ({"layout": "two_sided"}, {"max_operators": 2}):
            request = kind | {"cycle_time": 1000, "objective": "min_operators"}
            print(f"{size:6,} tasks, {kind}, known {operators}:", measured_apart(setup, line, request), flush=True)
