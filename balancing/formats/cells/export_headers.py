"""The headers of our own exports. In such a table they alone have roles, so no attribute is taken for anything else."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress

from balancing.formats.cells.sheets import Cell

FIRST_HEADERS = ["current_station", "id", "name"]
START_OF_AN_EXPORT = '"current_station","id","name",'
# These say how a balance came out, so they are no part of the line.
RESULTS = ("copies", "done_by", "leg", "operator", "operator_side", "start", "end")
GROUPS = {"together_groups": "together", "apart_groups": "apart"}
STATIONS = "line_stations"
FIELDS = (
    *FIRST_HEADERS,
    *("predecessors", "allowed_stations", "time_sd", "station_name"),
    *("side", "area", "crew", "equipment", "max_parallel", "category"),
)
ROSTER_HEADERS, WORKPLACE_HEADERS = ["person", "pace", "task", "time"], ["station", "name", "equipment"]
USES, ATTRIBUTE, CANNOT = "uses: ", "attribute: ", "cannot"
TIME = re.compile(
    r"time(?: \((?P<unit>.+?)\))?(?:: (?P<model>.+) \[share (?P<share>\d[\d.]*(?:e[-+]?\d{1,2})?)\])?",
    re.DOTALL | re.IGNORECASE,
)
PERSON = re.compile(r"person: (?P<name>.+) \[pace (?P<pace>[\d.e+-]{1,30})\]", re.DOTALL | re.IGNORECASE)
# A workbook for people has these in place of the fields' names.
_WORDS = {field: field.replace("_", " ").capitalize() for field in (*FIELDS, *RESULTS)} | {
    "id": "Task",
    "name": "Description",
    "time_sd": "Standard deviation",
    "max_parallel": "Most copies",
}
_FIELD_OF = {words: field for field, words in _WORDS.items()}
_ALWAYS_THERE = {_WORDS[field] for field in ("predecessors", "allowed_stations", "time_sd")}


def in_words(header: str) -> str:
    if header in _FIELD_OF:
        return ATTRIBUTE + header
    is_ours = TIME.fullmatch(header) or header.startswith(USES)
    return _WORDS.get(header, header[0].upper() + header[1:] if is_ours else header)


def as_fields(titles: list[str]) -> list[str]:
    """The headers of an export in words, put back. Any others stay as they are."""
    fields = [_FIELD_OF.get(title, title) for title in titles]
    return fields if fields[:3] == FIRST_HEADERS != titles[:3] and set(titles) >= _ALWAYS_THERE else titles


def is_export(titles: Sequence[Cell]) -> bool:
    return [str(title).casefold() for title in titles[: len(FIRST_HEADERS)]] == FIRST_HEADERS


def time_header(unit: str | None, model: str | None = None, share: object = None) -> str:
    return "time" + (f" ({unit})" if unit else "") + (f": {model} [share {share}]" if model else "")


def person_header(name: str, pace: object) -> str:
    return f"person: {name} [pace {pace}]"


def attribute_header(name: str) -> str:
    """Its own name, unless that is one of ours."""
    key = name.casefold().strip()
    is_ours = key in (*RESULTS, *GROUPS, STATIONS, *FIELDS) or key.startswith((USES, ATTRIBUTE))
    return ATTRIBUTE + name if is_ours or TIME.fullmatch(key) or PERSON.fullmatch(key) else name


def names_text(names: Sequence[str]) -> str:
    """Between semicolons, or as JSON where that would not come back the same."""
    text = "; ".join(names)
    return text if read_names(text, ";") == list(names) else json.dumps(list(names), ensure_ascii=False)


def read_names(text: str, separators: str) -> list[str]:
    if text.startswith('["'):
        with suppress(ValueError, RecursionError):
            return list(map(str, json.loads(text)))
    return [name for part in re.split(f"[{separators}]", text) if (name := part.strip())]
