"""This module reads CSV and similar text into a sheet, and detects the delimiter if the caller gives none."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from balancing.formats.cells.export_headers import is_export
from balancing.formats.cells.headers import classify_header
from balancing.formats.cells.sheets import FORMULA_START, Cell, Sheet
from balancing.formats.reading.files.budget import ImportBudget, too_many_cells_error
from balancing.formats.reading.options import ReadOptions, unreadable_error

_DELIMITERS = [",", ";", "\t", "|", " "]  # Of those that fit equally well, the first is taken.
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 40
_SAMPLE_COLUMNS = 60
_MAX_ROWS = 1_000_000
_MAX_FIELD_SIZE = 2**31 - 1  # The csv module keeps its limit in a C long, which may have 32 bits.
# This matches a first line such as `sep=;`, which tells Excel the delimiter.
_EXCEL_HINT = re.compile(r'"?sep=(?P<delimiter>[,;\t|])"?[,;\t]*\n', re.IGNORECASE)
# This matches the spaces at the end of a line. Starting only at a run's first space keeps the search linear.
_TRAILING_SPACES = re.compile(r"(?<! ) +$", re.MULTILINE)


def read_delimited(text: str, options: ReadOptions, budget: ImportBudget) -> Sheet:
    """Parse delimited text into a sheet of text cells, and charge those cells to the budget.

    The delimiter comes from the options, or else from Excel's `sep=` line, or else is detected.
    """
    delimiter = "\t" if options.delimiter == "tab" else options.delimiter
    if hint := _EXCEL_HINT.match(text):
        if not delimiter:
            delimiter = hint["delimiter"]
        text = text[hint.end() - 1 :]  # The line break stays, so that the later lines keep their numbers.
    if not delimiter:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda candidate: _score_delimiter(sample, candidate))
    if delimiter == " ":
        # Columns that are lined up leave spaces at the ends of rows, which would be read as further cells.
        text = _TRAILING_SPACES.sub("", text)

    # The size is checked before parsing, which takes far more memory than the text does.
    line_breaks = text.count("\n")
    if text.count(delimiter) + line_breaks > budget.cells_left:
        raise too_many_cells_error()
    if line_breaks > _MAX_ROWS:
        raise unreadable_error("limit_exceeded", f"the table is past the limit of {_MAX_ROWS:,} rows")
    sheet = _parse(text, delimiter)
    budget.charge_cells([sheet])
    return sheet


def _parse(text: str, delimiter: str) -> Sheet:
    """Parse the text into a sheet, and record the line on which each row starts."""
    # One cell may list every task, so it may be nearly as long as the file.
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text), _MAX_FIELD_SIZE)))
    sheet = Sheet(name=None, rows=[], delimiter=delimiter)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    start_line = 1
    try:
        for row in reader:
            sheet.rows.append([_remove_formula_guard(cell) for cell in row])
            sheet.line_numbers.append(start_line)
            spans_lines = reader.line_num > start_line
            # An export is always quoted correctly, and its cells may hold any text.
            if spans_lines and not is_export(sheet.rows[0]):
                # The row above shows how wide the table is. The first row has only itself to go by.
                width = len(sheet.rows[-2]) if len(sheet.rows) > 1 else len(row)
                _check_for_stray_quote(row, delimiter, width, start_line)
            start_line = reader.line_num + 1
    except csv.Error as error:
        raise unreadable_error("malformed_csv", f"{error}; is a quotation mark not closed?", row=start_line) from None
    return sheet


def _check_for_stray_quote(row: list[str], delimiter: str, width: int, start_line: int) -> None:
    """Refuse a row if a later line within one of its cells has enough delimiters to be a row of `width` cells.

    A stray quotation mark makes the parser swallow the following rows into one cell, without any error.
    """
    later_lines = (line for cell in row for line in cell.split("\n")[1:])
    if width > 1 and any(line.count(delimiter) >= width - 1 for line in later_lines):
        detail = "a quotation mark opens here and swallows the next rows"
        raise unreadable_error("malformed_csv", detail, row=start_line)


def _remove_formula_guard(cell: str) -> Cell:
    """Remove the apostrophe that keeps a spreadsheet from running text such as `'=1+1` as a formula."""
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell


class _DelimiterScore(NamedTuple):
    """This says how well a delimiter fits. Scores are compared field by field, and the highest wins."""

    is_mostly_regular_with_headers: bool  # At least half the rows share a width, and a row has two known roles.
    is_fully_regular_with_a_header: bool  # There are several rows, all of one width, and a row has a known role.
    role_count: int  # The most distinct column roles, such as id and time, that any one row names.
    regular_row_count: int  # The most rows that share one width of at least two cells.


def _score_delimiter(sample: str, delimiter: str) -> _DelimiterScore:
    """Score a delimiter by whether it splits some row into known headers, and many rows into equally many cells."""
    rows = list(_sample_rows(sample, delimiter))
    role_count = max(map(_count_roles, rows), default=0)
    widths = [len(row) for row in rows if len(row) > 1]
    regular_row_count = max(map(widths.count, widths), default=0)
    if delimiter == " ":
        # Spaces split any header of several words into known words, so they earn little credit for that.
        return _DelimiterScore(False, False, min(role_count, 2), regular_row_count)
    return _DelimiterScore(
        is_mostly_regular_with_headers=regular_row_count * 2 >= len(rows) and role_count > 1,
        is_fully_regular_with_a_header=len(rows) > 1 and regular_row_count == len(rows) and role_count > 0,
        role_count=role_count,
        regular_row_count=regular_row_count,
    )


def _sample_rows(sample: str, delimiter: str) -> Iterator[list[str]]:
    """Yield the first rows that are not empty, and stop quietly at a parsing error."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    filled_rows = (row for row in reader if any(row))
    try:
        yield from islice(filled_rows, _SAMPLE_ROWS)
    except csv.Error:
        return


def _count_roles(row: list[str]) -> int:
    """Return how many distinct column roles the row's cells would name if the row were the header."""
    roles = {classify_header(cell).role for cell in row[:_SAMPLE_COLUMNS]}
    return len(roles - {None})
