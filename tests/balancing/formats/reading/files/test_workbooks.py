import io
import zipfile

import pytest

from balancing import Limits, read_files, read_line
from tests.balancing.formats.reading.test_tables import HEADER, QUIRKS, ROWS
from tests.support.lines import faults_of
from tests.support.sheets import xlsx


def test_a_workbook_past_the_limit_is_refused_from_its_directory(monkeypatch):
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("it was unpacked"))
    (fault,) = faults_of(read_line, QUIRKS["xlsx"], limits=Limits(workbook_bytes=1000))
    assert (fault.code, "unpacked" in fault.detail) == ("limit_exceeded", True)


def test_a_small_workbook_of_billions_of_cells_is_refused():
    original, content = zipfile.ZipFile(io.BytesIO(xlsx(Tasks=[HEADER, *ROWS]))), io.BytesIO()
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with zipfile.ZipFile(content, "w") as archive:
        for name in original.namelist():
            archive.writestr(name, original.read(name).replace(b"</sheetData>", far))
    (fault,) = faults_of(read_line, content.getvalue())
    assert "5,000,000 cells" in fault.detail


def test_the_limits_hold_for_several_files_together():
    content = QUIRKS["xlsx"]
    unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
    limits = Limits(workbook_bytes=unpacked + 100)
    assert read_line(content, limits=limits).line.tasks
    assert [fault.code for fault in faults_of(read_files, [("a", content)] * 2, limits=limits)] == ["limit_exceeded"]
    assert [fault.code for fault in faults_of(read_files, [("a", b"id,time")] * 21)] == ["limit_exceeded"]
    halves = [("a", b"id,time\nA,1\nB,1\n"), ("b", b"id,time\nC,1\nD,1\n")]
    assert [fault.code for fault in faults_of(read_files, halves, limits=Limits(tasks=3))] == ["limit_exceeded"]
