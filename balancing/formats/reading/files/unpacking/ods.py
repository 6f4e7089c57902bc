"""The looks of an ODS."""

import re
import zipfile
from xml.etree import ElementTree

from .sheet_details import Looks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_SIGNS = re.compile(rb'-spanned=|visibility="(?:collapse|filter)|line-through-style="[^n]|"error"|"percentage"|>0\d')
_MOST_REPEATS = 20_000  # a sheet ends with one empty row, repeated a million times


def looks_of_ods(archive: zipfile.ZipFile) -> dict[str, Looks]:
    if not _SIGNS.search(xml := archive.read("content.xml")):
        return {}
    root = ElementTree.fromstring(xml)
    striking = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(part.get(f"{_STYLE}text-line-through-style", "none") != "none" for part in style)
    }
    return {table.get(f"{_TABLE}name", ""): _looks(table, striking) for table in root.iter(f"{_TABLE}table")}


def _count(element: ElementTree.Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _looks(table: ElementTree.Element, striking: set[str | None]) -> Looks:
    looks, top = Looks(), 0
    for row in table.iter(f"{_TABLE}table-row"):
        rows, left = range(top, top + min(_count(row, "rows-repeated"), _MOST_REPEATS)), 0
        looks.hidden_rows.update(rows if row.get(f"{_TABLE}visibility", "visible") != "visible" else ())
        for cell in row:
            if (span := (_count(cell, "rows-spanned"), _count(cell, "columns-spanned"))) != (1, 1):
                looks.merges.append(((top, left), (top + span[0] - 1, left + span[1] - 1)))
            text, width = "".join(cell.itertext()), _count(cell, "columns-repeated")
            places = [(one, left + step) for one in rows for step in range(width)] if text else []
            kinds = {value for key, value in cell.attrib.items() if key.endswith("}value-type")}
            looks.struck.update(places if cell.get(f"{_TABLE}style-name") in striking else ())
            looks.errors.update(places if "error" in kinds else ())
            if "percentage" in kinds or re.fullmatch(r"0\d+", text):
                looks.formats |= dict.fromkeys(places, "0%" if "percentage" in kinds else "0" * len(text))
            left += width
        top += _count(row, "rows-repeated")
    return looks
