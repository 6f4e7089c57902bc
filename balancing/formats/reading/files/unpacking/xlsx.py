"""This module finds the details of an XLSX workbook's sheets, such as hidden rows, struck cells and number formats.

Parsing a sheet's XML a second time would be slow, so regular expressions search it for the few cells that matter.
A cell looks like `<c r="B2" s="3" t="n"><f>A2*2</f><v>8</v></c>`. It has an address `r`, a style index `s`, a type `t`,
a formula `f` and a saved value `v`. Attributes come in any order, and a tag may have a prefix, as in `<x:c>`.
"""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from .sheet_details import CellPosition, SheetDetails, adds_meaning, column_index

# This matches the start of a cell's tag, and captures the letters and the row number of its address.
_CELL_START = rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")'
# This matches `<c r="B2" t="e">`.
_ERROR_CELL = re.compile(_CELL_START + rb'(?=[^>]*\bt="e")')
# This matches `<c r="B2" s="3">`, and also captures the style index.
_STYLED_CELL = re.compile(_CELL_START + rb'[^>]*\bs="(\d+)"')
# This matches a cell with a formula whose saved value is missing, empty or 0. It also captures the formula and the 0.
_VALUELESS_FORMULA_CELL = re.compile(
    _CELL_START
    + rb'(?![^>]*\bt="str")[^>/]*>'  # A formula that gives text is left out, since its value may rightly be empty.
    + rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)</(?:\w+:)?f>)"  # The formula is `<f>A2*2</f>`, or `<f/>` if it is shared.
    + rb"(?:<v ?/>|<v>(0?)</v>)?</"  # The cell ends after `<v/>`, `<v></v>`, `<v>0</v>` or no value at all.
)
# This matches the start of any formula's tag, such as `<f>` or `<x:f `.
_FORMULA_TAG = re.compile(rb"[<:]f[ >/]")
# This matches `<row r="7" hidden="1">`, and captures the row number.
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
# A workbook uses these formats by their ids without defining them.
_BUILT_IN_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}


class _CellStyles(NamedTuple):
    """These are the cell styles that affect what a table means, by style index."""

    struck: set[int]
    number_formats: dict[int, str]  # Only formats that add meaning are kept.


def read_xlsx_details(archive: zipfile.ZipFile) -> dict[str, SheetDetails]:
    """Return each sheet's details by its name."""
    # The workbook names each sheet's file indirectly, by the id of a relationship.
    relationships = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {item.attrib["Id"]: posixpath.join("/xl", item.attrib["Target"]) for item in relationships}
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    styles = _read_styles(archive)
    # A program that cannot calculate saves 0 for each formula, and asks whoever opens the file to recalculate.
    zeros_are_placeholders = any(
        settings.get("fullCalcOnLoad") in ("1", "true") for settings in workbook.iterfind("{*}calcPr")
    )

    details_by_name = {}
    for sheet in workbook.iterfind(".//{*}sheet"):
        relationship_id = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        xml = archive.read(posixpath.normpath(paths[relationship_id]).lstrip("/"))
        details_by_name[sheet.attrib["name"]] = _search_sheet(xml, styles, zeros_are_placeholders)
    return details_by_name


def _search_sheet(xml: bytes, styles: _CellStyles, zeros_are_placeholders: bool) -> SheetDetails:
    """Return the details in one sheet's XML. A quick test before each slow search skips it if it would find nothing."""
    details = SheetDetails()
    if b"hidden=" in xml:
        details.hidden_rows = {int(row_number) - 1 for row_number in _HIDDEN_ROW.findall(xml)}
    if b't="e"' in xml:
        details.errors = {_position(letters, row_number) for letters, row_number in _ERROR_CELL.findall(xml)}
    if _FORMULA_TAG.search(xml):
        for letters, row_number, formula, saved_zero in _VALUELESS_FORMULA_CELL.findall(xml):
            if zeros_are_placeholders or not saved_zero:
                details.formulas[_position(letters, row_number)] = html.unescape(formula.decode(errors="replace"))
    for position, style in _cells_with_styles(xml, styles.struck | styles.number_formats.keys()):
        if style in styles.struck:
            details.struck.add(position)
        if style in styles.number_formats:
            details.number_formats[position] = styles.number_formats[style]
    return details


def _position(letters: bytes, row_number: bytes) -> CellPosition:
    """Return the row and column, from 0, for the two parts of an address such as `B2`."""
    return int(row_number) - 1, column_index(letters.decode())


def _cells_with_styles(xml: bytes, wanted_styles: set[int]) -> Iterator[tuple[CellPosition, int]]:
    """Yield the position and the style index of each cell that has one of the wanted styles."""
    if not wanted_styles:
        return
    for letters, row_number, style in _STYLED_CELL.findall(xml):
        if int(style) in wanted_styles:
            yield _position(letters, row_number), int(style)


def _read_styles(archive: zipfile.ZipFile) -> _CellStyles:
    """Return the styles that strike text through, and those whose number format adds meaning."""
    styles = _CellStyles(struck=set(), number_formats={})
    if "xl/styles.xml" not in archive.namelist():
        return styles
    stylesheet = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom_formats = {item.get("numFmtId"): item.get("formatCode", "") for item in stylesheet.iterfind("{*}numFmts/*")}
    formats_by_id = _BUILT_IN_PERCENT_FORMATS | custom_formats
    fonts = stylesheet.iterfind("{*}fonts/*")
    struck_font_ids = {str(index) for index, font in enumerate(fonts) if _strikes_through(font)}

    for index, style in enumerate(stylesheet.iterfind("{*}cellXfs/*")):
        if style.get("fontId") in struck_font_ids:
            styles.struck.add(index)
        number_format = formats_by_id.get(style.get("numFmtId", ""), "")
        if adds_meaning(number_format):
            styles.number_formats[index] = number_format
    return styles


def _strikes_through(font: ElementTree.Element) -> bool:
    """Return whether a font has a `<strike>` element that is not switched off."""
    return any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))
