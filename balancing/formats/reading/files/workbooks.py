"""This module reads XLSX, XLS and ODS workbooks, by unpacking each in a child process with limited memory and time.

The child is needed because a few hundred bytes can describe a sheet of billions of cells, and the parser aborts its
process when it cannot allocate them. The child's code, and the form of its reply, are in `unpacking.main`.
"""

import io
import pickle
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

from balancing.formats.cells.sheets import MAX_CELLS, Sheet
from balancing.formats.reading.files.budget import MAX_UNPACKING_SECONDS, ImportBudget, too_many_cells_error
from balancing.formats.reading.options import Format, unreadable_error
from balancing.model.faults import InvalidInput
from balancing.model.limits import Limits, past_limit

_XLS_SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
_ZIP_SIGNATURE = b"PK\x03\x04"
# The child imports `unpacking` as a top-level package, so that it does not have to load the whole library.
_CHILD_SCRIPT = "import sys; sys.path.append(sys.argv[2]); from unpacking.main import main; main()"
# Each child may take a lot of memory, so only two run at a time.
_child_slots = threading.Semaphore(2)


def detect_workbook_format(content: bytes, limits: Limits, budget: ImportBudget) -> Format | None:
    """Return the format of a workbook, or None if the file is neither an XLS file nor a ZIP archive.

    An archive's unpacked size is added to the budget and checked. That size comes from the archive's directory, so
    nothing is decompressed here. An archive that is not a workbook is refused.
    """
    if content.startswith(_XLS_SIGNATURE):
        return "xls"
    if not content.startswith(_ZIP_SIGNATURE):
        return None
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise unreadable_error("unreadable_workbook", "the workbook is damaged or cut short") from None
    budget.unpacked_bytes += sum(entry.file_size for entry in entries)
    if faults := past_limit("the workbooks' unpacked bytes", budget.unpacked_bytes, limits.workbook_bytes):
        raise InvalidInput(faults)

    names = {entry.filename for entry in entries}
    if "content.xml" in names:
        return "ods"
    if any(name.startswith("xl/") for name in names):
        return "xlsx"
    raise unreadable_error("unknown_format", "the file is a ZIP archive, but not an XLSX or ODS workbook")


def read_workbook(content: bytes, budget: ImportBudget) -> list[Sheet]:
    """Return a workbook's sheets, and charge their cells and the time taken to the budget."""
    refusal, sheet_fields = pickle.loads(_run_child(content, budget))
    if refusal:
        code, detail = refusal
        if code == "limit_exceeded":
            raise too_many_cells_error()
        raise unreadable_error(code, detail)
    sheets = [Sheet(**fields) for fields in sheet_fields]
    budget.charge_cells(sheets)
    return sheets


def _run_child(content: bytes, budget: ImportBudget) -> bytes:
    """Unpack a workbook in a child process and return its pickled reply. Refuse the file if the child fails."""
    # The flag -P keeps the working directory off the child's import path.
    command = [sys.executable, "-P", "-c", _CHILD_SCRIPT, str(budget.cells_left), str(Path(__file__).parent)]
    try:
        with _child_slots:
            started = time.monotonic()
            child = subprocess.run(
                command, input=content, capture_output=True, timeout=budget.seconds_left, check=False
            )
            budget.seconds_left -= time.monotonic() - started
    except subprocess.TimeoutExpired:
        detail = f"reading the workbook is past the limit of {MAX_UNPACKING_SECONDS} seconds"
        raise unreadable_error("limit_exceeded", detail) from None
    if child.returncode != 0:
        detail = f"the workbook is damaged, or its sheets are past the limit of {MAX_CELLS:,} cells"
        raise unreadable_error("unreadable_workbook", detail)
    return child.stdout
