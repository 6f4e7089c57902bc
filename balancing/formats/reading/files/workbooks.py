"""XLSX, XLS and ODS. A workbook is unpacked in a process of its own, under a cap on memory and time.

A few hundred bytes can describe a sheet of billions of cells, and the parser aborts its process when it cannot
allocate them.
"""

import io
import pickle
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

from balancing.formats.cells.sheets import MOST_CELLS, Sheet
from balancing.formats.reading.files.budget import MOST_SECONDS, Budget, too_many_cells
from balancing.formats.reading.options import Format, unreadable
from balancing.model.faults import InvalidInput
from balancing.model.limits import Limits, past_limit

_OLD_EXCEL = bytes.fromhex("d0cf11e0a1b11ae1")
_UNPACK = "import sys; sys.path.append(sys.argv[2]); from unpacking.main import main; main()"
_turns = threading.Semaphore(2)


def workbook_format(content: bytes, limits: Limits, budget: Budget) -> Format | None:
    """The kind of workbook, if it is one. Its size is checked from the archive's directory, with nothing unpacked."""
    if content.startswith(_OLD_EXCEL):
        return "xls"
    if not content.startswith(b"PK\x03\x04"):
        return None
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise unreadable("unreadable_workbook", "the workbook is damaged or cut short") from None
    budget.unpacked_bytes += sum(entry.file_size for entry in entries)
    if faults := past_limit("the workbooks' unpacked bytes", budget.unpacked_bytes, limits.workbook_bytes):
        raise InvalidInput(faults)
    names = {entry.filename for entry in entries}
    if "content.xml" in names:
        return "ods"
    if any(name.startswith("xl/") for name in names):
        return "xlsx"
    raise unreadable("unknown_format", "the file is a ZIP archive, but not an XLSX or ODS workbook")


def read_workbook(content: bytes, budget: Budget) -> list[Sheet]:
    command = [sys.executable, "-P", "-c", _UNPACK, str(budget.cells), str(Path(__file__).parent)]
    try:
        with _turns:
            began = time.monotonic()
            unpacker = subprocess.run(command, input=content, capture_output=True, timeout=budget.seconds, check=False)
            budget.seconds -= time.monotonic() - began
    except subprocess.TimeoutExpired:
        raise unreadable(
            "limit_exceeded", f"reading the workbook is past the limit of {MOST_SECONDS} seconds"
        ) from None
    if unpacker.returncode:
        detail = f"the workbook is damaged, or its sheets are past the limit of {MOST_CELLS:,} cells"
        raise unreadable("unreadable_workbook", detail)
    problem, sheets = pickle.loads(unpacker.stdout)
    if problem:
        raise too_many_cells() if problem[0] == "limit_exceeded" else unreadable(*problem)
    return budget.spend([Sheet(**sheet) for sheet in sheets])
