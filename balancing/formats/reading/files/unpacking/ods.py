"""This module finds the details of an ODS workbook's sheets, such as hidden rows, struck cells and merged ranges.

ODS gives no addresses. Rows and cells follow each other in order, and one element can stand for many equal ones, so
positions are found by counting.
"""

import re
import zipfile
from xml.etree import ElementTree

from .sheet_details import SheetDetails

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
# XML without any of these has no details, and need not be parsed.
_SIGNS_OF_DETAILS = re.compile(
    rb"""
    -spanned=                           # a merged range
    | visibility="(?:collapse|filter)   # a hidden row
    | line-through-style="[^n]          # a style that strikes through, which is any but "none"
    | "error"
    | "percentage"
    | >0\d                              # text with a leading zero
    """,
    re.VERBOSE,
)
_MAX_ROW_REPEATS = 20_000  # A sheet often ends with one empty row that is repeated a million times.


def read_ods_details(archive: zipfile.ZipFile) -> dict[str, SheetDetails]:
    """Return each sheet's details by its name, or an empty dictionary if the workbook evidently has none."""
    xml = archive.read("content.xml")
    if not _SIGNS_OF_DETAILS.search(xml):
        return {}
    root = ElementTree.fromstring(xml)
    struck_styles = {style.get(f"{_STYLE}name") for style in root.iter(f"{_STYLE}style") if _strikes_through(style)}
    return {table.get(f"{_TABLE}name", ""): _read_table(table, struck_styles) for table in root.iter(f"{_TABLE}table")}


def _strikes_through(style: ElementTree.Element) -> bool:
    return any(properties.get(f"{_STYLE}text-line-through-style", "none") != "none" for properties in style)


def _count(element: ElementTree.Element, name: str) -> int:
    """Return a count such as the attribute `number-rows-repeated`, which is 1 if it is absent."""
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _read_table(table: ElementTree.Element, struck_styles: set[str | None]) -> SheetDetails:
    """Return the details of one sheet. `struck_styles` holds the names of the styles that strike through."""
    details = SheetDetails()
    top = 0
    for row_element in table.iter(f"{_TABLE}table-row"):
        row_repeats = _count(row_element, "rows-repeated")
        rows = range(top, top + min(row_repeats, _MAX_ROW_REPEATS))
        if row_element.get(f"{_TABLE}visibility", "visible") != "visible":
            details.hidden_rows.update(rows)

        left = 0
        for cell in row_element:
            row_span = _count(cell, "rows-spanned")
            column_span = _count(cell, "columns-spanned")
            if row_span != 1 or column_span != 1:
                bottom_right = (top + row_span - 1, left + column_span - 1)
                details.merges.append(((top, left), bottom_right))
            column_repeats = _count(cell, "columns-repeated")
            _record_cell(details, cell, rows, range(left, left + column_repeats), struck_styles)
            left += column_repeats
        top += row_repeats
    return details


def _record_cell(
    details: SheetDetails, cell: ElementTree.Element, rows: range, columns: range, struck_styles: set[str | None]
) -> None:
    """Record whether a filled cell is struck, an error or formatted, at every position at which it is repeated."""
    text = "".join(cell.itertext())
    if not text:
        return
    positions = [(row, column) for row in rows for column in columns]
    # LibreOffice marks errors in an attribute of the same name in a namespace of its own.
    value_types = {value for name, value in cell.attrib.items() if name.endswith("}value-type")}
    if cell.get(f"{_TABLE}style-name") in struck_styles:
        details.struck.update(positions)
    if "error" in value_types:
        details.errors.update(positions)
    if "percentage" in value_types:
        details.number_formats.update(dict.fromkeys(positions, "0%"))
    elif re.fullmatch(r"0\d+", text):  # A number that is shown as `010` has the format `000`.
        details.number_formats.update(dict.fromkeys(positions, "0" * len(text)))
