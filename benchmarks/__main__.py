import argparse
import os
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Setup

SUITES = {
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


def main() -> None:
    """Run the suites that the command line names."""
    module_of = {suite: module for module, suites in SUITES.items() for suite in suites}
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="See docs/benchmarks.md.")
    parser.add_argument("suite", choices=module_of, nargs="+")
    parser.add_argument("--data", type=Path, default=os.environ.get("BENCHMARK_DATA"), help="the instances' folder")
    parser.add_argument("--sample", type=int, help="run this many instances, evenly spaced")
    parser.add_argument("--only", default="", help="run the instances whose name matches this pattern")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--peers", action="store_true", help="run CP-SAT and DIDPPy on the same instances")
    parser.add_argument("--renumber", type=int, default=1, metavar="SEED", help="0 keeps the files' task order")
    parser.add_argument("--against", type=Path, help="another checkout, to run turn about with this one")
    flags = vars(parser.parse_args())
    for suite in flags.pop("suite"):
        print(f"\n== {suite}")
        getattr(import_module(f"benchmarks.{module_of[suite]}"), suite)(Setup(**flags))


main()
