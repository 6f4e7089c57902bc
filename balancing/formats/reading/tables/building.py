"""Building a line from a task table and the sheets beside it."""

from typing import Any

from balancing.formats.cells.headers import Role
from balancing.formats.cells.sheets import CellError, Sheet
from balancing.formats.cells.task_lists import TaskIndex
from balancing.formats.reading.options import Imported, Reading, ReadOptions
from balancing.formats.reading.questions import Unreadable
from balancing.formats.reading.tables import side_sheets
from balancing.formats.reading.tables.applying import ask_about_ticks
from balancing.formats.reading.tables.describing import described, grid_of
from balancing.formats.reading.tables.details import Tasks, is_guess, read_attributes, read_details, read_groups
from balancing.formats.reading.tables.filters import filter_rows
from balancing.formats.reading.tables.finding import find_table
from balancing.formats.reading.tables.heading import MOST_COLUMNS
from balancing.formats.reading.tables.ids import id_columns
from balancing.formats.reading.tables.joining import fill_dittos, fill_down, join, spread_merged_cells
from balancing.formats.reading.tables.links import Links
from balancing.formats.reading.tables.recipes import choose_recipe
from balancing.formats.reading.tables.refusals import refusal_of
from balancing.formats.reading.tables.roles import assign_details, assign_roles
from balancing.formats.reading.tables.rosters import may_be_roster, roster_beside
from balancing.formats.reading.tables.rows import Rows, ask_about_statistics, sort_rows, warn_of_untimed_rows
from balancing.formats.reading.tables.settings import exported_layout, exported_name, suggestions
from balancing.formats.reading.tables.stations import read_all_stations
from balancing.formats.reading.tables.sums import skip_summaries
from balancing.formats.reading.tables.table import Table
from balancing.formats.reading.tables.times import read_times
from balancing.model.faults import Fault, InvalidInput, listing
from balancing.model.limits import Limits, past_limit
from balancing.model.line import Line
from balancing.model.validation import inspect_line

_ROLE_OF_FIELD: dict[str, Role] = {"times": "time"}


def read_tables(sheets: list[Sheet], reading: Reading, options: ReadOptions, limits: Limits) -> Imported:
    table, others = find_table(sheets, options)
    if too_many := past_limit("rows", len(table.body), 2 * limits.tasks + limits.arcs):
        raise InvalidInput(too_many)
    visible = [sheet for sheet in others if not sheet.is_hidden and not side_sheets.is_a_result(sheet)]
    given = _make_one_grid(table, visible)
    rows = None
    try:
        rows = _interpret(table, visible, limits)
        builder = _Builder(rows, limits)
        given |= builder.read([sheet for sheet in visible if sheet not in given])
        attributes = read_attributes(table, builder.tasks)
        line = builder.line(exported_name(others) if table.is_export else None)
    except Unreadable as refusal:
        refusal.grid = grid_of(table, rows)
        raise
    skipped = sorted(row for row, kind in rows.others.items() if kind != "continued")
    suggested, cells = suggestions(table, others, skipped, line)
    _warn_of_the_unread(table, [sheet for sheet in others if sheet not in given], cells)
    reading = described(reading, rows, attributes, skipped).model_copy(
        update={
            "precedence": builder.links.sources,
            "side_sheets": {sheet.name or "": what for sheet, what in given.items()},
            "suggested_from": cells,
        }
    )
    questions = table.notes.questions
    warnings = table.notes.warnings + [one.detail for one in questions]
    return Imported(line, reading, suggested, warnings, questions, grid_of(table, rows))


def _make_one_grid(table: Table, others: list[Sheet]) -> dict[Sheet, str]:
    """Returns what each sheet has added."""
    joinable = [sheet for sheet in others if not (side_sheets.group_kind(sheet) or may_be_roster(sheet))]
    given, ids = {}, None
    if table.sheet.merges or joinable:
        named = table.options.id_column
        found = (
            id_columns(table, table.having("predecessors"))
            if not named
            else []
            if named == "none"
            else [table.locate(named)]
        )
        ids = next(iter(found), None)
    spread_merged_cells(table, ids)
    fill_dittos(table)
    if ids is not None and joinable:
        row_of = {table.sheet.text(row, ids): row for row in reversed(table.ordinary_rows)}
        index = TaskIndex(list(row_of))
        given = {sheet: f"the columns {titles}" for sheet in joinable if (titles := join(table, sheet, index, row_of))}
    for title in dict.fromkeys(table.options.fill_down):
        fill_down(table, table.locate(title))
    return given


def _interpret(table: Table, others: list[Sheet], limits: Limits) -> Rows:
    """Say what each column and each row is."""
    assign_roles(table)
    choose_recipe(table, others)
    assign_details(table)
    rows = sort_rows(table)
    skip_summaries(rows)
    filter_rows(rows)
    ask_about_statistics(rows)
    ask_about_ticks(table, rows.tasks)
    warn_of_untimed_rows(rows)
    if too_many := past_limit("tasks", len(rows.tasks), limits.tasks):
        raise InvalidInput(too_many)
    return rows


class _Builder:
    def __init__(self, rows: Rows, limits: Limits) -> None:
        self.rows, self.table, self.limits = rows, rows.table, limits
        if rows.is_numbered and not self.table.roles["name"]:
            self.table.roles["name"] = self.table.roles["id"]
        self.tasks: Tasks = {row: self._task(row, rows.places[row]) for row in rows.tasks}
        self.table.roles["id"] = [] if rows.is_numbered else self.table.roles["id"]
        self.links = Links(rows, {row: task["id"] for row, task in self.tasks.items()}, limits)
        self.data: dict[str, Any] = {"tasks": list(self.tasks.values())}
        self._guessed: dict[str, Any] = {}  # rules that nobody asked for, with what stands if they contradict the rest

    def _task(self, row: int, place: int) -> dict[str, Any]:
        table, name = self.table, self.rows.text(row, "name")
        task = {"id": str(place) if self.rows.is_numbered else self.rows.text(row, "id")} | (
            {"name": name} if name else {}
        )
        self._refuse_spilt_cells(row)
        if (column := table.column("id")) is not None and not self.rows.is_numbered:
            if not task["id"]:
                table.notes.faults.append(table.fault("missing_field", "the task has no id", row, column))
            elif not isinstance(table.sheet.cell(row, column), str | int | float) or task["id"] == "#ERROR":
                table.note(
                    CellError("not_an_id", "the id is a date, a time or an error; format the column as text"),
                    row,
                    column,
                )
        return task | {"id": task["id"] or f"(row {table.sheet.row_number(row)})"}

    def _refuse_spilt_cells(self, row: int) -> None:
        """In CSV, an unquoted `4,6` or `2,5` pushes the rest of its row to the right."""
        table, sheet = self.table, self.table.sheet
        if sheet.delimiter is None or table.header_row < 0 or sheet.is_transposed or table.origins:
            return
        width, texts = len(sheet.rows[table.header_row]), sheet.texts[row]
        is_longer = len(texts) > width and (any(texts[width:]) or len(texts) > len(sheet.rows[table.body[0]]))
        if is_longer and not any(table.titles[width:]) and set(range(width, len(texts))) & set(table.free):
            detail = (
                f"the row has {len(texts)} cells under {width} headers; quote any cell that holds '{sheet.delimiter}'"
            )
            table.notes.faults.append(sheet.fault("too_many_cells", detail, row))

    def read(self, others: list[Sheet]) -> dict[Sheet, str]:
        """Returns what each of the other sheets gave."""
        table, links, data = self.table, self.links, self.data
        data |= read_times(self.rows, self.tasks)
        links.read()
        data |= (groups := read_groups(table, self.tasks, links.index)) | {"roster": roster_beside(table, self.tasks)}
        self._guessed |= {kind: [] for kind in groups if is_guess(table, kind)}
        given = {
            sheet: what for sheet in others if (what := side_sheets.read_arcs_and_groups(table, sheet, links, data))
        }
        links.ask_about_sequence()
        before = links.predecessors()
        for task in self.tasks.values():
            task["predecessors"] = before[task["id"]]
        names = read_all_stations(self.rows, self.tasks, self.limits)
        data["stations"] = side_sheets.workplaces_beside(table) or [{"name": name} for name in names]
        for sheet in (sheet for sheet in others if sheet not in given):
            if (stations := side_sheets.workplaces_in(sheet, names, self.limits)) is not None:
                self._guessed |= {} if table.is_export else {"stations": data["stations"]}
                data["stations"], given[sheet] = stations, "the stations"
        read_details(table, self.tasks, self.limits)
        return given

    def line(self, name: str | None) -> Line:
        table, layout = self.table, self.table.options.layout
        layout = (exported_layout(table) or layout) if layout == "straight" else layout
        line, faults = inspect_line(self.data | {"name": name}, self.limits, layout)
        if faults and self._guessed:
            plainer, remaining = inspect_line(self.data | {"name": name} | self._guessed, self.limits, layout)
            if not remaining:
                left_out = " and ".join(self._guessed)
                table.notes.warnings.append(f"What the file says on {left_out} was left out: {faults[0].detail}.")
                line, faults = plainer, remaining
        faulty = {(fault.sheet, fault.row) for fault in table.notes.faults}
        located = [
            one for one in map(self._locate, faults) if one.code == "duplicate_id" or (one.sheet, one.row) not in faulty
        ]
        if line is None or table.notes.faults or located:
            raise refusal_of(table, table.notes.faults + located, self.rows.tasks)
        return line

    def _locate(self, fault: Fault) -> Fault:
        """Turn a pointer into the line into a place in the table."""
        path = (fault.pointer or "").split("/")[1:]
        if len(path) < 2 or path[0] != "tasks":
            return self.table.sheet.fault(fault.code, fault.detail)
        field = path[2] if len(path) > 2 else "id"
        columns = self.table.roles.get(_ROLE_OF_FIELD.get(field, field), [])  # type: ignore[call-overload]
        return self.table.fault(fault.code, fault.detail, self.rows.tasks[int(path[1])], next(iter(columns), None))


def _warn_of_the_unread(table: Table, sheets: list[Sheet], cells: dict[str, str]) -> None:
    consulted = {address.rpartition("!")[0] for address in cells.values()}
    unread = [
        one.name
        for one in sheets
        if len(one.filled_rows) > 1 and not side_sheets.is_a_result(one) and one.name not in consulted
    ]
    if unread:
        table.notes.warnings.append(f"These sheets were not read: {listing(unread)}.")
    if any(any(texts[MOST_COLUMNS:]) for texts in table.sheet.texts):
        table.notes.warnings.append(f"Only the first {MOST_COLUMNS:,} columns were read.")
