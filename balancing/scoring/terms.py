"""Terms that a line gives no meaning to, or that do not go together. None is ever ignored in silence."""

from collections.abc import Iterator

from balancing.model.faults import Fault, fault, listing, nearest_hint
from balancing.model.line import SIDES, Line
from balancing.scoring.case import Terms


def term_faults(line: Line, terms: Terms) -> Iterator[Fault]:
    if terms.peak_time and not line.models:
        yield fault("needs_models", "peak_time needs a line with models; use cycle_time", "peak_time")
    if terms.parallel and line.roster:
        detail = "parallel does not go with a roster: a line is staffed in one way"
        yield fault("unsupported_combination", detail, "parallel")
    if terms.parallel and terms.parallel.only_long_tasks and terms.cycle_time is None:
        yield fault("missing_field", "parallel.only_long_tasks needs a cycle time, to say what is long", "cycle_time")
    for name in terms.limits:
        if not any(name in task.uses for task in line.tasks):
            used = sorted({name for task in line.tasks for name in task.uses})
            hint = nearest_hint(name, used) or (f"; they use {listing(used)}" if used else "")
            yield fault("unused_limit", f"no task uses {name}{hint}", "limits", name)
    if terms.max_equipment and not any(task.equipment for task in line.tasks):
        yield fault("unused_limit", "max_equipment needs tasks with equipment", "max_equipment")
    yield from _team_faults(line, terms)
    if terms.max_overrun_probability:
        yield from _risk_faults(line, terms, terms.max_overrun_probability)


def _team_faults(line: Line, terms: Terms) -> Iterator[Fault]:
    most, is_two_sided = terms.max_operators, terms.layout == "two_sided"
    if is_two_sided and most > len(SIDES):
        detail = f"a two-sided station has at most 2 operators; for {most} at once, use the layout straight"
        yield fault("unsupported_combination", detail, "max_operators")
    largest = line.largest_crew
    crewed_tasks = [task for task in line.tasks if task.crew > 1] if largest > 1 else []
    for task in (task for task in crewed_tasks if task.crew > most):
        if is_two_sided and task.crew > len(SIDES):
            detail = f"task {task.id} needs a crew of {task.crew}, but a two-sided station has at most 2 operators"
            yield fault("crew_too_large", detail, "layout")
        else:
            detail = f"task {task.id} needs a crew of {task.crew}, but max_operators is {most}"
            yield fault("crew_too_large", f"{detail}; it must be at least {largest}", "max_operators")
    if not terms.is_multi_manned:
        return
    crewed = listing((task.id for task in crewed_tasks), most=5)
    cause = "the layout two_sided" if is_two_sided else f"the crew of {crewed}" if crewed else f"max_operators {most}"
    for is_given, other, field in (
        (terms.layout == "u", "the layout u", "layout"),
        (terms.parallel, "parallel", "parallel"),
        (line.roster, "a roster", "layout" if is_two_sided else "max_operators"),
        (terms.max_overrun_probability, "max_overrun_probability", "max_overrun_probability"),
    ):
        if is_given:
            detail = f"{other} does not go with {cause}, which has operators work at once"
            yield fault("unsupported_combination", detail, field)


def _risk_faults(line: Line, terms: Terms, most: float) -> Iterator[Fault]:
    field = "max_overrun_probability"
    if most > 1:
        yield fault("too_large", f"{field} is a share: 0.05 means 5%", field)
    if terms.cycle_time is None:
        yield fault("missing_field", f"{field} needs a cycle time", "cycle_time")
    if all(task.time_sd is None for task in line.tasks):
        yield fault("unused_limit", f"{field} needs tasks with a time_sd", field)
    if terms.parallel or line.roster:
        yield fault(
            "unsupported_combination", f"{field} does not go with {'parallel' if terms.parallel else 'a roster'}", field
        )
