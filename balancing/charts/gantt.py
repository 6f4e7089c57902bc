"""This module draws multi-manned stations as Gantt charts, which show who does what and when, and why they wait.

Each operator has a lane, which holds an entry for each of their tasks. A task with a crew of several operators is in
the lane of each. An area is a place on the product where only one task can be in progress at a time. The report's
operator sheets list the same lanes.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup

from balancing.charts.drawing import axis_ticks, render
from balancing.model.balance import Balance, OperatorSchedule, Station
from balancing.model.line import Line, Task
from balancing.model.quantities import SMALLEST_POSITIVE

# These lengths are in pixels.
_WIDTH = 1100
_LEFT_MARGIN = 110
_RIGHT_MARGIN = 80

_MAX_AXIS_INTERVALS = 12


class LaneEntry(NamedTuple):
    """One task in an operator's lane, with the wait that comes before it."""

    task: Task
    start: float
    end: float
    wait: float
    wait_reason: str  # The words that follow "Wait", such as "for the crew". They are empty if no reason is known.
    partners: list[str]  # The names of the other operators in the task's crew.


class Lane(NamedTuple):
    """What one operator does on a unit. The name is the operator's side, such as "Left", or else like "Operator 2"."""

    name: str
    load: float
    entries: list[LaneEntry]

    @property
    def total_wait(self) -> float:
        """Return the time that the operator waits before and between tasks, but not after the last one."""
        return sum(entry.wait for entry in self.entries)


def station_lanes(line: Line, station: Station) -> list[Lane]:
    """Return a lane for each operator in a station's schedule."""
    operators = station.schedule or []
    names = [_lane_name(operator, number) for number, operator in enumerate(operators, start=1)]
    crew_of_task = defaultdict(list)
    tasks_ending_at = defaultdict(list)
    for name, operator in zip(names, operators, strict=True):
        for timed_task in operator.tasks:
            crew_of_task[timed_task.id].append(name)
            tasks_ending_at[timed_task.end].append(line.tasks[line.position[timed_task.id]])
    return [
        _build_lane(line, name, operator, crew_of_task, tasks_ending_at)
        for name, operator in zip(names, operators, strict=True)
    ]


def _lane_name(operator: OperatorSchedule, number: int) -> str:
    return operator.side.capitalize() if operator.side else f"Operator {number}"


def _build_lane(
    line: Line,
    name: str,
    operator: OperatorSchedule,
    crew_of_task: Mapping[str, list[str]],
    tasks_ending_at: Mapping[float, list[Task]],
) -> Lane:
    """Return one operator's lane, given the lane names of each task's crew and the station's tasks by their ends."""
    entries = []
    free_at = 0.0
    for timed_task in operator.tasks:
        task = line.tasks[line.position[timed_task.id]]
        partners = [member for member in crew_of_task[task.id] if member != name]
        wait = max(0.0, timed_task.start - free_at)
        reason = _wait_reason(task, tasks_ending_at.get(timed_task.start, []), partners) if wait else ""
        entries.append(LaneEntry(task, timed_task.start, timed_task.end, wait, reason, partners))
        free_at = max(free_at, timed_task.end)
    return Lane(name, operator.load, entries)


def _wait_reason(task: Task, just_ended: list[Task], partners: list[str]) -> str:
    """Say why an operator waited before a task, judging by the tasks that end just as it starts.

    The reason is a predecessor, or else a task in the same area, or else a busy partner. It is "" if none applies.
    """
    blockers = [ended for ended in just_ended if ended.id != task.id]  # A task that takes no time ends as it starts.
    for blocker in blockers:
        if blocker.id in task.predecessors:
            return f"for {blocker.id} to end"
    for blocker in blockers:
        if task.area and blocker.area == task.area:
            return f"for {blocker.id} to leave {task.area}"
    if partners and blockers:
        return "for the crew"
    return ""


def gantt_chart(
    line: Line, balance: Balance, only_station: Station | None = None, highlighted_lane: str | None = None
) -> Markup:
    """Draw the schedules of a balance as SVG: the whole line under a heading, or `only_station` without one.

    If `highlighted_lane` gives a lane's name, the other lanes are faded.
    """
    stations = [only_station] if only_station else balance.stations
    axis_end = max(balance.cycle_time, balance.metrics.max_load, SMALLEST_POSITIVE)
    return render(
        "gantt.svg",
        line=line,
        balance=balance,
        stations=[(station, station_lanes(line, station)) for station in stations],
        is_whole_line=only_station is None,
        highlighted_lane=highlighted_lane,
        width=_WIDTH,
        left=_LEFT_MARGIN,
        right=_WIDTH - _RIGHT_MARGIN,
        scale=(_WIDTH - _LEFT_MARGIN - _RIGHT_MARGIN) / axis_end,
        ticks=axis_ticks(axis_end, _MAX_AXIS_INTERVALS),
        violating_tasks={task_id for violation in balance.violations for task_id in violation.tasks},
    )
