"""This suite compares the solver of this checkout with that of another, to see whether a change costs time or proofs.

Each checkout solves in a process of its own. Their runs are interleaved on the same instances, so that a busy machine
slows both alike. In the output, "here" is this checkout and "there" is the other.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

from balancing import Line, Result
from benchmarks.harness import THIS_CHECKOUT, Harness, Instance, format_count, format_result
from benchmarks.suites import run_suite

_DEFAULT_SAMPLE = 24
_SAMPLE_OF_EACH_SUITE = 8
_COMPARED_SUITES = (
    *("smoothing", "type1", "otto100", "otto_hard", "otto1000", "type2", "lexicographic", "mad", "piles"),
    *("u_lines", "rosters", "parallel", "equipment", "limits", "risk"),
    *("two_sided", "two_sided_cycle", "at_once", "running", "inserting"),
)

_Solver = Callable[[Line, dict[str, Any]], Result]


class _ResultPair(NamedTuple):
    """The results of this checkout and of the other on one instance."""

    ours: Result
    theirs: Result


@dataclass(frozen=True)
class _PairingHarness(Harness):
    """A harness that solves each instance of a suite with both checkouts, and returns this checkout's result."""

    solve_ours: _Solver
    solve_theirs: _Solver
    pairs: list[_ResultPair]

    def solve(self, line: Line, **fields: Any) -> Result:
        """Solve with both checkouts, which take turns to go first so that neither gains from the order."""
        request = self.build_request(**fields).model_dump(mode="json", exclude_unset=True)
        if len(self.pairs) % 2 == 0:
            theirs = self.solve_theirs(line, request)
            ours = self.solve_ours(line, request)
        else:
            ours = self.solve_ours(line, request)
            theirs = self.solve_theirs(line, request)
        self.pairs.append(_ResultPair(ours, theirs))
        print(f"{'there':>30} {format_result(theirs)}", flush=True)
        return ours


def run_versus(harness: Harness) -> None:
    """Run a sample of each suite of `auto` with both checkouts, and compare their proofs, values and times."""
    flags = asdict(harness) | {"sample": harness.sample or _SAMPLE_OF_EACH_SUITE}
    pairs_by_suite: dict[str, list[_ResultPair]] = {suite: [] for suite in _COMPARED_SUITES}
    with _start_solver(THIS_CHECKOUT) as solve_ours, _start_solver(harness.other_checkout) as solve_theirs:
        for suite, pairs in pairs_by_suite.items():
            run_suite(suite, _PairingHarness(**flags, solve_ours=solve_ours, solve_theirs=solve_theirs, pairs=pairs))
    print()
    for suite, pairs in pairs_by_suite.items():
        _report_pairs(suite, pairs)
    _report_pairs("All", list(chain.from_iterable(pairs_by_suite.values())))


def sample_main_suites(harness: Harness) -> dict[str, list[Instance]]:
    """Return a sample of the instances of each of the suites `smoothing`, `type1` and `type2`, by the suite's name."""
    instances_by_suite = {
        "smoothing": harness.read_instances("smoothing", "cycle_time", "stations", objective="smoothness"),
        "type1": harness.read_scholl_type1(objective="min_stations"),
        "type2": harness.read_instances("min_cycle_time", "stations", objective="min_cycle_time"),
    }
    return {suite: harness.select(instances, _DEFAULT_SAMPLE) for suite, instances in instances_by_suite.items()}


@contextmanager
def _start_solver(checkout: Path) -> Iterator[_Solver]:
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
    summary = f"{suite}: proofs {our_proofs} here and {their_proofs} there"
    if proved_by_both:
        ratio = geometric_mean(pair.ours.seconds / pair.theirs.seconds for pair in proved_by_both)
        summary += f"; a proof takes {ratio:.2f} times as long"
    solved_by_both = [pair for pair in pairs if pair.ours.balance and pair.theirs.balance]
    better = sum(ours.value < theirs.value for ours, theirs in solved_by_both)
    worse = sum(ours.value > theirs.value for ours, theirs in solved_by_both)
    print(f"{summary}; {better} values are better here and {worse} worse")
    for ours, theirs in solved_by_both:
        if ours.value < theirs.lower_bound or theirs.value < ours.lower_bound:
            raise SystemExit("one checkout's balance lies below the other's bound")
