"""This module checks that a plan's method can do all that the plan asks, and names the methods that can."""

from collections.abc import Iterator
from dataclasses import replace

from balancing.model.faults import Fault, fault, listing
from balancing.planning.model_sizes import model_size_faults
from balancing.planning.plan import Plan
from balancing.planning.registry import KIND_IN_WORDS, METHODS, LayoutOrStaffing, Method
from balancing.planning.rules import RULES


def method_faults(plan: Plan) -> Iterator[Fault]:
    """Yield a fault wherever the method does not support the plan's objective, kind of line, rules or size."""
    method = plan.method
    if plan.objective not in method.objectives:
        detail = f"{method.name} cannot solve {plan.objective}; it solves {listing(method.objectives)}"
        yield fault("unsupported_objective", f"{detail}. Use {_list_able_methods(plan)}", "objective")
    unsupported_kinds = _unsupported_kinds(plan, method)
    if unsupported_kinds:
        kinds_in_words = " or ".join(KIND_IN_WORDS[kind] for kind in unsupported_kinds)
        yield fault("unsupported_restriction", f"{method.name} does not cover {kinds_in_words}. Use auto", "method")
    for name, rule in RULES.items():
        if rule.is_used(plan) and name not in method.restrictions:
            detail = f"{method.name} cannot honour {name}. Use {_list_able_methods(plan)}"
            yield fault("unsupported_restriction", detail, "method")
    if _has_too_many_tasks(plan, method):
        task_count = len(plan.line.tasks)
        detail = f"{method.name} takes up to {method.max_tasks:,} tasks and the line has {task_count:,}. Use auto"
        yield fault("too_large_for_method", detail, "method")


def _list_able_methods(plan: Plan) -> str:
    """List, for a message, the methods that would accept this very request with their default options."""
    used_rules = {name for name, rule in RULES.items() if rule.is_used(plan)}
    names = []
    for method in METHODS.values():
        if plan.objective not in method.objectives or not used_rules.issubset(method.restrictions):
            continue
        if _unsupported_kinds(plan, method) or _has_too_many_tasks(plan, method):
            continue
        plan_with_method = replace(plan, method=method, options=method.options())
        if not model_size_faults(plan_with_method):
            names.append(method.name)
    return listing(names)


def _unsupported_kinds(plan: Plan, method: Method) -> list[LayoutOrStaffing]:
    """Return whichever of the plan's layout and its staffing the method does not cover."""
    kinds: list[LayoutOrStaffing] = [plan.terms.layout, plan.staffing]
    return [kind for kind in kinds if kind not in method.kinds]


def _has_too_many_tasks(plan: Plan, method: Method) -> bool:
    return method.max_tasks is not None and len(plan.line.tasks) > method.max_tasks
