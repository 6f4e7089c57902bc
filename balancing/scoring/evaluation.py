"""From an assignment to a checked and measured balance."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache

from pydantic import Field

from balancing.model.balance import Balance, Station
from balancing.model.faults import InvalidInput, fault, listing
from balancing.model.graphs import topological_order
from balancing.model.limits import DEFAULT_LIMITS, Limits, past_limit
from balancing.model.line import Line
from balancing.model.parsing import MOST_FAULTS
from balancing.model.quantities import Count, Input, Number, Positive, at_least, briefly_at_least, plain, ratio_at_least
from balancing.model.request import Assignment
from balancing.scoring.case import Terms
from balancing.scoring.checker import violations
from balancing.scoring.metrics import any_overrun, load_metrics, overrun_probability, spread_between_models
from balancing.scoring.staffing import load_of


class Proposal(Input):
    """A caller's own balance, to be scored."""

    assignment: Assignment | None = Field(None, description="Station by task id. The default is `current_station`.")
    cycle_time: Positive | None = None
    stations: Count | None = None
    peak_time: Positive | None = None


def evaluate(line: Line, proposal: Proposal | None = None, limits: Limits = DEFAULT_LIMITS) -> Balance:
    """Score an assignment of a valid line. Broken rules are listed in the balance, not raised."""
    proposal = proposal or Proposal()
    assignment = line.current_stations() if proposal.assignment is None else proposal.assignment
    unknown = [task for task in assignment if task not in line.position][:MOST_FAULTS]
    faults = [
        fault("unknown_task", f"assignment names the unknown task {task}", "assignment", task) for task in unknown
    ]
    faults += past_limit("stations", proposal.stations or 0, limits.stations, "stations")
    faults += past_limit("station", max(assignment.values(), default=0), limits.stations, "assignment")
    if not assignment:
        faults.append(fault("missing_field", "give an assignment, or tasks with a current_station", "assignment"))
    if proposal.peak_time and not line.models:
        faults.append(fault("needs_models", "peak_time needs a line with models; use cycle_time", "peak_time"))
    if faults:
        raise InvalidInput(faults)
    terms = Terms(
        cycle_time=Fraction(proposal.cycle_time) if proposal.cycle_time else None,
        stations=proposal.stations,
        peak_time=Fraction(proposal.peak_time) if proposal.peak_time else None,
    )
    return build_balance(line, assignment, terms)


def build_balance(line: Line, assignment: Mapping[str, int], terms: Terms) -> Balance:
    exact = line.exact
    count = max(terms.stations or 1, max(assignment.values(), default=1))
    places: list[list[int]] = [[] for _ in range(count)]
    for place in topological_order(line.successors):
        if (number := assignment.get(line.tasks[place].id)) is not None:
            places[number - 1].append(place)
    loads = [sum(exact.planning[place] for place in held) for held in places]
    cycle_time = terms.cycle_time or max(loads) * exact.tick
    balance = Balance(
        cycle_time=at_least(cycle_time),
        violations=violations(line, assignment, replace(terms, stations=terms.stations or count)),
        metrics=load_metrics(loads, exact.tick, cycle_time),
        stations=[
            Station(
                number=number,
                tasks=[line.tasks[place].id for place in held],
                load=at_least(load * exact.tick),
                idle=plain(cycle_time - load * exact.tick),
            )
            for number, (held, load) in enumerate(zip(places, loads, strict=True), start=1)
        ],
    )
    if line.models:
        _add_model_loads(balance, line, places)
        balance.warnings += _model_overloads(balance, terms)
    if any(task.time_sd is not None for task in line.tasks):
        _add_risk(balance, line, places, cycle_time)
    return balance


def _add_model_loads(balance: Balance, line: Line, places: list[list[int]]) -> None:
    """There can be a million of them, so they stay whole numbers of a tick until they are written."""
    exact, names = line.exact, [model.name for model in line.models]
    spreads, peaks, shares = [], [], list(map(float, exact.shares))
    written = cache(lambda ticks: ratio_at_least(ticks * exact.model_tick.numerator, exact.model_tick.denominator))
    for station, held in zip(balance.stations, places, strict=True):
        rows = [exact.by_model[place] for place in held] or [[0] * len(names)]
        loads = [written(sum(column)) for column in zip(*rows, strict=True)]
        station.model_loads = dict(zip(names, loads, strict=True))
        spreads.append(spread_between_models(loads, shares))
        peaks.append(max(loads))
    balance.metrics.model_spread = math.fsum(spreads) / len(spreads)
    balance.metrics.peak_load = max(peaks)


def _model_overloads(balance: Balance, terms: Terms) -> list[str]:
    """A load is the mean over the mix, so a balance that keeps to the cycle time may not do so on every unit."""
    over = defaultdict(list)
    for station in balance.stations:
        for model, load in (station.model_loads or {}).items():
            if load > balance.cycle_time:
                over[model].append((load, station.number))
    if not over:
        return []
    needs = listing(over, separator="; ", say=lambda model: f"{model} needs {listing(over[model], say=_overload)}")
    advice = "" if terms.peak_time else " Set peak_time to cap each model's load."
    cycle_time = briefly_at_least(balance.cycle_time)
    return [
        f"Loads are means over the mix, and some models take longer than the cycle time {cycle_time}: {needs}.{advice}"
    ]


def _overload(found: tuple[Number, int]) -> str:
    return f"{briefly_at_least(found[0])} at station {found[1]}"


def _add_risk(balance: Balance, line: Line, places: list[list[int]], cycle_time: Fraction) -> None:
    probabilities = []
    for station, held in zip(balance.stations, places, strict=True):
        idle = cycle_time - load_of(line, station.tasks)
        deviation = math.hypot(*(float(line.tasks[place].time_sd or 0) for place in held))
        station.overrun_probability = overrun_probability(idle, deviation)
        probabilities.append(station.overrun_probability)
    balance.metrics.overrun_probability = any_overrun(probabilities)
