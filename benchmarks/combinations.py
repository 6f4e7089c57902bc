"""This suite searches random combinations of rules, staffing, layout and objective for a crash or a false claim.

It reuses the tests' cross-check, which draws a line around a balance that is known to fit, solves it in several
related forms, and asserts that the results agree.
"""

import random
import time
import traceback
from collections import Counter

from benchmarks.harness import Harness
from tests.support.cross_checks import cross_check
from tests.support.planted_lines import planted_case

_SEEDS_PER_RUN = 1_000_000  # The tests take their seeds from the first million.
_TIME_LIMITS = (0.1, 0.3, 1.0)


def run_combinations(harness: Harness) -> None:
    """Run the tests' cross-checks on further seeds, for `--time-limit` seconds in all. `--renumber` picks the seeds."""
    deadline = time.monotonic() + harness.time_limit
    first_seed = harness.renumber * _SEEDS_PER_RUN
    seed = first_seed
    outcomes = Counter[str]()
    failed_seeds = []
    while time.monotonic() < deadline:
        time_limit = random.Random(seed).choice(_TIME_LIMITS)
        try:
            runs = cross_check(planted_case(seed), seed, time_limit)
            outcomes.update(run.result.outcome if run.result else "refused" for run in runs)
        except Exception:
            print(f"Seed {seed} fails:\n{traceback.format_exc()}", flush=True)
            failed_seeds.append(seed)
        seed += 1
    print(f"{seed - first_seed} cases and {outcomes.total()} solves: {dict(outcomes.most_common())}")
    if failed_seeds:
        raise SystemExit(f"These seeds fail: {failed_seeds}")
    print("No crash and no false claim")
