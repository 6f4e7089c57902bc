"""This module compares two balances: their metrics, the tasks that move, and the changes in people and equipment.

Either balance may have new stations inserted among those of the running line, which renumbers the stations behind
them. Stations are therefore matched by an identity that does not depend on their numbers.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from pydantic import Field

from balancing.model.balance import Balance, Move, Output, Station
from balancing.model.insertion import Insertion
from balancing.model.quantities import Number, plain

# The current number of the last existing station up to this one, and how many stations behind it this one stands.
_StationIdentity = tuple[int, int]

_PASTOR_BASE = 100  # In Pastor's delta, each load weighs this many times as much as the next lighter one.
_MAX_PASTOR_TERMS = 200  # Later terms have weights of about 1e-400 and less, which no float can show.


class Change(Output):
    """One number, as it is in each of the two balances."""

    before: Number
    after: Number
    difference: Number = Field(description="After less before.")


class Restaffing(Output):
    """A station whose people change. If one of the balances lacks the station, it has no operators there."""

    station: int
    operators: Change
    operator_before: str | None
    operator_after: str | None


class Comparison(Output):
    """What changes from one balance to another."""

    metrics: dict[str, Change]
    moves: list[Move]
    restaffed: list[Restaffing] = []
    equipment: dict[str, Change] = Field({}, description="The count of each kind.")
    delta: Number = Field(description="Pastor's delta of the lexicographically worse balance against the better.")
    lexicographically_better: str = Field(description="`before`, `after` or `equal`, by the sorted loads themselves.")


class _StationStaff(NamedTuple):
    """Who works at a station."""

    headcount: int
    person: str | None  # The name from the roster, if the line has one.


def compare(before: Balance, after: Balance) -> Comparison:
    """Return what changes from one balance to another: the metrics, the tasks' stations, the people and equipment."""
    length = max(len(before.metrics.sorted_loads), len(after.metrics.sorted_loads))
    loads_before = _pad_with_zeros(before.metrics.sorted_loads, length)
    loads_after = _pad_with_zeros(after.metrics.sorted_loads, length)
    # Lists compare lexicographically, and the heaviest load comes first, so the lesser list is the better balance.
    delta = pastor_delta(worse=max(loads_before, loads_after), better=min(loads_before, loads_after))
    return Comparison(
        metrics=_metric_changes(before, after),
        moves=list(_moves(before, after)),
        restaffed=list(_restaffings(before, after)),
        equipment=_equipment_changes(before.metrics.equipment, after.metrics.equipment),
        delta=plain(delta),
        lexicographically_better=_name_the_better(loads_before, loads_after),
    )


def _pad_with_zeros(loads: list[Number], length: int) -> list[Number]:
    return loads + [0] * (length - len(loads))


def _name_the_better(loads_before: list[Number], loads_after: list[Number]) -> str:
    """Say which of two lists of loads, each heaviest first, is lexicographically better."""
    if loads_before == loads_after:
        return "equal"
    return "before" if loads_before < loads_after else "after"


def _metric_changes(before: Balance, after: Balance) -> dict[str, Change]:
    """Return the change in each metric that is a single number in both balances."""
    metrics_after = _numeric_metrics(after)
    return {
        name: _change(value, metrics_after[name])
        for name, value in _numeric_metrics(before).items()
        if name in metrics_after
    }


def _numeric_metrics(balance: Balance) -> dict[str, Number]:
    """Return the metrics that are single numbers, together with the cycle time and the number of violations."""
    metrics = {name: value for name, value in balance.metrics.model_dump().items() if isinstance(value, int | float)}
    return metrics | {"cycle_time": balance.cycle_time, "violations": len(balance.violations)}


def _equipment_changes(before: dict[str, int], after: dict[str, int]) -> dict[str, Change]:
    """Return the change in the count of each kind of equipment that either balance needs."""
    return {kind: _change(before.get(kind, 0), after.get(kind, 0)) for kind in sorted(before | after)}


def _change(before: Number, after: Number) -> Change:
    return Change(before=before, after=after, difference=plain(_as_fraction(after) - _as_fraction(before)))


def _station_identities(balance: Balance) -> dict[int, _StationIdentity]:
    """Map each station's number to an identity that stays the same when an insertion merely renumbers the station."""
    insertion = Insertion.from_balance(balance)
    if insertion is None:
        insertion = Insertion(len(balance.stations))  # This one inserts nothing.
    return {station.number: insertion.place_of(station.number) for station in balance.stations}


def _task_locations(balance: Balance, assignment: Mapping[str, int]) -> dict[str, _StationIdentity]:
    """Return the identity of each task's station, given the balance's own assignment."""
    identities = _station_identities(balance)
    return {task: identities[station] for task, station in assignment.items()}


def _moves(before: Balance, after: Balance) -> Iterator[Move]:
    """Yield a move for each task whose station changes. A station that is merely renumbered is no change."""
    assignment_before = before.assignment
    assignment_after = after.assignment
    locations_before = _task_locations(before, assignment_before)
    locations_after = _task_locations(after, assignment_after)
    for task in assignment_before | assignment_after:
        if locations_before.get(task) != locations_after.get(task):
            yield Move(task=task, from_station=assignment_before.get(task), to_station=assignment_after.get(task))


def _restaffings(before: Balance, after: Balance) -> Iterator[Restaffing]:
    """Yield each station whose headcount or person changes, under its number in `after` if it has one there."""
    stations_before = _stations_by_identity(before)
    stations_after = _stations_by_identity(after)
    all_stations = stations_before | stations_after
    for identity in sorted(all_stations):
        staff_before = _staff_of(stations_before.get(identity))
        staff_after = _staff_of(stations_after.get(identity))
        if staff_before != staff_after:
            yield Restaffing(
                station=all_stations[identity].number,
                operators=_change(staff_before.headcount, staff_after.headcount),
                operator_before=staff_before.person,
                operator_after=staff_after.person,
            )


def _stations_by_identity(balance: Balance) -> dict[_StationIdentity, Station]:
    identities = _station_identities(balance)
    return {identities[station.number]: station for station in balance.stations}


def _staff_of(station: Station | None) -> _StationStaff:
    """Return who works at a station. Nobody works at a station that the balance does not have."""
    if station is None:
        return _StationStaff(headcount=0, person=None)
    return _StationStaff(station.operators, station.operator)


def moves_between(before: Mapping[str, int], after: Mapping[str, int]) -> list[Move]:
    """Return a move for each task whose station number differs between two assignments, or that only one has."""
    return [
        Move(task=task, from_station=before.get(task), to_station=after.get(task))
        for task in {**before, **after}
        if before.get(task) != after.get(task)
    ]


def pastor_delta(worse: Sequence[Number], better: Sequence[Number]) -> Fraction:
    """Return Pastor's delta, which says how much worse one list of loads is than another, each heaviest first.

    The heaviest loads' difference has the weight 100, the next difference 1, the next 1/100, and so on. Their sum is
    divided by the better list's heaviest load, so the result reads roughly as a percentage of that load.
    """
    heaviest_load = better[0]
    if not heaviest_load:
        return Fraction(0)
    weighted_sum = Fraction(0)
    for rank, (worse_load, better_load) in enumerate(zip(worse[:_MAX_PASTOR_TERMS], better, strict=False)):
        weight = Fraction(_PASTOR_BASE) ** (1 - rank)
        weighted_sum += weight * (_as_fraction(worse_load) - _as_fraction(better_load))
    return weighted_sum / _as_fraction(heaviest_load)


def _as_fraction(value: Number) -> Fraction:
    """Return a number as it is written in decimal, so that 0.1 is one tenth and not the nearest binary float."""
    return Fraction(str(value))
