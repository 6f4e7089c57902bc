"""Times as people write them: decimal commas, thousands marks, units, clock text and time cells."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import time, timedelta
from decimal import Decimal
from typing import NamedTuple

from balancing.formats.cells.sheets import Cell, CellError, as_text
from balancing.formats.cells.vocabulary import UNITS, key_of

SECONDS = {unit: Decimal(seconds) for unit, seconds in
           {"ms": "0.001", "tmu": "0.036", "cmin": "0.6", "s": "1", "min": "60", "h": "3600"}.items()}  # fmt: skip

_NUMBER = re.compile(
    r"([+-]?(?:\d[\d.,' ]{0,40})?[.,]?\d[.,]?(?:e[+-]?\d{1,3})?) ?([^\d.,:+-]{0,12})\.?", re.IGNORECASE | re.ASCII
)
_CLOCK = re.compile(r"(?:(\d{1,6}):)?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)", re.ASCII)
_MINUTES_AND_SECONDS = re.compile(
    r"(\d{1,6}) ?(?:m|min|'|′|分|분) ?(\d{1,2}(?:[.,]\d{1,9})?) ?(?:s|sec|\"|′′|''|秒|초)?", re.ASCII
)
_SECONDS_MARK = re.compile(r"(?<=\d) ?(\"|′′|'')$")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


class Duration(NamedTuple):
    amount: Decimal
    unit: str | None  # where the cell itself gives one


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> str | None:
    """The decimal mark that the cells show, or that the delimiter makes safe. None if `1,234` stays ambiguous."""
    marks, doubtful = set(), set()
    for cell in cells:
        if (
            isinstance(cell, str)
            and (match := _NUMBER.fullmatch(_plain(cell)))
            and (found := re.findall("[.,]", match[1]))
        ):
            if _EITHER_WAY.fullmatch(match[1]):
                doubtful.add(found[0])
            else:
                is_repeated = found.count(found[-1]) > 1
                marks.add(("," if found[-1] == "." else ".") if is_repeated else found[-1])
    if marks:
        return marks.pop() if len(marks) == 1 else None
    usual = {";": ",", None: None}.get(delimiter, ".")
    return usual if doubtful == {usual} else None


def _plain(text: str) -> str:
    text = as_text(text)
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")


def is_short_clock(cell: Cell) -> bool:
    """Such as 1:30, which may be minutes and seconds or hours and minutes. A spreadsheet takes it for the latter."""
    if isinstance(cell, time | timedelta):
        return read_duration(cell, None).amount % 60 == 0
    return isinstance(cell, str) and ":" in cell and re.fullmatch(r"\s*\d+:\d\d\s*", cell) is not None


def read_duration(cell: Cell, mark: str | None) -> Duration:
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):  # stored as a fraction of a day, so only milliseconds are real
        return Duration(Decimal(round(cell / timedelta(milliseconds=1))) / 1000, "s")
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        if not math.isfinite(cell):
            raise CellError("not_finite", f"'{cell}' is not a time")
        return Duration(Decimal(as_text(cell)), None)
    if not isinstance(cell, str):
        raise CellError("not_a_number", f"{cell} is not a time; has the spreadsheet turned a number into a date?")
    text = _plain(cell)
    if text.isdecimal() and text.isascii() and len(text) < 40:
        return Duration(Decimal(text), None)
    if clock := _CLOCK.fullmatch(text) or _MINUTES_AND_SECONDS.fullmatch(text):
        parts = reversed([Decimal((part or "0").replace(",", ".")) for part in clock.groups()])
        return Duration(sum((part * 60**place for place, part in enumerate(parts)), Decimal(0)), "s")
    text = _SECONDS_MARK.sub(" s", text)
    match = _NUMBER.fullmatch(text)
    if not match or (match[2] and key_of(match[2]) not in UNITS):
        raise CellError("not_a_number", f"'{text[:60]}' is not a time")
    return Duration(_read_number(match[1], mark), UNITS[key_of(match[2])] if match[2] else None)


def _read_number(text: str, mark: str | None) -> Decimal:
    if not _EITHER_WAY.fullmatch(text):
        mark = decimal_mark([text], ",") or "."
    elif mark is None:
        whole = re.sub("[.,]", "", text)
        detail = f"'{text}' may be {text.replace(',', '.')} or {whole}; give decimal as point or comma"
        raise CellError("ambiguous_number", detail)
    whole, _, fraction = text.partition(mark)
    is_grouped = re.search("[.,' ]", whole)
    if (is_grouped and not re.fullmatch(r"[+-]?\d{1,3}([.,' ]\d{3})+", whole)) or re.search("[.,' ]", fraction):
        raise CellError("not_a_number", f"'{text}' is not a time")
    number = re.sub("[.,' ]", "", whole) + (f".{fraction}" if fraction else "")
    return Decimal(number)


def common_unit(units: set[str | None]) -> str | None:
    """The unit that all of these convert to without rounding. Raises `CellError` if there is none."""
    if len(units) <= 1:
        return next(iter(units), None)
    if not units <= SECONDS.keys():
        named = ", ".join(sorted(unit for unit in units if unit))
        raise CellError("ambiguous_unit", f"some times are in {named} and others have no known unit; give time_unit")
    return "s"


def convert(duration: Duration, unit: str | None) -> Decimal:
    if duration.unit == unit or duration.unit is None or unit is None:
        return duration.amount
    return duration.amount * SECONDS[duration.unit] / SECONDS[unit]
