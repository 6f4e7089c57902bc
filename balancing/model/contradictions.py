"""How the rules of a line can contradict each other, whatever is asked of it on that layout."""

from collections.abc import Iterator
from itertools import chain

from balancing.model.faults import Fault, fault, listing
from balancing.model.groups import Groups, contract
from balancing.model.line import Line
from balancing.model.request import Layout


def contradictions(line: Line, layout: Layout) -> Iterator[Fault]:
    if not (line.together or any(zone is not None for zone in line.zones())):
        return
    groups = contract(line, "u" if layout == "u" else "straight")
    found = chain(_of_apart_groups(line, groups), _of_zones(line, groups, layout), _of_roster(line, groups))
    if (first := next(found, None)) is None:
        return
    is_only_straight = layout == "straight" and not any(contradictions(line, "u"))
    for one in chain([first], found):
        yield (
            one.model_copy(update={"detail": f"{one.detail}; a U-line allows it, with layout u"})
            if is_only_straight
            else one
        )


def _of_apart_groups(line: Line, groups: Groups) -> Iterator[Fault]:
    bundle_of = {place: bundle[0] for bundle in groups.bundles for place in bundle}
    for number, members in enumerate(line.apart):
        first_in_bundle: dict[int, str] = {}
        for task in members:
            other = first_in_bundle.setdefault(bundle_of[line.position[task]], task)
            if other != task:
                detail = f"{other} and {task} must be both together and apart"
                yield fault("together_and_apart", detail, "apart", number)
        first_at_pin: dict[int, str] = {}
        for place, task in first_in_bundle.items():
            allowed = groups.allowed[groups.group_of[place]]
            if allowed and len(allowed) == 1 and (other := first_at_pin.setdefault(min(allowed), task)) != task:
                detail = f"{other} and {task} must be apart, but both are pinned to station {min(allowed)}"
                yield fault("pinned_and_apart", detail, "apart", number)


def _of_zones(line: Line, groups: Groups, layout: Layout) -> Iterator[Fault]:
    """On a straight line, carry each group's earliest station forward, remembering the task that set it."""
    earliest, zones = [(1, "")] * len(groups.members), line.zones()
    for bundle in groups.bundles:
        group = groups.group_of[bundle[0]]
        if (allowed := groups.allowed[group]) is not None:
            zoned = [place for place in bundle if zones[place] is not None]
            names, first = listing(line.tasks[place].id for place in zoned), line.tasks[zoned[0]]
            path = ("tasks", zoned[0], "allowed_stations" if first.allowed_stations else "equipment")
            station, cause = earliest[group]
            if not allowed and len(zoned) == 1:
                where = "none of its allowed stations" if first.allowed_stations else "no one station"
                yield fault("missing_equipment", f"{names} needs {listing(first.equipment)}, which {where} has", *path)
            elif not allowed:
                yield fault("disjoint_zones", f"{names} must be together, but share no allowed station", *path)
            elif max(allowed) < station:
                detail = f"{names} must be at station {max(allowed)} or before, but follows {cause}, "
                yield fault("pin_before_predecessor", detail + f"which cannot be before station {station}", *path)
            elif station not in allowed:
                earliest[group] = (min(later for later in allowed if later > station), names)
        for follower in groups.successors[group] if layout != "u" else ():
            earliest[follower] = max(earliest[follower], earliest[group])


def _of_roster(line: Line, groups: Groups) -> Iterator[Fault]:
    cannot = [set(person.cannot) for person in line.roster]
    for bundle in (bundle for bundle in groups.bundles if len(bundle) > 1 and cannot):
        tasks = [line.tasks[place].id for place in bundle]
        if not any(refused.isdisjoint(tasks) for refused in cannot):
            yield fault("nobody_can", f"{listing(tasks)} must be together, but nobody can do them all", "roster")
