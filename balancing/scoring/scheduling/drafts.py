"""This module defines and validates drafts, which are the schedules that users write for multi-manned stations.

A station's draft lists its operators, each with their tasks in order. A task may come with its start and end, or as a
bare id. A task with a crew of several operators is listed under each of them.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator, Field

from balancing.model.faults import Fault, fault
from balancing.model.line import Line, Side
from balancing.model.quantities import Input, TaskId, Time
from balancing.scoring.case import Terms


class DraftTask(Input):
    """One of an operator's tasks, with or without its times."""

    id: TaskId
    start: Time | None = Field(None, description="Left out, it starts as soon as it can.")
    end: Time | None = None


def _expand_bare_id(value: object) -> object:
    """Turn a bare task id into the fields of a `DraftTask` without times. Leave any other value as it is."""
    return {"id": value} if isinstance(value, str | int) else value


class DraftOperator(Input):
    """One entry of a station's `schedule`, as it was fetched or with bare task ids."""

    side: Side | None = None
    load: Time | None = Field(None, description="It is worked out anew.")
    tasks: list[Annotated[DraftTask, BeforeValidator(_expand_bare_id, json_schema_input_type=DraftTask | TaskId)]]


Drafts = Mapping[int, list[DraftOperator]]  # The keys are station numbers.


def drafted_stations(drafts: Drafts) -> dict[str, int]:
    """Return the station of each task that the drafts list."""
    assignment = {}
    for station, operators in drafts.items():
        for operator in operators:
            for task in operator.tasks:
                assignment[task.id] = station
    return assignment


def draft_faults(line: Line, terms: Terms, drafts: Drafts, assignment: Mapping[str, int]) -> Iterator[Fault]:
    """Yield the faults that make drafts meaningless, or at odds with the `assignment` that came with them.

    A draft that merely breaks rules has no faults. It is scored, and the checker reports its violations.
    """
    if drafts and not terms.is_multi_manned:
        yield fault("missing_field", "a schedule needs the layout two_sided, or max_operators above 1", "schedule")
    validator = _DraftValidator(line, assignment)
    for station, operators in drafts.items():
        for slot, operator in enumerate(operators):
            if operator.side and terms.layout != "two_sided":
                yield fault("conflicting_fields", "a side needs the layout two_sided", "schedule", station, slot)
            yield from validator.task_faults(station, slot, operator)


class _DraftValidator:
    """Validates one operator's tasks after another, and remembers each task's station and start to find conflicts."""

    def __init__(self, line: Line, assignment: Mapping[str, int]) -> None:
        self._line = line
        self._station_of_task = dict(assignment)
        self._start_of_task: dict[str, Decimal] = {}

    def task_faults(self, station: int, slot: int, operator: DraftOperator) -> Iterator[Fault]:
        """Yield at most one fault for each task of an operator, who is at index `slot` of the station's draft."""
        listed_ids = set()
        for index, task in enumerate(operator.tasks):
            path = ("schedule", station, slot, "tasks", index)
            if task.id not in self._line.position:
                yield fault("unknown_task", f"schedule names the unknown task {task.id}", *path)
            elif task.id in listed_ids:
                yield fault("duplicate_id", f"an operator of station {station} has {task.id} twice", *path)
            else:
                yield from self._station_and_time_faults(task, station, path)
            listed_ids.add(task.id)

    def _station_and_time_faults(self, task: DraftTask, station: int, path: tuple[str | int, ...]) -> Iterator[Fault]:
        """Yield a fault if a task was seen with another station or start, or if it has an end but no start."""
        first_station = self._station_of_task.setdefault(task.id, station)
        if first_station != station:
            yield fault("conflicting_fields", f"{task.id} is both at station {first_station} and at {station}", *path)
        elif task.start is not None:
            first_start = self._start_of_task.setdefault(task.id, task.start)
            if first_start != task.start:
                yield fault("conflicting_fields", f"{task.id} has two starts, but a crew starts together", *path)
        elif task.end is not None:
            yield fault("missing_field", f"{task.id} has an end, so it needs a start", *path)
