"""Choosing the task table among the sheets of all the files."""

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.sheets import Sheet
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import ReadOptions, unreadable_error
from balancing.formats.reading.questions import Choice, choice
from balancing.formats.reading.tables.arcs import end_columns, holds_only_pairs
from balancing.formats.reading.tables.heading import table_in
from balancing.formats.reading.tables.joining import append
from balancing.formats.reading.tables.recipes import unnamed_times
from balancing.formats.reading.tables.rosters import is_roster
from balancing.formats.reading.tables.table import Table
from balancing.model.faults import Fault, listing

EVERY_SHEET = "*"


def find_table(sheets: list[Sheet], options: ReadOptions) -> tuple[Table, list[Sheet]]:
    """With the sheets beside it."""
    tables = [table for sheet in _named(sheets, options.sheet) if (table := table_in(sheet, options))]
    if not tables:
        raise unreadable_error("empty_file", "the file holds no table")
    merits = {table: _merit(table) if len(tables) > 1 else () for table in tables}
    best = max(tables, key=merits.__getitem__)
    rivals = [one for one in tables if one is not best and all(merits[one][:4]) and not best.is_export]
    equals = [one for one in rivals if merits[one] == merits[best]]
    if options.sheet == EVERY_SHEET or (equals and all(_continues(best, other) for other in equals)):
        best = append(best, used := rivals if options.sheet else equals)
    else:
        _ask_which(best, [one for one in rivals if one in equals or one.having("time")], bool(equals))
        used = []
    taken = [(one.sheet.file_index, one.sheet.name) for one in (best, *used)]
    return best, [*_cut_off_arcs(best), *(sheet for sheet in sheets if (sheet.file_index, sheet.name) not in taken)]


def _named(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name in (None, EVERY_SHEET):
        return sheets
    if found := [sheet for sheet in sheets if (sheet.name or "").strip().casefold() == str(name).strip().casefold()]:
        return found
    names = listing(sheet.name for sheet in sheets if sheet.name)
    raise unreadable_error("unknown_sheet", f"there is no sheet '{name}'; the file has {names or 'none'}")


def _merit(table: Table) -> tuple[bool, ...]:
    """A table of tasks has the first four."""
    options, titles = table.options, {title.casefold() for title in table.titles}
    has_tasks = bool(table.having("id") or table.having("name") or options.id_column)
    has_time = any(map(table.is_numeric, table.having("time")))
    has_time |= any(title.casefold() in titles for title in options.time_column)
    unnamed = 0 if has_time else len(unnamed_times(table))
    return (
        not is_roster(table),
        has_time or unnamed > 0,
        has_tasks and (has_time or unnamed > 1),
        not table.sheet.is_hidden,
        table.is_export,
        bool(table.having("predecessors") or table.having("successors")) and has_time,
        has_time,
        not has_time and not known.TIME.isdisjoint(words_of(table.sheet.name or "")),
        not holds_only_pairs(table),
        has_tasks,
        bool(table.body),
    )


def _continues(table: Table, other: Table) -> bool:
    """Another file, with the same header and other tasks."""
    if other.sheet.file_index == table.sheet.file_index or {*map(key_of, table.titles)} != {*map(key_of, other.titles)}:
        return False
    ids = ({*one.values((one.having("id") or one.having("name") or [0])[0])} for one in (table, other))
    return not set.intersection(*ids)


def _ask_which(table: Table, rivals: list[Table], is_open: bool) -> None:
    if not rivals:
        return
    names = [one.sheet.name or "" for one in (table, *rivals)]
    choices: list[Choice] = [choice(f"Read {name}", sheet=name) for name in names]
    choices.append(choice("Read them all, one after another", sheet=EVERY_SHEET))
    if is_open:
        fault = Fault(code="ambiguous_sheet", detail=f"the sheets {listing(names)} all list tasks; give sheet")
        raise table.notes.refusal(fault, "sheet", choices)
    table.notes.ask(
        "sheet", f"The tasks came from the sheet {names[0]}, but so could they from {listing(names[1:])}.", choices
    )


def _cut_off_arcs(table: Table) -> list[Sheet]:
    """A list of arcs that stands under the tasks, after an empty row, is a sheet of its own."""
    sheet, filled = table.sheet, set(table.body)
    for row in (row for row in table.body[1:] if row - 1 not in filled or row - 2 not in filled):
        if row > table.body[0] + 1 and sum(map(bool, sheet.texts[row])) <= 4 and end_columns(sheet.texts[row]):
            table.end_before(row)
            numbers = [sheet.row_number(one) for one in range(row, len(sheet.rows))]
            return [Sheet(sheet.name, sheet.rows[row:], line_numbers=numbers, file_index=sheet.file_index)]
    return []
