"""What a caller may have meant by a field that does not exist."""

import re
from collections.abc import Collection

from balancing.model.faults import nearest_hint

_LIKENESS = 0.75  # below this, two names of fields have letters in common by chance
_OTHER_WORDS = {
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
# By a field that marks the object: the fields that belong elsewhere, and what to say of them.
_MISPLACED = {
    "line_id": ("tasks models together apart roster timeunit revision", "it belongs in 'line'"),
    "time_limit": ("variants", "post it to /v1/studies"),
    "together": ("cycletime takt takttime demand objective method timelimit layout", "it belongs beside the line"),
    "predecessors": ("successors next before", "name this task in the 'predecessors' of those"),
}


def field_hint(name: str, known: Collection[str]) -> str:
    key = _bare(name)
    meant = [field for field in known if _bare(field) == key]
    meant += [field for field, words in _OTHER_WORDS.items() if field in known and key in words.split()]
    if meant == ["current_station"] and key != "currentstation":
        return "; did you mean 'current_station'? It counts from 1, and the line's 'stations' has the names"
    if meant:
        return f"; did you mean '{meant[0]}'?"
    for mark, (words, advice) in _MISPLACED.items():
        if mark in known and key in words.split():
            return f"; {advice}"
    own = next((f"; your own fields go in '{place}'" for place in ("attributes", "metadata") if place in known), "")
    return nearest_hint(name.lower(), known, _LIKENESS) or own


def _bare(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())
