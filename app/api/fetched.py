"""What was fetched can be posted back: a job or a study to run it again, and a balance to have it checked."""

from typing import Any

from app.api.schemas import Job, Study
from balancing import Balance
from balancing.model.faults import refusal
from balancing.model.parsing import parse_as
from balancing.model.quantities import Count, Input, Name, TaskId, Whole
from balancing.scoring.timing.drafts import DraftOperator

_REPLY_ONLY = (Job.model_fields.keys() | Study.model_fields.keys()) - {"name", "line_id", "external_id"}


def as_request(data: dict[str, Any]) -> dict[str, Any]:
    if not (isinstance(data.get("request"), dict) and "status" in data):
        return data
    return dict(data["request"]) | {
        name: value for name, value in data.items() if name not in _REPLY_ONLY and value is not None
    }


class _Station(Input):
    model_config = Input.model_config | {"extra": "ignore"}

    number: Count
    tasks: list[TaskId] = []
    operators: Whole = 1
    operator: Name | None = None
    return_tasks: list[TaskId] | None = None
    schedule: list[DraftOperator] | None = None


class _Stations(Input):
    stations: list[_Station]


def as_proposal(data: dict[str, Any]) -> dict[str, Any]:
    """A balance does not hold its request, so its kind of line is told from its stations, unless a field says."""
    if not isinstance(data.get("stations"), list):
        return data
    stations = parse_as(_Stations, {"stations": data["stations"]}).stations
    _check_places(stations)
    told: dict[str, Any] = {
        "stations": max((one.number for one in stations), default=None),
        "assignment": {task: one.number for one in stations for task in one.tasks},
        "people": {one.number: one.operator for one in stations if one.operator},
    }
    if any(one.return_tasks is not None for one in stations):
        told |= {"layout": "u", "return_tasks": [task for one in stations for task in one.return_tasks or ()]}
    if teams := {one.number: one.schedule for one in stations if one.schedule}:
        is_sided = any(operator.side for team in teams.values() for operator in team)
        told |= {"layout": "two_sided"} if is_sided else {"max_operators": max(2, *map(len, teams.values()))}
        told["schedule"] = teams
    elif (most := max((one.operators for one in stations), default=1)) > 1:
        told |= {"parallel": {"max": most}, "copies": {one.number: max(1, one.operators) for one in stations}}
    computed = Balance.model_fields.keys() - {"name", "line_id", "cycle_time"}
    given = {name: value for name, value in data.items() if name not in computed and value is not None}
    return told | {name: value for name, value in given.items() if (name, value) != ("cycle_time", 0)}


def _check_places(stations: list[_Station]) -> None:
    """After an edit, a task may stand in two stations, or in one station's tasks and another's schedule."""
    places: dict[str, int] = {}
    for place, station in enumerate(stations):
        timed = (task.id for operator in station.schedule or () for task in operator.tasks)
        for task in (*station.tasks, *timed):
            if places.setdefault(task, station.number) != station.number:
                detail = f"task {task} is in both station {places[task]} and station {station.number}"
                raise refusal("conflicting_fields", detail, "stations", place)
