"""From a case to a checked and measured balance."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache

from balancing.model.balance import Balance, OperatorSchedule, Station, TimedTask
from balancing.model.faults import listing
from balancing.model.graphs import topological_order
from balancing.model.quantities import Number, at_least, briefly_at_least, plain, ratio_at_least
from balancing.scoring.case import Agenda, Case
from balancing.scoring.checker import violations
from balancing.scoring.metrics import any_overrun, load_metrics, spread_between_models
from balancing.scoring.rules import equipment_at, uses_at
from balancing.scoring.staffing import burdens_at, cycle_at, load_at, model_loads_at, operators_at, risk_at, time_for

Overload = tuple[float, str]  # a model's time for each operator, and whose it is


def build_balance(case: Case) -> Balance:
    line, numbers = case.line, range(1, case.count + 1)
    longest = max(cycle_at(case, number) for number in numbers)
    cycle_time, held = case.terms.cycle_time or longest, _in_working_order(case)
    stations = [_station(case, number, held.get(number, []), cycle_time) for number in numbers]
    by_operator = [
        time_for(case, number, burden.places) / burden.heads
        for number in numbers
        for burden in burdens_at(case, number)
        for _ in range(burden.heads)
    ]
    balance = Balance(
        cycle_time=at_least(cycle_time),
        violations=violations(case),
        metrics=load_metrics(by_operator, case.count, cycle_time),
        stations=stations,
        warnings=list(case.warnings),
    )
    balance.metrics.max_load = at_least(longest)
    machines = Counter(kind for one in stations for kind in one.equipment * case.choices.copies.get(one.number, 1))
    balance.metrics.equipment = dict(sorted(machines.items()))
    if line.models:
        _add_model_loads(balance, case, cycle_time)
    # Where operators wait for each other, a station's time is no sum of task times, so no chance is claimed.
    if any(task.time_sd is not None for task in line.tasks) and not case.terms.is_multi_manned:
        for station in stations:
            station.overrun_probability = risk_at(case, station.number, cycle_time)
        balance.metrics.overrun_probability = any_overrun([station.overrun_probability or 0 for station in stations])
    return balance


def _in_working_order(case: Case) -> dict[int, list[str]]:
    tasks = [case.line.tasks[place].id for place in topological_order(case.line.successors)]
    if returning := case.choices.returning:
        tasks.sort(key=lambda task: task in returning)
    agendas = (agenda for team in case.choices.agendas.values() for agenda in team)
    if spans := {step.task: (step.start, step.end) for agenda in agendas for step in agenda.steps}:
        tasks.sort(key=lambda task: spans.get(task, ()))
    return case.by_station(tasks)


def _station(case: Case, number: int, tasks: list[str], cycle_time: Fraction) -> Station:
    line, choices, load, heads = case.line, case.choices, load_at(case, number), operators_at(case, number)
    return Station(
        number=number,
        tasks=tasks,
        load=at_least(load),
        idle=plain(heads * cycle_time - load),
        name=line.stations[number - 1].name if number <= len(line.stations) else None,
        operators=heads,
        cycle=at_least(cycle_at(case, number)),
        operator=line.roster[choices.people[number]].name if number in choices.people else None,
        return_tasks=None if choices.returning is None else [task for task in tasks if task in choices.returning],
        schedule=[_schedule(case, one) for one in choices.agendas.get(number, ())]
        if case.terms.is_multi_manned
        else None,
        equipment=equipment_at(case, number),
        uses={name: at_least(amount) for name, amount in uses_at(case, number).items()},
    )


def _schedule(case: Case, agenda: Agenda) -> OperatorSchedule:
    return OperatorSchedule(
        side=agenda.side,
        load=at_least(sum((case.time(step.task) for step in agenda.steps), Fraction(0))),
        tasks=[TimedTask(id=task, start=at_least(start), end=at_least(end)) for task, start, end in agenda.steps],
    )


def _add_model_loads(balance: Balance, case: Case, cycle_time: Fraction) -> None:
    """A load is the mean over the mix, so a balance that keeps to the cycle time may not do so on every unit."""
    names, shares = [model.name for model in case.line.models], list(map(float, case.line.exact.shares))
    spreads, peak, written = list[float](), Fraction(0), cache(ratio_at_least)
    over: dict[str, list[Overload]] = defaultdict(list)

    def loads_of(station: int, places: list[int]) -> tuple[list[Number], list[int], Fraction]:
        ticks, tick = model_loads_at(case, station, places)
        top, bottom = tick.as_integer_ratio()
        return [written(load * top, bottom) for load in ticks], ticks, tick

    for station in balance.stations:
        burdens = burdens_at(case, station.number)
        whole = loads_of(station.number, [place for burden in burdens for place in burden.places])
        station.model_loads = dict(zip(names, whole[0], strict=True))
        for places, heads, owner in (burden for burden in burdens if burden.heads):
            loads, ticks, tick = whole if len(burdens) == 1 else loads_of(station.number, places)
            spreads += [spread_between_models(loads, shares) / heads] * heads
            peak, room = max(peak, max(ticks) * tick / heads), heads * cycle_time // tick
            for model in (model for model, load in enumerate(ticks) if load > room):
                over[names[model]].append((loads[model] / heads, owner))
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
    return f"{briefly_at_least(found[0])} at {found[1]}"
