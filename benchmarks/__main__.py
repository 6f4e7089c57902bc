"""The command line of the benchmarks reads the flags, and runs the suites that it is given.

The suite `NAME` is the function `run_NAME` of its module. A module is imported only when one of its suites runs,
because some modules need optional packages such as matplotlib.
"""

import argparse
import os
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Harness

_SUITES_BY_MODULE = {
    "quality": ("smoothing", "type1", "otto100", "otto_hard", "otto1000", "type2", "lexicographic", "mad", "piles"),
    "papers": ("probabilistic", "kernel", "branch_and_bound", "leveling", "epal", "programmes"),
    "real_lines": ("restrictions", "rebalancing", "mixed_model"),
    "running_lines": ("running", "running_seeds", "inserting"),
    "kinds_of_line": ("u_lines", "rosters", "parallel", "equipment", "limits", "risk", "kinds_at_scale"),
    "multi_manned": ("two_sided", "two_sided_cycle", "at_once", "multi_manned", "teams_at_scale"),
    "scale": ("scale", "first_balance", "threads"),
    "deadlines": ("deadlines",),
    "checkout_comparison": ("versus",),
    "precision": ("digits",),
    "combinations": ("combinations",),
    "startup": ("cold_start", "warm_start"),
    "files": ("files", "workbooks"),
    "service": ("latency", "studies", "load"),
    "contention": ("crowding",),
    "page": ("page",),
    "soak": ("soak",),
    "plot": ("plot",),
}
_MODULE_BY_SUITE = {suite: module for module, suites in _SUITES_BY_MODULE.items() for suite in suites}


def main() -> None:
    """Run the suites that the command line names."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="See docs/benchmarks.md.")
    parser.add_argument("suite", choices=_MODULE_BY_SUITE, nargs="+")
    parser.add_argument("--data", type=Path, default=os.environ.get("BENCHMARK_DATA"), help="the instances' folder")
    parser.add_argument("--sample", type=int, help="run this many instances, evenly spaced")
    parser.add_argument("--only", default="", help="run the instances whose name matches this pattern")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--peers", action="store_true", help="run CP-SAT and DIDPPy on the same instances")
    parser.add_argument("--renumber", type=int, default=1, metavar="SEED", help="0 keeps the files' task order")
    parser.add_argument("--against", type=Path, help="another checkout, whose runs are interleaved with this one's")
    flags = vars(parser.parse_args())
    suites = flags.pop("suite")
    harness = Harness(**flags)
    for suite in suites:
        print(f"\n== {suite}")
        module = import_module(f"benchmarks.{_MODULE_BY_SUITE[suite]}")
        run_suite = getattr(module, f"run_{suite}")
        run_suite(harness)


main()
