"""This module builds a line from plain data, and finds all of its faults in one go.

The checks have three stages. First the raw data is measured against the limits. Then Pydantic checks each field on its
own. Last come the checks that compare fields with each other, such as those for unknown task ids and precedence cycles.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from balancing.model.contradictions import contradictions
from balancing.model.faults import Fault, InvalidInput, fault, listing, nearest_hint
from balancing.model.graphs import cycles
from balancing.model.limits import (
    DEFAULT_LIMITS,
    MAX_ATTRIBUTE_VALUES,
    MAX_ATTRIBUTES,
    MAX_EQUIPMENT_KINDS,
    MAX_OWN_TIME_CELLS,
    MAX_USES,
    Limits,
    past_limit,
)
from balancing.model.line import Line, Person
from balancing.model.parsing import MAX_FAULTS, field_faults, unpack_errors
from balancing.model.request import Layout

_FIELDS_ADDED_BY_SERVICE = ("id", "created_at", "summary", "warnings", "reading", "suggested", "questions")
_STORED_ID_PATTERN = re.compile("[0-9a-f]{32}")


def parse_line(data: object, limits: Limits = DEFAULT_LIMITS, layout: Layout = "straight") -> Line:
    """Build a line from plain data, or raise `InvalidInput` with every fault.

    The layout matters because a U-line allows some pins and groups that contradict each other on a straight line.
    """
    line, faults = inspect_line(data, limits, layout)
    if line is None or faults:
        raise InvalidInput(faults)
    return line


def inspect_line(data: object, limits: Limits, layout: Layout = "straight") -> tuple[Line | None, list[Fault]]:
    """Return as much of a line as can be read from plain data, and all of its faults.

    A faulty line is returned too, without its malformed fields, so that a request can still be checked against it. The
    line is None if it cannot be read at all.
    """
    data = _without_service_fields(data)
    size_faults = _size_faults(data, limits)
    if size_faults:
        return None, size_faults
    try:
        line = Line.model_validate(data)
    except ValidationError as error:
        return _inspect_malformed_line(data, unpack_errors(error), limits, layout)
    return line, line_faults(line, limits, layout)


def _inspect_malformed_line(
    data: object, errors: list[ErrorDetails], limits: Limits, layout: Layout
) -> tuple[Line | None, list[Fault]]:
    """Return what is left of a line without its malformed fields, and the faults of both those fields and the rest."""
    faults = field_faults(Line, data, errors)
    line = _parse_without_malformed_fields(data, errors)
    if line is None:
        return None, faults
    # A task whose malformed `time` or `times` was dropped must not also be reported as having no `time`.
    reported_pointers = {re.sub("/times(/.*)?$", "/time", field_fault.pointer or "") for field_fault in faults}
    for line_fault in line_faults(line, limits, layout):
        if line_fault.pointer not in reported_pointers:
            faults.append(line_fault)
    return line, faults


def _without_service_fields(data: object) -> object:
    """Remove the fields that the service adds to a line, so that a line that was fetched from it can be sent again."""
    if not isinstance(data, dict):
        return data
    was_fetched = isinstance(data.get("summary"), dict) or _STORED_ID_PATTERN.fullmatch(str(data.get("id")))
    if not was_fetched:
        return data
    return {name: value for name, value in data.items() if name not in _FIELDS_ADDED_BY_SERVICE}


def _size_faults(data: object, limits: Limits) -> list[Fault]:
    """Return a list with the fault for the first limit that the raw data is past, or an empty list.

    This runs before any work that grows with the data, so it cannot rely on any field having the right type.
    """
    tasks = _list_field(data, "tasks")
    stations = _list_field(data, "stations")
    roster = _list_field(data, "roster")
    return (
        past_limit("tasks", len(tasks), limits.tasks, "tasks")
        or past_limit("arcs", _count_arcs(tasks), limits.arcs, "tasks")
        or past_limit("models", len(_list_field(data, "models")), limits.models, "models")
        or past_limit("entries in together and apart groups", _count_group_entries(data), limits.arcs)
        or past_limit("stations", len(stations), limits.stations, "stations")
        or past_limit("people", len(roster), limits.people, "roster")
        or past_limit("entries in the roster", _count_entries(roster, "times", "cannot"), limits.arcs, "roster")
        or past_limit("values of attributes", _count_entries(tasks, "attributes"), MAX_ATTRIBUTE_VALUES, "tasks")
        or past_limit(
            "entries in equipment and uses",
            _count_entries(tasks, "equipment", "uses") + _count_entries(stations, "equipment"),
            limits.arcs,
        )
    )


def _list_field(raw_object: object, field: str) -> list[Any]:
    """Return the list in a field of raw data, or an empty list if there is no such field or it holds no list."""
    value = raw_object.get(field) if isinstance(raw_object, dict) else None
    return value if isinstance(value, list) else []


def _count_arcs(raw_tasks: list[Any]) -> int:
    return sum(len(_list_field(task, "predecessors")) for task in raw_tasks)


def _count_group_entries(data: object) -> int:
    """Count the tasks in the raw `together` and `apart` groups. An empty or malformed group counts as one entry."""
    count = 0
    for group in chain(_list_field(data, "together"), _list_field(data, "apart")):
        if isinstance(group, list) and group:
            count += len(group)
        else:
            count += 1
    return count


def _count_entries(raw_objects: list[Any], *fields: str) -> int:
    """Count the entries of the lists and dictionaries that the raw objects hold in these fields."""
    count = 0
    for raw_object in raw_objects:
        if not isinstance(raw_object, dict):
            continue
        for field in fields:
            value = raw_object.get(field)
            if isinstance(value, list | dict):
                count += len(value)
    return count


def _parse_without_malformed_fields(data: object, errors: list[ErrorDetails]) -> Line | None:
    """Build the line without the fields that have errors, so that one bad time does not hide a precedence cycle.

    Return None if that is not enough. Whole tasks and the models are never dropped, since other fields refer to them.
    """
    if not isinstance(data, dict) or not isinstance(data.get("tasks"), list):
        return None
    # Fields are dropped from copies, so that the caller's data stays as it is.
    tasks: list[Any] = [dict(task) if isinstance(task, dict) else task for task in data["tasks"]]
    fields = data | {"tasks": tasks}
    for error in errors:
        match error["loc"]:
            case ("tasks", int(task_index), task_field, *_):
                tasks[task_index].pop(task_field, None)
            case (line_field, *_) if line_field not in ("tasks", "models"):
                fields.pop(line_field, None)
    try:
        return Line.model_validate(fields)
    except ValidationError:
        return None


def line_faults(line: Line, limits: Limits, layout: Layout) -> list[Fault]:
    """Return the faults of a line whose fields are each valid on their own, but may not agree with each other."""
    if not line.tasks:
        return [fault("empty_line", "the line has no tasks", "tasks")]
    faults = list(islice(chain(_task_id_faults(line), _group_id_faults(line)), MAX_FAULTS))
    faults += _cycle_faults(line)
    if not faults:  # The search for contradictions relies on known ids and on an order of the tasks.
        faults += islice(contradictions(line, layout), MAX_FAULTS)
    other_faults = chain(
        _duplicate_model_faults(line), _task_faults(line, limits), _roster_faults(line), _name_count_faults(line)
    )
    faults += islice(other_faults, MAX_FAULTS)
    return faults


def _task_id_faults(line: Line) -> Iterator[Fault]:
    """Yield a fault for each repeated task id and each unknown predecessor."""
    seen_ids = set()
    for task_index, task in enumerate(line.tasks):
        if task.id in seen_ids:
            yield fault("duplicate_id", f"task id {task.id} is repeated", "tasks", task_index, "id")
        seen_ids.add(task.id)
        for entry_index, predecessor in enumerate(task.predecessors):
            if predecessor not in line.position:
                detail = f"task {task.id}: unknown predecessor {predecessor}"
                yield fault("unknown_task", detail, "tasks", task_index, "predecessors", entry_index)


def _group_id_faults(line: Line) -> Iterator[Fault]:
    """Yield a fault for each unknown task in a group, and for each `apart` group that names a task twice."""
    for field, groups in (("together", line.together), ("apart", line.apart)):
        for group_index, task_ids in enumerate(groups):
            if field == "apart" and len(set(task_ids)) < len(task_ids):
                detail = f"an apart group names a task twice: {listing(task_ids)}"
                yield fault("duplicate_id", detail, field, group_index)
            for entry_index, task_id in enumerate(task_ids):
                if task_id not in line.position:
                    detail = f"unknown task {task_id} in a {field} group"
                    yield fault("unknown_task", detail, field, group_index, entry_index)


def _cycle_faults(line: Line) -> Iterator[Fault]:
    """Yield faults that spell out the cycles in the precedence graph."""
    for cycle in cycles(line.successors):
        route = " -> ".join(line.tasks[task_index].id for task_index in cycle)
        yield fault("precedence_cycle", f"precedence cycle: {route}", "tasks", cycle[0], "predecessors")


def _duplicate_model_faults(line: Line) -> Iterator[Fault]:
    seen_names = set()
    for model_index, model in enumerate(line.models):
        if model.name in seen_names:
            yield fault("duplicate_model", f"model {model.name} is repeated", "models", model_index, "name")
        seen_names.add(model.name)


def _task_faults(line: Line, limits: Limits) -> Iterator[Fault]:
    """Check that each task has either `time` or `times`, names only known models, and no station past the limit."""
    model_names = {model.name for model in line.models}
    for task_index, task in enumerate(line.tasks):
        if task.time is None and task.times is None:
            yield fault("missing_time", f"task {task.id}: time is missing", "tasks", task_index, "time")
        if task.time is not None and task.times is not None:
            yield fault("ambiguous_time", f"task {task.id}: give time or times, not both", "tasks", task_index, "times")
        for name in task.times or ():
            if name not in model_names:
                hint = nearest_hint(name, model_names) if model_names else "; list it under 'models'"
                detail = f"task {task.id}: unknown model {name}{hint}"
                yield fault("unknown_model", detail, "tasks", task_index, "times", name)
        highest_station = task.current_station or 0
        if task.allowed_stations:
            highest_station = max(highest_station, *task.allowed_stations)
        yield from past_limit(f"task {task.id}: station", highest_station, limits.stations, "tasks", task_index)


def _roster_faults(line: Line) -> Iterator[Fault]:
    """Check each person of the roster, that someone can do each task, and that the own times are not too many."""
    seen_names = set()
    people_unable = Counter[str]()  # The keys are task ids.
    for person_index, person in enumerate(line.roster):
        if person.name in seen_names:
            yield fault("duplicate_person", f"{person.name} is on the roster twice", "roster", person_index, "name")
        seen_names.add(person.name)
        people_unable.update(set(person.cannot))
        yield from _person_faults(line, person, person_index)
    for task_id, count in people_unable.items():
        if count == len(line.roster) and task_id in line.position:
            yield fault("nobody_can", f"nobody on the roster can do task {task_id}", "roster")
    people_with_own_times = sum(1 for person in line.roster if person.times)
    cells = len(line.tasks) * people_with_own_times
    yield from past_limit("tasks, times the people with times of their own", cells, MAX_OWN_TIME_CELLS, "roster")


def _person_faults(line: Line, person: Person, person_index: int) -> Iterator[Fault]:
    """Yield a fault for each unknown task that a person names, and for each task in both `times` and `cannot`."""
    for task_id in person.times:
        if task_id not in line.position:
            detail = f"{person.name}: unknown task {task_id} in times"
            yield fault("unknown_task", detail, "roster", person_index, "times", task_id)
    for entry_index, task_id in enumerate(person.cannot):
        if task_id not in line.position:
            detail = f"{person.name}: unknown task {task_id} in cannot"
            yield fault("unknown_task", detail, "roster", person_index, "cannot", entry_index)
        elif task_id in person.times:
            detail = f"{person.name} has a time for {task_id}, but cannot do it"
            yield fault("conflicting_fields", detail, "roster", person_index, "cannot", entry_index)


def _name_count_faults(line: Line) -> Iterator[Fault]:
    """Yield a fault if the line has too many distinct kinds of equipment, names in `uses`, or names of attributes."""
    equipment_kinds = {kind for task in line.tasks for kind in task.equipment}
    equipment_kinds.update(line.fixed_equipment())
    yield from past_limit("kinds of equipment", len(equipment_kinds), MAX_EQUIPMENT_KINDS, "tasks")
    use_names = {name for task in line.tasks for name in task.uses}
    yield from past_limit("names in uses", len(use_names), MAX_USES, "tasks")
    attribute_names = {name for task in line.tasks for name in task.attributes}
    yield from past_limit("names of attributes", len(attribute_names), MAX_ATTRIBUTES, "tasks")
