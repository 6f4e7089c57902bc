"""A line at a glance, and what about it deserves a second look."""

from pydantic import Field

from balancing.model.balance import Output
from balancing.model.faults import listing
from balancing.model.groups import contract
from balancing.model.line import Line
from balancing.model.quantities import Number, at_least
from balancing.model.request import Layout


class Summary(Output):
    tasks: int
    arcs: int = Field(description="Distinct arcs, redundant ones included.")
    total_time: Number
    longest_task: Number
    models: int
    restrictions: int = Field(description="Tasks with allowed stations, and together and apart groups.")
    current_stations: int | None = Field(description="The highest `current_station`.")


def summarise(line: Line) -> Summary:
    return Summary(
        tasks=len(line.tasks),
        arcs=sum(map(len, line.successors)),
        total_time=at_least(line.exact.total),
        longest_task=at_least(max(line.exact.planning) * line.exact.tick),
        models=len(line.models),
        restrictions=sum(bool(task.allowed_stations) for task in line.tasks) + len(line.together) + len(line.apart),
        current_stations=max(line.current_stations().values(), default=None),
    )


def line_warnings(line: Line, layout: Layout = "straight") -> list[str]:
    warnings = []
    if len(line.tasks) > 1 and not any(line.successors):
        warnings.append("The line has no precedence at all, so its tasks may be done in any order.")
    if line.together and layout != "u":
        named = {task for group in line.together for task in group}
        grouped = (line.tasks[place].id for group in contract(line).members if len(group) > 1 for place in group)
        if between := [task for task in grouped if task not in named]:
            warnings.append(f"Precedence puts {listing(between)} between tasks that stay together, so they join them.")
    return warnings + unneeded_equipment(line)


def unneeded_equipment(line: Line) -> list[str]:
    """A kind that is spelt otherwise on its tasks would count as movable."""
    needed = {kind for task in line.tasks for kind in task.equipment}
    unused = [kind for kind in line.fixed_equipment() if kind not in needed]
    return [f"No task needs {listing(unused)}, which stations list. Check the spelling."] if unused else []
