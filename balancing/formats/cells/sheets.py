"""This module holds a sheet of cells in one form, whether it came from a workbook, delimited text or JSON.

A cell has a value and a text. The text is what a person sees, which can say more than the value does: the number 10
may be shown as `0010`. Rows and columns are indexed from 0, rows may differ in length, and an empty cell is "".
A row's number is the one that a person would look for in the file, counted from 1.
"""

import re
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest

from balancing.model.faults import Fault

Cell = str | float | int | bool | date | time | timedelta
CellPosition = tuple[int, int]  # The row and the column, from 0.

MAX_CELLS = 5_000_000  # This limit is for all the files of one line together.
# A spreadsheet would run text such as `=1+1` or `@SUM(A1)`, so a CSV export guards it with an apostrophe. Text such
# as `'=x` matches too, so that an import can always remove exactly one apostrophe.
FORMULA_START = re.compile(r"'*[=+\-@\t\r\n]")

# These are the zero-width space, the two direction marks, the byte-order mark and NUL.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\0]")
_NO_BREAK_SPACE = "\xa0"
_LETTERS_IN_ALPHABET = 26


@dataclass(eq=False)
class Sheet:
    """A sheet holds rows of cell values, and the formatting that can change what they mean."""

    name: str | None
    rows: list[list[Cell]]
    is_hidden: bool = False
    delimiter: str | None = None  # Only delimited text has one.
    # The line of the file on which each row starts, since a quoted cell can span lines. Empty if rows are lines.
    line_numbers: list[int] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[CellPosition] = field(default_factory=set)  # These cells are struck through.
    # Each merged range is given by its top left and bottom right cells.
    merges: list[tuple[CellPosition, CellPosition]] = field(default_factory=list)
    # The texts of the numbers whose format adds meaning, such as `0010` or `5%`.
    formatted: dict[CellPosition, str] = field(default_factory=dict)
    uncalculated: set[CellPosition] = field(default_factory=set)  # These cells hold formulas of unknown value.
    file_index: int = 0  # Which of the files that are read together the sheet came from.
    is_transposed: bool = False

    @cached_property
    def texts(self) -> list[list[str]]:
        """Return the text of every cell as a person sees it, row by row."""
        texts = [list(map(as_text, cells)) for cells in self.rows]
        for (row, column), text in self.formatted.items():
            texts[row][column] = as_text(text)
        return texts

    @cached_property
    def filled_rows(self) -> list[int]:
        """Return the indexes of the rows that show any text."""
        return [row for row, texts in enumerate(self.texts) if any(texts)]

    def cell(self, row: int, column: int | None) -> Cell:
        """Return a cell's value, or "" if the column is None or lies past the end of the row."""
        cells = self.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def text(self, row: int, column: int | None) -> str:
        """Return a cell's text, or "" if the column is None or lies past the end of the row."""
        texts = self.texts[row]
        return texts[column] if column is not None and column < len(texts) else ""

    def shown_cell(self, row: int, column: int | None) -> Cell:
        """Return a cell's text if its number format adds meaning, as in `0010` or `5%`, and otherwise its value."""
        return self.text(row, column) if (row, column) in self.formatted else self.cell(row, column)

    def copy_cell(self, source: "Sheet", origin: CellPosition, row: int, column: int) -> None:
        """Copy the cell at `origin` of `source`, with its formatting, into this sheet. Lengthen the row if needed."""
        self.texts[row] += [""] * (column + 1 - len(self.texts[row]))
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.texts[row][column] = source.text(*origin)
        self.rows[row][column] = source.cell(*origin)
        if origin in source.struck:
            self.struck.add((row, column))
        if origin in source.uncalculated:
            self.uncalculated.add((row, column))
        if origin in source.formatted:
            self.formatted[row, column] = source.formatted[origin]

    def transposed(self) -> "Sheet":
        """Return a copy with rows and columns swapped, for a table that has a task in each column."""
        return replace(
            self,
            rows=[list(cells) for cells in zip_longest(*self.rows, fillvalue="")],
            line_numbers=[],
            hidden_rows=set(),
            struck=set(map(_transpose, self.struck)),
            merges=[(_transpose(first), _transpose(last)) for first, last in self.merges],
            formatted={_transpose(position): text for position, text in self.formatted.items()},
            uncalculated=set(map(_transpose, self.uncalculated)),
            is_transposed=True,
        )

    def row_number(self, row: int) -> int:
        """Return the number under which a person finds this row in the file, counted from 1."""
        return self.line_numbers[row] if self.line_numbers else row + 1

    def address(self, row: int, column: int) -> str:
        """Return a cell's address as a spreadsheet writes it, such as `B7` or `Tasks!B7`."""
        cell = f"{column_letter(column)}{self.row_number(row)}"
        return f"{self.name}!{cell}" if self.name else cell

    def fault(self, code: str, detail: str, row: int | None = None, column: str | None = None) -> Fault:
        """Return a fault that is located in this sheet. `row` is an index, and `column` is a label for the user."""
        row_number = None if row is None else self.row_number(row)
        return Fault(code=code, detail=detail, sheet=self.name, row=row_number, column=column)


def _transpose(position: CellPosition) -> CellPosition:
    row, column = position
    return column, row


class CellError(ValueError):
    """A cell cannot be read. The caller, which knows the cell's position, turns this error into a `Fault`."""

    def __init__(self, code: str, detail: str) -> None:
        super().__init__(detail)
        self.code = code


def as_text(cell: Cell) -> str:
    """Return a value as trimmed text without invisible characters. A float gets the digits that a spreadsheet shows."""
    if isinstance(cell, str):
        if cell.isascii() and "\0" not in cell:  # Most cells take this quick path.
            return cell.strip()
        return _INVISIBLE.sub("", cell).replace(_NO_BREAK_SPACE, " ").strip()
    if isinstance(cell, float):
        # A spreadsheet shows 15 significant digits. Any further digits are binary noise.
        if cell.is_integer() and abs(cell) < 1e15:
            return str(int(cell))
        rounded = Decimal(f"{cell:.15g}")
        return f"{rounded:f}"
    return str(cell)


def fits_spreadsheet(number: float) -> bool:
    """Return whether a spreadsheet, whose numbers have 15 significant digits, can hold this number exactly."""
    return abs(number) < 1e15 and float(f"{number:.15g}") == number


def column_letter(column: int) -> str:
    """Return a spreadsheet's name for a column index: `A` for 0, `Z` for 25 and `AA` for 26."""
    letters = ""
    while column >= 0:
        quotient, remainder = divmod(column, _LETTERS_IN_ALPHABET)
        letters = chr(ord("A") + remainder) + letters
        column = quotient - 1
    return letters
