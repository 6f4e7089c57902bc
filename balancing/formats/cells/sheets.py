"""A grid of cells, whether it came from a workbook or from delimited text."""

import re
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal

from balancing.model.faults import Fault

Cell = str | float | int | bool | date | time | timedelta

MOST_CELLS = 5_000_000
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\0]")
# A spreadsheet would run text that starts like this, so CSV guards it with an apostrophe.
FORMULA_START = re.compile(r"'*[=+\-@\t\r\n]")


@dataclass
class Sheet:
    name: str | None
    rows: list[list[Cell]]
    is_hidden: bool = False
    delimiter: str | None = None
    line_numbers: list[int] = field(default_factory=list)  # of each row, where a quoted cell spans lines

    def cell(self, row: int, column: int | None) -> Cell:
        cells = self.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def text(self, row: int, column: int | None) -> str:
        return as_text(self.cell(row, column))

    def number_of(self, row: int) -> int:
        return self.line_numbers[row] if self.line_numbers else row + 1

    def fault(self, code: str, detail: str, row: int | None = None, column: str | None = None) -> Fault:
        return Fault(
            code=code, detail=detail, sheet=self.name, row=None if row is None else self.number_of(row), column=column
        )


class CellError(ValueError):
    """A cell cannot be read. Whoever knows its place turns this into a fault."""

    def __init__(self, code: str, detail: str) -> None:
        super().__init__(detail)
        self.code = code


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return (cell if cell.isascii() and "\0" not in cell else _INVISIBLE.sub("", cell).replace("\xa0", " ")).strip()
    if isinstance(cell, float):
        return f"{Decimal(f'{cell:.15g}'):f}"  # the digits that a spreadsheet shows, without its binary noise
    return str(cell)


def column_letter(column: int) -> str:
    letters = ""
    while column >= 0:
        column, last = divmod(column, 26)
        letters, column = chr(ord("A") + last) + letters, column - 1
    return letters
