"""These suites rebalance running lines whose takt falls, with as few moves as possible.

In a running line every task has a current station, and a move is a task that leaves it. The lines are JSON files in
the data folder. Their table of answers gives numbers of moves that are known to suffice: `moves` if new stations are
added at the end of the line, and `moves_with_insertion` if they may be inserted anywhere.
"""

import json
import random
from statistics import fmean

from balancing import Result, parse_line
from benchmarks.harness import Harness, Instance, format_count, format_result

_SEED_COUNT = 5


def run_running(harness: Harness) -> None:
    """Rebalance each line, with any new stations at its end."""
    instances = harness.select(_read_instances(harness))
    results = [_rebalance(harness, instance, "moves") for instance in instances]
    _report_moves(results)


def run_running_seeds(harness: Harness) -> None:
    """Rebalance each line with several seeds, and print how far their numbers of moves differ."""
    for instance in harness.select(_read_instances(harness)):
        moves = [_rebalance(harness, instance, "moves", seed=seed).value for seed in range(_SEED_COUNT)]
        print(f"{instance.name}: {moves}, the most {max(moves) / min(moves) - 1:.1%} above the fewest")


def run_inserting(harness: Harness) -> None:
    """Rebalance the lines that gain stations, and let the new stations be inserted anywhere."""
    growing_lines = [instance for instance in _read_instances(harness) if instance.answer["moves_with_insertion"]]
    instances = harness.select(growing_lines)
    results = [_rebalance(harness, instance, "moves_with_insertion", insert_stations=True) for instance in instances]
    _report_moves(results)


def _read_instances(harness: Harness) -> list[Instance]:
    """Return an instance for each row of the table of answers, with the new cycle time and stations as its request."""
    instances = []
    for row in harness.read_answers("rebalancing"):
        request = {"cycle_time": int(row["cycle_time"]), "stations": int(row["stations"])}
        instances.append(Instance(row["file"], request, row))
    return instances


def _rebalance(harness: Harness, instance: Instance, answer_column: str, **extra_fields: object) -> Result:
    """Shuffle the line's tasks, rebalance it and print the result. Check its bound against `answer_column`."""
    data = json.loads((harness.data_folder / "running" / instance.graph).read_text())
    random.Random(harness.renumber).shuffle(data["tasks"])
    result = harness.solve(parse_line(data), objective="rebalance", **instance.request, **extra_fields)
    known_moves = int(instance.answer[answer_column])
    print(f"{instance.name:36} {format_result(result)}  known {known_moves}", flush=True)
    assert result.lower_bound <= known_moves, "a bound lies above a known balance"
    return result


def _report_moves(results: list[Result]) -> None:
    print(f"Moves in all: {sum(result.value for result in results)}")
    print(f"Proofs: {format_count([result.outcome == 'optimal' for result in results])}")
    print(f"Mean gap: {fmean(result.gap for result in results):.1%}")
