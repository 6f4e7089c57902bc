"""What changes between two balances."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest

from pydantic import Field

from balancing.model.balance import Balance, Move, Output
from balancing.model.insertion import Insertion
from balancing.model.quantities import Number, plain

Place = tuple[int, int]
_PASTOR_BASE = 100
_TERMS_THAT_SHOW = 200  # later terms weigh under 1e-400


class Change(Output):
    before: Number
    after: Number
    difference: Number = Field(description="After less before.")


class Restaffing(Output):
    """A station whose people change. One that a balance lacks has no operators there."""

    station: int
    operators: Change
    operator_before: str | None
    operator_after: str | None


class Comparison(Output):
    metrics: dict[str, Change]
    moves: list[Move]
    restaffed: list[Restaffing] = []
    equipment: dict[str, Change] = Field({}, description="The count of each kind.")
    delta: Number = Field(description="Pastor's delta of the lexicographically worse balance against the better.")
    lexicographically_better: str = Field(description="`before`, `after` or `equal`, by the sorted loads themselves.")


def compare(before: Balance, after: Balance) -> Comparison:
    old = before.metrics.model_dump() | {"cycle_time": before.cycle_time, "violations": len(before.violations)}
    new = after.metrics.model_dump() | {"cycle_time": after.cycle_time, "violations": len(after.violations)}
    pairs = list(zip_longest(before.metrics.sorted_loads, after.metrics.sorted_loads, fillvalue=0))
    old_loads, new_loads = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    return Comparison(
        metrics={
            name: _change(value, new[name])
            for name, value in old.items()
            if isinstance(value, int | float) and new[name] is not None
        },
        moves=list(_moves(before, after)),
        restaffed=list(_restaffed(before, after)),
        equipment={
            kind: _change(old["equipment"].get(kind, 0), new["equipment"].get(kind, 0))
            for kind in sorted(old["equipment"] | new["equipment"])
        },
        delta=plain(pastor_delta(max(old_loads, new_loads), min(old_loads, new_loads))),
        lexicographically_better="equal" if old_loads == new_loads else "before" if old_loads < new_loads else "after",
    )


def _change(before: Number, after: Number) -> Change:
    return Change(before=before, after=after, difference=plain(_exact(after) - _exact(before)))


def _places(balance: Balance) -> dict[int, Place]:
    """By number. A station that was merely renumbered is the same station."""
    insertion = Insertion.within(balance) or Insertion(len(balance.stations))
    return {station.number: insertion.place_of(station.number) for station in balance.stations}


def _moves(before: Balance, after: Balance) -> Iterator[Move]:
    old, new, old_places, new_places = before.assignment, after.assignment, _places(before), _places(after)
    for task in old | new:
        if old_places.get(old.get(task, 0)) != new_places.get(new.get(task, 0)):
            yield Move(task=task, from_station=old.get(task), to_station=new.get(task))


def _restaffed(before: Balance, after: Balance) -> Iterator[Restaffing]:
    was, now = (dict(zip(_places(one).values(), one.stations, strict=True)) for one in (before, after))
    for place in sorted(was | now):
        old, new = ((one.operators, one.operator) if one else (0, None) for one in (was.get(place), now.get(place)))
        if old != new:
            number = (now.get(place) or was[place]).number
            yield Restaffing(
                station=number, operators=_change(old[0], new[0]), operator_before=old[1], operator_after=new[1]
            )


def moves_between(before: Mapping[str, int], after: Mapping[str, int]) -> list[Move]:
    return [
        Move(task=task, from_station=before.get(task), to_station=after.get(task))
        for task in {**before, **after}
        if before.get(task) != after.get(task)
    ]


def pastor_delta(worse: Sequence[Number], better: Sequence[Number]) -> Fraction:
    """Pastor's distance between two load vectors, each heaviest first."""
    if not better[0]:
        return Fraction(0)
    differences = [_exact(one) - _exact(other) for one, other in zip(worse[:_TERMS_THAT_SHOW], better, strict=False)]
    weighted = sum(difference * Fraction(_PASTOR_BASE) ** (1 - rank) for rank, difference in enumerate(differences))
    return weighted / _exact(better[0])


def _exact(value: Number) -> Fraction:
    return Fraction(str(value))
