"""What a workbook says outside its task table: arcs, groups, model shares, a cycle time."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import SECONDS, Duration, convert, decimal_mark, read_duration
from balancing.formats.cells.headers import classify, split_unit
from balancing.formats.cells.references import TaskIndex
from balancing.formats.cells.sheets import Cell, CellError, Sheet, as_text, column_letter
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import ReadOptions, Suggested
from balancing.formats.reading.tables.columns import Table, table_in
from balancing.model.faults import Fault
from balancing.model.quantities import LARGEST_NUMBER, plain

Arc = tuple[str, str]
_ARROW = re.compile(r"\s*(?:-+>|=>|→|>)\s*")
_ROWS_SEARCHED = 60


def arcs_in(sheet: Sheet, index: TaskIndex, faults: list[Fault]) -> list[Arc] | None:
    """The arcs of a sheet that lists them; None for any other sheet."""
    filled = [row for row, cells in enumerate(sheet.rows) if any(map(as_text, cells))]
    for place, row in enumerate(filled[:_ROWS_SEARCHED]):
        if ends := _end_columns([as_text(cell) for cell in sheet.rows[row]]):
            return read_arcs(sheet, filled[place + 1 :], ends, index, faults)
    if not filled:
        return None
    first = [column for column, cell in enumerate(sheet.rows[filled[0]]) if as_text(cell)]
    words = {*words_of(sheet.name or ""), *words_of(sheet.text(filled[0], first[0]))}
    has_arrows = any(
        _ARROW.search(sheet.text(row, first[0])[:200]) and index.find(_ARROW.split(sheet.text(row, first[0])[:200])[0])
        for row in filled[:2]
    )
    if len(first) > 2 or (words.isdisjoint(known.ARCS | known.PREDECESSORS) and not has_arrows):
        return None
    probe: list[Fault] = []
    read_arcs(sheet, filled[:1], first, index, probe)
    is_header = bool(probe) and not any(map(str.isdigit, sheet.text(filled[0], first[0])))
    if is_header and len(first) == 2:  # two headers that do not say which way the arcs point
        faults.append(sheet.fault("ambiguous_column", "head the two columns of arcs From and To", filled[0]))
        return []
    return read_arcs(sheet, filled[is_header:], first, index, faults)


def _end_columns(titles: list[str]) -> list[int] | None:
    """The columns of the earlier and the later task."""
    keys, roles = [key_of(title[:100]) for title in titles], [classify(title).role for title in titles]
    if "time" in roles:
        return None

    def first(flags: Iterator[bool]) -> int | None:
        return next((column for column, flag in enumerate(flags) if flag), None)

    start, end = first(key in known.ARC_FROM for key in keys), first(key in known.ARC_TO for key in keys)
    before, after, task = (first(role == wanted for role in roles) for wanted in ("predecessors", "successors", "id"))
    for ends in ((start, end), (before, task), (before, after), (task, after)):
        if (
            ends[0] is not None
            and ends[1] is not None
            and (ends != (before, task) or after is None or _is_wide(titles, task))
        ):
            return [ends[0], ends[1]]
    return None


def _is_wide(titles: list[str], task: int | None) -> bool:
    """Beside a predecessor and a successor, `Task` is the row's task, while `No.` only counts the arcs."""
    return task is not None and not known.TASK.isdisjoint(words_of(titles[task]))


def read_arcs(sheet: Sheet, rows: list[int], columns: list[int], index: TaskIndex, faults: list[Fault]) -> list[Arc]:
    arcs: list[Arc] = []
    for row in rows:
        try:
            cells = [sheet.cell(row, column) for column in columns]
            before, after = map(index.listed, cells) if len(cells) == 2 else _pair(cells[0], index)
            if len(before) > 1 and len(after) > 1:
                raise CellError("ambiguous_list", "list several tasks on one side of an arc only")
            arcs += [(one, other) for one in before for other in after]
        except CellError as error:
            faults.append(sheet.fault(error.code, str(error), row, "/".join(map(column_letter, columns))))
    return arcs


def _pair(cell: Cell, index: TaskIndex) -> tuple[list[str], list[str]]:
    text = as_text(cell)
    if len(ends := _ARROW.split(text[:1000])) == 2:
        return index.listed(ends[0]), index.listed(ends[1])
    tasks = index.listed(
        cell if "-" not in text or "," in text or ";" in text else text.replace("-", ";", text.count("-") == 1)
    )
    if len(tasks) not in (0, 2):
        raise CellError("not_an_arc", f"'{text[:60]}' is not an arc; write two tasks, as in 1 -> 2")
    return tasks[:1], tasks[1:]


def groups_in(sheet: Sheet, index: TaskIndex, faults: list[Fault]) -> list[list[str]]:
    """One group a row, in one cell or across several."""
    groups, is_first = [], True
    for row, cells in enumerate(sheet.rows):
        try:
            group = [task for cell in cells for task in index.listed(cell)]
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
            shares[sheet.text(row, model)] = read_duration(text, decimal_mark(cells.values(), ",")).amount
        except CellError:
            faults.append(sheet.fault("not_a_number", f"'{text[:60]}' is not a share", row, table.label(share)))
    return shares


def suggestions(sheets: list[Sheet], table: Table, skipped: list[int], unit: str | None) -> Suggested:
    """A cycle time or a station count: a label and a number outside the table. Two that differ give none."""
    cycle_times, counts = set(), set()
    for sheet in sheets:
        rows = [*range(max(0, table.header_row)), *skipped] if sheet is table.sheet else range(len(sheet.rows))
        for row in rows[:_ROWS_SEARCHED]:
            for label, label_unit, value in _labelled_numbers(sheet, row):
                given = value._replace(unit=value.unit or label_unit)
                if label in known.CYCLE_TIME and (given.unit in (None, unit) or {given.unit, unit} <= {None, *SECONDS}):
                    cycle_times.add(plain(convert(given, unit)))
                elif label in known.STATION_COUNT and value.amount == int(value.amount):
                    counts.add(int(value.amount))
    return Suggested(
        cycle_time=cycle_times.pop() if len(cycle_times) == 1 else None,
        stations=counts.pop() if len(counts) == 1 else None,
    )


def _labelled_numbers(sheet: Sheet, row: int) -> Iterator[tuple[str, str | None, Duration]]:
    cells = [cell for cell in sheet.rows[row][:50] if as_text(cell)]
    for cell, following in zip(cells, [*cells[1:], ""], strict=False):
        label, _, inline = as_text(cell)[:100].replace("=", ":").partition(":")
        words, unit = split_unit(label)
        with suppress(CellError):
            value = read_duration(
                inline.strip() or following, decimal_mark([inline.strip() or following], sheet.delimiter)
            )
            if value.amount.is_finite() and 0 < value.amount <= LARGEST_NUMBER:
                yield "".join(words), unit, value
