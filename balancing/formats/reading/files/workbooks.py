"""XLSX, XLS and ODS. A workbook is unpacked in a process of its own, under a cap on memory and time.

A few hundred bytes can describe a sheet of billions of cells, and the parser aborts its process when it cannot
allocate them.
"""

import io
import pickle
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

from balancing.formats.cells.sheets import MOST_CELLS, Sheet
from balancing.formats.reading.options import Format, unreadable
from balancing.model.faults import InvalidInput
from balancing.model.limits import Limits, past_limit

_OLD_EXCEL = bytes.fromhex("d0cf11e0a1b11ae1")
_UNPACK = "import sys; sys.path.append(sys.argv[2]); from unpacking.main import main; main()"
_MOST_SECONDS = 60
_turns = threading.Semaphore(2)


def workbook_format(content: bytes, limits: Limits) -> Format | None:
    """The kind of workbook, if it is one. Its size is checked from the archive's directory, with nothing unpacked."""
    if content.startswith(_OLD_EXCEL):
        return "xls"
    if not content.startswith(b"PK\x03\x04"):
        return None
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise unreadable("unreadable_workbook", "the workbook is damaged or cut short") from None
    if faults := past_limit(
        "the workbook's unpacked bytes", sum(entry.file_size for entry in entries), limits.workbook_bytes
    ):
        raise InvalidInput(faults)
    names = {entry.filename for entry in entries}
    if "content.xml" in names:
        return "ods"
    if any(name.startswith("xl/") for name in names):
        return "xlsx"
    raise unreadable("unknown_format", "the file is a ZIP archive, but not an XLSX or ODS workbook")


def read_workbook(content: bytes) -> list[Sheet]:
    command = [sys.executable, "-P", "-c", _UNPACK, str(MOST_CELLS), str(Path(__file__).parent)]
    try:
        with _turns:
            unpacker = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise unreadable(
            "limit_exceeded", f"reading the workbook is past the limit of {_MOST_SECONDS} seconds"
        ) from None
    if unpacker.returncode:
        detail = f"the workbook is damaged, or its sheets are past the limit of {MOST_CELLS:,} cells"
        raise unreadable("unreadable_workbook", detail)
    problem, sheets = pickle.loads(unpacker.stdout)
    if problem:
        raise unreadable(*problem)
    return [Sheet(*sheet) for sheet in sheets]
