"""Making one grid of a table: its merged cells, and the rows and columns that other sheets add."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.sheets import MAX_CELLS, Sheet
from balancing.formats.cells.task_lists import TaskIndex
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.files.budget import too_many_cells_error
from balancing.formats.reading.options import ReadOptions
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.arcs import end_columns, matrix_columns
from balancing.formats.reading.tables.heading import table_in
from balancing.formats.reading.tables.table import MOSTLY, Table

_PINS = known.ALLOWED | {"pin", "pins", "zones", "restrictions"}

_DITTOS = frozenset({'"', "''", "〃", "″", "”", '-"-', "ditto", "Ditto", "do.", "dto.", "dito", "idem", "Idem", "同上"})


def spread_merged_cells(table: Table, ids: int | None) -> None:
    """A merged cell holds for every row that it covers, and a number for every column of its kind."""
    sheet, body, cells = table.sheet, table.body, 0
    one_task = {(top, bottom) for (top, left), (bottom, _) in sheet.merges if left == ids}
    for (top, left), (bottom, right) in sheet.merges:
        rows = body[bisect_left(body, top) : bisect_right(body, bottom)]
        if top not in rows[:1] or left >= len(table.titles) or not sheet.text(top, left):
            continue
        if (top, bottom) in one_task and not any(
            row in table.numbers(one) for one in table.having("time") for row in rows[1:]
        ):
            rows = rows[:1]  # the others only list more of its links
        role, is_number = table.header(left).role, top in table.numbers(left)
        columns = range(left, min(right + 1, len(table.titles)) if is_number else left + 1)
        if (cells := cells + len(rows) * len(columns)) > MAX_CELLS:
            raise too_many_cells_error()
        for column in (one for one in columns if table.header(one).role == role):
            for row in rows:
                table.copy(table, (top, left), row, column)
                table.spans[row, column] = len(rows)


def fill_dittos(table: Table) -> None:
    for above, row in pairwise(table.body if not table.is_export else ()):
        if not _DITTOS.isdisjoint(texts := table.sheet.texts[row]):
            for column in (column for column, text in enumerate(texts) if text in _DITTOS):
                table.copy(table, (above, column), row, column)


def fill_down(table: Table, column: int) -> None:
    above, ordinary = None, set(table.ordinary_rows)
    for row in table.body:
        if table.sheet.text(row, column):
            above = row
        elif above is not None and row in ordinary:
            table.copy(table, (above, column), row, column)


def append(table: Table, others: list[Table]) -> Table:
    """Their rows under its own, matched by header. The rows' numbers run on."""
    sheet, titles = replace(table.sheet), list(table.titles)
    sheet.rows, sheet.line_numbers = (
        [list(row) for row in sheet.rows],
        list(map(sheet.row_number, range(len(sheet.rows)))),
    )
    titles += dict.fromkeys(
        title for one in others for title in one.titles if key_of(title) not in map(key_of, table.titles)
    )
    if (len(sheet.rows) + sum(len(one.body) for one in others)) * len(titles) > MAX_CELLS:
        raise too_many_cells_error()
    whole, keys = Table(sheet, table.header_row, titles, table.options), list(map(key_of, titles))
    for other in others:
        spread_merged_cells(other, next(iter(other.having("id")), None))
        is_alike = other.titles == table.titles
        for source in other.body:
            row = len(sheet.rows)
            for grid in (sheet.texts, sheet.rows):
                grid.append([])
            sheet.line_numbers.append(sheet.line_numbers[-1] + 1)
            sheet.hidden_rows |= {row} if source in other.sheet.hidden_rows else set()
            for column, title in enumerate(other.titles[: len(other.sheet.rows[source])]):
                whole.copy(other, (source, column), row, column if is_alike else keys.index(key_of(title)))
    return whole


def join(table: Table, sheet: Sheet, index: TaskIndex, row_of: dict[str, int]) -> str | None:
    """Add the columns of a sheet that says more about the same tasks. Returns their titles, if it is one."""
    other, is_own_file = table_in(sheet, ReadOptions()), sheet.file_index != table.sheet.file_index
    if other is None or other.header_row < 0 or other.having("time") or not other.ordinary_rows:
        return None
    if (end_columns(other.titles) and sum(map(bool, other.titles)) < 4 and not other.having("id")) or matrix_columns(
        other, index
    ):
        return None
    keys = [*other.having("id"), *other.having("name"), 0]
    key = max(keys, key=lambda column: sum(index.find(value) is not None for value in other.values(column)))
    rows, strays = defaultdict[int, list[int]](list), list[int]()
    for row in other.ordinary_rows:
        (rows[row_of[task]] if (task := index.find(sheet.text(row, key))) else strays).append(row)
    present = {table.header(column).role for column in range(len(table.titles))}
    columns = [
        one
        for one in range(len(other.titles))
        if one != key and other.titles[one] and other.titles[one] not in table.titles
    ]
    roles = {other.header(column).role for column in columns} - present - {None, "id"}
    if (
        len(columns) == 1
        and not roles - {"predecessors", "successors"}
        and all(map(index.find, other.values(columns[0])))
    ):
        return None  # pairs
    if not is_own_file:  # any other sheet of a workbook may be an old one, or a working
        columns = [column for column in columns if other.header(column).role in roles and not strays]
    if (
        not columns
        or len(strays) > (1 - MOSTLY / 2) * len(other.ordinary_rows)
        or (roles == {"predecessors"} and len(columns) == 1)
    ):
        return None
    if (len(table.titles) + len(columns)) * len(table.body) > MAX_CELLS:
        raise too_many_cells_error()
    table.notes.faults += (
        other.fault("unknown_task", f"unknown task '{sheet.text(row, key)[:200]}'", row, key) for row in strays
    )
    for column in columns:
        _add_column(table, other, column, rows)
    return other.named(columns)


def _add_column(table: Table, other: Table, source: int, rows: dict[int, list[int]]) -> None:
    column, title = len(table.titles), other.titles[source]
    is_station = other.header(source).role == "current_station" and not mentions(other.words(source), known.CURRENT)
    is_pin = is_station and mentions(words_of(other.sheet.name or ""), _PINS)
    table.titles.append(f"Pinned {title}" if is_pin else title)
    for row, sources in rows.items():
        table.copy(other, (sources[0], source), row, column)
        if len(texts := dict.fromkeys(other.values(source, sources))) > 1:
            table.sheet.rows[row][column] = table.sheet.texts[row][column] = "; ".join(texts)
    is_settled = table.options.current_station_column or table.options.allowed_stations_column
    if is_station and not (is_pin or is_settled) and len(rows) < MOSTLY * len(table.ordinary_rows):
        label = table.label(column)
        table.notes.ask(
            "stations_or_pins",
            f"{other.sheet.name} gives stations for only some tasks. They were read as today's stations.",
            [choice("Today's stations", current_station_column=label), choice("Pins", allowed_stations_column=label)],
        )
