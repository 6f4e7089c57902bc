"""How the rules of a line can contradict each other, whatever is asked of it."""

from collections.abc import Iterator

from balancing.model.faults import Fault, fault, listing
from balancing.model.groups import Groups
from balancing.model.line import Line


def contradictions(line: Line, groups: Groups) -> Iterator[Fault]:
    for number, members in enumerate(line.apart):
        first_in_group: dict[int, str] = {}
        for task in members:
            other = first_in_group.setdefault(groups.group_of[line.position[task]], task)
            if other != task:
                detail = f"{other} and {task} must be both together and apart"
                yield fault("together_and_apart", detail, "apart", number)
        first_at_pin: dict[int, str] = {}
        for group, task in first_in_group.items():
            allowed = groups.allowed[group]
            if allowed and len(allowed) == 1 and (other := first_at_pin.setdefault(min(allowed), task)) != task:
                detail = f"{other} and {task} must be apart, but both are pinned to station {min(allowed)}"
                yield fault("pinned_and_apart", detail, "apart", number)
    yield from _zone_contradictions(line, groups)


def _zone_contradictions(line: Line, groups: Groups) -> Iterator[Fault]:
    """Carry each group's earliest station forward, remembering the task that set it."""
    earliest = [(1, "")] * len(groups.members)
    for group, (members, allowed) in enumerate(zip(groups.members, groups.allowed, strict=True)):
        if allowed is not None:
            zoned = [place for place in members if line.tasks[place].allowed_stations]
            names = listing(line.tasks[place].id for place in zoned)
            path = ("tasks", zoned[0], "allowed_stations")
            station, cause = earliest[group]
            if not allowed:
                yield fault("disjoint_zones", f"{names} must be together, but share no allowed station", *path)
            elif max(allowed) < station:
                detail = f"{names} must be at station {max(allowed)} or before, but follows {cause}, "
                yield fault("pin_before_predecessor", detail + f"which cannot be before station {station}", *path)
            elif station not in allowed:
                earliest[group] = (min(later for later in allowed if later > station), names)
        for follower in groups.successors[group]:
            earliest[follower] = max(earliest[follower], earliest[group])
