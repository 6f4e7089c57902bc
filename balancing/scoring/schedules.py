"""The check of a station whose operators work at once: every start and every end."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from balancing.model.balance import Violation
from balancing.model.faults import listing
from balancing.model.line import SIDES
from balancing.model.quantities import at_least, plain
from balancing.scoring.case import Agenda, Case, Step


def operator_name(side: str | None, number: int) -> str:
    return f"the {side} operator" if side else f"operator {number}"


def steps_at(case: Case, station: int) -> dict[str, list[Step]]:
    """Each task's, one for each operator who does it."""
    steps = defaultdict(list)
    for agenda in case.choices.agendas.get(station, ()):
        for step in agenda.steps:
            steps[step.task].append(step)
    return steps


def last_end(agendas: Iterable[Agenda]) -> Fraction:
    return max((step.end for agenda in agendas for step in agenda.steps), default=Fraction(0))


def schedule_violations(case: Case) -> Iterator[Violation]:
    for station in sorted(case.stations.keys() | case.choices.agendas.keys()):
        for check in (_crews, _lengths, _one_task_at_a_time, _order, _end):
            yield from check(case, station)


def overmanned_stations(case: Case) -> Iterator[Violation]:
    """Yield a violation for each station that has more operators than it may, in all or on one side."""
    most = case.terms.max_operators
    for station, agendas in sorted(case.choices.agendas.items()):
        sides = [agenda.side for agenda in agendas]
        if len(sides) > most:
            detail = f"station {station} has {len(sides)} operators at once, more than {most}"
            yield Violation(code="max_operators", detail=detail, tasks=[], station=station)
        elif case.terms.layout == "two_sided" and len(set(sides) & set(SIDES)) < len(sides):
            detail = f"station {station} has room for one operator on the left and one on the right"
            yield Violation(code="max_operators", detail=detail, tasks=[], station=station)


def _crews(case: Case, station: int) -> Iterator[Violation]:
    steps, held = steps_at(case, station), case.stations.get(station, [])
    for task in held:
        if (count := len(steps[task])) != (crew := case.line.tasks[case.line.position[task]].crew):
            detail = f"{task} needs {crew} operator{'s' * (crew > 1)}, but has {count} at station {station}"
            yield Violation(code="crew", detail=detail, tasks=[task], station=station)
        elif len({step.start for step in steps[task]}) > 1:
            detail = f"the operators of {task} do not start it together"
            yield Violation(code="crew", detail=detail, tasks=[task], station=station)
    if strays := sorted(steps.keys() - set(held)):
        detail = f"the schedule of station {station} has {listing(strays)}, which belong elsewhere"
        yield Violation(code="schedule", detail=detail, tasks=strays, station=station)


def _lengths(case: Case, station: int) -> Iterator[Violation]:
    for task, steps in steps_at(case, station).items():
        for step in {step for step in steps if step.start < 0 or step.end - step.start != case.time(task)}:
            detail = f"{task} takes {at_least(case.time(task))}, so it cannot run {_span(step)}"
            yield Violation(code="schedule", detail=detail, tasks=[task], station=station)


def _one_task_at_a_time(case: Case, station: int) -> Iterator[Violation]:
    for number, agenda in enumerate(case.choices.agendas.get(station, ()), start=1):
        for first, second in _overlaps(agenda.steps):
            detail = f"{operator_name(agenda.side, number)} of station {station} does {_both(first, second)}"
            yield Violation(code="schedule", detail=detail, tasks=[first.task, second.task], station=station)


def _order(case: Case, station: int) -> Iterator[Violation]:
    steps = steps_at(case, station)
    for task, (step, *_) in steps.items():
        for other in dict.fromkeys(case.line.tasks[case.line.position[task]].predecessors):
            if other in steps and (end := steps[other][0].end) > step.start:
                detail = f"{task} starts at {at_least(step.start)}, but needs {other}, which ends at {at_least(end)}"
                yield Violation(code="precedence", detail=detail, tasks=[other, task], station=station)


def _end(case: Case, station: int) -> Iterator[Violation]:
    cycle_time, end = case.terms.cycle_time, last_end(case.choices.agendas.get(station, ()))
    if cycle_time is not None and end > cycle_time:
        late = [task for task, steps in steps_at(case, station).items() if any(one.end > cycle_time for one in steps)]
        detail = f"station {station} ends at {at_least(end)}, after the cycle time {plain(cycle_time)}"
        yield Violation(code="cycle_time", detail=detail, tasks=late, station=station)


def wrong_sides(case: Case) -> Iterator[Violation]:
    """A crew of two takes both sides, whichever its task names."""
    for station, agendas in sorted(case.choices.agendas.items()) if case.terms.layout == "two_sided" else ():
        for side, step in ((agenda.side, step) for agenda in agendas for step in agenda.steps):
            task = case.line.tasks[case.line.position[step.task]]
            if task.crew == 1 and task.side not in ("either", side):
                detail = f"{task.id} must be done from the {task.side}, but is on the {side} of station {station}"
                yield Violation(code="side", detail=detail, tasks=[task.id], station=station)


def crowded_areas(case: Case) -> Iterator[Violation]:
    for station in sorted(case.choices.agendas):
        by_area = defaultdict(list)
        for task, (step, *_) in steps_at(case, station).items():
            if area := case.line.tasks[case.line.position[task]].area:
                by_area[area].append(step)
        for area, steps in by_area.items():
            for first, second in _overlaps(steps):
                detail = f"the area {area} at station {station} has {_both(first, second)}"
                yield Violation(code="area", detail=detail, tasks=[first.task, second.task], station=station)


def _overlaps(steps: list[Step]) -> Iterator[tuple[Step, Step]]:
    """Each step that starts while an earlier one is in progress. Even a task of no time cannot interrupt another."""
    latest = None
    for step in sorted(steps, key=lambda step: (step.start, step.end)):
        if latest and step.start < latest.end:
            yield latest, step
        if latest is None or step.end > latest.end:
            latest = step


def _span(step: Step) -> str:
    return f"from {at_least(step.start)} to {at_least(step.end)}"


def _both(first: Step, second: Step) -> str:
    return f"{first.task} ({_span(first)}) and {second.task} ({_span(second)}) at once"
