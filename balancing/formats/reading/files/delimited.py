"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from balancing.formats.cells.export_headers import is_export
from balancing.formats.cells.headers import classify
from balancing.formats.cells.sheets import FORMULA_START, Cell, Sheet
from balancing.formats.reading.files.budget import Budget, too_many_cells
from balancing.formats.reading.options import ReadOptions, unreadable

_DELIMITERS = [",", ";", "\t", "|", " "]
_ROWS_SAMPLED = 40
_MOST_ROWS = 1_000_000


def read_delimited(text: str, options: ReadOptions, budget: Budget) -> Sheet:
    delimiter = "\t" if options.delimiter == "tab" else options.delimiter
    if declared := re.match(r'"?sep=([,;\t|])"?[,;\t]*\n', text, re.IGNORECASE):  # Excel's own hint
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    delimiter = delimiter or max(_DELIMITERS, key=lambda candidate: _fit(text[:100_000], candidate))
    if delimiter == " ":  # columns that are lined up leave spaces at the ends of rows
        text = re.sub(r"(?<! ) +$", "", text, flags=re.MULTILINE)
    if text.count(delimiter) + text.count("\n") > budget.cells:
        raise too_many_cells()
    if text.count("\n") > _MOST_ROWS:
        raise unreadable("limit_exceeded", f"the table is past the limit of {_MOST_ROWS:,} rows")
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text), 2**31 - 1)))  # one cell may list every task
    sheet = Sheet(None, [], delimiter=delimiter)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    first_line = 1
    try:
        for row in reader:
            sheet.rows.append([_unguarded(cell) for cell in row])
            sheet.line_numbers.append(first_line)
            if reader.line_num > first_line and not is_export(sheet.rows[0]):
                _check_quotes(row, delimiter, len(sheet.rows[max(0, len(sheet.rows) - 2)]), first_line)
            first_line = reader.line_num + 1
    except csv.Error as error:
        raise unreadable("malformed_csv", f"{error}; is a quotation mark not closed?", row=first_line) from None
    return budget.spend([sheet])[0]


def _check_quotes(row: list[str], delimiter: str, width: int, first_line: int) -> None:
    """A stray quotation mark swallows the rows after it, without any error from the parser."""
    inner_lines = (line for cell in row for line in cell.split("\n")[1:])
    if width > 1 and any(line.count(delimiter) >= width - 1 for line in inner_lines):
        raise unreadable("malformed_csv", "a quotation mark opens here and swallows the next rows", row=first_line)


def _unguarded(cell: str) -> Cell:
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell


def _sample(text: str, delimiter: str) -> Iterator[list[str]]:
    try:
        yield from islice(
            filter(any, csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)),
            _ROWS_SAMPLED,
        )
    except csv.Error:
        return


def _fit(text: str, delimiter: str) -> tuple[bool, bool, int, int]:
    """A delimiter fits if it splits a row into known headers, and many rows into as many cells."""
    rows = list(_sample(text, delimiter))
    roles = max((len({classify(cell).role for cell in row[:60]} - {None}) for row in rows), default=0)
    widths = [len(row) for row in rows if len(row) > 1]
    regular = max(map(widths.count, widths), default=0)
    return (
        delimiter != " " and regular * 2 >= len(rows) and roles > 1,
        delimiter != " " and regular == len(rows) > 1 and roles > 0,
        roles if delimiter != " " else min(roles, 2),
        regular,
    )
