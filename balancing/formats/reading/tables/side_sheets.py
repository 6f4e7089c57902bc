"""What the other sheets and files say: arcs, groups, model shares, a roster, the stations."""

import json
from decimal import Decimal
from typing import Any

from balancing.formats.cells import export_headers
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import detect_decimal_mark, read_duration
from balancing.formats.cells.sheets import CellError, Sheet, as_text
from balancing.formats.cells.task_lists import TaskIndex, means_none
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import ReadOptions
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.arcs import arcs_in
from balancing.formats.reading.tables.heading import table_in
from balancing.formats.reading.tables.links import Links
from balancing.formats.reading.tables.rosters import may_be_roster, roster_in
from balancing.formats.reading.tables.table import Table
from balancing.model.faults import Fault
from balancing.model.limits import Limits

_OUR_RESULTS = ("Stations", "Schedule", "Metrics", "Help")


def own_name(sheet: Sheet) -> str:
    """Without that of its file."""
    return (sheet.name or "").rpartition(": ")[2].removesuffix(".csv")


def is_a_result(sheet: Sheet) -> bool:
    """A sheet of our own export or template that is no part of the line."""
    first = sheet.texts[0][:2] if sheet.rows else []
    return own_name(sheet) in _OUR_RESULTS and (own_name(sheet) != "Stations" or first == ["Station", "Load"])


def group_kind(sheet: Sheet) -> str | None:
    key = key_of(own_name(sheet))
    return "together" if key in known.TOGETHER else "apart" if key in known.APART else None


def read_arcs_and_groups(table: Table, sheet: Sheet, links: Links, data: dict[str, Any]) -> str | None:
    """Returns what the sheet gave, if anything."""
    if kind := group_kind(sheet):
        data.setdefault(kind, []).extend(groups_in(sheet, links.index, table.notes.faults))
        return f"{kind} groups"
    if "models" in data and (shares := shares_in(sheet, table.notes.faults)) is not None:
        _give_shares(table, sheet, data["models"], shares)
        return "the models' shares"
    if may_be_roster(sheet) and (given := _read_roster(table, sheet, links.index, data)):
        return given
    if table.options.precedence == "auto" and (arcs := arcs_in(table, sheet, links.index)) is not None:
        links.add(arcs, f"sheet {sheet.name}" if sheet.name else "the list under the table")
        return "arcs"
    return _read_roster(table, sheet, links.index, data) if sheet.name == table.options.roster_sheet else None


def _give_shares(table: Table, sheet: Sheet, models: list[dict[str, Any]], shares: dict[str, Decimal]) -> None:
    for model in models:
        keys = (key_of(model["name"]), key_of(model["name"]).removeprefix("model"))
        if spellings := [name for name in shares if key_of(name) in keys]:
            model["share"] = shares[model["name"] if model["name"] in shares else spellings[0]]
        else:
            table.notes.faults.append(sheet.fault("unknown_model", f"no share for the model {model['name']}"))


def _read_roster(table: Table, sheet: Sheet, index: TaskIndex, data: dict[str, Any]) -> str | None:
    """A roster changes what may be asked of a line, so a sheet that is not called so is only offered."""
    wanted, name = table.options.roster_sheet, sheet.name or ""
    if wanted not in (None, name) or (found := roster_in(sheet, index, data.get("time_unit"))) is None:
        return None
    people, source = found
    if wanted or (
        ("roster" in words_of(name) or sheet.file_index != table.sheet.file_index)
        and (table.is_export or not source.notes.faults)
    ):
        table.notes.faults += source.notes.faults
        data["roster"] = people
        return "the roster"
    cause = f" It has a fault, at {source.notes.faults[0]}." if source.notes.faults else ""
    table.notes.ask(
        "roster",
        f"The sheet {name} may be a roster of people who differ. It was not read.{cause}",
        [choice("Leave it out", roster_sheet="none"), choice("It is the roster", roster_sheet=name)],
    )
    return "nothing"


def workplaces_in(sheet: Sheet, names: list[str | None], limits: Limits) -> list[dict[str, Any]] | None:
    """A sheet with a row for each station, and its name or the equipment that is fixed there."""
    table = table_in(sheet, ReadOptions())
    if (
        table is None
        or table.having("time")
        or not (keys := table.having("current_station") + table.having("station_name"))
    ):
        return None
    name, kinds = next(iter(table.having("name") + keys[1:]), None), next(iter(table.having("equipment")), None)
    if (name, kinds) == (None, None) or any(table.header(one).certainty > 1 for one in table.having("id")):
        return None
    stations: list[dict[str, Any]] = [{"name": one} for one in names]
    place = {one.casefold(): number for number, one in enumerate(names, start=1) if one}
    separators = ";" if table.titles == export_headers.WORKPLACE_HEADERS else ";,|+"
    for position, row in enumerate(table.body, start=1):
        label = sheet.text(row, keys[0])
        number = place.get(label.casefold()) or (int(label) if label.isdecimal() and len(label) < 6 else position)
        if number > limits.stations or (place and label.casefold() not in place and not label.isdecimal()):
            return None
        stations += [{} for _ in range(number - len(stations))]
        given = sheet.text(row, name) or (label if not label.isdecimal() else "")
        stations[number - 1] |= {"name": given[:200]} if given else {}
        stations[number - 1]["equipment"] = [
            one
            for one in export_headers.read_names(sheet.text(row, kinds), separators)
            if separators == ";" or not means_none(one)
        ]
    return stations


def workplaces_beside(table: Table) -> Any:
    """In an exported CSV, one cell holds whatever the tasks' own station names do not."""
    for column in (one for one in table.reserved if table.titles[one].casefold() == export_headers.STATIONS_HEADER):
        for row in (row for row in table.body if table.sheet.text(row, column)):
            try:
                return json.loads(table.sheet.text(row, column))
            except (ValueError, RecursionError):
                table.notes.faults.append(table.fault("invalid_json", "the cell is not valid JSON", row, column))
    return None


def groups_in(sheet: Sheet, index: TaskIndex, faults: list[Fault]) -> list[list[str]]:
    """One group a row, in one cell or across several."""
    groups, is_first = [], True
    for row, cells in enumerate(sheet.rows):
        try:
            group = [task for cell in cells for task in index.read_list(cell)]
        except CellError as error:
            if not is_first or any(index.find(as_text(cell)) or as_text(cell)[:1].isdigit() for cell in cells):
                faults.append(sheet.fault(error.code, str(error), row))
            is_first = False
            continue
        if group:
            groups.append(group)
            is_first = False
    return groups


def shares_in(sheet: Sheet, faults: list[Fault]) -> dict[str, Decimal] | None:
    table = table_in(sheet, ReadOptions())
    keys = [set(words_of(title[:100])) for title in table.titles] if table else []
    model = next((column for column, words in enumerate(keys) if words & known.MODEL), None)
    share = next((column for column, words in enumerate(keys) if words & known.SHARE), None)
    if table is None or model is None or share is None or model == share:
        return None
    shares, cells = {}, {row: sheet.text(row, share).removesuffix("%") for row in table.body if sheet.text(row, model)}
    for row, text in cells.items():
        try:
            shares[sheet.text(row, model)] = read_duration(text, detect_decimal_mark(cells.values(), ",")).amount
        except CellError:
            faults.append(sheet.fault("not_a_number", f"'{text[:60]}' is not a share", row, table.label(share)))
    return shares
