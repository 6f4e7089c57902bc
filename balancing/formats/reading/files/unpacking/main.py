"""A workbook on standard input, its sheets pickled on standard output. See `workbooks`."""

import io
import pickle
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from .formulas import calculate
from .ods import looks_of_ods
from .sheet_details import Looks, shown
from .xls import looks_of_xls
from .xlsx import looks_of_xlsx

_MOST_MEMORY = 1536 * 2**20


def _looks(content: bytes) -> dict[str, Looks]:
    if not content.startswith(b"PK"):
        with suppress(Exception):  # the parser of the values is the more forgiving, and its verdict counts
            return looks_of_xls(content)
        return {}
    archive = zipfile.ZipFile(io.BytesIO(content))
    if archive.testzip():  # also catches entries that are longer than the directory says
        raise ValueError("an entry fails its checksum")
    if "content.xml" in archive.namelist():
        return looks_of_ods(archive)
    return looks_of_xlsx(archive) if "xl/workbook.xml" in archive.namelist() else {}


def _sheets(content: bytes, cells_left: int) -> list[dict[str, Any]]:
    by_name, workbook, sheets = _looks(content), CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, looks = workbook.get_sheet_by_name(about.name), by_name.get(about.name, Looks())
        corners = [sheet.end or (-1, -1), *looks.formulas, *looks.errors]
        height, width = (max(sizes) + 1 for sizes in zip(*corners, strict=True))
        cells_left -= height * width
        if cells_left < 0:
            raise MemoryError
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        rows += [[] for _ in range(height - len(rows))]
        for row in rows:
            row += [""] * (width - len(row))
        looks.merges += sheet.merged_cell_ranges or []
        sheets.append({"name": about.name, "is_hidden": about.visible != SheetVisibleEnum.Visible} | _seen(rows, looks))
    return sheets


def _seen(rows: list[list[Any]], looks: Looks) -> dict[str, Any]:
    """The parser shows an error, and a formula with no value, as empty."""
    for row, column in looks.errors:
        rows[row][column] = "#ERROR"
    uncalculated = calculate(rows, looks.formulas)
    for row, column in uncalculated:
        rows[row][column] = "#ERROR" if rows[row][column] == "" else rows[row][column]
    formatted = {
        (row, column): shown(value, code)
        for (row, column), code in looks.formats.items()
        if row < len(rows) and column < len(rows[row]) and type(value := rows[row][column]) in (int, float)
    }
    marks = {"hidden_rows": looks.hidden_rows, "struck": looks.struck, "merges": looks.merges}
    return {"rows": rows, "formatted": formatted, "uncalculated": uncalculated} | marks


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system can cap memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    most_cells, problem, sheets = int(sys.argv[1]), None, []
    try:
        sheets = _sheets(sys.stdin.buffer.read(), most_cells)
    except MemoryError:
        problem = "limit_exceeded", ""
    except PasswordError:
        problem = "unreadable_workbook", "the workbook is protected by a password; save it without one"
    except Exception as error:
        problem = "unreadable_workbook", f"the workbook is damaged: {str(error)[:200]}"
    sys.stdout.buffer.write(pickle.dumps((problem, sheets)))
