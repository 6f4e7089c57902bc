"""This module puts a result into words for the user: its message, and hints about what else they might ask."""

from balancing.core.problem import Problem
from balancing.model.balance import Balance
from balancing.model.faults import listing
from balancing.model.quantities import briefly_at_least
from balancing.model.result import Result
from balancing.model.summary import unneeded_equipment
from balancing.planning.plan import Plan

_SMALL_GAP = 1e-4  # A percentage with two decimals would show a smaller gap as zero, or nearly so.


def describe_result(result: Result, plan: Plan, problem: Problem, is_count_proved: bool) -> str:
    """Return a sentence or two on what was found and what was proved.

    `is_count_proved` is False if the number of stations had to be found first, and fewer were not ruled out.
    """
    if result.outcome == "infeasible":
        return _describe_infeasible(plan, problem)
    if result.balance is None:
        return f"No balance found, and none ruled out. Try {', or '.join(_suggestions(plan))}."
    summary = _summarise_balance(plan, result.balance)
    if plan.objective == "rebalance":
        summary += f", {result.value} move" if result.value == 1 else f", {result.value} moves"
    return f"{summary}. {_describe_proof(result, plan, is_count_proved)}"


def _describe_infeasible(plan: Plan, problem: Problem) -> str:
    """Say that no balance exists. Name the limit on stations if the user did not set or imply it."""
    if plan.terms.stations or plan.terms.operators or plan.line.roster:
        return "No balance exists."
    return f"No balance exists on up to {problem.stations} stations."


def _suggestions(plan: Plan) -> list[str]:
    """List the changes to a request that would make a balance easier to find."""
    suggestions = []
    if plan.method.name != "auto":
        suggestions.append("the method auto")
    suggestions.append("a longer time limit")
    if plan.terms.stations:
        suggestions.append("more stations")
    if plan.terms.cycle_time:
        suggestions.append("a longer cycle time")
    if plan.terms.operators:
        suggestions.append("more operators")
    return suggestions


def _summarise_balance(plan: Plan, balance: Balance) -> str:
    """Return the main figures of a balance, such as "5 stations, heaviest load 42"."""
    metrics = balance.metrics
    parts = [_count_of(metrics.stations, "station")]
    if plan.staffing != "single":
        parts.append(_count_of(metrics.operators, "operator"))
    load_label = "longest cycle" if plan.staffing in ("parallel", "at_once") else "heaviest load"
    parts.append(f"{load_label} {briefly_at_least(metrics.max_load)}")
    return ", ".join(parts)


def _count_of(count: int, noun: str) -> str:
    return f"{count} {noun}s" if count > 1 else f"{count} {noun}"


def _describe_proof(result: Result, plan: Plan, is_count_proved: bool) -> str:
    """Say how close to optimal the result's balance is known to be."""
    if result.outcome == "optimal":
        return "Proved optimal."
    if not is_count_proved:
        return "Fewer stations were not ruled out."
    if plan.objective == "mixed_model":
        return f"Ranked first of {1 + len(result.alternatives)} non-dominated balances."
    if plan.objective == "lexicographic" and result.gap == 0:
        return "The heaviest load is optimal; the rest are not proved."
    gap = result.gap or 0
    percentage = f"{gap:.2%}" if gap >= _SMALL_GAP else f"{100 * gap:.1g}%"
    return f"At most {percentage} from the optimum."


def result_warnings(plan: Plan, balance: Balance) -> list[str]:
    """Return warnings for cases in which the answer is right, but the user may have meant to ask something else."""
    return unneeded_equipment(plan.line) + _empty_station_hints(plan, balance) + _long_task_hints(plan, balance)


def _empty_station_hints(plan: Plan, balance: Balance) -> list[str]:
    """Warn if a line with parallel stations spends operators on stations that have no work."""
    if not plan.terms.parallel:
        return []
    empty = [station.number for station in balance.stations if not station.tasks]
    if not empty:
        return []
    hint = f"A station counts one operator even if it has no work. These have none: {listing(empty)}."
    if plan.is_count_fixed:
        hint += " Leave out stations, and those people go where they help."
    return [hint]


def _long_task_hints(plan: Plan, balance: Balance) -> list[str]:
    """Suggest parallel stations if one task alone sets the shortest cycle time while some operators have no work."""
    if plan.objective != "min_cycle_time" or plan.staffing != "single" or plan.terms.max_overrun_probability:
        return []
    slowest = max(balance.stations, key=lambda station: station.load)
    people = plan.terms.operators or len(balance.stations)
    busy_stations = sum(1 for station in balance.stations if station.tasks)
    if len(slowest.tasks) > 1 or people <= busy_stations or not slowest.load:
        return []
    return [
        f"Task {slowest.tasks[0]} alone sets the cycle time, while some of the {people} operators have nothing to do. "
        'For copies of a station, ask auto with parallel, such as {"max": 3}, and operators in place of stations.'
    ]
