"""Each rule as fields of the `Network`."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from statistics import NormalDist
from typing import Any

import numpy as np

from balancing.core.problem import NO_LIMIT, Ints
from balancing.core.staffing import with_own_times
from balancing.core.staffing_options import StaffingOptions
from balancing.core.station_sums import Measure
from balancing.model.roster import Roster
from balancing.planning.plan import Plan
from balancing.scoring.metrics import overrun_probability

_MOST_VARIANCE = 2**50  # in all
RISK_SLACK = 1e-9  # far more than floats lose, so kernels refuse nothing that the checker allows


def rule_fields(plan: Plan) -> dict[str, Any]:
    return _zones(plan) | _apart(plan) | _homes(plan) | _mates(plan) | _kinds(plan) | _risk(plan)


def capped_sums(plan: Plan, staffing_options: StaffingOptions | None, roster: Roster | None) -> list[Measure]:
    """The columns of `amount`. Every copy of a station needs the same space, so `limits` hold whatever its crew."""
    count = len(_rates(plan, staffing_options))
    uses = ((*plan.line.uses(name), limit) for name, limit in plan.terms.limits.items())
    return [
        *_peaks(plan, staffing_options, roster),
        *(Measure.of(plan.groups.sums(ticks), tick, [limit] * count) for ticks, tick, limit in uses),
    ]


def _rates(plan: Plan, staffing_options: StaffingOptions | None) -> list[Fraction]:
    """For each row of `limit`, how many operators' work it stands for. Teams have a station's, and one operator's."""
    if plan.terms.is_multi_manned:
        return [Fraction(plan.terms.max_operators), Fraction(1)]
    return staffing_options.rates if staffing_options else [Fraction(1)]


def _peaks(plan: Plan, staffing_options: StaffingOptions | None, roster: Roster | None) -> Iterator[Measure]:
    """A peak is a time per unit, so it grows with a crew's rate. A person's own times need columns of their own."""
    exact, peak = plan.line.exact, plan.terms.peak_time
    if peak is None:
        return
    rates = _rates(plan, staffing_options)
    rows = staffing_options.row.tolist() if staffing_options else [0] * len(rates)
    own_rows = [{}, *(own for own in roster.own if own)] if roster else [{}]
    tick = roster.tick if roster else exact.model_tick
    for times in zip(*exact.by_model, strict=True):
        standard = [time * (exact.model_tick // tick) for time in times] if roster else list(times)
        for row in sorted(set(rows)):
            caps = [peak * rate if own == row else None for rate, own in zip(rates, rows, strict=True)]
            yield Measure.of(plan.groups.sums(with_own_times(standard, own_rows[row])), tick, caps)


def _mates(plan: Plan) -> dict[str, Any]:
    groups = plan.groups
    together_next = np.arange(len(groups.members) if len(groups.bundles) < len(groups.members) else 0)
    for bundle in groups.bundles if len(together_next) else ():
        ring = [groups.group_of[place] for place in bundle]
        together_next[ring] = np.roll(ring, 1)
    return {"is_u": plan.terms.layout == "u", "together_next": together_next}


def _kinds(plan: Plan) -> dict[str, Any]:
    tasks, numbers = plan.line.tasks, dict[str, int]()
    needs = [
        sorted({numbers.setdefault(kind, len(numbers)) for place in group for kind in tasks[place].equipment})
        for group in (plan.groups.members if plan.terms.max_equipment else ())
    ]
    most = plan.terms.max_equipment or 0
    is_capped = most < len(numbers)
    start, kind = runs(needs if is_capped else [])
    return {
        "equipment_start": start,
        "equipment": kind,
        "equipment_count": len(numbers) * is_capped,
        "max_equipment": most * is_capped,
    }


def _risk(plan: Plan) -> dict[str, Any]:
    """The unit of the loads is filled in with the grid's."""
    fields = {"variance": np.zeros(0, np.int64), "risk_unit": 0.0, "risk_margin": 0.0, "risk_limit": 0.0}
    most, cycle_time = plan.terms.binding_risk, plan.terms.cycle_time
    if most is None or cycle_time is None:
        return fields
    deviations = np.array([float(task.time_sd or 0) for task in plan.line.tasks])
    if not deviations.any():
        return fields
    squares = np.bincount(plan.groups.group_of, (deviations / deviations.max()) ** 2)
    step = squares.sum() / _MOST_VARIANCE
    return fields | {
        "variance": (squares / step).astype(np.int64),
        "risk_margin": float(-NormalDist().inv_cdf(most) * deviations.max() * math.sqrt(step) * (1 - RISK_SLACK)),
        "risk_limit": float(cycle_time) * (1 + RISK_SLACK),
    }


def safety_check(plan: Plan) -> Callable[[Ints], bool]:
    line, terms, members = plan.line, plan.terms, plan.groups.members

    def is_safe(groups: Ints) -> bool:
        assert terms.cycle_time and terms.max_overrun_probability
        places = sorted(place for group in groups.tolist() for place in members[group])
        idle = terms.cycle_time - sum(line.exact.planning[place] for place in places) * line.exact.tick
        deviation = math.hypot(*(float(line.tasks[place].time_sd or 0) for place in places))
        return overrun_probability(idle, deviation) <= terms.max_overrun_probability

    return is_safe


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
    return {"first_allowed": first, "last_allowed": last, "zone_row": zone_row, "zone": bits}


def _apart(plan: Plan) -> dict[str, Any]:
    line, groups = plan.line, plan.groups
    sets = [[groups.group_of[line.position[task]] for task in group] for group in line.apart if len(group) > 1]
    (apart_start, apart), (member_start, member) = runs(inverted(sets, len(groups.members))), runs(sets)
    return {"apart_start": apart_start, "apart": apart, "member_start": member_start, "member": member}


def _homes(plan: Plan) -> dict[str, Any]:
    current_stations = (
        plan.terms.current_stations if plan.objective == "rebalance" or plan.terms.max_moves is not None else {}
    )
    ids = ([plan.line.tasks[place].id for place in group] for group in plan.groups.members)
    current_station_start, current_station = runs(
        [[current_stations[task] - 1 for task in group if task in current_stations] for group in ids]
    )
    return {"current_station_start": current_station_start, "current_station": current_station}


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
