"""This module reads the cells that scale a task's time, such as `3`, `3x`, `1/20`, `1 in 20`, `every 20` or `15%`.

A factor column has one of five roles. A quantity or a frequency says how often the task is done on one unit. A base
quantity says how many units the time covers. A rating is the observed worker's pace, and an allowance is extra time
for rest and delays. A plain number does not show its scale: a rating of 110% may be written 110, 1.1 or 0.1. So cells
are first read singly, by `read_factor`, and then `to_multipliers` judges the scale of the whole column.
"""

import re
import unicodedata
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from balancing.formats.cells.durations import read_duration
from balancing.formats.cells.headers import Factor
from balancing.formats.cells.sheets import Cell, CellError

# This matches `1/20`, `1:20` and `1 in 20 units`.
_RATIO = re.compile(
    r"(?P<numerator>[\d.,]{1,12}) ?(?:/|⁄|:| in | of | per | von | de | sur | su ) ?"
    r"(?P<denominator>[\d.,]{1,12})\D{0,12}",
    re.ASCII,
)
# This matches `every 20`, `every 20th part`, `always` and `each cycle`. Any short text may follow a number, but
# without a number only a word for one unit may follow, so that `every shift` is no match.
_EVERY = re.compile(
    r"(?:every|each|always|alle|jede[rsn]?|cada|tous les|chaque|ogni) ?"
    r"(?P<interval>\d{1,6})?(?(interval)\D{0,12}|(?:cycle|unit|piece|part)?)",
    re.IGNORECASE,
)
# This matches `3`, `x3`, `3x`, `3 pcs.` and `15%`.
_COUNT_OR_PERCENTAGE = re.compile(
    r"[x×]? ?(?P<number>[+-]?[\d.,]{1,40}(?:e[+-]?\d{1,2})?) ?(?P<suffix>%|[x×]|pcs?|stk?|ea)?\.?",
    re.ASCII | re.IGNORECASE,
)

# Plain numbers of these sizes are implausible as multipliers, so they are taken for percentages.
_MAX_PLAIN_RATING = 5
_MIN_PERCENT_ALLOWANCE = 2
_MIN_PERCENT_FREQUENCY = 20
# If all of a column's values are below this limit, they are surcharges, and 0.15 stands for the multiplier 1.15.
_SURCHARGE_LIMITS = {"rating": 0.5, "allowance": 1}


class FactorNumber(NamedTuple):
    """This is the number in one cell of a factor column."""

    value: Fraction
    has_explicit_scale: bool  # True for `15%` and `1/20`. False for `15`, which may or may not be a percentage.


def read_factor(cell: Cell, mark: str | None) -> FactorNumber:
    """Return the number in a factor's cell, or raise `CellError`. `mark` is the column's decimal mark."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise CellError("not_a_number", f"{cell} is not a number; has the spreadsheet turned it into a date?")
    if not isinstance(cell, str):
        return FactorNumber(_read_fraction(cell, mark), has_explicit_scale=False)

    text = unicodedata.normalize("NFKC", cell).strip()
    if ratio := _RATIO.fullmatch(text):
        denominator = _read_fraction(ratio["denominator"], mark)
        if denominator:
            return FactorNumber(_read_fraction(ratio["numerator"], mark) / denominator, has_explicit_scale=True)
    if every := _EVERY.fullmatch(text):
        interval = _read_fraction(every["interval"] or "1", mark)
        if interval:
            return FactorNumber(1 / interval, has_explicit_scale=True)

    match = _COUNT_OR_PERCENTAGE.fullmatch(text)
    if not match:
        raise CellError("not_a_number", f"'{text[:60]}' is not a number")
    value = _read_fraction(match["number"], mark)
    if match["suffix"] == "%":
        return FactorNumber(value / 100, has_explicit_scale=True)
    return FactorNumber(value, has_explicit_scale=False)


def _read_fraction(cell: Cell, mark: str | None) -> Fraction:
    """Read a plain number exactly, with the same rules for decimal marks and separators as a time has."""
    return Fraction(read_duration(cell, mark).amount)


def to_multipliers(role: Factor, title: str, numbers: dict[int, FactorNumber]) -> dict[int, Fraction]:
    """Return, by row, what each number of a factor column multiplies the task's time by.

    `title` is the column's header. Rows with a base quantity of zero are left out, since it cannot divide a time.
    """
    are_percentages = _are_percentages(role, title, numbers)
    values = {}
    for row, (value, has_explicit_scale) in numbers.items():
        values[row] = value / 100 if are_percentages and not has_explicit_scale else value

    if role == "base_quantity":
        return {row: 1 / value for row, value in values.items() if value}
    if role in _SURCHARGE_LIMITS and max(values.values(), default=1) < _SURCHARGE_LIMITS[role]:
        return {row: 1 + value for row, value in values.items()}
    return values


def _are_percentages(role: Factor, title: str, numbers: dict[int, FactorNumber]) -> bool:
    """Guess from their size whether a column's plain numbers are percentages. They all share one scale."""
    plain_values = [number.value for number in numbers.values() if number.value and not number.has_explicit_scale]
    if not plain_values:
        return False
    highest = max(plain_values)
    if role == "rating":
        return median(plain_values) > _MAX_PLAIN_RATING
    if role == "allowance":
        return highest >= _MIN_PERCENT_ALLOWANCE or ("%" in title and highest >= 1)
    if role == "frequency" and highest <= 100:
        return median(plain_values) >= _MIN_PERCENT_FREQUENCY or ("%" in title and highest > 1)
    return False
