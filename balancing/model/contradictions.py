"""This module finds the rules of a line that contradict each other, so that no request on that layout has a balance.

A *bundle* is a set of tasks that must share a station, and a *group* is what the solvers treat as one task; see
`groups.py`. Both hold tasks by their indexes in `line.tasks`. A *zone* is the set of stations that a task may go to,
and a *pin* is a zone of one station.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from balancing.model.faults import Fault, fault, listing
from balancing.model.groups import Groups, group_tasks
from balancing.model.line import Line
from balancing.model.request import Layout


class _EarliestStation(NamedTuple):
    """A group cannot be before `station`, because of the zones of the tasks that `cause` names."""

    station: int
    cause: str


def contradictions(line: Line, layout: Layout) -> Iterator[Fault]:
    """Yield a fault for each contradiction. If a straight line has some and a U-line has none, each fault says so.

    The line must have no unknown task ids and no precedence cycles.
    """
    if not line.together and all(zone is None for zone in line.zones()):
        return
    groups = group_tasks(line, "u" if layout == "u" else "straight")
    faults = chain(_apart_faults(line, groups), _zone_faults(line, groups, layout), _roster_faults(line, groups))
    first_fault = next(faults, None)
    if first_fault is None:
        return
    u_line_would_do = layout == "straight" and not any(contradictions(line, "u"))
    for contradiction in chain([first_fault], faults):
        if u_line_would_do:
            detail = f"{contradiction.detail}; a U-line allows it, with layout u"
            yield contradiction.model_copy(update={"detail": detail})
        else:
            yield contradiction


def _apart_faults(line: Line, groups: Groups) -> Iterator[Fault]:
    """Yield a fault for tasks that must be apart, but are in one bundle or are pinned to one station."""
    # A bundle is identified by its first task, which is called its leader here.
    leader_of = {task: bundle[0] for bundle in groups.bundles for task in bundle}
    for apart_index, task_ids in enumerate(line.apart):
        first_id_by_leader: dict[int, str] = {}
        for task_id in task_ids:
            leader = leader_of[line.position[task_id]]
            first_id = first_id_by_leader.setdefault(leader, task_id)
            if first_id != task_id:
                detail = f"{first_id} and {task_id} must be both together and apart"
                yield fault("together_and_apart", detail, "apart", apart_index)

        first_id_by_pin: dict[int, str] = {}
        for leader, task_id in first_id_by_leader.items():
            zone = groups.allowed[groups.group_of[leader]]
            if zone is None or len(zone) != 1:
                continue
            (pin,) = zone
            first_id = first_id_by_pin.setdefault(pin, task_id)
            if first_id != task_id:
                detail = f"{first_id} and {task_id} must be apart, but both are pinned to station {pin}"
                yield fault("pinned_and_apart", detail, "apart", apart_index)


def _zone_faults(line: Line, groups: Groups, layout: Layout) -> Iterator[Fault]:
    """Yield a fault for each bundle whose zone is empty, or ends before the earliest station of a predecessor.

    Except on a U-line, the bundles come in precedence order, and each passes its earliest station on to its successors.
    """
    earliest = [_EarliestStation(station=1, cause="")] * len(groups.members)
    own_zones = line.zones()
    for bundle in groups.bundles:
        group = groups.group_of[bundle[0]]
        zone = groups.allowed[group]
        if zone is not None:
            zoned_tasks = [task for task in bundle if own_zones[task] is not None]
            earliest_station = earliest[group].station
            if not zone:
                yield _empty_zone_fault(line, zoned_tasks)
            elif max(zone) < earliest_station:
                yield _zone_too_early_fault(line, zoned_tasks, max(zone), earliest[group])
            elif earliest_station not in zone:
                next_allowed = min(station for station in zone if station > earliest_station)
                earliest[group] = _EarliestStation(next_allowed, cause=_list_ids(line, zoned_tasks))
        if layout != "u":
            for follower in groups.successors[group]:
                earliest[follower] = max(earliest[follower], earliest[group])


def _empty_zone_fault(line: Line, zoned_tasks: list[int]) -> Fault:
    """Return the fault of a bundle that no station suits. `zoned_tasks` are those of its tasks that have zones."""
    names = _list_ids(line, zoned_tasks)
    path = _path_to_zone(line, zoned_tasks[0])
    if len(zoned_tasks) > 1:
        return fault("disjoint_zones", f"{names} must be together, but share no allowed station", *path)
    # Only fixed equipment can leave a single task without a station.
    task = line.tasks[zoned_tasks[0]]
    where = "none of its allowed stations" if task.allowed_stations else "no one station"
    return fault("missing_equipment", f"{names} needs {listing(task.equipment)}, which {where} has", *path)


def _zone_too_early_fault(line: Line, zoned_tasks: list[int], last_allowed: int, earliest: _EarliestStation) -> Fault:
    """Return the fault of a bundle whose zone ends before the earliest station that its predecessors leave to it."""
    detail = (
        f"{_list_ids(line, zoned_tasks)} must be at station {last_allowed} or before, "
        f"but follows {earliest.cause}, which cannot be before station {earliest.station}"
    )
    return fault("pin_before_predecessor", detail, *_path_to_zone(line, zoned_tasks[0]))


def _path_to_zone(line: Line, task: int) -> list[str | int]:
    """Return the path to the field that gives a task its zone, for a fault to point at."""
    field = "allowed_stations" if line.tasks[task].allowed_stations else "equipment"
    return ["tasks", task, field]


def _list_ids(line: Line, tasks: list[int]) -> str:
    return listing(line.tasks[task].id for task in tasks)


def _roster_faults(line: Line, groups: Groups) -> Iterator[Fault]:
    """Yield a fault for each bundle of several tasks that no one person of the roster can do in full."""
    if not line.roster:
        return
    cannot_by_person = [set(person.cannot) for person in line.roster]
    for bundle in groups.bundles:
        if len(bundle) == 1:
            continue
        task_ids = [line.tasks[task].id for task in bundle]
        if not any(cannot.isdisjoint(task_ids) for cannot in cannot_by_person):
            yield fault("nobody_can", f"{listing(task_ids)} must be together, but nobody can do them all", "roster")
