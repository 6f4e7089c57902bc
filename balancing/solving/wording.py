"""A result in words."""

from balancing.core.problem import Problem
from balancing.model.quantities import briefly_at_least
from balancing.model.result import Result
from balancing.planning.plan import Plan

_SMALL_GAP = 1e-4


def message(result: Result, plan: Plan, problem: Problem, is_count_proved: bool) -> str:
    if result.outcome == "infeasible":
        within = "" if plan.stations else f" on up to {problem.stations} stations"
        return f"No balance exists{within}."
    if result.balance is None:
        ways = ["the method auto"] * (plan.method.name != "auto") + ["a longer time limit"]
        ways += ["more stations"] * bool(plan.stations) + ["a longer cycle time"] * bool(plan.cycle_time)
        return f"No balance found, and none ruled out. Try {', or '.join(ways)}."
    metrics = result.balance.metrics
    found = f"{metrics.stations} station{'s' if metrics.stations > 1 else ''}, "
    found += f"heaviest load {briefly_at_least(metrics.max_load)}."
    if result.outcome == "optimal":
        return f"{found} Proved optimal."
    if not is_count_proved:
        return f"{found} Fewer stations were not ruled out."
    if plan.objective == "mixed_model":
        return f"{found} Ranked first of {1 + len(result.alternatives)} non-dominated balances."
    if plan.objective == "lexicographic" and result.gap == 0:
        return f"{found} The heaviest load is optimal; the rest are not proved."
    gap = result.gap or 0
    return f"{found} At most {f'{gap:.2%}' if gap >= _SMALL_GAP else f'{100 * gap:.1g}%'} from the optimum."
