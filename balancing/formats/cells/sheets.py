"""A grid of cells, with what a person sees in them, whether it came from a workbook or from delimited text."""

import re
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest

from balancing.model.faults import Fault

Cell = str | float | int | bool | date | time | timedelta

MOST_CELLS = 5_000_000
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\0]")
# A spreadsheet would run text that starts like this, so CSV guards it with an apostrophe.
FORMULA_START = re.compile(r"'*[=+\-@\t\r\n]")


Place = tuple[int, int]  # row and column, from 0


@dataclass(eq=False)
class Sheet:
    name: str | None
    rows: list[list[Cell]]
    is_hidden: bool = False
    delimiter: str | None = None
    line_numbers: list[int] = field(default_factory=list)  # of each row, where a quoted cell spans lines
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    merges: list[tuple[Place, Place]] = field(default_factory=list)
    formatted: dict[Place, str] = field(default_factory=dict)  # numbers that are shown as more, such as 0010 or 5%
    uncalculated: set[Place] = field(default_factory=set)
    file: int = 0  # its place among the files
    is_transposed: bool = False

    @cached_property
    def texts(self) -> list[list[str]]:
        """As a person sees them."""
        texts = [list(map(as_text, cells)) for cells in self.rows]
        for (row, column), text in self.formatted.items():
            texts[row][column] = as_text(text)
        return texts

    @cached_property
    def filled_rows(self) -> list[int]:
        return [row for row, texts in enumerate(self.texts) if any(texts)]

    def cell(self, row: int, column: int | None) -> Cell:
        cells = self.rows[row]
        return cells[column] if column is not None and column < len(cells) else ""

    def text(self, row: int, column: int | None) -> str:
        texts = self.texts[row]
        return texts[column] if column is not None and column < len(texts) else ""

    def seen(self, row: int, column: int | None) -> Cell:
        """The cell, or its text where that says more."""
        return self.text(row, column) if (row, column) in self.formatted else self.cell(row, column)

    def copy(self, source: "Sheet", origin: Place, row: int, column: int) -> None:
        self.texts[row] += [""] * (column + 1 - len(self.texts[row]))
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.texts[row][column], self.rows[row][column] = source.text(*origin), source.cell(*origin)
        for marked, theirs in ((self.struck, source.struck), (self.uncalculated, source.uncalculated)):
            marked |= {(row, column)} if origin in theirs else set()
        if origin in source.formatted:
            self.formatted[row, column] = source.formatted[origin]

    def transposed(self) -> "Sheet":
        return replace(
            self,
            rows=[list(cells) for cells in zip_longest(*self.rows, fillvalue="")],
            line_numbers=[],
            hidden_rows=set(),
            struck={place[::-1] for place in self.struck},
            merges=[(first[::-1], last[::-1]) for first, last in self.merges],
            formatted={place[::-1]: text for place, text in self.formatted.items()},
            uncalculated={place[::-1] for place in self.uncalculated},
            is_transposed=True,
        )

    def number_of(self, row: int) -> int:
        return self.line_numbers[row] if self.line_numbers else row + 1

    def address(self, row: int, column: int) -> str:
        cell = f"{column_letter(column)}{self.number_of(row)}"
        return f"{self.name}!{cell}" if self.name else cell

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
        if cell.is_integer() and abs(cell) < 1e15:
            return str(int(cell))
        return f"{Decimal(f'{cell:.15g}'):f}"  # the digits that a spreadsheet shows, without its binary noise
    return str(cell)


def column_letter(column: int) -> str:
    letters = ""
    while column >= 0:
        column, last = divmod(column, 26)
        letters, column = chr(ord("A") + last) + letters, column - 1
    return letters
