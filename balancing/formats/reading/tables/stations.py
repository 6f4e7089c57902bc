"""Today's stations and the allowed ones. OP10 and OP20 are two stations, and so are Press and Packing."""

import math
import re
from bisect import bisect_left
from contextlib import suppress
from itertools import groupby
from typing import Any, Literal

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.export_headers import read_names
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.sheets import CellError
from balancing.formats.cells.station_lists import read_station, read_stations
from balancing.formats.cells.task_lists import means_none
from balancing.formats.cells.vocabulary import words_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.filters import is_written_once_a_block
from balancing.formats.reading.tables.rows import Rows
from balancing.formats.reading.tables.table import MOSTLY, Table
from balancing.model.faults import InvalidInput
from balancing.model.graphs import topological_order
from balancing.model.limits import Limits, past_limit

Tasks = dict[int, dict[str, Any]]  # by row
Labels = Literal["numbers", "codes", "names"]
_WITH_A_SIDE = re.compile(r"(?<=\d) ?[-_]?[LR]$")
_LONGEST_NAME = 200
_IN_WORDS: dict[Labels, str] = {
    "numbers": "They are the stations' numbers",
    "codes": "They are codes, in rising order",
    "names": "They are names, in the order of the work",
}


def read_all_stations(rows: Rows, tasks: Tasks, limits: Limits) -> list[str | None]:
    """Give the tasks their stations. Returns the stations' names."""
    table, labels = rows.table, _labels(rows)
    kind = table.options.station_labels or _kind(rows, labels)
    if kind != "names" and not (table.options.station_labels or table.is_export):
        _ask_about_sides(table, labels, kind)
    order = _in_order_of_work(rows, tasks, labels) if kind == "names" else []
    numbers: dict[int, int] = {}
    for row, label in labels.items() if kind != "names" else ():
        with table.at(row, table.column("current_station") or 0):
            numbers[row] = read_station(_WITH_A_SIDE.sub("", label))
    allowed = _allowed(table, tasks, order, limits)
    if kind == "names":
        place = {label.casefold(): number for number, label in enumerate(order, start=1)}
        numbers = {row: place[label.casefold()] for row, label in labels.items() if order}
    elif kind == "codes" or (not labels and _are_codes(table, allowed)):
        order, numbers, allowed = _ranked(labels, numbers, allowed)
    for field, found in (("current_station", numbers), ("allowed_stations", allowed)):
        for row, value in found.items():
            tasks[row][field] = value
    names = dict(enumerate(order, start=1))
    if (column := table.column("station_name")) is not None and table.roles["current_station"]:
        names |= {number: text for row, number in numbers.items() if (text := table.sheet.text(row, column))}
    names = {number: name for number, name in names.items() if number <= limits.stations}
    return [names.get(number, "")[:_LONGEST_NAME] or None for number in range(1, max(names, default=0) + 1)]


def _labels(rows: Rows) -> dict[int, str]:
    """From a column, from the column that a task's time or tick stands in, or from the heading above it."""
    table, sheet = rows.table, rows.table.sheet
    is_wanted = table.options.current_station_column != "none"
    column = table.column("current_station" if table.roles["current_station"] or table.is_export else "station_name")
    if column is not None and is_wanted:
        texts = [sheet.text(row, column) for row in rows.tasks]
        if texts and is_written_once_a_block(texts) and not (table.options.current_station_column or table.is_export):
            label = table.label(column)
            table.notes.ask(
                "fill_down",
                f"'{label}' is filled in only where it changes. The rows between were left without a station.",
                [
                    choice("They have none", current_station_column=label),
                    choice("They have the one above", fill_down=[*table.options.fill_down, label]),
                ],
            )
        return {row: text for row, text in zip(rows.tasks, texts, strict=True) if not means_none(text)}
    if columns := table.marks or (table.roles["time"] if table.combine == "stations" and is_wanted else []):
        filled = {row: [one for one in columns if not means_none(sheet.text(row, one))] for row in rows.tasks}
        return {row: table.label(own[0]) for row, own in filled.items() if own}
    headings = {row: next(filter(None, sheet.texts[row])) for row, kind in rows.others.items() if kind == "heading"}
    if not (
        is_wanted
        and len(headings) > 1
        and all(mentions(words_of(one[:60]), known.STATION) for one in headings.values())
    ):
        return {}
    above = sorted(headings)
    return {row: headings[above[place - 1]] for row in rows.tasks if (place := bisect_left(above, row))}


def _kind(rows: Rows, labels: dict[int, str]) -> Labels:
    table, distinct = rows.table, {_WITH_A_SIDE.sub("", label) for label in labels.values()}
    numbers = set()
    for label in distinct:
        with suppress(CellError):
            numbers.add(read_station(label))
    prefixes = {label.rstrip("0123456789., -_").casefold() for label in distinct} - {""}
    if table.is_export or not distinct:
        return "numbers"
    if len(prefixes) > 1 or not numbers or not all(map(_is_numbered, distinct)):
        return "names"
    is_complete = len(labels) >= MOSTLY * len(rows.tasks)
    if not is_complete or max(numbers) <= 2 * len(numbers):
        return "codes" if prefixes and math.gcd(*numbers) % 10 == 0 and len(numbers) > 1 else "numbers"
    if math.gcd(*numbers) % 5 == 0 or min(numbers) >= 100:
        return "codes"
    detail = f"The {len(numbers)} stations are numbered up to {max(numbers)}. The others were taken to be empty."
    table.notes.ask("station_labels", detail, (choice(_IN_WORDS[kind], station_labels=kind) for kind in _IN_WORDS))
    return "numbers"


def _ask_about_sides(table: Table, labels: dict[int, str], kind: Labels) -> None:
    if (sided := next(filter(_WITH_A_SIDE.search, labels.values()), None)) and not table.roles["side"]:
        table.notes.ask(
            "station_sides",
            f"A code such as {sided} was read as one side of a station. To staff both, use the layout two_sided.",
            [
                choice("Left and right make one station", station_labels=kind),
                choice("Each is a station", station_labels="names"),
            ],
        )


def _is_numbered(label: str) -> bool:
    with suppress(CellError):
        return bool(read_station(label))
    return False


def _in_order_of_work(rows: Rows, tasks: Tasks, labels: dict[int, str]) -> list[str]:
    """As precedence demands, and else as they first appear. None at all if the work goes back and forth among them."""
    table, spellings = rows.table, {label.casefold(): label for label in reversed(labels.values())}
    keys = list(dict.fromkeys(label.casefold() for label in labels.values()))
    if table.marks or table.combine == "stations":
        return table.labels(table.marks or table.roles["time"])
    is_in_blocks = len([*groupby(labels.values(), str.casefold)]) == len(keys)
    if not is_in_blocks and all(any(map(str.isdigit, key)) for key in keys):
        keys.sort(key=lambda key: re.sub(r"\d+", lambda digits: digits[0].zfill(12), key))
    place = {key: place for place, key in enumerate(keys)}
    at = {tasks[row]["id"]: place[label.casefold()] for row, label in labels.items()}
    followers: list[set[int]] = [set() for _ in keys]
    for task in (task for task in tasks.values() if task["id"] in at):
        for before in (at[other] for other in task["predecessors"] if other in at):
            followers[before] |= {at[task["id"]]} - {before}
    order = topological_order([sorted(ones) for ones in followers])
    if len(order) == len(keys) or table.options.station_labels:
        return [spellings[keys[one]] for one in (order if len(order) == len(keys) else range(len(keys)))]
    column = table.column("current_station" if table.roles["current_station"] else "station_name")
    table.notes.ask(
        "station_labels",
        "The work goes back and forth among the named stations, so they were not read as today's.",
        [
            choice("They are not today's stations", current_station_column="none"),
            choice("They are, in the order in which they appear", station_labels="names"),
        ],
    )
    for role in ("current_station", "station_name"):
        table.roles[role] = [one for one in table.roles[role] if one != column]
    return []


def _allowed(table: Table, tasks: Tasks, names: list[str], limits: Limits) -> dict[int, list[int]]:
    if (column := table.column("allowed_stations")) is None:
        return {}
    place, found, entries = {name.casefold(): number for number, name in enumerate(names, start=1)}, {}, 0
    for row in (row for row in tasks if table.sheet.text(row, column)):
        with table.at(row, column):
            named = [place.get(name.casefold(), 0) for name in read_names(table.sheet.text(row, column), ",;|/")]
            found[row] = named if all(named) else read_stations(table.sheet.shown_cell(row, column))
            entries += len(found[row])
        if too_many := past_limit("allowed stations in all", entries, 25 * limits.arcs):  # ranges can unfold hugely
            raise InvalidInput(too_many)
    return {row: stations for row, stations in found.items() if stations}


def _ends(allowed: dict[int, list[int]]) -> set[int]:
    """The stations that are written, as against those within a range."""
    sets = {frozenset(stations) for stations in allowed.values()}
    return {one for stations in sets for one in stations if not {one - 1, one + 1} <= stations}


def _are_codes(table: Table, allowed: dict[int, list[int]]) -> bool:
    """With no stations of today, pins at OP10 and OP30 do not say how many stations there are."""
    texts = [table.sheet.text(row, table.column("allowed_stations")) for row in allowed]
    if (
        table.options.station_labels
        or not texts
        or math.gcd(*_ends(allowed)) % 10
        or any(text[0].isdigit() for text in texts)
    ):
        return False
    detail = "The allowed stations look like codes. Those that are named were taken for stations 1, 2 and so on."
    table.notes.ask(
        "station_labels", detail, (choice(_IN_WORDS[kind], station_labels=kind) for kind in ("codes", "numbers"))
    )
    return True


def _ranked(
    labels: dict[int, str], numbers: dict[int, int], allowed: dict[int, list[int]]
) -> tuple[list[str], dict[int, int], dict[int, list[int]]]:
    names = {number: _WITH_A_SIDE.sub("", labels[row]) for row, number in numbers.items()}
    are_places = bool(names) and max(_ends(allowed), default=0) < min(names)
    prefix = next((name.rstrip("0123456789") for name in names.values()), "")
    codes = sorted({*names, *(() if are_places else _ends(allowed))})
    rank = {code: place for place, code in enumerate(codes, start=1)}
    if not are_places:
        allowed = {row: [rank[one] for one in stations if one in rank] for row, stations in allowed.items()}
    return (
        [names.get(code, f"{prefix}{code}") for code in codes],
        {row: rank[one] for row, one in numbers.items()},
        allowed,
    )
