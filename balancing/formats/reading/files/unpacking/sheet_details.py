"""This module describes what a sheet holds besides its values, and applies the number formats that add meaning.

The parser of the values does not report hidden rows, struck cells, number formats or errors, but each of them can
change what a table means. The modules `xlsx`, `xls` and `ods` find them.
"""

import re
from dataclasses import dataclass, field
from decimal import Decimal

CellPosition = tuple[int, int]  # The row and the column, from 0.

ERROR_TEXT = "#ERROR"  # This stands in a cell for any spreadsheet error, such as #DIV/0!.

# Literal text in a number format is quoted, escaped with a backslash, or a space.
_LITERAL = r'(?:"[^"]*"|\\.| )*'
# This matches formats such as `0000`, `0.0%`, `"OP"000` and `#,##0.00 "min"`, but not those of dates and times.
_NUMBER_FORMAT = re.compile(
    rf"(?P<prefix>{_LITERAL})(?P<digits>[#0,]*0)(?P<decimals>\.[0#]+)?(?P<percent>%?)(?P<suffix>{_LITERAL})"
)
_LETTERS_IN_ALPHABET = 26


@dataclass
class SheetDetails:
    """These are the details of one sheet that its values do not show."""

    hidden_rows: set[int] = field(default_factory=set)
    struck: set[CellPosition] = field(default_factory=set)  # These cells are struck through.
    # Each merged range is given by its top left and bottom right cells.
    merges: list[tuple[CellPosition, CellPosition]] = field(default_factory=list)
    number_formats: dict[CellPosition, str] = field(default_factory=dict)  # Only formats that add meaning are kept.
    formulas: dict[CellPosition, str] = field(default_factory=dict)  # Only those that may never have been calculated.
    errors: set[CellPosition] = field(default_factory=set)


def adds_meaning(number_format: str) -> bool:
    """Return whether a number format adds leading zeros to whole numbers, a per cent sign, or text such as a unit."""
    parts = _parse_format(number_format)
    if not parts:
        return False
    pads_with_zeros = parts["digits"].startswith("00") and not parts["decimals"]
    added_text = _literal_text(parts["prefix"] + parts["suffix"]).strip()
    return bool(parts["percent"] or pads_with_zeros or added_text)


def format_number(number: float, number_format: str) -> str:
    """Return a number as text, with the leading zeros, the per cent sign and the literal text of its cell's format.

    So 7 in the format `"OP"000` is `OP007`, and 0.125 in the format `0%` is `12.5%`: all decimals are kept, however few
    the format shows. The format must be one for which `adds_meaning` is true.
    """
    parts = _parse_format(number_format)
    assert parts
    if parts["percent"]:
        number *= 100
    without_noise = Decimal(f"{number:.15g}")  # A spreadsheet has 15 significant digits. Any more are binary noise.
    text = f"{without_noise:f}"
    if not parts["decimals"]:
        text = text.zfill(parts["digits"].count("0"))
    return _literal_text(parts["prefix"]) + text + parts["percent"] + _literal_text(parts["suffix"])


def _parse_format(number_format: str) -> re.Match[str] | None:
    """Match a format's first section, which is the one for positive numbers."""
    first_section, _, _ = number_format.partition(";")
    return _NUMBER_FORMAT.fullmatch(first_section)


def _literal_text(literal: str) -> str:
    """Return a format's literal text without its quotes and backslashes."""
    return re.sub(r'["\\]', "", literal)


def column_index(letters: str) -> int:
    """Return the index of the column with these capital letters: 0 for `A`, 25 for `Z` and 26 for `AA`."""
    number = 0
    for letter in letters:
        number = number * _LETTERS_IN_ALPHABET + ord(letter) - ord("A") + 1
    return number - 1
