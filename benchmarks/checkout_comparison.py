"""This checkout and another, turn about on the same instances, so that a busy machine slows both alike."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from balancing import Line, Result
from benchmarks.harness import Instance, Setup, describe, share

HERE = Path(__file__).parents[1]
_SAMPLE = 24


@contextmanager
def _solver(checkout: Path) -> Iterator[Callable[[Line, dict[str, Any]], Result]]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("checkout_solver.py")), str(checkout)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def solve(line: Line, request: dict[str, Any]) -> Result:
            print(
                json.dumps(request | {"line": line.model_dump(mode="json", exclude_defaults=True)}),
                file=process.stdin,
                flush=True,
            )
            return Result.model_validate_json(process.stdout.readline())

        yield solve


def samples(setup: Setup) -> dict[str, list[Instance]]:
    type1 = setup.answers("min_stations", "cycle_time", objective="min_stations")
    suites = {
        "smoothing": setup.answers("smoothing", "cycle_time", "stations", objective="smoothness"),
        "type1": [one for one in type1 if not one.graph.startswith("otto")],
        "type2": setup.answers("min_cycle_time", "stations", objective="min_cycle_time"),
    }
    return {suite: setup.chosen(instances, _SAMPLE) for suite, instances in suites.items()}


def versus(setup: Setup) -> None:
    limits = {"time_limit": setup.time_limit, "threads": setup.threads}
    with _solver(HERE) as here, _solver(setup.other_checkout) as there:
        for suite, instances in samples(setup).items():
            pairs = []
            for number, instance in enumerate(instances):
                line, request = setup.line(instance.graph), instance.request | limits
                turns = (here, there) if number % 2 else (there, here)
                results = {solver: solver(line, request) for solver in turns}
                pairs.append((results[here], results[there]))
                print(f"{instance.name:30} {describe(results[here])} | {describe(results[there])}", flush=True)
            _report(suite, pairs)


def _report(suite: str, pairs: list[tuple[Result, Result]]) -> None:
    ours, theirs = ([result.outcome == "optimal" for result in side] for side in zip(*pairs, strict=True))
    proved = [(one, other) for one, other in pairs if one.outcome == other.outcome == "optimal"]
    ratio = geometric_mean(one.seconds / other.seconds for one, other in proved)
    print(f"{suite}: proofs {share(ours)} here and {share(theirs)} there; a proof takes {ratio:.2f} times as long")
    if any(one.value < other.lower_bound or other.value < one.lower_bound for one, other in pairs):
        raise SystemExit("one checkout's balance lies below the other's bound")
