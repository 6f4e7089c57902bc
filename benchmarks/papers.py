"""Each named method beside the figures of its paper."""

import random
import time
from itertools import product
from statistics import fmean

from balancing import InvalidInput, Line, Task
from balancing.planning.options import ProbabilisticOptions
from benchmarks.harness import Instance, Setup, describe, share
from benchmarks.quality import paper_reference
from benchmarks.reference import Reference

CHAPTER_BUXEY = dict(enumerate((0.0503, 0.0349, 0.1470, 0.1525, 0.3970, 0.1283, 0.3426, 0.3225), start=7))


def _smoothing_table(setup: Setup, table: str) -> list[Instance]:
    instances = setup.answers("smoothing", "cycle_time", "stations", method="probabilistic")
    return [instance for instance in instances if instance.known["table"] == table]


def probabilistic(setup: Setup) -> None:
    for table in "1234":
        instances = setup.chosen(_smoothing_table(setup, table), default=15 if table == "4" else None)
        results = [setup.solve(setup.line(instance.graph), **instance.request) for instance in instances]
        gaps = [
            100 * (one.value / paper_reference(row) - 1)
            for row, one in zip(instances, results, strict=True)
            if one.value
        ]
        printed = [row.known for row in instances if row.known["paper_gap_percent"]]
        print(
            f"Table {table}: {len(gaps)} of {len(instances)} feasible, mean gap {fmean(gaps):.2f}%, "
            f"{fmean(result.seconds for result in results):.3f} s each. The paper: {len(printed)} feasible, "
            f"{fmean(float(row['paper_gap_percent']) for row in printed):.2f}%, "
            f"{fmean(float(row['paper_seconds']) for row in printed):.2f} s"
        )


def kernel(setup: Setup) -> None:
    """The default 72,000 balances on one thread. Plain Python builds some for each pair, and is scaled up."""
    options = ProbabilisticOptions()
    for table, repeats in (("3", 10), ("4", 1)):
        compiled, plain = [], []
        for instance in setup.chosen(_smoothing_table(setup, table), default=5):
            line, request = setup.line(instance.graph), instance.request
            compiled.append(setup.solve(line, **request, threads=1, time_limit=600).seconds)
            reference = Reference(line, request["stations"], request["cycle_time"])
            priorities, draw = [reference.priority(rule) for rule in options.rules], random.Random(0).random
            began = time.monotonic()
            for priority, alpha, _ in product(priorities, options.alphas, range(repeats)):
                reference.build(priority, alpha, draw())
            plain.append((time.monotonic() - began) * options.repeats / repeats)
        ratio = fmean(plain) / fmean(compiled)
        print(f"{len(line.tasks)} tasks: {fmean(compiled):.3f} s, plain Python {fmean(plain):.0f} s, {ratio:.0f} times")


def branch_and_bound(setup: Setup) -> None:
    """İmat's design: ten draws of times for each graph, cycle time and count of stations beyond the fewest."""
    draw, results = random.Random(0), []
    for graph, spares in (("MITCHELL", 3), ("ROSZIEG", 3), ("BUXEY", 2)):
        tasks = setup.line(graph).tasks
        for cycle_time, spare, _ in product((15, 20), range(spares), range(10)):
            line = Line(
                tasks=[Task(id=task.id, time=draw.randint(1, 10), predecessors=task.predecessors) for task in tasks]
            )
            stations = setup.solve(line, cycle_time=cycle_time).value + spare
            results.append(setup.solve(line, cycle_time=cycle_time, stations=stations, method="branch_and_bound"))
    proofs, slowest = share([one.outcome == "optimal" for one in results]), max(one.seconds for one in results)
    print(f"Proofs: {proofs}, the slowest in {slowest:.3f} s. The thesis left 32 of the 40 largest open after an hour")


def leveling(setup: Setup) -> None:
    """From Hoffmann's type 1 balances, which fill each station and level nothing."""
    cuts = []
    for instance in setup.chosen(setup.answers("leveling", "cycle_time")):
        line = setup.line(instance.graph)
        start = setup.solve(line, **instance.request, method="hoffmann").balance
        levelled = setup.solve(line, **instance.request, method="leveling", start=start.assignment)
        cuts.append(1 - levelled.value / start.metrics.mad if start.metrics.mad else 0)
    print(f"MAD falls by {fmean(cuts):.2%} on average over {len(cuts)} rows. The paper: 33.65%")


def epal(setup: Setup) -> None:
    line, verdicts = setup.line("BUXEY"), []
    for stations, chapter in CHAPTER_BUXEY.items():
        result = setup.solve(line, stations=stations, method="epal")
        verdicts.append(round(result.value, 4) <= chapter)
        print(f"{stations:2} stations: {result.value:.4f} in {result.seconds:.2f} s, the chapter {chapter:.4f}")
    print(f"At least as good: {share(verdicts)}")


def programmes(setup: Setup) -> None:
    """Evenly spaced rows: of Table 1, of the MAD table, and of Scholl's types 1 and 2 up to 45 tasks."""

    def small(instances: list[Instance]) -> list[Instance]:
        graphs = {graph for graph in {one.graph for one in instances} if "otto" not in graph}
        graphs = {graph for graph in graphs if len(setup.line(graph).tasks) <= 45}
        return setup.chosen([instance for instance in instances if instance.graph in graphs], default=8)

    squares = small(_smoothing_table(setup, "1"))
    type_2 = small(setup.answers("min_cycle_time", "stations"))
    models = [
        ("milp", "smoothness", {}, squares),
        ("milp", "smoothness", {"formulation": "pairwise"}, squares),
        ("milp", "smoothness", {"formulation": "pairwise", "reductions": False}, squares),
        ("milp", "smoothness", {"formulation": "quadratic"}, squares),
        ("milp", "mad", {}, small(setup.answers("leveling", "cycle_time", "stations"))),
        ("milp", "min_stations", {}, small(setup.answers("min_stations", "cycle_time"))),
        ("milp", "min_cycle_time", {}, type_2),
        ("lb_albp", "lexicographic", {"time_split": "h1"}, type_2),
        ("lb_albp", "lexicographic", {"time_split": "h2"}, type_2),
        ("lb_albp", "lexicographic", {"model": "ghm"}, type_2),
    ]
    for method, objective, options, instances in models:
        outcomes = []
        for instance in instances:
            line, request = setup.line(instance.graph), instance.request | {"objective": objective}
            try:
                result = setup.solve(line, **request | {"method": method, "options": options})
            except InvalidInput:
                outcomes.append("refused")
                continue
            outcomes.append(result.outcome)
            best = setup.solve(line, **request | {"method": "auto"})
            is_beaten = (
                result.outcome == "optimal"
                and objective == "lexicographic"
                and (best.balance.metrics.sorted_loads < result.balance.metrics.sorted_loads)
            )
            if is_beaten or result.lower_bound > best.value:
                raise SystemExit(f"false bound on {instance.name}: {describe(result)}")
        proofs = share([outcome == "optimal" for outcome in outcomes])
        print(f"{method} {objective} {options}: proofs {proofs}, refused {outcomes.count('refused')}", flush=True)
