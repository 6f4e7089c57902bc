"""This module reads cells that give a station number or a list of them. Stations count from 1."""

import re

from balancing.formats.cells.sheets import Cell, CellError, as_text
from balancing.formats.cells.task_lists import BRACKETS_AND_QUOTES, DECIMAL_PAIR, means_none
from balancing.formats.cells.vocabulary import key_of

_MAX_LISTED_STATIONS = 100_000
_WORDS_FOR_ALL = ("all", "any", "alle", "todas", "tous", "tutte")
_STATION = re.compile(
    r"""
    [^\d,;+-]*                  # a label, such as "Station "
    (?:(?<=\w)-)?               # the hyphen of "ST-3", but not a minus sign
    0*(?P<number>[1-9]\d{0,8})
    (?:[.,]0+)?                 # the zero decimals of "3.0"
    """,
    re.ASCII | re.VERBOSE,
)
# Punctuation separates the items of a list. A space does so only between digits: in `1 2`, but not in `Station 2`.
_ITEM_SEPARATOR = re.compile(r"[,;|/\n，；、]|(?<=\d)\s+(?=\d)")
# This matches what follows the 5 in `5-7`, `5~7`, `5..7` and `5 to 7`.
_RANGE_SIGN = re.compile(r"(?<=\d)\s*(?:-|–|~|\.\.|to)")


def read_station(text: str) -> int:
    """Return the station number in text such as `3`, `S3` or `Station 03`, or raise `CellError`."""
    match = _STATION.fullmatch(text)
    if not match:
        raise CellError("not_a_station", f"'{text[:60]}' is not a station number; stations count from 1")
    return int(match["number"])


def read_stations(cell: Cell) -> list[int]:
    """Return the stations in a list such as `1, 2, 5-7`, or raise `CellError`.

    The result is empty if the cell sets no restriction: it is empty, or it holds a word such as "all" or "none".
    """
    if not isinstance(cell, str | int | float):
        raise CellError("not_a_list", f"{cell} is not a list of stations; format the column as text")
    text = as_text(cell).strip(BRACKETS_AND_QUOTES)
    if means_none(text) or key_of(text) in _WORDS_FOR_ALL:
        return []
    pair = DECIMAL_PAIR.fullmatch(text)
    # `3.0` is station 3, and not a pair. A station number has at most nine digits.
    if pair and int(pair["second"][:9]) != 0:
        return _read_decimal_pair(pair)

    stations: list[int] = []
    for item in _ITEM_SEPARATOR.split(text):
        if not item.strip():
            continue
        # A single station is a range with only one end.
        ends = [read_station(end.strip()) for end in _RANGE_SIGN.split(item, maxsplit=1)]
        first = ends[0]
        last = ends[-1]
        if not 0 <= last - first <= _MAX_LISTED_STATIONS - len(stations):
            raise CellError("not_a_station", f"'{item.strip()[:60]}' is not a usable range of stations")
        stations.extend(range(first, last + 1))
    return stations


def _read_decimal_pair(pair: re.Match[str]) -> list[int]:
    """Return the two stations of a list such as `4,6`, which a spreadsheet has turned into the number 4.6.

    Lists usually rise. One that does not, such as 4.1, may be `4,10` without its last zero, so it is refused.
    """
    first = read_station(pair["first"])
    second = read_station(pair["second"])
    if second <= first:
        detail = f"the number {pair.string} may be the list {first},{second} or {first},{second}0; use a semicolon"
        raise CellError("ambiguous_list", detail)
    return [first, second]
