import io
import zipfile

import pytest

from balancing import Limits, read_line
from tests.balancing.formats.reading.test_tables import HEADER, QUIRKS, ROWS, xlsx
from tests.support.lines import faults_of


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
