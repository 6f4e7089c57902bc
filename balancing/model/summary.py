"""This module sums up a valid line in a few figures, and warns of what looks like a mistake in it."""

from pydantic import Field

from balancing.model.balance import Output
from balancing.model.faults import listing
from balancing.model.groups import group_tasks
from balancing.model.line import Line
from balancing.model.quantities import Number, at_least
from balancing.model.request import Layout


class Summary(Output):
    """The main figures of a line. Its times are planning times."""

    tasks: int
    arcs: int = Field(description="Distinct arcs, redundant ones included.")
    total_time: Number
    longest_task: Number
    models: int
    restrictions: int = Field(description="Tasks with allowed stations, and together and apart groups.")
    current_stations: int | None = Field(description="The highest `current_station`.")


def summarise(line: Line) -> Summary:
    """Return the main figures of a valid line."""
    tasks_with_allowed_stations = sum(1 for task in line.tasks if task.allowed_stations)
    return Summary(
        tasks=len(line.tasks),
        arcs=sum(map(len, line.successors)),
        total_time=at_least(line.exact.total),
        longest_task=at_least(max(line.exact.planning) * line.exact.tick),
        models=len(line.models),
        restrictions=tasks_with_allowed_stations + len(line.together) + len(line.apart),
        current_stations=max(line.current_stations().values(), default=None),
    )


def line_warnings(line: Line, layout: Layout = "straight") -> list[str]:
    """Return a sentence for each thing about a valid line that its author may not have meant."""
    warnings = []
    if len(line.tasks) > 1 and not any(line.successors):
        warnings.append("The line has no precedence at all, so its tasks may be done in any order.")
    if line.together and layout != "u":
        between = _tasks_drawn_into_groups(line)
        if between:
            warnings.append(f"Precedence puts {listing(between)} between tasks that stay together, so they join them.")
    return warnings + unneeded_equipment(line)


def _tasks_drawn_into_groups(line: Line) -> list[str]:
    """Return the ids of the tasks that no `together` group names, but that precedence puts between tasks of one."""
    named_ids = {task_id for group in line.together for task_id in group}
    merged_ids: list[str] = []
    for members in group_tasks(line).members:
        if len(members) > 1:
            merged_ids.extend(line.tasks[task].id for task in members)
    return [task_id for task_id in merged_ids if task_id not in named_ids]


def unneeded_equipment(line: Line) -> list[str]:
    """Return a list with one warning if stations list equipment that no task needs, and an empty list otherwise.

    The likely cause is that the tasks spell it differently. It would then count as movable, and tie them to no station.
    """
    needed = {kind for task in line.tasks for kind in task.equipment}
    unneeded = [kind for kind in line.fixed_equipment() if kind not in needed]
    if not unneeded:
        return []
    return [f"No task needs {listing(unneeded)}, which stations list. Check the spelling."]
