"""This module finds the terms of a request that mean nothing for its line, or that cannot be combined.

Such a term is never ignored silently. It becomes a fault, which refuses the request and points at the field to change.
Jobs and users' own proposals go through the same checks.
"""

from collections.abc import Iterator

from balancing.model.faults import Fault, fault, listing, nearest_hint
from balancing.model.line import SIDES, Line, Task
from balancing.scoring.case import Terms

_MAX_TASKS_NAMED = 5


def term_faults(line: Line, terms: Terms) -> Iterator[Fault]:
    """Yield a fault for each term that the line has no data for, or that conflicts with the line or another term."""
    if terms.peak_time and not line.models:
        yield fault("needs_models", "peak_time needs a line with models; use cycle_time", "peak_time")
    if terms.parallel and line.roster:
        detail = "parallel does not go with a roster: a line is staffed in one way"
        yield fault("unsupported_combination", detail, "parallel")
    if terms.parallel and terms.parallel.only_long_tasks and terms.cycle_time is None:
        yield fault("missing_field", "parallel.only_long_tasks needs a cycle time, to say what is long", "cycle_time")
    yield from _unused_limit_faults(line, terms)
    yield from _max_operators_faults(line, terms)
    if terms.is_multi_manned:
        yield from _multi_manning_faults(line, terms)
    if terms.max_overrun_probability:
        yield from _risk_faults(line, terms, terms.max_overrun_probability)


def _unused_limit_faults(line: Line, terms: Terms) -> Iterator[Fault]:
    """Yield a fault for each cap on a resource that no task uses, and for a cap on equipment if no task needs any."""
    for resource in terms.limits:
        if not any(resource in task.uses for task in line.tasks):
            yield fault("unused_limit", f"no task uses {resource}{_resource_hint(line, resource)}", "limits", resource)
    if terms.max_equipment and not any(task.equipment for task in line.tasks):
        yield fault("unused_limit", "max_equipment needs tasks with equipment", "max_equipment")


def _resource_hint(line: Line, unknown_resource: str) -> str:
    """Return the end of a message that suggests a similar resource, or else lists those that the tasks use, if any."""
    resources = sorted({resource for task in line.tasks for resource in task.uses})
    if not resources:
        return ""
    if suggestion := nearest_hint(unknown_resource, resources):
        return suggestion
    return f"; they use {listing(resources)}"


def _max_operators_faults(line: Line, terms: Terms) -> Iterator[Fault]:
    """Yield a fault if `max_operators` is too high for a two-sided line, and for each task whose crew exceeds it."""
    max_operators = terms.max_operators
    is_two_sided = terms.layout == "two_sided"
    if is_two_sided and max_operators > len(SIDES):
        detail = f"a two-sided station has at most 2 operators; for {max_operators} at once, use the layout straight"
        yield fault("unsupported_combination", detail, "max_operators")
    for task in _tasks_with_crews(line):
        if task.crew <= max_operators:
            continue
        if is_two_sided and task.crew > len(SIDES):
            detail = f"task {task.id} needs a crew of {task.crew}, but a two-sided station has at most 2 operators"
            yield fault("crew_too_large", detail, "layout")
        else:
            detail = f"task {task.id} needs a crew of {task.crew}, but max_operators is {max_operators}"
            yield fault("crew_too_large", f"{detail}; it must be at least {line.largest_crew}", "max_operators")


def _tasks_with_crews(line: Line) -> list[Task]:
    """Return the tasks that need more than one operator."""
    if line.largest_crew == 1:  # The line caches this, so most lines are spared a pass over their tasks.
        return []
    return [task for task in line.tasks if task.crew > 1]


def _multi_manning_faults(line: Line, terms: Terms) -> Iterator[Fault]:
    """Yield a fault for each feature that cannot be combined with multi-manned stations."""
    cause = _multi_manning_cause(line, terms)

    def unsupported(feature: str, field: str) -> Fault:
        detail = f"{feature} does not go with {cause}, which has operators work at once"
        return fault("unsupported_combination", detail, field)

    if terms.layout == "u":
        yield unsupported("the layout u", field="layout")
    if terms.parallel:
        yield unsupported("parallel", field="parallel")
    if line.roster:
        yield unsupported("a roster", field="layout" if terms.layout == "two_sided" else "max_operators")
    if terms.max_overrun_probability:
        yield unsupported("max_overrun_probability", field="max_overrun_probability")


def _multi_manning_cause(line: Line, terms: Terms) -> str:
    """Name, for a message, the part of the input that makes the line multi-manned."""
    if terms.layout == "two_sided":
        return "the layout two_sided"
    if tasks := _tasks_with_crews(line):
        task_ids = listing((task.id for task in tasks), max_shown=_MAX_TASKS_NAMED)
        return f"the crew of {task_ids}"
    return f"max_operators {terms.max_operators}"


def _risk_faults(line: Line, terms: Terms, max_risk: float) -> Iterator[Fault]:
    """Yield a fault for each reason why the cap `max_risk` on the overrun probability cannot be applied."""
    field = "max_overrun_probability"
    if max_risk > 1:
        yield fault("too_large", f"{field} is a share: 0.05 means 5%", field)
    if terms.cycle_time is None:
        yield fault("missing_field", f"{field} needs a cycle time", "cycle_time")
    if all(task.time_sd is None for task in line.tasks):
        yield fault("unused_limit", f"{field} needs tasks with a time_sd", field)
    if terms.parallel or line.roster:
        feature = "parallel" if terms.parallel else "a roster"
        yield fault("unsupported_combination", f"{field} does not go with {feature}", field)
