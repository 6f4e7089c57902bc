"""Cells that scale a time: `3`, `3x`, `1/20`, `1 in 20`, `every 20` or `15%`."""

import re
import unicodedata
from fractions import Fraction
from statistics import median

from balancing.formats.cells.durations import read_duration
from balancing.formats.cells.headers import Factor
from balancing.formats.cells.sheets import Cell, CellError

_RATIO = re.compile(
    r"([\d.,]{1,12}) ?(?:/|⁄|:| in | of | per | von | de | sur | su ) ?([\d.,]{1,12})\D{0,12}", re.ASCII
)
_EVERY = re.compile(
    r"(?:every|each|always|alle|jede[rsn]?|cada|tous les|chaque|ogni) ?"
    r"(\d{1,6})?(?(1)\D{0,12}|(?:cycle|unit|piece|part)?)",
    re.IGNORECASE,
)
_COUNTED = re.compile(
    r"[x×]? ?([+-]?[\d.,]{1,40}(?:e[+-]?\d{1,2})?) ?(%|[x×]|pcs?|stk?|ea)?\.?", re.ASCII | re.IGNORECASE
)

Number = tuple[Fraction, bool]  # and whether its cell settles its scale


def read_number(cell: Cell, mark: str | None) -> Number:
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise CellError("not_a_number", f"{cell} is not a number; has the spreadsheet turned it into a date?")
    if not isinstance(cell, str):
        return Fraction(read_duration(cell, mark).amount), False
    text = unicodedata.normalize("NFKC", cell).strip()
    if (ratio := _RATIO.fullmatch(text)) and (whole := _plain(ratio[2], mark)):
        return _plain(ratio[1], mark) / whole, True
    if (every := _EVERY.fullmatch(text)) and (whole := _plain(every[1] or "1", mark)):
        return 1 / whole, True
    if not (counted := _COUNTED.fullmatch(text)):
        raise CellError("not_a_number", f"'{text[:60]}' is not a number")
    return _plain(counted[1], mark) / (100 if counted[2] == "%" else 1), counted[2] == "%"


def _plain(text: str, mark: str | None) -> Fraction:
    return Fraction(read_duration(text, mark).amount)


def multipliers(role: Factor, title: str, numbers: dict[int, Number]) -> dict[int, Fraction]:
    """What each number multiplies a time by. A column's plain numbers are all on one scale, which their size shows."""
    plain = [number for number, is_settled in numbers.values() if not is_settled and number] or [Fraction(0)]
    middle, highest = median(plain), max(plain)
    is_per_cent = {
        "rating": middle > 5,
        "allowance": highest >= 2 or ("%" in title and highest >= 1),
        "frequency": highest <= 100 and (middle >= 20 or ("%" in title and highest > 1)),
    }.get(role, False)
    values = {
        row: number / (100 if is_per_cent and not is_settled else 1) for row, (number, is_settled) in numbers.items()
    }
    if role == "base_quantity":
        return {row: 1 / value for row, value in values.items() if value}
    # An allowance is added to one, as is a rating that is given as plus or minus so much.
    is_added = role in ("rating", "allowance") and max(values.values(), default=1) < (0.5 if role == "rating" else 1)
    return {row: value + is_added for row, value in values.items()}
