"""Translating each rule of a plan into fields of the solvers' `Network`.

The solvers' tasks are the plan's `groups`: `groups.members` lists the places, in the caller's line, of the tasks that
are merged into each, and `groups.group_of` leads back. Stations count from 1 in a plan and from 0 in a network.
"""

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
from balancing.core.station_sums import StationSum
from balancing.model.roster import Roster
from balancing.planning.plan import Plan
from balancing.scoring.metrics import overrun_probability

RISK_SLACK = 1e-9  # far more than floats lose, so that kernels refuse nothing that the checker allows
_TOTAL_VARIANCE = 2**50  # the whole number to which the variances of all tasks are scaled

NetworkFields = dict[str, Any]


def rule_fields(plan: Plan) -> NetworkFields:
    """Return the network's fields for every rule that is not a capped sum."""
    return (
        _zone_fields(plan)
        | _apart_fields(plan)
        | _current_station_fields(plan)
        | _together_fields(plan)
        | _equipment_fields(plan)
        | _risk_fields(plan)
    )


def capped_sums(plan: Plan, options: StaffingOptions | None, roster: Roster | None) -> list[StationSum]:
    """Return the columns of the network's `amount` and `limit`: each model's time under a peak time, then `limits`."""
    sums = list(_peak_time_sums(plan, options, roster))
    rows = len(_rate_of_each_limit_row(plan, options))
    for name, limit in plan.terms.limits.items():
        ticks, tick = plan.line.uses(name)
        # Each of several parallel stations needs the same space, so a limit is the same for every staffing option.
        sums.append(StationSum.of(plan.groups.sums(ticks), tick, [limit] * rows))
    return sums


def _rate_of_each_limit_row(plan: Plan, options: StaffingOptions | None) -> list[Fraction]:
    """Return how many operators' work each row of `limit` stands for.

    A multi-manned line has a row for a whole station and one for an operator. Other lines have one for each option.
    """
    if plan.terms.is_multi_manned:
        return [Fraction(plan.terms.max_operators), Fraction(1)]
    return options.rates if options else [Fraction(1)]


def _peak_time_sums(plan: Plan, options: StaffingOptions | None, roster: Roster | None) -> Iterator[StationSum]:
    """Yield the constraints that keep each station's time for each model within the peak time.

    A *staffing option* is a number of parallel stations or a person of a roster, and its cap is the peak time
    multiplied by its rate. Each option works to one table of task times: table 0 has the standard times, and each
    person with times of their own has a further table. There is one constraint for each model and table, and it leaves
    the options that use another table uncapped.
    """
    peak_time = plan.terms.peak_time
    if peak_time is None:
        return
    exact = plan.line.exact
    rates = _rate_of_each_limit_row(plan, options)
    table_of_option = options.row.tolist() if options else [0] * len(rates)
    own_times_by_table: list[dict[int, int]] = [{}]
    if roster:
        own_times_by_table += [own_times for own_times in roster.own if own_times]
    tick = roster.tick if roster else exact.model_tick
    ticks_per_model_tick = exact.model_tick // tick  # a roster's tick divides the models' tick
    for model_times in zip(*exact.by_model, strict=True):
        standard_times = [time * ticks_per_model_tick for time in model_times]
        for table in sorted(set(table_of_option)):
            task_times = with_own_times(standard_times, own_times_by_table[table])
            caps = []
            for rate, option_table in zip(rates, table_of_option, strict=True):
                caps.append(peak_time * rate if option_table == table else None)
            yield StationSum.of(plan.groups.sums(task_times), tick, caps)


def _together_fields(plan: Plan) -> NetworkFields:
    """Link the tasks of each `together` group that could not be merged into a ring."""
    groups = plan.groups
    together_next = np.arange(0)
    if len(groups.bundles) < len(groups.members):
        together_next = np.arange(len(groups.members))
        for bundle in groups.bundles:
            ring = [groups.group_of[place] for place in bundle]
            together_next[ring] = np.roll(ring, 1)
    return {"together_next": together_next}


def _equipment_fields(plan: Plan) -> NetworkFields:
    """List each task's kinds of equipment, by number. The fields stay empty unless the cap can bind."""
    max_equipment = plan.terms.max_equipment or 0
    numbers: dict[str, int] = {}
    kinds_by_task = []
    if max_equipment:
        for group in plan.groups.members:
            names = [name for place in group for name in plan.line.tasks[place].equipment]
            kinds_by_task.append(sorted({numbers.setdefault(name, len(numbers)) for name in names}))
    can_bind = max_equipment < len(numbers)
    start, equipment = flatten(kinds_by_task if can_bind else [])
    return {
        "equipment_start": start,
        "equipment": equipment,
        "equipment_count": len(numbers) if can_bind else 0,
        "max_equipment": max_equipment if can_bind else 0,
    }


def _risk_fields(plan: Plan) -> NetworkFields:
    """Scale the variances to whole numbers, and turn the cap on the overrun probability into a safety margin.

    Both the margin and the limit err a hair towards allowing more. `risk_unit` is set when the times are rounded.
    """
    no_risk = {"variance": np.zeros(0, np.int64), "risk_unit": 0.0, "risk_margin": 0.0, "risk_limit": 0.0}
    max_probability = plan.terms.binding_risk_cap
    cycle_time = plan.terms.cycle_time
    if max_probability is None or cycle_time is None:
        return no_risk
    deviations = np.array([float(task.time_sd or 0) for task in plan.line.tasks])
    if not deviations.any():
        return no_risk
    relative_variances = np.bincount(plan.groups.group_of, (deviations / deviations.max()) ** 2)
    variance_unit = relative_variances.sum() / _TOTAL_VARIANCE
    standard_deviations_of_margin = -NormalDist().inv_cdf(max_probability)
    margin = standard_deviations_of_margin * deviations.max() * math.sqrt(variance_unit)
    return no_risk | {
        "variance": (relative_variances / variance_unit).astype(np.int64),
        "risk_margin": float(margin * (1 - RISK_SLACK)),
        "risk_limit": float(cycle_time) * (1 + RISK_SLACK),
    }


def safety_check(plan: Plan) -> Callable[[Ints], bool]:
    """Return a test of whether a station's tasks keep to the cap on the overrun risk, by the checker's own formula."""
    line = plan.line
    terms = plan.terms
    members = plan.groups.members

    def is_safe(tasks: Ints) -> bool:
        assert terms.cycle_time and terms.max_overrun_probability
        places = sorted(place for task in tasks.tolist() for place in members[task])
        idle = terms.cycle_time - sum(line.exact.planning[place] for place in places) * line.exact.tick
        deviation = math.hypot(*(float(line.tasks[place].time_sd or 0) for place in places))
        return overrun_probability(idle, deviation) <= terms.max_overrun_probability

    return is_safe


def _zone_fields(plan: Plan) -> NetworkFields:
    """Give each task its first and last allowed station. A zone with gaps also gets a row of bits."""
    zones = plan.groups.allowed
    first = np.array([min(zone) - 1 if zone else 0 for zone in zones], dtype=np.int64)
    last = np.array([max(zone) - 1 if zone else NO_LIMIT for zone in zones], dtype=np.int64)
    with_gaps = {task: zone for task, zone in enumerate(zones) if zone and len(zone) <= last[task] - first[task]}
    words = max(map(max, with_gaps.values()), default=0) // 64 + 1
    zone_row = np.full(len(zones), -1, dtype=np.int64)
    bits = np.zeros((len(with_gaps), words), dtype=np.uint64)
    for row, (task, zone) in enumerate(with_gaps.items()):
        zone_row[task] = row
        as_one_number = sum(1 << (station - 1) for station in zone)
        bits[row] = np.frombuffer(as_one_number.to_bytes(words * 8, "little"), "<u8")
    return {"first_allowed": first, "last_allowed": last, "zone_row": zone_row, "zone": bits}


def _apart_fields(plan: Plan) -> NetworkFields:
    """List each apart group's tasks, and each task's apart groups."""
    line = plan.line
    members = []
    for task_ids in line.apart:
        if len(task_ids) > 1:
            members.append([plan.groups.group_of[line.position[task_id]] for task_id in task_ids])
    return apart_fields(members, len(plan.groups.members))


def apart_fields(members: list[list[int]], size: int) -> NetworkFields:
    """Return the network's fields for apart groups with these members, on a line of `size` tasks."""
    apart_start, apart = flatten(inverted(members, size))
    member_start, member = flatten(members)
    return {"apart_start": apart_start, "apart": apart, "member_start": member_start, "member": member}


def link_fields(successors: Sequence[Sequence[int]], predecessors: Sequence[Sequence[int]]) -> NetworkFields:
    """Return the network's fields for the arcs, given from both ends."""
    forward_start, forward_link = flatten(successors)
    backward_start, backward_link = flatten(predecessors)
    return {"link_start": np.stack([forward_start, backward_start]), "link": np.stack([forward_link, backward_link])}


def _current_station_fields(plan: Plan) -> NetworkFields:
    """List the current stations of the caller's tasks within each task. The lists are empty unless moves count."""
    counts_moves = plan.objective == "rebalance" or plan.terms.max_moves is not None
    current_stations = plan.terms.current_stations if counts_moves else {}
    stations_by_task = []
    for group in plan.groups.members:
        task_ids = [plan.line.tasks[place].id for place in group]
        stations_by_task.append([current_stations[task_id] - 1 for task_id in task_ids if task_id in current_stations])
    start, current_station = flatten(stations_by_task)
    return {"current_station_start": start, "current_station": current_station}


def flatten(rows: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Return where each row starts in one flat array, with its end appended, and then that array."""
    start = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return start, np.fromiter(chain.from_iterable(rows), np.int64, int(start[-1]))


def inverted(rows: Sequence[Sequence[int]], size: int) -> list[list[int]]:
    """Return, for each number below `size`, the rows that contain it. This turns successors into predecessors."""
    inverse: list[list[int]] = [[] for _ in range(size)]
    for index, row in enumerate(rows):
        for entry in row:
            inverse[entry].append(index)
    return inverse
