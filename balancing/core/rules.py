"""Each rule as fields of the `Network`. `together` needs none: its groups are single tasks by now."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from balancing.core.measures import Measure
from balancing.core.problem import NO_LIMIT, Ints
from balancing.planning.plan import Plan


def rule_fields(plan: Plan) -> dict[str, Any]:
    return _zones(plan) | _apart(plan) | _homes(plan)


def capped_sums(plan: Plan) -> list[Measure]:
    """The columns of `amount`."""
    exact = plan.line.exact
    models = zip(*exact.by_model, strict=True) if plan.peak_time else ()
    return [Measure.of(plan.groups.sums(times), exact.model_tick, plan.peak_time) for times in models]


def _zones(plan: Plan) -> dict[str, Any]:
    allowed = plan.groups.allowed
    first = np.array([min(zone) - 1 if zone else 0 for zone in allowed], dtype=np.int64)
    last = np.array([max(zone) - 1 if zone else NO_LIMIT for zone in allowed], dtype=np.int64)
    gapped = {task: zone for task, zone in enumerate(allowed) if zone and len(zone) <= last[task] - first[task]}
    words = max(map(max, gapped.values()), default=0) // 64 + 1
    zone_row = np.full(len(allowed), -1, dtype=np.int64)
    bits = np.zeros((len(gapped), words), dtype=np.uint64)
    for row, (task, zone) in enumerate(gapped.items()):
        zone_row[task] = row
        bits[row] = np.frombuffer(sum(1 << (station - 1) for station in zone).to_bytes(words * 8, "little"), "<u8")
    return {"first": first, "last": last, "zone_row": zone_row, "zone": bits}


def _apart(plan: Plan) -> dict[str, Any]:
    line, groups = plan.line, plan.groups
    sets = [[groups.group_of[line.position[task]] for task in group] for group in line.apart if len(group) > 1]
    (apart_start, apart), (member_start, member) = runs(inverted(sets, len(groups.members))), runs(sets)
    return {"apart_start": apart_start, "apart": apart, "member_start": member_start, "member": member}


def _homes(plan: Plan) -> dict[str, Any]:
    homes = plan.homes if plan.objective == "rebalance" or plan.max_moves is not None else {}
    ids = ([plan.line.tasks[place].id for place in group] for group in plan.groups.members)
    home_start, home = runs([[homes[task] - 1 for task in group if task in homes] for group in ids])
    return {"home_start": home_start, "home": home}


def runs(rows: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Lists as one flat array, and where each starts in it."""
    start = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return start, np.fromiter(chain.from_iterable(rows), np.int64, int(start[-1]))


def inverted(rows: Sequence[Sequence[int]], size: int) -> list[list[int]]:
    inverse: list[list[int]] = [[] for _ in range(size)]
    for owner, row in enumerate(rows):
        for entry in row:
            inverse[entry].append(owner)
    return inverse
