"""From a case to a checked and measured balance."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache

from balancing.model.balance import Balance, Station
from balancing.model.faults import listing
from balancing.model.graphs import topological_order
from balancing.model.quantities import at_least, briefly_at_least, plain, ratio_at_least
from balancing.scoring.case import Case
from balancing.scoring.checker import violations
from balancing.scoring.metrics import any_overrun, load_metrics, spread_between_models
from balancing.scoring.rules import equipment_at, uses_at
from balancing.scoring.staffing import load_at, model_loads_at, operators_at, risk_at

Overload = tuple[float, int]  # a model's time for each operator, and the station


def build_balance(case: Case) -> Balance:
    line, numbers = case.line, range(1, case.count + 1)
    loads, operators = [load_at(case, number) for number in numbers], [operators_at(case, number) for number in numbers]
    cycles = [load / max(1, heads) for load, heads in zip(loads, operators, strict=True)]
    cycle_time = case.terms.cycle_time or max(cycles)
    returning = case.choices.returning
    in_order = [line.tasks[place].id for place in topological_order(line.successors)]
    held = case.by_station(sorted(in_order, key=lambda task: task in returning) if returning else in_order)
    stations = [
        Station(
            number=number,
            tasks=held.get(number, []),
            load=at_least(load),
            idle=plain(heads * cycle_time - load),
            name=line.stations[number - 1].name if number <= len(line.stations) else None,
            operators=heads,
            cycle=at_least(cycle),
            operator=line.roster[case.choices.people[number]].name if number in case.choices.people else None,
            return_tasks=None if returning is None else [task for task in held.get(number, ()) if task in returning],
            equipment=equipment_at(case, number),
            uses={name: at_least(amount) for name, amount in uses_at(case, number).items()},
        )
        for number, load, heads, cycle in zip(numbers, loads, operators, cycles, strict=True)
    ]
    by_operator = [cycle for cycle, heads in zip(cycles, operators, strict=True) for _ in range(heads)]
    balance = Balance(
        cycle_time=at_least(cycle_time),
        violations=violations(case),
        metrics=load_metrics(by_operator, case.count, cycle_time),
        stations=stations,
    )
    machines = Counter(kind for station in stations for kind in station.equipment * station.operators)
    balance.metrics.equipment = dict(sorted(machines.items()))
    if line.models:
        _add_model_loads(balance, case, cycle_time)
    if any(task.time_sd is not None for task in line.tasks):
        for station in stations:
            station.overrun_probability = risk_at(case, station.number, cycle_time)
        balance.metrics.overrun_probability = any_overrun([station.overrun_probability or 0 for station in stations])
    return balance


def _add_model_loads(balance: Balance, case: Case, cycle_time: Fraction) -> None:
    """A load is the mean over the mix, so a balance that keeps to the cycle time may not do so on every unit."""
    names, shares = [model.name for model in case.line.models], list(map(float, case.line.exact.shares))
    spreads, peak, written = list[float](), Fraction(0), cache(ratio_at_least)
    over: dict[str, list[Overload]] = defaultdict(list)
    for station in balance.stations:
        (ticks, tick), heads = model_loads_at(case, station.number), max(1, station.operators)
        (top, bottom), room = tick.as_integer_ratio(), heads * cycle_time // tick
        loads = [written(load * top, bottom) for load in ticks]
        station.model_loads = dict(zip(names, loads, strict=True))
        spreads += [spread_between_models(loads, shares) / heads] * station.operators
        peak = max(peak, max(ticks) * tick / heads)
        for model in (model for model, load in enumerate(ticks) if load > room):
            over[names[model]].append((loads[model] / heads, station.number))
    balance.metrics.model_spread = math.fsum(spreads) / len(spreads)
    balance.metrics.peak_load = at_least(peak)
    if over:
        needs = listing(over, separator="; ", say=lambda name: f"{name} needs {listing(over[name], say=_overload)}")
        advice = "" if case.terms.peak_time else " Set peak_time to cap each model's load."
        balance.warnings.append(
            "Loads are means over the mix, and some models take longer than the cycle time "
            f"{briefly_at_least(balance.cycle_time)}: {needs}.{advice}"
        )


def _overload(found: Overload) -> str:
    return f"{briefly_at_least(found[0])} at station {found[1]}"
