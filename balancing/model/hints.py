"""This module guesses what a caller meant by a field that does not exist.

Names are compared in a normal form that has only lower-case letters and digits, so `cycleTime` matches `cycle_time`.
The tables below list names in that form, with spaces between them.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

from balancing.model.faults import nearest_hint

_MIN_SIMILARITY = 0.75  # Below this, two field names have letters in common only by chance.

# These are the names that other systems use for each field.
_SYNONYMS = {
    "cycle_time": "takt takttime tact tacttime taktzeit cycle ct pitch",
    "time": "duration seconds minutes tasktime standardtime processingtime runtime cycletime sam smv",
    "time_limit": "timeout maxtime maxseconds seconds",
    "time_sd": "sd std stddev sigma deviation",
    "time_unit": "unit units",
    "predecessors": "after preds dependson dependencies requires precedence prerequisites previous",
    "id": "taskid operation operationid code number",
    "external_id": "id ref reference orderid ordernumber",
    "revision": "version rev",
    "name": "description title label",
    "tasks": "operations elements steps activities routing",
    "current_station": "station workstation workcenter workcentre",
    "allowed_stations": "pin pinned fixedstation stations",
    "stations": "numstations stationcount numberofstations workstations",
    "operators": "workers people headcount",
    "equipment": "machine machines tool tools resource",
    "objective": "goal",
    "status": "state",
    "method": "algorithm solver",
    "callback_url": "webhook webhookurl callback",
    "attributes": "metadata properties extra custom",
    "units": "quantity volume",
    "available_time": "shift shifttime time",
    "roster": "workers people operators",
    "models": "products variants",
}


class _Misplacement(NamedTuple):
    """These are fields that callers put into one kind of object, although they belong elsewhere."""

    marker: str  # A field by which that kind of object is recognised.
    names: str
    advice: str


_MISPLACEMENTS = (
    _Misplacement("line_id", "tasks models together apart roster timeunit revision", "it belongs in 'line'"),
    _Misplacement("time_limit", "variants", "post it to /v1/studies"),
    _Misplacement(
        "together", "cycletime takt takttime demand objective method timelimit layout", "it belongs beside the line"
    ),
    _Misplacement("predecessors", "successors next before", "name this task in the 'predecessors' of those"),
)


def field_hint(name: str, known_fields: Collection[str]) -> str:
    """Return a message ending with advice about the unknown field `name`, or "" if there is none to give.

    `known_fields` are the fields of the object that it was found in. The advice is the first of these that applies:
    another spelling or a synonym of a known field, the place where the field belongs, a known field with a similar
    name, and the place for the caller's own fields.
    """
    normal_name = _normalise(name)
    matches = [field for field in known_fields if _normalise(field) == normal_name]
    for field, synonyms in _SYNONYMS.items():
        if field in known_fields and normal_name in synonyms.split():
            matches.append(field)
    if matches == ["current_station"] and normal_name != "currentstation":
        # A field such as "workstation" may well hold a station's name, where a number is needed.
        return "; did you mean 'current_station'? It counts from 1, and the line's 'stations' has the names"
    if matches:
        return f"; did you mean '{matches[0]}'?"
    for misplacement in _MISPLACEMENTS:
        if misplacement.marker in known_fields and normal_name in misplacement.names.split():
            return f"; {misplacement.advice}"
    return nearest_hint(name.lower(), known_fields, _MIN_SIMILARITY) or _own_fields_hint(known_fields)


def _own_fields_hint(known_fields: Collection[str]) -> str:
    """Return a message ending that says where the caller's own fields go, or "" if the object has no such place."""
    for field in ("attributes", "metadata"):
        if field in known_fields:
            return f"; your own fields go in '{field}'"
    return ""


def _normalise(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())
