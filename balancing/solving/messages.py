"""A result in words."""

from balancing.core.problem import Problem
from balancing.model.balance import Balance
from balancing.model.faults import listing
from balancing.model.quantities import briefly_at_least
from balancing.model.result import Result
from balancing.model.summary import unneeded_equipment
from balancing.planning.plan import Plan

_SMALL_GAP = 1e-4


def message(result: Result, plan: Plan, problem: Problem, is_count_proved: bool) -> str:
    if result.outcome == "infeasible":
        within = (
            ""
            if plan.terms.stations or plan.terms.operators or plan.line.roster
            else f" on up to {problem.stations} stations"
        )
        return f"No balance exists{within}."
    if result.balance is None:
        ways = ["the method auto"] * (plan.method.name != "auto") + ["a longer time limit"]
        ways += ["more stations"] * bool(plan.terms.stations) + ["a longer cycle time"] * bool(plan.terms.cycle_time)
        ways += ["more operators"] * bool(plan.terms.operators)
        return f"No balance found, and none ruled out. Try {', or '.join(ways)}."
    metrics = result.balance.metrics
    found = f"{metrics.stations} station{'s' if metrics.stations > 1 else ''}, "
    if plan.staffing != "single":
        found += f"{metrics.operators} operator{'s' if metrics.operators > 1 else ''}, "
    longest = "longest cycle" if plan.staffing in ("parallel", "at_once") else "heaviest load"
    found += f"{longest} {briefly_at_least(metrics.max_load)}"
    found += f", {result.value} move{'' if result.value == 1 else 's'}." if plan.objective == "rebalance" else "."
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


def hints(plan: Plan, balance: Balance) -> list[str]:
    """Where the answer is true, but another question may have been meant."""
    return unneeded_equipment(plan.line) + _empty_stations(plan, balance) + _one_long_task(plan, balance)


def _empty_stations(plan: Plan, balance: Balance) -> list[str]:
    if not (plan.terms.parallel and (empty := [station.number for station in balance.stations if not station.tasks])):
        return []
    advice = " Leave out stations, and those people go where they help." * plan.is_count_fixed
    return [f"A station counts one operator even if it has no work. These have none: {listing(empty)}.{advice}"]


def _one_long_task(plan: Plan, balance: Balance) -> list[str]:
    if plan.objective != "min_cycle_time" or plan.staffing != "single" or plan.terms.max_overrun_probability:
        return []
    slowest = max(balance.stations, key=lambda station: station.load)
    people = plan.terms.operators or len(balance.stations)
    if len(slowest.tasks) > 1 or people <= sum(bool(station.tasks) for station in balance.stations) or not slowest.load:
        return []
    return [
        f"Task {slowest.tasks[0]} alone sets the cycle time, while some of the {people} operators have nothing to do. "
        'For copies of a station, ask auto with parallel, such as {"max": 3}, and operators in place of stations.'
    ]
