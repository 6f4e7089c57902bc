"""A workbook on standard input, its sheets pickled on standard output. See `workbooks`."""

import io
import pickle
import posixpath
import re
import sys
import zipfile
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_MOST_MEMORY = 1536 * 2**20
_FAILED_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")'
    rb'(?:(?=[^>]*\bt="e")|(?![^>]*\bt="str")[^>/]*><(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</(?:\w+:)?f>)(?:<v ?/>|<v></v>)?</)'
)


def _failed_cells(archive: zipfile.ZipFile) -> dict[str, list[tuple[int, int]]]:
    """Cells of an XLSX that hold an error or a formula never calculated. The parser would show them as empty."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: posixpath.join("/xl", link.attrib["Target"]) for link in links}
    failed = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        xml = archive.read(posixpath.normpath(targets[link]).lstrip("/"))
        cells = _FAILED_CELL.findall(xml) if re.search(rb't="e"|[<:]f[ >/]', xml) else []
        failed[sheet.attrib["name"]] = [(int(row) - 1, _column(letters)) for letters, row in cells]
    return failed


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1


def _sheets(content: bytes, cells_left: int) -> list[tuple[str, list[list[Any]], bool]]:
    failed = {}
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if archive.testzip():  # also catches entries that are longer than the directory says
            raise ValueError("an entry fails its checksum")
        if "xl/workbook.xml" in archive.namelist():
            failed = _failed_cells(archive)
    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        cells_left -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if cells_left < 0:
            raise MemoryError
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        for row, column in failed.get(about.name, ()):
            if row < len(rows):
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = "#ERROR"
        sheets.append((about.name, rows, about.visible != SheetVisibleEnum.Visible))
    return sheets


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system can cap memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    most_cells, problem, sheets = int(sys.argv[1]), None, []
    try:
        sheets = _sheets(sys.stdin.buffer.read(), most_cells)
    except MemoryError:
        problem = "limit_exceeded", f"the workbook is past the limit of {most_cells:,} cells"
    except PasswordError:
        problem = "unreadable_workbook", "the workbook is protected by a password; save it without one"
    except Exception as error:
        problem = "unreadable_workbook", f"the workbook is damaged: {str(error)[:200]}"
    sys.stdout.buffer.write(pickle.dumps((problem, sheets)))
