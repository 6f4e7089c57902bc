"""This module reads times as people write them: with decimal commas, thousands separators, units or clock notation.

The decimal mark is "." or ",". Most numbers show which of the two they use, but `1,234` may be 1.234 or 1234. Such a
number is read with the mark that `detect_decimal_mark` finds for its column, and is refused if there is none.
Units have the short names of `vocabulary.UNITS`, such as "s" and "min".
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import time, timedelta
from decimal import Decimal
from typing import NamedTuple

from balancing.formats.cells.sheets import Cell, CellError, as_text
from balancing.formats.cells.vocabulary import UNITS, key_of

# Days are absent, because the length of a working day differs between plants.
SECONDS_PER_UNIT = {
    "ms": Decimal("0.001"),
    "tmu": Decimal("0.036"),  # The time measurement unit of MTM is 0.00001 hours.
    "cmin": Decimal("0.6"),  # A centiminute is a hundredth of a minute.
    "s": Decimal("1"),
    "min": Decimal("60"),
    "h": Decimal("3600"),
}

_MAX_DIGITS = 40
# This matches `12`, `.5`, `1'234.5`, `1e-3` and `12,5 sec.`.
_NUMBER_WITH_UNIT = re.compile(
    r"""
    (?P<number>
        [+-]?
        (?:\d[\d.,'\ ]{0,40})?   # leading digits, with any marks and separators
        [.,]?\d[.,]?             # the last digit, which a mark may precede or follow
        (?:e[+-]?\d{1,3})?       # an exponent
    )
    \ ?
    (?P<unit>[^\d.,:+-]{0,12})
    \.?                          # the full stop of an abbreviated unit
    """,
    re.IGNORECASE | re.ASCII | re.VERBOSE,
)
# This matches `1:30`, `1:30.5` and `2:01:30`. The groups are the hours, if any, the minutes and the seconds.
_CLOCK = re.compile(r"(?:(\d{1,6}):)?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)", re.ASCII)
# This matches `1m30`, `1 min 30 s`, `1'30"` and `1分30秒`. The groups are the minutes and the seconds.
_MINUTES_AND_SECONDS = re.compile(
    r"(\d{1,6}) ?(?:m|min|'|′|分|분) ?(\d{1,2}(?:[.,]\d{1,9})?) ?(?:s|sec|\"|′′|''|秒|초)?", re.ASCII
)
# This matches `1:30`, but not `1:30.5` or `2:01:30`.
_TWO_PART_CLOCK = re.compile(r"\s*\d+:\d\d\s*")
# This matches the sign for seconds at the end of `30"` or `30''`.
_SECONDS_SIGN = re.compile(r"(?<=\d) ?(\"|′′|'')$")
# This matches `1,234` and `12.500`, whose mark may be a decimal mark or a thousands separator. `0,125` is no match.
_AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
# This matches whole numbers in groups of three digits, such as `1,234,567` and `12 500`.
_GROUPED_DIGITS = re.compile(r"[+-]?\d{1,3}([.,' ]\d{3})+")
_MARK = re.compile("[.,]")
_THOUSANDS_SEPARATOR = re.compile("[.,' ]")


class Duration(NamedTuple):
    """A duration is an exact amount of time and its unit. The unit is None if it is not known."""

    amount: Decimal
    unit: str | None


def detect_decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> str | None:
    """Return the decimal mark that the text cells use, or None if they contradict each other or do not show it.

    If every number with a mark is ambiguous, as `1,234` is, that mark is accepted only if it is the customary decimal
    mark for the file's `delimiter`: a comma with semicolons, and a point with any other delimiter.
    """
    evident_marks = set()
    ambiguous_marks = set()
    for cell in cells:
        if not isinstance(cell, str):
            continue
        match = _NUMBER_WITH_UNIT.fullmatch(_normalise(cell))
        if not match:
            continue
        marks = _MARK.findall(match["number"])
        if not marks:
            continue
        if _AMBIGUOUS_NUMBER.fullmatch(match["number"]):
            ambiguous_marks.add(marks[0])
        else:
            evident_marks.add(_decimal_mark_among(marks))

    if evident_marks:
        return evident_marks.pop() if len(evident_marks) == 1 else None
    if delimiter is None:
        return None
    customary_mark = "," if delimiter == ";" else "."
    return customary_mark if ambiguous_marks == {customary_mark} else None


def _decimal_mark_among(marks: list[str]) -> str:
    """Return the decimal mark of one number, given its points and commas in order.

    The last mark is the decimal mark, unless it is repeated as in `1.234.567`. Then it separates thousands.
    """
    last_mark = marks[-1]
    if marks.count(last_mark) == 1:
        return last_mark
    return "," if last_mark == "." else "."


def _normalise(text: str) -> str:
    """Trim the text, and turn full-width digits, the minus sign and the curly apostrophe into ASCII."""
    text = as_text(text)
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")


def is_ambiguous_clock(cell: Cell) -> bool:
    """Return whether the cell is a time such as 1:30, which may mean minutes and seconds or hours and minutes.

    A spreadsheet takes such input for hours and minutes, so a time cell of whole minutes is ambiguous too.
    """
    if isinstance(cell, time | timedelta):
        return read_duration(cell, None).amount % 60 == 0
    return isinstance(cell, str) and ":" in cell and _TWO_PART_CLOCK.fullmatch(cell) is not None


def read_duration(cell: Cell, mark: str | None) -> Duration:
    """Return the time that a cell holds, with a unit only if the cell gives one. Raise `CellError` if it holds none.

    `mark` is the decimal mark for ambiguous numbers such as `1,234`, which are refused if it is None.
    """
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        # A spreadsheet stores a time as a fraction of a day, so anything finer than a millisecond is noise.
        milliseconds = round(cell / timedelta(milliseconds=1))
        return Duration(Decimal(milliseconds) / 1000, "s")
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        if not math.isfinite(cell):
            raise CellError("not_finite", f"'{cell}' is not a time")
        return Duration(Decimal(as_text(cell)), None)
    if not isinstance(cell, str):
        raise CellError("not_a_number", f"{cell} is not a time; has the spreadsheet turned a number into a date?")
    return _read_text_duration(_normalise(cell), mark)


def _read_text_duration(text: str, mark: str | None) -> Duration:
    """Read text as a whole number, as a clock time (`1:30` is 90 seconds), or as a number with an optional unit."""
    if text.isdecimal() and text.isascii() and len(text) < _MAX_DIGITS:
        return Duration(Decimal(text), None)
    clock = _CLOCK.fullmatch(text) or _MINUTES_AND_SECONDS.fullmatch(text)
    if clock:
        return Duration(_clock_seconds(clock), "s")

    text = _SECONDS_SIGN.sub(" s", text)
    match = _NUMBER_WITH_UNIT.fullmatch(text)
    if not match or (match["unit"] and key_of(match["unit"]) not in UNITS):
        raise CellError("not_a_number", f"'{text[:60]}' is not a time")
    unit = UNITS[key_of(match["unit"])] if match["unit"] else None
    return Duration(_read_number(match["number"], mark), unit)


def _clock_seconds(clock: re.Match[str]) -> Decimal:
    """Return the total seconds of a match whose groups are optional hours, then minutes, then seconds."""
    seconds = Decimal(0)
    for power, part in enumerate(reversed(clock.groups(default="0"))):
        seconds += Decimal(part.replace(",", ".")) * 60**power
    return seconds


def _read_number(text: str, mark: str | None) -> Decimal:
    """Read a number that may have thousands separators. Use `mark` only if the number does not show its own."""
    if not _AMBIGUOUS_NUMBER.fullmatch(text):
        mark = detect_decimal_mark([text], ",") or "."
    elif mark is None:
        as_decimal = text.replace(",", ".")
        as_thousands = _MARK.sub("", text)
        detail = f"'{text}' may be {as_decimal} or {as_thousands}; give decimal as point or comma"
        raise CellError("ambiguous_number", detail)

    whole, _, fraction = text.partition(mark)
    is_badly_grouped = _THOUSANDS_SEPARATOR.search(whole) and not _GROUPED_DIGITS.fullmatch(whole)
    if is_badly_grouped or _THOUSANDS_SEPARATOR.search(fraction):
        raise CellError("not_a_number", f"'{text}' is not a time")
    digits = _THOUSANDS_SEPARATOR.sub("", whole)
    return Decimal(f"{digits}.{fraction}" if fraction else digits)


def common_unit(units: set[str | None]) -> str | None:
    """Return a unit to which all of `units` convert without rounding, or raise `CellError` if there is none.

    A single unit is kept, even an unknown one. Several units are converted to seconds.
    """
    if len(units) <= 1:
        return next(iter(units), None)
    if not units <= SECONDS_PER_UNIT.keys():
        names = ", ".join(sorted(unit for unit in units if unit))
        raise CellError("ambiguous_unit", f"some times are in {names} and others have no known unit; give time_unit")
    return "s"


def amount_in_unit(duration: Duration, unit: str | None) -> Decimal:
    """Return a duration's amount converted to `unit`, or unchanged if either unit is unknown."""
    if duration.unit == unit or duration.unit is None or unit is None:
        return duration.amount
    return duration.amount * SECONDS_PER_UNIT[duration.unit] / SECONDS_PER_UNIT[unit]
