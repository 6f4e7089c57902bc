"""This suite compares the solver of this checkout with that of another, to see whether a change costs time or proofs.

Each checkout solves in a process of its own. Their runs are interleaved on the same instances, so that a busy machine
slows both alike. In the output, "here" is this checkout and "there" is the other.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

from balancing import Line, Result
from benchmarks.harness import THIS_CHECKOUT, Harness, Instance, format_count, format_result

_DEFAULT_SAMPLE = 24


class _ResultPair(NamedTuple):
    """The results of this checkout and of the other on one instance."""

    ours: Result
    theirs: Result


def run_versus(harness: Harness) -> None:
    """Solve samples of the main suites with both checkouts, and compare their proofs and their times."""
    effort = {"time_limit": harness.time_limit, "threads": harness.threads}
    with _start_solver(THIS_CHECKOUT) as solve_ours, _start_solver(harness.other_checkout) as solve_theirs:
        for suite, instances in sample_main_suites(harness).items():
            pairs = []
            for number, instance in enumerate(instances):
                line = harness.read_graph(instance.graph)
                request = instance.request | effort
                # The checkouts take turns to go first, so that neither gains from the order.
                if number % 2 == 0:
                    theirs = solve_theirs(line, request)
                    ours = solve_ours(line, request)
                else:
                    ours = solve_ours(line, request)
                    theirs = solve_theirs(line, request)
                pairs.append(_ResultPair(ours, theirs))
                print(f"{instance.name:30} {format_result(ours)} | {format_result(theirs)}", flush=True)
            _report_pairs(suite, pairs)


def sample_main_suites(harness: Harness) -> dict[str, list[Instance]]:
    """Return a sample of the instances of each of the suites `smoothing`, `type1` and `type2`, by the suite's name."""
    instances_by_suite = {
        "smoothing": harness.read_instances("smoothing", "cycle_time", "stations", objective="smoothness"),
        "type1": harness.read_scholl_type1(objective="min_stations"),
        "type2": harness.read_instances("min_cycle_time", "stations", objective="min_cycle_time"),
    }
    return {suite: harness.select(instances, _DEFAULT_SAMPLE) for suite, instances in instances_by_suite.items()}


@contextmanager
def _start_solver(checkout: Path) -> Iterator[Callable[[Line, dict[str, Any]], Result]]:
    """Start a process that runs the checkout's solver, and yield a function that solves a line in it."""
    script = Path(__file__).with_name("checkout_solver.py")
    # The flag -P keeps the script's own folder off the import path.
    command = [sys.executable, "-P", str(script), str(checkout)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def solve(line: Line, request: dict[str, Any]) -> Result:
            job = request | {"line": line.model_dump(mode="json", exclude_defaults=True)}
            print(json.dumps(job), file=process.stdin, flush=True)
            return Result.model_validate_json(process.stdout.readline())

        yield solve


def _report_pairs(suite: str, pairs: list[_ResultPair]) -> None:
    """Print each checkout's proofs, and the ratio of their times where both have one. Exit if a bound is false."""
    our_proofs = format_count([pair.ours.outcome == "optimal" for pair in pairs])
    their_proofs = format_count([pair.theirs.outcome == "optimal" for pair in pairs])
    proved_by_both = [pair for pair in pairs if pair.ours.outcome == pair.theirs.outcome == "optimal"]
    ratio = geometric_mean(pair.ours.seconds / pair.theirs.seconds for pair in proved_by_both)
    print(f"{suite}: proofs {our_proofs} here and {their_proofs} there; a proof takes {ratio:.2f} times as long")
    for ours, theirs in pairs:
        if ours.value < theirs.lower_bound or theirs.value < ours.lower_bound:
            raise SystemExit("one checkout's balance lies below the other's bound")
