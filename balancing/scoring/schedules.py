"""This module checks the schedules of multi-manned stations, where several operators work on one unit together.

A station's schedule has an agenda for each operator. An agenda is a list of steps, and a step is a task with its start
and end. A task with a crew of several operators has a step in the agenda of each. On a two-sided line, each operator
works on one side of the product. An area is a place on the product where only one task can be in progress at a time.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.line import SIDES
from balancing.model.quantities import at_least, plain
from balancing.scoring.case import Agenda, AgendaStep, Case


def operator_name(side: str | None, number: int) -> str:
    """Name an operator for a message: by their side if they have one, and otherwise by their number in the station."""
    return f"the {side} operator" if side else f"operator {number}"


def last_end(agendas: Iterable[Agenda]) -> Fraction:
    """Return the time at which the last step of these agendas ends, or 0 if they have no steps."""
    return max((step.end for agenda in agendas for step in agenda.steps), default=Fraction(0))


def _steps_by_task(case: Case, station: int) -> dict[str, list[AgendaStep]]:
    """Return the steps of each task in a station's schedule, one for each operator who does the task."""
    steps_by_task = defaultdict(list)
    for agenda in case.choices.agendas.get(station, ()):
        for step in agenda.steps:
            steps_by_task[step.task].append(step)
    return steps_by_task


def _one_step_per_task(case: Case, station: int) -> dict[str, AgendaStep]:
    """Return one step for each task in a station's schedule. The first operator's step stands for a whole crew."""
    first_steps: dict[str, AgendaStep] = {}
    for agenda in case.choices.agendas.get(station, ()):
        for step in agenda.steps:
            first_steps.setdefault(step.task, step)
    return first_steps


def check_schedules(case: Case) -> Iterator[Violation]:
    """Yield a violation wherever a station's schedule cannot be carried out, or ends after the cycle time."""
    for station in sorted(case.tasks_by_station.keys() | case.choices.agendas.keys()):
        yield from _check_crews(case, station)
        yield from _check_durations(case, station)
        yield from _check_one_task_at_a_time(case, station)
        yield from _check_precedence(case, station)
        yield from _check_cycle_time(case, station)


def _check_crews(case: Case, station: int) -> Iterator[Violation]:
    """Check that each of a station's tasks is started by exactly its crew, together, and that no other task is."""
    steps_by_task = _steps_by_task(case, station)
    task_ids = case.tasks_by_station.get(station, [])
    for task_id in task_ids:
        steps = steps_by_task.get(task_id, [])
        crew = case.task(task_id).crew
        if len(steps) != crew:
            noun = "operators" if crew > 1 else "operator"
            detail = f"{task_id} needs {crew} {noun}, but has {len(steps)} at station {station}"
            yield Violation(code="crew", detail=detail, tasks=[task_id], station=station)
        elif len({step.start for step in steps}) > 1:
            detail = f"the operators of {task_id} do not start it together"
            yield Violation(code="crew", detail=detail, tasks=[task_id], station=station)
    if stray_tasks := sorted(steps_by_task.keys() - set(task_ids)):
        detail = f"the schedule of station {station} has {listing(stray_tasks)}, which belong elsewhere"
        yield Violation(code="schedule", detail=detail, tasks=stray_tasks, station=station)


def _check_durations(case: Case, station: int) -> Iterator[Violation]:
    """Yield a violation for each step that starts before time 0, or that does not last exactly its task's time."""
    for task_id, steps in _steps_by_task(case, station).items():
        time = case.planning_time(task_id)
        # A set reports the identical steps of a crew only once.
        wrong_steps = {step for step in steps if step.start < 0 or step.end - step.start != time}
        for step in wrong_steps:
            detail = f"{task_id} takes {at_least(time)}, so it cannot run {_describe_span(step)}"
            yield Violation(code="schedule", detail=detail, tasks=[task_id], station=station)


def _check_one_task_at_a_time(case: Case, station: int) -> Iterator[Violation]:
    """Yield a violation wherever an operator starts a task before finishing another."""
    for number, agenda in enumerate(case.choices.agendas.get(station, ()), start=1):
        for first, second in _overlapping_pairs(agenda.steps):
            operator = operator_name(agenda.side, number)
            detail = f"{operator} of station {station} does {_describe_overlap(first, second)}"
            yield Violation(code="schedule", detail=detail, tasks=[first.task, second.task], station=station)


def _check_precedence(case: Case, station: int) -> Iterator[Violation]:
    """Yield a violation wherever a task starts before a predecessor in the same station has ended."""
    step_of_task = _one_step_per_task(case, station)
    for task_id, step in step_of_task.items():
        for predecessor in dict.fromkeys(case.task(task_id).predecessors):  # A predecessor may be listed twice.
            predecessor_step = step_of_task.get(predecessor)
            if predecessor_step is not None and predecessor_step.end > step.start:
                start = at_least(step.start)
                end = at_least(predecessor_step.end)
                detail = f"{task_id} starts at {start}, but needs {predecessor}, which ends at {end}"
                yield Violation(code="precedence", detail=detail, tasks=[predecessor, task_id], station=station)


def _check_cycle_time(case: Case, station: int) -> Iterator[Violation]:
    """Yield one violation, which names all the late tasks, if a station's schedule ends after the cycle time."""
    cycle_time = case.terms.cycle_time
    end = last_end(case.choices.agendas.get(station, ()))
    if cycle_time is None or end <= cycle_time:
        return
    late_tasks = []
    for task_id, steps in _steps_by_task(case, station).items():
        if any(step.end > cycle_time for step in steps):
            late_tasks.append(task_id)
    detail = f"station {station} ends at {at_least(end)}, after the cycle time {plain(cycle_time)}"
    yield Violation(code="cycle_time", detail=detail, tasks=late_tasks, station=station)


def check_max_operators(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that has more operators than it may, in all or on one side."""
    max_operators = case.terms.max_operators
    for station, agendas in sorted(case.choices.agendas.items()):
        headcount = len(agendas)
        staffed_sides = {agenda.side for agenda in agendas if agenda.side in SIDES}
        if headcount > max_operators:
            detail = f"station {station} has {headcount} operators at once, more than {max_operators}"
            yield Violation(code="max_operators", detail=detail, tasks=[], station=station)
        elif case.terms.layout == "two_sided" and headcount > len(staffed_sides):
            detail = f"station {station} has room for one operator on the left and one on the right"
            yield Violation(code="max_operators", detail=detail, tasks=[], station=station)


def check_sides(case: Case) -> Iterator[Violation]:
    """Yield a violation for each task of a two-sided line that is done from the wrong side.

    A task with a crew of two is exempt, because it takes both sides whichever side it names.
    """
    if case.terms.layout != "two_sided":
        return
    for station, agendas in sorted(case.choices.agendas.items()):
        for side, steps in agendas:
            for step in steps:
                task = case.task(step.task)
                if task.crew == 1 and task.side not in ("either", side):
                    detail = f"{task.id} must be done from the {task.side}, but is on the {side} of station {station}"
                    yield Violation(code="side", detail=detail, tasks=[task.id], station=station)


def check_areas(case: Case) -> Iterator[Violation]:
    """Yield a violation wherever two tasks of a station are in progress in the same area at the same time."""
    for station in sorted(case.choices.agendas):
        steps_by_area = defaultdict(list)
        for task_id, step in _one_step_per_task(case, station).items():
            if area := case.task(task_id).area:
                steps_by_area[area].append(step)
        for area, steps in steps_by_area.items():
            for first, second in _overlapping_pairs(steps):
                detail = f"the area {area} at station {station} has {_describe_overlap(first, second)}"
                yield Violation(code="area", detail=detail, tasks=[first.task, second.task], station=station)


def _overlapping_pairs(steps: list[AgendaStep]) -> Iterator[tuple[AgendaStep, AgendaStep]]:
    """Yield `(earlier, step)` for each step that starts while an earlier step is still in progress.

    Of several such earlier steps, the one that ends last is given. Even a task that takes no time must not interrupt
    another.
    """
    last_to_end = None
    for step in sorted(steps, key=lambda step: (step.start, step.end)):
        if last_to_end is not None and step.start < last_to_end.end:
            yield last_to_end, step
        if last_to_end is None or step.end > last_to_end.end:
            last_to_end = step


def _describe_span(step: AgendaStep) -> str:
    return f"from {at_least(step.start)} to {at_least(step.end)}"


def _describe_overlap(first: AgendaStep, second: AgendaStep) -> str:
    return f"{first.task} ({_describe_span(first)}) and {second.task} ({_describe_span(second)}) at once"
