"""Scholl's graphs with times as formulas give them, beside the same times to three decimals."""

import random
from collections.abc import Callable

from balancing import Line
from benchmarks.checkout_comparison import samples
from benchmarks.harness import Setup, describe, share

_SMALL_GAP = 1e-5


def _with_times(line: Line, time: Callable[[str, float], float]) -> Line:
    tasks = [task.model_dump() | {"time": time(task.id, float(task.time))} for task in line.tasks]
    return Line.model_validate({"tasks": tasks})


def digits(setup: Setup) -> None:
    """Every other instance has one factor for all its times. In the rest each time has its own, up to 2% lower."""
    closed, proved = [], []
    for number, instance in enumerate(one for instances in samples(setup).values() for one in instances):
        dice, line = random.Random(number), setup.line(instance.graph)
        common = dice.uniform(0.5, 1.5)
        factors = {task.id: common * (dice.uniform(0.98, 1) if number % 2 else 1) for task in line.tasks}
        results = []
        for kept in (lambda value: round(value, 3), float):
            caps = {name: kept(cap * common) for name, cap in instance.request.items() if name == "cycle_time"}
            scaled = _with_times(line, lambda task, time, kept=kept, factors=factors: kept(time * factors[task]))
            results.append(setup.solve(scaled, **instance.request | caps))
            if results[0].outcome != "optimal":
                break
        print(f"{instance.name:24} {' | '.join(map(describe, results))}", flush=True)
        if len(results) > 1:
            proved.append(results[1].outcome in ("optimal", "infeasible"))
            closed.append(proved[-1] or (results[1].gap is not None and results[1].gap < _SMALL_GAP))
    print(f"Of those proved with three decimals, a gap under 0.001%: {share(closed)}; a proof: {share(proved)}")
