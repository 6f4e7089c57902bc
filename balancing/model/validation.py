"""Everything that can be wrong with a line, found in one go."""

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
    MOST_ATTRIBUTE_VALUES,
    MOST_ATTRIBUTES,
    MOST_KINDS,
    MOST_OWN_TIMES,
    MOST_USES,
    Limits,
    past_limit,
)
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS, errors_of, field_faults
from balancing.model.request import Layout

ADDED_WHEN_STORED = ("id", "created_at", "summary", "warnings", "reading", "suggested", "questions")
_STORED_ID = re.compile("[0-9a-f]{32}")


def parse_line(data: object, limits: Limits = DEFAULT_LIMITS, layout: Layout = "straight") -> Line:
    """Build a line from plain data, or raise `InvalidInput` with every fault. A U allows more pins and groups."""
    line, faults = inspect_line(data, limits, layout)
    if line is None or faults:
        raise InvalidInput(faults)
    return line


def inspect_line(data: object, limits: Limits, layout: Layout = "straight") -> tuple[Line | None, list[Fault]]:
    """All faults, and as much of the line as could be read, so that a request can be checked against it too."""
    data = _as_sent(data)
    if faults := _size_faults(data, limits):
        return None, faults
    try:
        line = Line.model_validate(data)
    except ValidationError as error:
        errors = errors_of(error)
        faults = field_faults(Line, data, errors)
        salvaged = _salvage(data, errors)
        if salvaged is None:
            return None, faults
        # A time that was dropped as malformed is not also missing.
        reported = {re.sub("/times(/.*)?$", "/time", found.pointer or "") for found in faults}
        return salvaged, faults + [
            found for found in line_faults(salvaged, limits, layout) if found.pointer not in reported
        ]
    return line, line_faults(line, limits, layout)


def _as_sent(data: object) -> object:
    """A line that was fetched from the service, without what that added."""
    if isinstance(data, dict) and (isinstance(data.get("summary"), dict) or _STORED_ID.fullmatch(str(data.get("id")))):
        return {name: value for name, value in data.items() if name not in ADDED_WHEN_STORED}
    return data


def _size_faults(data: Any, limits: Limits) -> list[Fault]:
    """Counted on the raw data, before any work that grows with it."""

    def listed(owner: Any, field: str) -> list[Any]:
        value = owner.get(field) if isinstance(owner, dict) else None
        return value if isinstance(value, list) else []

    def entries(owners: str, *fields: str) -> int:
        values = (one.get(field) for one in listed(data, owners) if isinstance(one, dict) for field in fields)
        return sum(len(value) for value in values if isinstance(value, list | dict))

    tasks = listed(data, "tasks")
    groups = [group for kind in ("together", "apart") for group in listed(data, kind)]
    grouped = sum(max(1, len(group)) if isinstance(group, list) else 1 for group in groups)
    return (
        past_limit("tasks", len(tasks), limits.tasks, "tasks")
        or past_limit("arcs", sum(len(listed(task, "predecessors")) for task in tasks), limits.arcs, "tasks")
        or past_limit("models", len(listed(data, "models")), limits.models, "models")
        or past_limit("entries in together and apart groups", grouped, limits.arcs)
        or past_limit("stations", len(listed(data, "stations")), limits.stations, "stations")
        or past_limit("people", len(listed(data, "roster")), limits.people, "roster")
        or past_limit("entries in the roster", entries("roster", "times", "cannot"), limits.arcs, "roster")
        or past_limit("values of attributes", entries("tasks", "attributes"), MOST_ATTRIBUTE_VALUES, "tasks")
        or past_limit(
            "entries in equipment and uses",
            entries("tasks", "equipment", "uses") + entries("stations", "equipment"),
            limits.arcs,
        )
    )


def _salvage(data: Any, errors: list[ErrorDetails]) -> Line | None:
    """The line without its malformed fields, so that one bad time does not hide a cycle."""
    if not isinstance(data, dict) or not isinstance(data.get("tasks"), list):
        return None
    rest = data | {"tasks": [dict(task) if isinstance(task, dict) else task for task in data["tasks"]]}
    for path in (error["loc"] for error in errors):
        if len(path) > 2 and path[0] == "tasks":
            rest["tasks"][path[1]].pop(path[2], None)
        elif path and path[0] not in ("tasks", "models"):
            rest.pop(path[0], None)
    try:
        return Line.model_validate(rest)
    except ValidationError:
        return None


def line_faults(line: Line, limits: Limits, layout: Layout) -> list[Fault]:
    if not line.tasks:
        return [fault("empty_line", "the line has no tasks", "tasks")]
    faults = list(islice(_reference_faults(line), MOST_FAULTS))
    for path in cycles(line.successors):
        route = " -> ".join(line.tasks[place].id for place in path)
        faults.append(fault("precedence_cycle", f"precedence cycle: {route}", "tasks", path[0], "predecessors"))
    if not faults:
        faults += islice(contradictions(line, layout), MOST_FAULTS)
    return faults + list(
        islice(chain(_task_faults(line, limits), _roster_faults(line), _kind_faults(line)), MOST_FAULTS)
    )


def _reference_faults(line: Line) -> Iterator[Fault]:
    seen = set()
    for place, task in enumerate(line.tasks):
        if task.id in seen:
            yield fault("duplicate_id", f"task id {task.id} is repeated", "tasks", place, "id")
        seen.add(task.id)
        for entry, predecessor in enumerate(task.predecessors):
            if predecessor not in line.position:
                detail = f"task {task.id}: unknown predecessor {predecessor}"
                yield fault("unknown_task", detail, "tasks", place, "predecessors", entry)
    for kind, groups in (("together", line.together), ("apart", line.apart)):
        for number, group in enumerate(groups):
            if kind == "apart" and len(set(group)) < len(group):
                detail = f"an apart group names a task twice: {listing(group)}"
                yield fault("duplicate_id", detail, kind, number)
            for entry, member in enumerate(group):
                if member not in line.position:
                    yield fault("unknown_task", f"unknown task {member} in a {kind} group", kind, number, entry)


def _task_faults(line: Line, limits: Limits) -> Iterator[Fault]:
    models: set[str] = set()
    for number, model in enumerate(line.models):
        if model.name in models:
            yield fault("duplicate_model", f"model {model.name} is repeated", "models", number, "name")
        models.add(model.name)
    for place, task in enumerate(line.tasks):
        if task.time is None and task.times is None:
            yield fault("missing_time", f"task {task.id}: time is missing", "tasks", place, "time")
        if task.time is not None and task.times is not None:
            yield fault("ambiguous_time", f"task {task.id}: give time or times, not both", "tasks", place, "times")
        for name in task.times or ():
            if name not in models:
                hint = nearest_hint(name, models) if models else "; list it under 'models'"
                yield fault(
                    "unknown_model", f"task {task.id}: unknown model {name}{hint}", "tasks", place, "times", name
                )
        highest = max([*(task.allowed_stations or ()), task.current_station or 0])
        yield from past_limit(f"task {task.id}: station", highest, limits.stations, "tasks", place)


def _roster_faults(line: Line) -> Iterator[Fault]:
    names, refusals = set(), Counter[str]()
    for number, person in enumerate(line.roster):
        if person.name in names:
            yield fault("duplicate_person", f"{person.name} is on the roster twice", "roster", number, "name")
        names.add(person.name)
        refusals.update(set(person.cannot))
        places: list[tuple[str, str, str | int]] = [
            *((task, "times", task) for task in person.times),
            *((task, "cannot", entry) for entry, task in enumerate(person.cannot)),
        ]
        for task, field, entry in places:
            if task not in line.position:
                yield fault(
                    "unknown_task", f"{person.name}: unknown task {task} in {field}", "roster", number, field, entry
                )
            elif field == "cannot" and task in person.times:
                detail = f"{person.name} has a time for {task}, but cannot do it"
                yield fault("conflicting_fields", detail, "roster", number, field, entry)
    for task, count in refusals.items():
        if count == len(line.roster) and task in line.position:
            yield fault("nobody_can", f"nobody on the roster can do task {task}", "roster")
    own_times = len(line.tasks) * sum(bool(person.times) for person in line.roster)
    yield from past_limit("tasks, times the people with times of their own", own_times, MOST_OWN_TIMES, "roster")


def _kind_faults(line: Line) -> Iterator[Fault]:
    kinds = {kind for task in line.tasks for kind in task.equipment} | line.fixed_equipment().keys()
    yield from past_limit("kinds of equipment", len(kinds), MOST_KINDS, "tasks")
    yield from past_limit("names in uses", len({name for task in line.tasks for name in task.uses}), MOST_USES, "tasks")
    names = {name for task in line.tasks for name in task.attributes}
    yield from past_limit("names of attributes", len(names), MOST_ATTRIBUTES, "tasks")
