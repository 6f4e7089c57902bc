"""The looks of an XLSX. Its sheets are searched for the few cells that matter, since parsing them again is slow."""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from .sheet_details import Looks, Place, column_number, says_more

_CELL = rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")'
_ERROR = re.compile(_CELL + rb'(?=[^>]*\bt="e")')
_FORMULA = re.compile(
    _CELL + rb'(?![^>]*\bt="str")[^>/]*><(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)</(?:\w+:)?f>)(?:<v ?/>|<v>(0?)</v>)?</'
)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_PER_CENT = {"9": "0%", "10": "0.00%"}  # built in


def looks_of_xlsx(archive: zipfile.ZipFile) -> dict[str, Looks]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: posixpath.join("/xl", link.attrib["Target"]) for link in links}
    workbook, (struck, formats), found = ElementTree.fromstring(archive.read("xl/workbook.xml")), _styles(archive), {}
    # A program that cannot calculate saves 0, and asks whoever opens the file to do it.
    is_zero_stale = any(one.get("fullCalcOnLoad") in ("1", "true") for one in workbook.iterfind("{*}calcPr"))
    for sheet in workbook.iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        xml = archive.read(posixpath.normpath(targets[link]).lstrip("/"))
        looks = found[sheet.attrib["name"]] = Looks()
        looks.hidden_rows = {int(row) - 1 for row in _HIDDEN_ROW.findall(xml)} if b"hidden=" in xml else set()
        looks.errors = {_place(*cell) for cell in _ERROR.findall(xml)} if b't="e"' in xml else set()
        for letters, row, formula, zero in _FORMULA.findall(xml) if re.search(rb"[<:]f[ >/]", xml) else ():
            if is_zero_stale or not zero:
                looks.formulas[_place(letters, row)] = html.unescape(formula.decode(errors="replace"))
        for place, style in _styled_cells(xml, struck | formats.keys()):
            looks.struck |= {place} if style in struck else set()
            looks.formats |= {place: formats[style]} if style in formats else {}
    return found


def _place(letters: bytes, row: bytes) -> Place:
    return int(row) - 1, column_number(letters.decode())


def _styles(archive: zipfile.ZipFile) -> tuple[set[int], dict[int, str]]:
    """Those that strike through, and the number formats that say more than a number."""
    if "xl/styles.xml" not in archive.namelist():
        return set(), {}
    sheet = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _PER_CENT | {one.get("numFmtId"): one.get("formatCode", "") for one in sheet.iterfind("{*}numFmts/*")}
    striking = {
        str(number)
        for number, font in enumerate(sheet.iterfind("{*}fonts/*"))
        if any(one.get("val") not in ("0", "false") for one in font.iterfind("{*}strike"))
    }
    styles = list(enumerate(sheet.iterfind("{*}cellXfs/*")))
    formats = {number: code for number, one in styles if says_more(code := codes.get(one.get("numFmtId", ""), ""))}
    return {number for number, style in styles if style.get("fontId") in striking}, formats


def _styled_cells(xml: bytes, styles: set[int]) -> Iterator[tuple[Place, int]]:
    for letters, row, style in re.findall(_CELL + rb'[^>]*\bs="(\d+)"', xml) if styles else ():
        if int(style) in styles:
            yield _place(letters, row), int(style)
