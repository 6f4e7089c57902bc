"""This module is the entry point of the child process that `workbooks` starts to unpack one workbook.

The workbook arrives on standard input, and the first argument is the number of cells that it may have. The reply on
standard output is a pickled pair. Its first item is None, or the code and detail of a refusal. Its second item has a
dictionary for each sheet, with the fields of the library's `Sheet`. The reply uses only standard types, because the
parent does not know this package under the name that the child imports it by.

Calamine parses the values. The details that it omits, such as hidden rows, are read separately for each format.
"""

import io
import pickle
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from .formulas import calculate_formulas
from .ods import read_ods_details
from .sheet_details import ERROR_TEXT, CellPosition, SheetDetails, format_number
from .xls import read_xls_details
from .xlsx import read_xlsx_details

_MAX_MEMORY_BYTES = 1536 * 2**20


def main() -> None:
    """Unpack the workbook on standard input, and write the pickled reply to standard output."""
    _limit_memory()
    max_cells = int(sys.argv[1])
    refusal = None
    sheets = []
    try:
        sheets = _read_sheets(sys.stdin.buffer.read(), max_cells)
    except MemoryError:
        refusal = ("limit_exceeded", "")  # The parent words this message.
    except PasswordError:
        refusal = ("unreadable_workbook", "the workbook is protected by a password; save it without one")
    except Exception as error:
        refusal = ("unreadable_workbook", f"the workbook is damaged: {str(error)[:200]}")
    sys.stdout.buffer.write(pickle.dumps((refusal, sheets)))


def _limit_memory() -> None:
    """Cap this process's memory and turn off its core dumps, on systems that allow it."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY_BYTES, _MAX_MEMORY_BYTES))


def _read_sheets(content: bytes, max_cells: int) -> list[dict[str, Any]]:
    """Return the fields of each worksheet. Raise `MemoryError` before the sheets would pass `max_cells` in total."""
    details_by_name = _read_details(content)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    cells_left = max_cells
    sheets = []
    for metadata in workbook.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(metadata.name)
        details = details_by_name.get(metadata.name, SheetDetails())
        height, width = _sheet_size(sheet, details)
        cells_left -= height * width
        if cells_left < 0:
            raise MemoryError

        rows = _padded_rows(sheet, height, width)
        uncalculated = _fill_in_errors_and_formulas(rows, details)
        sheets.append(
            {
                "name": metadata.name,
                "is_hidden": metadata.visible != SheetVisibleEnum.Visible,
                "rows": rows,
                "formatted": _formatted_numbers(rows, details),
                "uncalculated": uncalculated,
                "hidden_rows": details.hidden_rows,
                "struck": details.struck,
                "merges": details.merges + (sheet.merged_cell_ranges or []),
            }
        )
    return sheets


def _read_details(content: bytes) -> dict[str, SheetDetails]:
    """Return the details of a workbook's sheets by sheet name. Sheets may be missing from the result."""
    is_zip_archive = content.startswith(b"PK")
    if not is_zip_archive:
        # Calamine is more forgiving than the reader of XLS details, so it alone decides whether the file is readable.
        with suppress(Exception):
            return read_xls_details(content)
        return {}

    archive = zipfile.ZipFile(io.BytesIO(content))
    # This test also catches entries that are longer than the directory says, and so evaded the check on size.
    if archive.testzip():
        raise ValueError("an entry fails its checksum")
    if "content.xml" in archive.namelist():
        return read_ods_details(archive)
    if "xl/workbook.xml" in archive.namelist():
        return read_xlsx_details(archive)
    return {}


def _sheet_size(sheet: CalamineSheet, details: SheetDetails) -> tuple[int, int]:
    """Return the height and width that cover a sheet's values, and the formulas and errors that Calamine omits."""
    positions = [*details.formulas, *details.errors]
    if sheet.end:
        positions.append(sheet.end)
    height = max((row + 1 for row, _ in positions), default=0)
    width = max((column + 1 for _, column in positions), default=0)
    return height, width


def _padded_rows(sheet: CalamineSheet, height: int, width: int) -> list[list[Any]]:
    """Return a sheet's values from cell A1 on, padded with empty cells to the given size."""
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    rows += [[] for _ in range(height - len(rows))]
    for row in rows:
        row += [""] * (width - len(row))
    return rows


def _fill_in_errors_and_formulas(rows: list[list[Any]], details: SheetDetails) -> set[CellPosition]:
    """Fill in the errors and the formulas without values, which Calamine gives as empty cells.

    Return the positions of the formulas that could not be calculated. They keep any saved value, or become errors.
    """
    for row, column in details.errors:
        rows[row][column] = ERROR_TEXT
    uncalculated = calculate_formulas(rows, details.formulas)
    for row, column in uncalculated:
        if rows[row][column] == "":
            rows[row][column] = ERROR_TEXT
    return uncalculated


def _formatted_numbers(rows: list[list[Any]], details: SheetDetails) -> dict[CellPosition, str]:
    """Return the text that is shown for each number whose format adds meaning, such as `0010` for 10."""
    texts = {}
    for (row, column), number_format in details.number_formats.items():
        if row < len(rows) and column < len(rows[row]):
            value = rows[row][column]
            if type(value) in (int, float):  # Unlike `isinstance`, this leaves out booleans.
                texts[row, column] = format_number(value, number_format)
    return texts
