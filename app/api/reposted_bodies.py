"""This module lets a caller post back what the API has served: a job or a study to rerun it, or a balance to check it.

A reply has another shape than a request. A fetched job or study holds its request in the field `request`. A fetched
balance lists its `stations`, each with its tasks and staffing, whereas a proposal (the request to score a balance) has
a number of `stations` and fields such as `assignment`. The functions here convert the reply to the request. A fault is
one thing that is wrong with the input, with a JSON pointer to its place.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from app.api.schemas import Job, Study
from balancing import Balance, Fault, InvalidInput
from balancing.model.balance import Station
from balancing.model.faults import fault, refusal
from balancing.model.parsing import MAX_FAULTS, parse_as
from balancing.model.quantities import Count, Input, Name, TaskId, Whole
from balancing.scoring.scheduling.drafts import DraftOperator


class _PostedStation(Input):
    """The fields of a fetched station that are decisions, as opposed to figures that follow from them."""

    number: Count
    tasks: list[TaskId] = []
    operators: Whole | None = None
    operator: Name | None = None
    current_number: Count | None = None
    return_tasks: list[TaskId] | None = None
    schedule: list[DraftOperator] | None = None


class _PostedStations(Input):
    stations: list[_PostedStation]


# The service works out these fields of its replies, so they are ignored when they are posted back.
_COMPUTED_JOB_FIELDS = (Job.model_fields.keys() | Study.model_fields.keys()) - {"name", "line_id", "external_id"}
_COMPUTED_BALANCE_FIELDS = Balance.model_fields.keys() - {"name", "line_id", "cycle_time"}
_COMPUTED_STATION_FIELDS = Station.model_fields.keys() - _PostedStation.model_fields.keys()

# These fields of a proposal are derived from a list of stations, so a body with such a list must not give them too.
_DERIVED_FIELDS = ("assignment", "people", "return_tasks", "schedule", "copies", "new_stations")
_POINTER_INTO_DERIVED_FIELD = re.compile(rf"/({'|'.join(_DERIVED_FIELDS)})(/|$)")

_MIN_MULTI_MANNED_OPERATORS = 2  # With a lower `max_operators`, a proposal may not have a schedule.


def unwrap_fetched_request(data: dict[str, Any]) -> dict[str, Any]:
    """Return the request within a fetched job or study, and any other body as it is.

    A field that the caller has added at the top level overrides the same field in `request`.
    """
    is_fetched = isinstance(data.get("request"), dict) and "status" in data
    if not is_fetched:
        return data
    overrides = {name: value for name, value in data.items() if name not in _COMPUTED_JOB_FIELDS}
    return dict(data["request"]) | overrides


def proposal_from_fetched_balance(data: dict[str, Any]) -> dict[str, Any]:
    """Convert a fetched, and perhaps edited, balance into the fields of a proposal. Return any other body as it is.

    A balance does not hold the request that it came from, so its layout and staffing are inferred from its stations.
    A field that the caller has added, such as `layout`, overrides what is inferred.
    """
    if not isinstance(data.get("stations"), list):
        if "metrics" in data:  # This is a balance's overview, copied from a page of the list of balances.
            raise refusal("missing_field", "a list's item has no stations; fetch the balance by its id", "stations")
        return data
    for name in _DERIVED_FIELDS:
        if data.get(name) is not None:
            raise refusal("conflicting_fields", f"give a list of stations or {name}, not both", name)

    stations = _parse_stations(data["stations"])
    inferred_fields = _infer_assignment(stations) | _infer_return_leg(stations) | _infer_staffing(stations)
    given_fields = {
        name: value for name, value in data.items() if name not in _COMPUTED_BALANCE_FIELDS and value is not None
    }
    if given_fields.get("cycle_time") == 0:  # A balance without any work has this cycle time, but a proposal may not.
        del given_fields["cycle_time"]
    return inferred_fields | given_fields


def redirect_faults_to_stations(faults: list[Fault], data: dict[str, Any]) -> list[Fault]:
    """Point each fault in a derived field at `/stations`, if the posted body `data` was a fetched balance.

    The caller never sent the derived fields, so a pointer into one of them would lead nowhere.
    """
    if not isinstance(data.get("stations"), list):
        return faults
    redirected_faults = []
    for proposal_fault in faults:
        if _POINTER_INTO_DERIVED_FIELD.match(proposal_fault.pointer or ""):
            redirected_faults.append(proposal_fault.model_copy(update={"pointer": "/stations"}))
        else:
            redirected_faults.append(proposal_fault)
    return redirected_faults


def _parse_stations(raw_stations: list[Any]) -> list[_PostedStation]:
    """Parse a fetched balance's stations. Raise `InvalidInput` if they are malformed or contradict each other."""
    trimmed_stations = [_without_computed_fields(raw_station) for raw_station in raw_stations]
    stations = parse_as(_PostedStations, {"stations": trimmed_stations}).stations
    faults = list(islice(_find_conflicts(stations), MAX_FAULTS))
    if faults:
        raise InvalidInput(faults)
    return stations


def _without_computed_fields(raw_station: object) -> object:
    """Drop a station's computed figures. Leave a station that is not a JSON object for the parser to refuse."""
    if not isinstance(raw_station, dict):
        return raw_station
    return {name: value for name, value in raw_station.items() if name not in _COMPUTED_STATION_FIELDS}


def _find_conflicts(stations: list[_PostedStation]) -> Iterator[Fault]:
    """Yield a fault for each place where an edit has left the stations saying two different things."""
    seen_numbers: set[int] = set()
    first_station_by_task: dict[str, int] = {}
    for index, station in enumerate(stations):
        details = []
        if station.number in seen_numbers:
            details.append(f"station {station.number} is given twice")
        seen_numbers.add(station.number)
        for task in station.tasks:
            first_station = first_station_by_task.setdefault(task, station.number)
            if first_station != station.number:
                details.append(f"task {task} is in both station {first_station} and station {station.number}")
        if not _agrees_with_schedule(station):
            details.append(
                f"the tasks or operators of station {station.number} disagree with its schedule; "
                "change that too, or set it to null to have it made anew"
            )
        for detail in details:
            yield fault("conflicting_fields", detail, "stations", index)


def _agrees_with_schedule(station: _PostedStation) -> bool:
    """Tell whether a station's tasks and number of operators are those of its schedule, if it has one."""
    if station.schedule is None:
        return True
    scheduled_tasks = {task.id for operator in station.schedule for task in operator.tasks}
    has_same_operators = station.operators is None or station.operators == len(station.schedule)
    return scheduled_tasks == set(station.tasks) and has_same_operators


def _infer_assignment(stations: list[_PostedStation]) -> dict[str, Any]:
    """Return the proposal's fields that say which stations there are, and which tasks and which person each has."""
    fields: dict[str, Any] = {
        "stations": max((station.number for station in stations), default=None),
        "assignment": {task: station.number for station in stations for task in station.tasks},
        "people": {station.number: station.operator for station in stations if station.operator},
    }
    # Where stations were inserted into a running line, the existing ones have a current number and the new ones none.
    if any(station.current_number for station in stations):
        fields["new_stations"] = [station.number for station in stations if station.current_number is None]
    return fields


def _infer_return_leg(stations: list[_PostedStation]) -> dict[str, Any]:
    """Return the proposal's fields for a U-line, or none if no station has a list of tasks done on the way back."""
    if all(station.return_tasks is None for station in stations):
        return {}
    return_tasks = []
    for station in stations:
        return_tasks += station.return_tasks or []
    return {"layout": "u", "return_tasks": return_tasks}


def _infer_staffing(stations: list[_PostedStation]) -> dict[str, Any]:
    """Return the proposal's fields for multi-manned or parallel stations, or none if each has one operator at most.

    Stations with schedules are multi-manned, and the line is two-sided if an operator has a side. Without schedules,
    several operators at one station mean that many parallel stations, which the API calls `copies`.
    """
    schedules = {station.number: station.schedule for station in stations if station.schedule}
    if schedules:
        is_two_sided = any(operator.side for schedule in schedules.values() for operator in schedule)
        if is_two_sided:
            return {"layout": "two_sided", "schedule": schedules}
        max_operators = max(len(schedule) for schedule in schedules.values())
        return {"max_operators": max(max_operators, _MIN_MULTI_MANNED_OPERATORS), "schedule": schedules}

    copies = {station.number: station.operators or 1 for station in stations}
    max_copies = max(copies.values(), default=1)
    if max_copies > 1:
        return {"parallel": {"max": max_copies}, "copies": copies}
    return {}
