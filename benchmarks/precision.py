"""This suite checks that task times of full floating-point precision cost the solver few of its proofs.

Times that come from a spreadsheet's formulas have many digits. The suite imitates them by scaling the times of public
instances by random factors, and solves each instance with those times rounded to three decimals and then unrounded.
"""

import random
from collections.abc import Callable
from itertools import chain

from balancing import Line, Result
from benchmarks.checkout_comparison import sample_main_suites
from benchmarks.harness import Harness, Instance, format_count, format_result

_SMALL_GAP = 1e-5


def run_digits(harness: Harness) -> None:
    """Count the instances proved with three decimals that also end with a proof, or a tiny gap, at full precision."""
    is_proved = []
    is_nearly_proved = []
    instances = chain.from_iterable(sample_main_suites(harness).values())
    for number, instance in enumerate(instances):
        line = harness.read_graph(instance.graph)
        rng = random.Random(number)
        common_factor = rng.uniform(0.5, 1.5)
        # Every second instance has one factor for all its times. In the rest each time has its own, up to 2% lower.
        if number % 2 == 0:
            task_factors = {task.id: common_factor for task in line.tasks}
        else:
            task_factors = {task.id: common_factor * rng.uniform(0.98, 1) for task in line.tasks}

        rounded = _solve_scaled(harness, instance, line, task_factors, common_factor, _round_to_three_decimals)
        if rounded.outcome != "optimal":
            print(f"{instance.name:24} {format_result(rounded)}", flush=True)
            continue
        unrounded = _solve_scaled(harness, instance, line, task_factors, common_factor, rounding=float)
        print(f"{instance.name:24} {format_result(rounded)} | {format_result(unrounded)}", flush=True)
        has_proof = unrounded.outcome in ("optimal", "infeasible")
        has_small_gap = unrounded.gap is not None and unrounded.gap < _SMALL_GAP
        is_proved.append(has_proof)
        is_nearly_proved.append(has_proof or has_small_gap)
    print(
        f"Of those proved with three decimals, a gap under 0.001%: {format_count(is_nearly_proved)}; "
        f"a proof: {format_count(is_proved)}"
    )


def _round_to_three_decimals(time: float) -> float:
    return round(time, 3)


def _solve_scaled(
    harness: Harness,
    instance: Instance,
    line: Line,
    task_factors: dict[str, float],
    cycle_time_factor: float,
    rounding: Callable[[float], float],
) -> Result:
    """Solve the instance with its task times and any cycle time multiplied by their factors, and then rounded."""
    tasks = [task.model_dump() | {"time": rounding(float(task.time) * task_factors[task.id])} for task in line.tasks]
    request = dict(instance.request)
    if "cycle_time" in request:
        request["cycle_time"] = rounding(request["cycle_time"] * cycle_time_factor)
    return harness.solve(Line.model_validate({"tasks": tasks}), **request)
