"""This module finds a suite by its name.

The suite `NAME` is the function `run_NAME` of its module. A module is imported only when one of its suites runs,
because some modules need optional packages such as matplotlib.
"""

from importlib import import_module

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
MODULE_BY_SUITE = {suite: module for module, suites in _SUITES_BY_MODULE.items() for suite in suites}


def run_suite(suite: str, harness: Harness) -> None:
    """Print the suite's name as a heading, and run it."""
    print(f"\n== {suite}")
    module = import_module(f"benchmarks.{MODULE_BY_SUITE[suite]}")
    getattr(module, f"run_{suite}")(harness)
