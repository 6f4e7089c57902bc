"""What was fetched can be posted back: a job or a study to run it again, and a balance to have it checked."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from app.api.schemas import Job, Study
from balancing import Balance, Fault, InvalidInput
from balancing.model.balance import Station
from balancing.model.faults import fault, refusal
from balancing.model.parsing import MOST_FAULTS, parse_as
from balancing.model.quantities import Count, Input, Name, TaskId, Whole
from balancing.scoring.scheduling.drafts import DraftOperator

_REPLY_ONLY = (Job.model_fields.keys() | Study.model_fields.keys()) - {"name", "line_id", "external_id"}


def as_request(data: dict[str, Any]) -> dict[str, Any]:
    if not (isinstance(data.get("request"), dict) and "status" in data):
        return data
    return dict(data["request"]) | {name: value for name, value in data.items() if name not in _REPLY_ONLY}


class _Station(Input):
    number: Count
    tasks: list[TaskId] = []
    operators: Whole | None = None
    operator: Name | None = None
    current_number: Count | None = None
    return_tasks: list[TaskId] | None = None
    schedule: list[DraftOperator] | None = None


class _Stations(Input):
    stations: list[_Station]


_MEASURED = Station.model_fields.keys() - _Station.model_fields.keys()
_TOLD = ("assignment", "people", "return_tasks", "schedule", "copies", "new_stations")


def as_proposal(data: dict[str, Any]) -> dict[str, Any]:
    """A balance does not hold its request, so its kind of line is told from its stations, unless a field says."""
    if not isinstance(data.get("stations"), list):
        if "metrics" in data:
            raise refusal("missing_field", "a list's item has no stations; fetch the balance by its id", "stations")
        return data
    for name in (name for name in _TOLD if data.get(name) is not None):
        raise refusal("conflicting_fields", f"give a list of stations or {name}, not both", name)
    chosen = [
        {name: value for name, value in one.items() if name not in _MEASURED} if isinstance(one, dict) else one
        for one in data["stations"]
    ]
    stations = parse_as(_Stations, {"stations": chosen}).stations
    if faults := list(islice(_faults(stations), MOST_FAULTS)):
        raise InvalidInput(faults)
    told: dict[str, Any] = {
        "stations": max((one.number for one in stations), default=None),
        "assignment": {task: one.number for one in stations for task in one.tasks},
        "people": {one.number: one.operator for one in stations if one.operator},
    }
    if any(one.current_number for one in stations):
        told["new_stations"] = [one.number for one in stations if one.current_number is None]
    if any(one.return_tasks is not None for one in stations):
        told |= {"layout": "u", "return_tasks": [task for one in stations for task in one.return_tasks or ()]}
    if teams := {one.number: one.schedule for one in stations if one.schedule}:
        is_sided = any(operator.side for team in teams.values() for operator in team)
        told |= {"layout": "two_sided"} if is_sided else {"max_operators": max(2, *map(len, teams.values()))}
        told["schedule"] = teams
    elif (most := max((one.operators or 1 for one in stations), default=1)) > 1:
        told |= {"parallel": {"max": most}, "copies": {one.number: one.operators or 1 for one in stations}}
    computed = Balance.model_fields.keys() - {"name", "line_id", "cycle_time"}
    given = {name: value for name, value in data.items() if name not in computed and value is not None}
    return told | {name: value for name, value in given.items() if (name, value) != ("cycle_time", 0)}


def _faults(stations: list[_Station]) -> Iterator[Fault]:
    """An edit may leave a balance saying two things."""
    places, numbers = dict[str, int](), set[int]()
    for place, station in enumerate(stations):
        clashes = [f"station {station.number} is given twice"] * (station.number in numbers)
        numbers.add(station.number)
        for task in station.tasks:
            if places.setdefault(task, station.number) != station.number:
                clashes.append(f"task {task} is in both station {places[task]} and station {station.number}")
        if station.schedule is not None:
            timed = {task.id for operator in station.schedule for task in operator.tasks}
            if timed != set(station.tasks) or station.operators not in (None, len(station.schedule)):
                clashes.append(
                    f"the tasks or operators of station {station.number} disagree with its schedule; "
                    "change that too, or set it to null to have it made anew"
                )
        yield from (fault("conflicting_fields", clash, "stations", place) for clash in clashes)


def pointing_at_stations(faults: list[Fault], data: dict[str, Any]) -> list[Fault]:
    """The fields that were told from a balance's stations are not in the request."""
    is_told = re.compile(rf"/({'|'.join(_TOLD)})(/|$)").match
    if not isinstance(data.get("stations"), list):
        return faults
    return [one.model_copy(update={"pointer": "/stations"}) if is_told(one.pointer or "") else one for one in faults]
