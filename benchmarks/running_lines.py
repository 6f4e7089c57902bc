"""Running lines whose takt falls: the fewest moves, with new stations at the end or anywhere."""

import csv
import json
import random
from statistics import fmean

from balancing import Result, parse_line
from benchmarks.harness import Instance, Setup, describe, share

_SEEDS = 5


def _instances(setup: Setup) -> list[Instance]:
    with (setup.folder / "answers" / "rebalancing.csv").open() as file:
        return [
            Instance(row["file"], {name: int(row[name]) for name in ("cycle_time", "stations")}, row)
            for row in csv.DictReader(file)
        ]


def _solve(setup: Setup, instance: Instance, known: str, **more: object) -> Result:
    data = json.loads((setup.folder / "running" / instance.graph).read_text())
    random.Random(setup.renumber).shuffle(data["tasks"])
    result = setup.solve(parse_line(data), objective="rebalance", **instance.request, **more)
    print(f"{instance.name:36} {describe(result)}  known {instance.known[known]}", flush=True)
    assert result.lower_bound <= int(instance.known[known]), "a bound lies above a known balance"
    return result


def _report(results: list[Result]) -> None:
    print(f"Moves in all: {sum(result.value for result in results)}")
    print(f"Proofs: {share([result.outcome == 'optimal' for result in results])}")
    print(f"Mean gap: {fmean(result.gap for result in results):.1%}")


def running(setup: Setup) -> None:
    _report([_solve(setup, instance, "moves") for instance in setup.chosen(_instances(setup))])


def running_seeds(setup: Setup) -> None:
    for instance in setup.chosen(_instances(setup)):
        moves = [_solve(setup, instance, "moves", seed=seed).value for seed in range(_SEEDS)]
        print(f"{instance.name}: {moves}, the most {max(moves) / min(moves) - 1:.1%} above the fewest")


def inserting(setup: Setup) -> None:
    instances = setup.chosen([one for one in _instances(setup) if one.known["moves_with_insertion"]])
    _report([_solve(setup, instance, "moves_with_insertion", insert_stations=True) for instance in instances])
