"""A caller's own schedule: who does what, with or without times."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import BeforeValidator, Field

from balancing.model.faults import Fault, fault
from balancing.model.line import Line, Side
from balancing.model.quantities import Input, TaskId, Time
from balancing.scoring.case import Terms


class DraftTask(Input):
    id: TaskId
    start: Time | None = Field(None, description="Left out, it starts as soon as it can.")
    end: Time | None = None


def _id_alone(value: object) -> object:
    return {"id": value} if isinstance(value, str | int) else value


class DraftOperator(Input):
    """One entry of a station's `schedule`, as it was fetched or with bare task ids."""

    side: Side | None = None
    load: Time | None = Field(None, description="It is worked out anew.")
    tasks: list[Annotated[DraftTask, BeforeValidator(_id_alone, json_schema_input_type=DraftTask | TaskId)]]


Drafts = Mapping[int, list[DraftOperator]]  # by station


def drafted_stations(drafts: Drafts) -> dict[str, int]:
    return {task.id: station for station, team in drafts.items() for operator in team for task in operator.tasks}


def draft_faults(line: Line, terms: Terms, drafts: Drafts, assignment: Mapping[str, int]) -> Iterator[Fault]:
    """What makes a schedule unreadable. One that only breaks rules is scored."""
    if drafts and not terms.is_multi_manned:
        yield fault("missing_field", "a schedule needs the layout two_sided, or max_operators above 1", "schedule")
    stations, starts = dict(assignment), dict[str, object]()
    for station, team in drafts.items():
        for number, operator in enumerate(team):
            if operator.side and terms.layout != "two_sided":
                yield fault("conflicting_fields", "a side needs the layout two_sided", "schedule", station, number)
            seen = set()
            for entry, task in enumerate(operator.tasks):
                path = ("schedule", station, number, "tasks", entry)
                if task.id not in line.position:
                    yield fault("unknown_task", f"schedule names the unknown task {task.id}", *path)
                elif task.id in seen:
                    yield fault("duplicate_id", f"an operator of station {station} has {task.id} twice", *path)
                elif (other := stations.setdefault(task.id, station)) != station:
                    yield fault("conflicting_fields", f"{task.id} is both at station {other} and at {station}", *path)
                elif task.start is None and task.end is not None:
                    yield fault("missing_field", f"{task.id} has an end, so it needs a start", *path)
                elif task.start is not None and starts.setdefault(task.id, task.start) != task.start:
                    yield fault("conflicting_fields", f"{task.id} has two starts, but a crew starts together", *path)
                seen.add(task.id)
