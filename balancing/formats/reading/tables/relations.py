"""Columns that are worked out from others. A total that equals time x quantity says more than any header."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from itertools import combinations
from math import prod
from statistics import fmean
from typing import Literal, NamedTuple

from balancing.formats.cells.durations import SECONDS_PER_UNIT
from balancing.formats.reading.tables.table import Table

Values = Mapping[int, float]  # by row
_MOST_COLUMNS, _MOST_FACTORS = 24, 4
_ROUNDED_INPUTS = 0.006
_MISSES_ALLOWED = 0.25


class Relation(NamedTuple):
    how: Literal["same", "running", "scaled", "sum", "mean"]
    parts: tuple[int, ...]
    factors: tuple[int, ...]
    holds_always: bool


def relation_of(
    table: Table, target: int, parts: list[int], factors: Mapping[int, Values], others: list[int]
) -> Relation | None:
    """How `target` follows from `parts` and `factors`, if it does. `others` may be factors under unknown headers."""
    parts = [column for column in parts if column != target]
    if len(parts) > _MOST_COLUMNS:
        return None
    check, found = _Check(table, target), list[Relation]()
    for column in parts:
        if check.misses([column], sum, [], may_be_plain=True) == 0:
            return Relation("same", (column,), (), True)
        if check.is_running_total_of(column):
            return Relation("running", (column,), (), True)
    named = list(factors)[:_MOST_FACTORS]
    sets = [one for size in range(len(named), -1, -1) for one in combinations(named, size)]
    unknown = {column: table.numbers(column) for column in others[:_MOST_COLUMNS] if column != target}
    for how, group in _groups(parts, target):
        for chosen in sets + [(one,) for one in unknown if len(group) == 1 and one not in group]:
            values = [factors.get(column) or unknown[column] for column in chosen]
            misses = check.misses(group, fmean if how == "mean" else sum, values)
            found += [] if misses is None else [Relation(how, tuple(group), chosen, misses == 0)]
    return max(found, key=lambda one: (one.holds_always, len(one.parts) + len(one.factors)), default=None)


def _groups(parts: list[int], target: int) -> Iterator[tuple[Literal["scaled", "sum", "mean"], list[int]]]:
    """Each column, and the runs that begin or end at an end of the list or beside the target."""
    yield from (("scaled", [column]) for column in parts)
    edges = {0, len(parts), sum(column < target for column in parts)}
    for first, last in combinations(range(len(parts) + 1), 2):
        if last - first > 1 and (first in edges or last in edges):
            yield from (("sum", parts[first:last]), ("mean", parts[first:last]))


class _Check:
    def __init__(self, table: Table, target: int) -> None:
        self._table, self._target, numbers = table, target, table.numbers(target)
        self._rows = {row: numbers[row] for row in table.ordinary_rows if row in numbers}
        digits = max(
            (-int(Decimal(repr(value)).normalize().as_tuple().exponent) for value in self._rows.values()), default=0
        )
        self._slack = 0.51 * 10.0**-digits if digits > 0 else 0.0
        self._is_whole = digits <= 0

    def _is_near(self, value: float, stated: float) -> bool:
        slack = 0.51 if self._is_whole and value % 1 and len(self._rows) > 3 else self._slack
        return abs(value - stated) <= slack + _ROUNDED_INPUTS * stated * (not self._is_whole) + 1e-9

    def _scale(self, column: int) -> float:
        own, other = (SECONDS_PER_UNIT.get(self._table.header(one).unit or "") for one in (self._target, column))
        return float(other / own) if own and other else 1.0

    def misses(
        self,
        group: list[int],
        combine: Callable[[list[float]], float],
        factors: list[Values],
        may_be_plain: bool = False,
    ) -> int | None:
        """In how many rows the formula fails; None if in too many, or if it never does more than copy a part."""
        columns = [(self._table.numbers(column), self._scale(column)) for column in group]
        hits, misses, is_telling = 0, 0, may_be_plain
        for row, stated in self._rows.items():
            if not (present := [numbers[row] * scale for numbers, scale in columns if row in numbers]):
                continue
            if self._is_near(combine(present) * prod(values.get(row, 1) for values in factors), stated):
                hits, is_telling = hits + 1, is_telling or not self._is_near(present[0], stated)
            elif (misses := misses + 1) > 2 + _MISSES_ALLOWED * hits:
                return None
        is_borne_out = is_telling and hits >= min(2, len(self._rows)) and misses <= _MISSES_ALLOWED * hits
        return misses if is_borne_out and hits * 2 >= len(self._rows) else None

    def is_running_total_of(self, column: int) -> bool:
        """Also one that begins again with each station."""
        numbers, scale, before, is_telling = self._table.numbers(column), self._scale(column), 0.0, False
        for row, stated in self._rows.items():
            own = numbers.get(row, 0) * scale
            if not self._is_near(own, stated):
                if not self._is_near(before + own, stated):
                    return False
                is_telling = True
            before = stated
        return is_telling and len(self._rows) > 2
