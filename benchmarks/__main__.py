"""The command line of the benchmarks reads the flags, and runs the suites that it is given."""

import argparse
import os
from pathlib import Path

from benchmarks.harness import Harness
from benchmarks.suites import MODULE_BY_SUITE, run_suite


def main() -> None:
    """Run the suites that the command line names."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="See docs/benchmarks.md.")
    parser.add_argument("suite", choices=MODULE_BY_SUITE, nargs="+")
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
        run_suite(suite, harness)


main()
