"""This module turns a case into the balance that users see, with its stations, metrics, violations and warnings.

A case holds exact fractions, and a balance holds JSON numbers. `plain` rounds to the nearest such number. `at_least`
never rounds down, so that a reported load still fits when it is sent back as a cycle time.

Most metrics are taken over operators rather than stations. A workload is a set of tasks with the operators who share
it: a whole station with its parallel stations, or one operator of a multi-manned station.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from balancing.model.balance import Balance, OperatorSchedule, Station, TimedTask
from balancing.model.faults import listing
from balancing.model.graphs import topological_order
from balancing.model.quantities import Number, at_least, briefly_at_least, plain, ratio_at_least
from balancing.scoring.case import Agenda, Case
from balancing.scoring.checker import find_violations
from balancing.scoring.metrics import metrics_from_loads, probability_of_any, spread_between_models
from balancing.scoring.rules import equipment_at, uses_at
from balancing.scoring.staffing import (
    ModelLoads,
    StaffWorkload,
    cycle_at,
    load_at,
    model_loads_at,
    operators_at,
    overrun_probability_at,
    time_for_tasks,
    workloads_at,
)


def build_balance(case: Case) -> Balance:
    """Check and measure a case. If its terms give no cycle time, the slowest station's cycle is used."""
    station_numbers = range(1, case.station_count + 1)
    longest_cycle = max(cycle_at(case, number) for number in station_numbers)
    cycle_time = case.terms.cycle_time or longest_cycle
    ordered_tasks = _tasks_in_working_order(case)
    stations = [_build_station(case, number, ordered_tasks.get(number, []), cycle_time) for number in station_numbers]
    balance = Balance(
        cycle_time=at_least(cycle_time),
        violations=find_violations(case),
        metrics=metrics_from_loads(_operator_loads(case), case.station_count, cycle_time),
        stations=stations,
        warnings=list(case.warnings),
    )
    # The longest cycle exceeds every operator's load if the operators of a multi-manned station have to wait.
    balance.metrics.max_load = at_least(longest_cycle)
    balance.metrics.equipment = _count_equipment(case, stations)
    if case.line.models:
        _add_model_loads(balance, case, cycle_time)
    # Where operators wait for each other, a station's time is not a sum of task times, so no probability is claimed.
    if any(task.time_sd is not None for task in case.line.tasks) and not case.terms.is_multi_manned:
        _add_overrun_probabilities(balance, case, cycle_time)
    return balance


def _tasks_in_working_order(case: Case) -> dict[int, list[str]]:
    """Return each station's task ids in an order in which they can be done.

    The order follows precedence. On a U-line the way out comes before the way back, and a schedule's times override
    both. The sorts are stable, so precedence still breaks their ties.
    """
    task_ids = [case.line.tasks[index].id for index in topological_order(case.line.successors)]
    if returning := case.choices.returning:
        task_ids.sort(key=lambda task_id: task_id in returning)
    start_and_end = {}
    for agendas in case.choices.agendas.values():
        for agenda in agendas:
            for step in agenda.steps:
                start_and_end[step.task] = (step.start, step.end)
    if start_and_end:
        task_ids.sort(key=lambda task_id: start_and_end.get(task_id, ()))
    return case.group_by_station(task_ids)


def _build_station(case: Case, number: int, task_ids: list[str], cycle_time: Fraction) -> Station:
    """Describe one station, apart from its loads by model and its overrun probability, which are added later."""
    line = case.line
    choices = case.choices
    load = load_at(case, number)
    headcount = operators_at(case, number)
    return_tasks = None
    if choices.returning is not None:
        return_tasks = [task_id for task_id in task_ids if task_id in choices.returning]
    schedule = None
    if case.terms.is_multi_manned:
        schedule = [_build_operator_schedule(case, agenda) for agenda in choices.agendas.get(number, ())]
    return Station(
        number=number,
        tasks=task_ids,
        load=at_least(load),
        idle=plain(headcount * cycle_time - load),
        name=line.stations[number - 1].name if number <= len(line.stations) else None,
        operators=headcount,
        cycle=at_least(cycle_at(case, number)),
        operator=line.roster[choices.people[number]].name if number in choices.people else None,
        return_tasks=return_tasks,
        schedule=schedule,
        equipment=equipment_at(case, number),
        uses={resource: at_least(amount) for resource, amount in uses_at(case, number).items()},
    )


def _build_operator_schedule(case: Case, agenda: Agenda) -> OperatorSchedule:
    """Convert one operator's agenda to JSON numbers, and add their load, which does not include waiting."""
    load = sum((case.planning_time(step.task) for step in agenda.steps), Fraction(0))
    tasks = [TimedTask(id=step.task, start=at_least(step.start), end=at_least(step.end)) for step in agenda.steps]
    return OperatorSchedule(side=agenda.side, load=at_least(load), tasks=tasks)


def _operator_loads(case: Case) -> list[Fraction]:
    """Return each operator's work per unit, in the line's order. Parallel stations share their load equally."""
    loads = []
    for station in range(1, case.station_count + 1):
        for workload in workloads_at(case, station):
            if workload.headcount:
                load_per_operator = time_for_tasks(case, station, workload.task_indexes) / workload.headcount
                loads += [load_per_operator] * workload.headcount
    return loads


def _count_equipment(case: Case, stations: list[Station]) -> dict[str, int]:
    """Count the machines of each kind that the line needs. Each parallel station needs its own."""
    counts: Counter[str] = Counter()
    for station in stations:
        for kind in station.equipment:
            counts[kind] += case.choices.copies.get(station.number, 1)
    return dict(sorted(counts.items()))


def _add_overrun_probabilities(balance: Balance, case: Case, cycle_time: Fraction) -> None:
    """Fill in the probability that each station overruns the cycle time, and the probability that any of them does."""
    probabilities = []
    for station in balance.stations:
        station.overrun_probability = overrun_probability_at(case, station.number, cycle_time)
        probabilities.append(station.overrun_probability)
    balance.metrics.overrun_probability = probability_of_any(probabilities)


def _add_model_loads(balance: Balance, case: Case, cycle_time: Fraction) -> None:
    """Fill in each station's load for each model, and the metrics that compare the models.

    A station's load is a mean over the models, so a balance that meets the cycle time may not meet it on every unit.
    A warning is added for the models that exceed it.
    """
    meter = _ModelLoadMeter(case, cycle_time)
    for station in balance.stations:
        station.model_loads = meter.measure_station(station.number)
    balance.metrics.model_spread = math.fsum(meter.spreads) / len(meter.spreads)
    balance.metrics.peak_load = at_least(meter.peak_load)
    if meter.overloads:
        advice = "" if case.terms.peak_time else " Set peak_time to cap each model's load."
        balance.warnings.append(
            "Loads are means over the mix, and some models take longer than the cycle time "
            f"{briefly_at_least(balance.cycle_time)}: {_describe_overloads(meter.overloads)}.{advice}"
        )


class _Overload(NamedTuple):
    """A workload that takes longer than the cycle time for some model."""

    load_per_operator: float
    owner: str  # How a message names the station or operator.


class _ModelLoadMeter:
    """Measures the stations of a mixed-model line one by one, and gathers the figures for the whole line."""

    def __init__(self, case: Case, cycle_time: Fraction) -> None:
        self.spreads: list[float] = []  # For each operator, the standard deviation of their load over the models.
        self.peak_load = Fraction(0)  # The heaviest load of any operator for any model.
        self.overloads: dict[str, list[_Overload]] = defaultdict(list)  # The keys are the models' names.
        self._case = case
        self._cycle_time = cycle_time
        self._model_names = [model.name for model in case.line.models]
        self._shares = [float(share) for share in case.line.exact.shares]
        self._round_ratio = cache(ratio_at_least)  # Rounding is slow, and many loads are equal.

    def measure_station(self, station: int) -> dict[str, Number]:
        """Return a station's load for each model, and add its operators to the figures for the whole line."""
        workloads = workloads_at(self._case, station)
        all_tasks = [index for workload in workloads for index in workload.task_indexes]
        station_loads = model_loads_at(self._case, station, all_tasks)
        rounded_station_loads = self._round_up(station_loads)
        if len(workloads) == 1:  # Its loads are those of the station, so they need not be computed again.
            self._record(workloads[0], station_loads, rounded_station_loads)
        else:
            for workload in workloads:
                loads = model_loads_at(self._case, station, workload.task_indexes)
                self._record(workload, loads, self._round_up(loads))
        return dict(zip(self._model_names, rounded_station_loads, strict=True))

    def _round_up(self, loads: ModelLoads) -> list[Number]:
        """Convert loads from ticks to JSON numbers in the line's time unit, never rounding down."""
        numerator, denominator = loads.tick.as_integer_ratio()
        return [self._round_ratio(ticks * numerator, denominator) for ticks in loads.ticks]

    def _record(self, workload: StaffWorkload, loads: ModelLoads, rounded_loads: list[Number]) -> None:
        """Update the spreads, the peak load and the overloads with one workload's load for each model."""
        headcount = workload.headcount
        if not headcount:
            return
        spread_per_operator = spread_between_models(rounded_loads, self._shares) / headcount
        self.spreads += [spread_per_operator] * headcount
        self.peak_load = max(self.peak_load, max(loads.ticks) * loads.tick / headcount)
        max_ticks = headcount * self._cycle_time // loads.tick
        for model, ticks in enumerate(loads.ticks):
            if ticks > max_ticks:
                overload = _Overload(rounded_loads[model] / headcount, workload.owner)
                self.overloads[self._model_names[model]].append(overload)


def _describe_overloads(overloads: Mapping[str, list[_Overload]]) -> str:
    """List the overloads of each model for a message, as in "luxury needs 14 at station 1; plain needs ..."."""

    def describe_overload(overload: _Overload) -> str:
        return f"{briefly_at_least(overload.load_per_operator)} at {overload.owner}"

    def describe_model(name: str) -> str:
        return f"{name} needs {listing(overloads[name], to_text=describe_overload)}"

    return listing(overloads, separator="; ", to_text=describe_model)
