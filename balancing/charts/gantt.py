"""Stations whose operators work at once, as Gantt charts: who does what and when, and what each wait is for."""

from collections import defaultdict
from typing import NamedTuple

from markupsafe import Markup

from balancing.charts.drawing import render, ticks
from balancing.model.balance import Balance, OperatorSchedule, Station, TimedTask
from balancing.model.line import Line, Task
from balancing.model.quantities import SMALLEST_POSITIVE

_WIDTH, _LEFT, _RIGHT = 1100, 110, 80


class Entry(NamedTuple):
    task: Task
    start: float
    end: float
    wait: float  # before it
    wait_for: str
    partners: list[str]  # the rest of its crew


class Lane(NamedTuple):
    name: str
    load: float
    entries: list[Entry]

    @property
    def waiting(self) -> float:
        return sum(entry.wait for entry in self.entries)


def lanes_of(line: Line, station: Station) -> list[Lane]:
    team = station.schedule or []
    names = [(operator.side or f"operator {number}").capitalize() for number, operator in enumerate(team, start=1)]
    crews, ending = defaultdict(list), defaultdict(list)
    for name, operator in zip(names, team, strict=True):
        for step in operator.tasks:
            crews[step.id].append(name)
            ending[step.end].append(line.tasks[line.position[step.id]])

    def lane(name: str, operator: OperatorSchedule) -> Lane:
        entries, clock = [], 0.0
        for step in operator.tasks:
            task, partners = line.tasks[line.position[step.id]], [one for one in crews[step.id] if one != name]
            wait = max(0.0, step.start - clock)
            cause = _cause(task, step, ending[step.start], partners) if wait else ""
            entries.append(Entry(task, step.start, step.end, wait, cause, partners))
            clock = max(clock, step.end)
        return Lane(name, operator.load, entries)

    return [lane(name, operator) for name, operator in zip(names, team, strict=True)]


def _cause(task: Task, step: TimedTask, just_ended: list[Task], partners: list[str]) -> str:
    others = [other for other in just_ended if other.id != step.id]
    causes = [f"for {other.id} to end" for other in others if other.id in task.predecessors]
    causes += [f"for {other.id} to leave {task.area}" for other in others if task.area and other.area == task.area]
    return next(iter(causes), "for the crew" if partners and others else "")


def gantt_chart(line: Line, balance: Balance, only: Station | None = None, marked: str | None = None) -> Markup:
    """The whole line under its headline, or `only` one station, with one operator's lane `marked`."""
    longest = max(balance.cycle_time, balance.metrics.max_load, SMALLEST_POSITIVE)
    return render(
        "gantt.svg",
        line=line,
        balance=balance,
        stations=[(station, lanes_of(line, station)) for station in ([only] if only else balance.stations)],
        is_whole=only is None,
        marked=marked,
        width=_WIDTH,
        left=_LEFT,
        right=_WIDTH - _RIGHT,
        scale=(_WIDTH - _LEFT - _RIGHT) / longest,
        ticks=ticks(longest, 12),
        broken={task for rule in balance.violations for task in rule.tasks},
    )
