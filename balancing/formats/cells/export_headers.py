"""This module defines the headers of Linebalance's exports, so that the writer and the reader agree on them.

In an exported table only these headers have roles, so a user's attribute is never mistaken for anything else. The
headers are normally the names of the API's fields. A workbook for people has readable headers instead, such as
"Current station" for `current_station`.
"""

import json
import re
from collections.abc import Sequence
from contextlib import suppress

from balancing.formats.cells.sheets import Cell

# An export is recognised by its first three headers.
FIRST_HEADERS = ["current_station", "id", "name"]
CSV_EXPORT_START = '"current_station","id","name",'
FIELD_HEADERS = (
    *FIRST_HEADERS,
    "predecessors",
    "allowed_stations",
    "time_sd",
    "station_name",
    "side",
    "area",
    "crew",
    "equipment",
    "max_parallel",
    "category",
)
# These columns say how a balance came out, so they are not part of the line.
RESULT_HEADERS = ("copies", "done_by", "leg", "operator", "operator_side", "start", "end")

# A CSV has no further sheets, so it holds the groups and the line's stations in these columns.
GROUP_KINDS = {"together_groups": "together", "apart_groups": "apart"}  # The line's field, by header.
STATIONS_HEADER = "line_stations"

# A workbook has sheets with these headers for the roster and for the line's stations.
ROSTER_HEADERS = ["person", "pace", "task", "time"]
WORKPLACE_HEADERS = ["station", "name", "equipment"]

USES_PREFIX = "uses: "
ATTRIBUTE_PREFIX = "attribute: "
CANNOT = "cannot"  # This stands in place of a person's time for a task that they cannot do.

# This matches `time`, `time (s)` and `time (s): sport [share 0.25]`.
TIME_HEADER = re.compile(
    r"time(?: \((?P<unit>.+?)\))?(?:: (?P<model>.+) \[share (?P<share>\d[\d.]*(?:e[-+]?\d{1,2})?)\])?",
    re.DOTALL | re.IGNORECASE,
)
# This matches `person: Ann [pace 0.9]`.
PERSON_HEADER = re.compile(r"person: (?P<name>.+) \[pace (?P<pace>[\d.e+-]{1,30})\]", re.DOTALL | re.IGNORECASE)

_READABLE_BY_FIELD = {field: field.replace("_", " ").capitalize() for field in (*FIELD_HEADERS, *RESULT_HEADERS)} | {
    "id": "Task",
    "name": "Description",
    "time_sd": "Standard deviation",
    "max_parallel": "Most copies",
}
_FIELD_BY_READABLE = {readable: field for field, readable in _READABLE_BY_FIELD.items()}
# Every export has these columns, which tells it from a user's table that merely starts with the same three headers.
_REQUIRED_READABLE_HEADERS = {_READABLE_BY_FIELD[field] for field in ("predecessors", "allowed_stations", "time_sd")}


def readable_header(header: str) -> str:
    """Return the form of an export's header that a workbook for people shows, such as "Task" for `id`."""
    if header in _FIELD_BY_READABLE:
        # A user's attribute that is called "Task" must not be read back as the id.
        return ATTRIBUTE_PREFIX + header
    if header in _READABLE_BY_FIELD:
        return _READABLE_BY_FIELD[header]
    if TIME_HEADER.fullmatch(header) or header.startswith(USES_PREFIX):
        return header[0].upper() + header[1:]
    return header


def restore_field_headers(titles: list[str]) -> list[str]:
    """Turn an export's readable headers back into field names. Return any other table's headers unchanged."""
    fields = [_FIELD_BY_READABLE.get(title, title) for title in titles]
    count = len(FIRST_HEADERS)
    starts_with_readable_headers = fields[:count] == FIRST_HEADERS and titles[:count] != FIRST_HEADERS
    if starts_with_readable_headers and _REQUIRED_READABLE_HEADERS.issubset(titles):
        return fields
    return titles


def is_export(titles: Sequence[Cell]) -> bool:
    """Return whether a row of headers starts with an export's field names, in any letter case."""
    return [str(title).casefold() for title in titles[: len(FIRST_HEADERS)]] == FIRST_HEADERS


def time_header(unit: str | None, model: str | None = None, share: object = None) -> str:
    """Return the header of a time column, such as `time (s)` or, for one model, `time (s): sport [share 0.25]`."""
    header = "time"
    if unit:
        header += f" ({unit})"
    if model:
        header += f": {model} [share {share}]"
    return header


def person_header(name: str, pace: object) -> str:
    """Return the header of the CSV column that holds one person's task times."""
    return f"person: {name} [pace {pace}]"


def attribute_header(name: str) -> str:
    """Return the header for a user's attribute: its name, with a prefix if the name has a meaning in exports."""
    key = name.casefold().strip()
    is_reserved = (
        key in (*RESULT_HEADERS, *GROUP_KINDS, STATIONS_HEADER, *FIELD_HEADERS)
        or key.startswith((USES_PREFIX, ATTRIBUTE_PREFIX))
        or TIME_HEADER.fullmatch(key)
        or PERSON_HEADER.fullmatch(key)
    )
    return ATTRIBUTE_PREFIX + name if is_reserved else name


def format_names(names: Sequence[str]) -> str:
    """Join names with semicolons, or write them as a JSON list if the joined text would not read back the same."""
    text = "; ".join(names)
    if read_names(text, ";") == list(names):
        return text
    return json.dumps(list(names), ensure_ascii=False)


def read_names(text: str, separators: str) -> list[str]:
    """Return the names in a cell, which is a JSON list or is split at any of the characters in `separators`."""
    if text.startswith('["'):
        with suppress(ValueError, RecursionError):
            return list(map(str, json.loads(text)))
    names = [part.strip() for part in re.split(f"[{separators}]", text)]
    return [name for name in names if name]
