"""This module writes a balance as an XLSX workbook with a native chart, and writes the blank template.

An exported workbook imports again as the same line. The user's text is always written as text, so none of it can
become a formula or a link. The first row of every sheet is its header.
"""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from balancing.formats.cells import export_headers
from balancing.formats.cells.sheets import fits_spreadsheet
from balancing.formats.cells.task_lists import format_task_list, is_plain_id
from balancing.formats.writing.tables import (
    TEMPLATE_HEADERS,
    Cell,
    OutputRow,
    personal_times,
    schedule_rows,
    station_details,
    task_rows,
)
from balancing.model.balance import Balance
from balancing.model.faults import refusal
from balancing.model.line import Line
from balancing.model.quantities import plain

_TEMPLATE_HELP = [
    ["Fill in the sheet Tasks, one task a row. Only id and time are required."],
    ["time: change (s) in the header for another unit."],
    ["For several products, have one column each in place of time, such as 'time basic' and 'time sport'."],
    ["predecessors: the ids of the tasks that must be done first, such as 10; 20."],
    ["current_station: where the task is done today, counted from 1."],
    ["allowed_stations: where it may be done, such as 1; 2 or 3-5. One station pins it."],
    ["time_sd: the standard deviation of the time."],
    ["The sheets Together and Apart take one group of ids a row."],
    ["equipment: what the task needs, such as press; torque gun. category: your own, such as value added."],
    ["side (left or right), area and crew: for operators who work on one unit at once."],
    ["Any other column is kept, and comes back in exports."],
    ["The sheet Roster is for people who differ: a pace of 0.9 is slower."],
    ["For a person's own time for a task, add a column there that is headed by the task's id."],
]
_MAX_CELL_LENGTH = 32_767  # This is Excel's limit.
# These columns are formatted as text, so that `010` and `4,6` stay as a user types them.
_TEXT_COLUMNS = (
    "id",
    "predecessors",
    "allowed_stations",
    "tasks",
    "cannot",
    "Task",
    "Predecessors",
    "Allowed stations",
)
# The numbers on these sheets are imported again, so they must keep all their digits.
_EXACT_SHEETS = ("Tasks", "Roster")

# Column widths are in characters.
_ROWS_SAMPLED_FOR_WIDTH = 200
_COLUMN_PADDING = 2
_MIN_COLUMN_WIDTH = 12
_MAX_COLUMN_WIDTH = 60
# The chart's size is in pixels.
_CHART_WIDTH_PER_STATION = 16
_MIN_CHART_WIDTH = 640
_MAX_CHART_WIDTH = 1600
_CHART_HEIGHT = 360


def balance_xlsx(line: Line, balance: Balance, in_words: bool) -> bytes:
    """Return a workbook with the stations, tasks and metrics, and sheets for whatever else the line or balance has.

    With `in_words`, the tasks have headers for people, and each station lists its tasks' names beside their ids.
    """
    book = _WorkbookWriter()
    station_rows = _station_rows(line, balance, in_words)
    station_sheet = book.add_sheet("Stations", station_rows)
    _add_load_chart(book, station_sheet, station_rows, line.time_unit)

    headers, *tasks = task_rows(line, balance)
    if in_words:
        headers = [export_headers.readable_header(str(header)) for header in headers]
    book.add_sheet("Tasks", [headers, *tasks])
    if balance.has_schedule:
        book.add_sheet("Schedule", _named_schedule_rows(line, balance))
    book.add_sheet("Metrics", _metric_rows(line, balance))

    all_ids_are_plain = all(is_plain_id(task.id) for task in line.tasks)
    if line.together:
        book.add_sheet("Together", _group_rows(line.together, all_ids_are_plain))
    if line.apart:
        book.add_sheet("Apart", _group_rows(line.apart, all_ids_are_plain))
    if line.roster:
        book.add_sheet("Roster", _roster_rows(line))
    if line.stations:
        book.add_sheet("Workplaces", _workplace_rows(line))
    return book.finish()


def template_xlsx() -> bytes:
    """Return a workbook with blank sheets for the tasks, groups and roster, and a sheet of instructions."""
    book = _WorkbookWriter()
    book.add_sheet("Tasks", [TEMPLATE_HEADERS])
    book.add_sheet("Together", [["tasks"]])
    book.add_sheet("Apart", [["tasks"]])
    book.add_sheet("Roster", [["person", "pace", "cannot"]])
    book.add_sheet("Help", [["How to fill this in"], *_TEMPLATE_HELP])
    return book.finish()


def _station_rows(line: Line, balance: Balance, in_words: bool) -> list[OutputRow]:
    """Return the header and a row for each station. With `in_words`, tasks are listed with their names."""
    details = station_details(balance)
    has_overrun_probability = balance.metrics.overrun_probability is not None
    task_labels = {}
    if in_words:
        task_labels = {task.id: f"{task.id} {task.name}" for task in line.tasks if task.name}

    header = ["Station", "Load", "Idle", "Takt"]
    header += [f"Load: {model.name}" for model in line.models]
    if has_overrun_probability:
        header.append("Overrun chance")
    rows: list[OutputRow] = [[*header, "Work", *details]]

    for index, station in enumerate(balance.stations):
        row: list[Cell] = [station.number, station.load, station.idle, balance.cycle_time]
        if station.model_loads:
            row += station.model_loads.values()
        if has_overrun_probability:
            row.append(station.overrun_probability)
        work = "; ".join(task_labels.get(task, task) for task in station.tasks)
        row.append(_truncate(work))
        row += [_truncate(column[index]) for column in details.values()]
        rows.append(row)
    return rows


def _truncate(cell: Cell) -> Cell:
    """Cut text to the length that a cell can hold. This is only for cells that are not imported again."""
    return cell[:_MAX_CELL_LENGTH] if isinstance(cell, str) else cell


def _named_schedule_rows(line: Line, balance: Balance) -> list[OutputRow]:
    """Return the header and a row for each task of each operator, which ends with the task's name."""
    task_names = {task.id: task.name for task in line.tasks}
    rows: list[OutputRow] = [["Station", "Operator", "Side", "Work", "Start", "End", "What"]]
    rows += [[*row, task_names.get(row.task)] for row in schedule_rows(balance)]
    return rows


def _metric_rows(line: Line, balance: Balance) -> list[OutputRow]:
    """Return rows of a label and a value for the balance's metrics, names, equipment, warnings and broken rules."""
    rows: list[OutputRow] = [["Metric", "Value"], ["Line", line.name], ["Cycle time", balance.cycle_time]]
    metrics = balance.metrics.model_dump(exclude={"sorted_loads", "equipment"}, exclude_none=True)
    rows += [[name.replace("_", " ").capitalize(), value] for name, value in metrics.items()]
    identifiers = {"Reference": line.external_id, "Revision": line.revision, "Balance": balance.name}
    rows += [[label, text] for label, text in identifiers.items() if text]
    rows += [[f"Equipment: {kind}", count] for kind, count in balance.metrics.equipment.items()]
    rows += [["Warning", _truncate(warning)] for warning in balance.warnings]
    rows += [["Broken rule", violation.detail] for violation in balance.violations]
    return rows


def _group_rows(groups: list[list[str]], all_ids_are_plain: bool) -> list[OutputRow]:
    """Return the header and a row for each group. Each cell is a list of one task, so that any id reads back whole."""
    rows: list[OutputRow] = [["tasks"]]
    for group in groups:
        rows.append([format_task_list([task], all_ids_are_plain) for task in group])
    return rows


def _roster_rows(line: Line) -> list[OutputRow]:
    """Return the header and, for each person, a row with their pace and then a row for each time of their own."""
    rows: list[OutputRow] = [export_headers.ROSTER_HEADERS]
    for person in line.roster:
        rows.append([person.name, plain(person.pace)])
        rows += [[person.name, None, task, time] for task, time in personal_times(person)]
    return rows


def _workplace_rows(line: Line) -> list[OutputRow]:
    """Return the header and a row with the name and fixed equipment of each station that the line describes."""
    rows: list[OutputRow] = [export_headers.WORKPLACE_HEADERS]
    for number, workplace in enumerate(line.stations, start=1):
        rows.append([number, workplace.name, export_headers.format_names(workplace.equipment)])
    return rows


class _WorkbookWriter:
    """This writer builds a workbook in memory, one sheet of rows at a time."""

    def __init__(self) -> None:
        self._content = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._header_format = self.workbook.add_format({"bold": True, "bg_color": "#E8EEF4", "bottom": 1})
        self._text_format = self.workbook.add_format({"num_format": "@"})

    def add_sheet(self, name: str, rows: Sequence[OutputRow]) -> Any:
        """Add a sheet with these rows, of which the first is a frozen header. Return XlsxWriter's worksheet."""
        sheet = self.workbook.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, header in enumerate(rows[0]):
            column_format = self._text_format if header in _TEXT_COLUMNS else None
            sheet.set_column(column, column, _column_width(rows, column), column_format)

        must_be_exact = name in _EXACT_SHEETS
        for row, cells in enumerate(rows):
            text_format = self._header_format if row == 0 else None
            for column, cell in enumerate(cells):
                if isinstance(cell, str) and cell:
                    _write_text(sheet, row, column, cell, text_format)
                elif isinstance(cell, int | float):
                    _write_number(sheet, row, column, cell, must_be_exact)
        return sheet

    def finish(self) -> bytes:
        """Close the workbook and return its bytes."""
        self.workbook.close()
        return self._content.getvalue()


def _column_width(rows: Sequence[OutputRow], column: int) -> int:
    """Return a width that fits the longest text in a column's first rows, within limits."""
    cells = [row[column] for row in rows[:_ROWS_SAMPLED_FOR_WIDTH] if column < len(row)]
    longest = max(len(cell) for cell in cells if isinstance(cell, str))
    return min(max(longest + _COLUMN_PADDING, _MIN_COLUMN_WIDTH), _MAX_COLUMN_WIDTH)


def _write_text(sheet: Any, row: int, column: int, text: str, cell_format: Any) -> None:
    """Write a cell as literal text, or refuse the export if the text is too long for Excel."""
    if len(text) > _MAX_CELL_LENGTH:
        raise refusal(
            "limit_exceeded",
            f"row {row + 1} of {sheet.name} is past Excel's limit of {_MAX_CELL_LENGTH:,} characters a cell; "
            "export CSV",
        )
    # XlsxWriter takes <r>...</r> for its own markup and writes it unescaped. A trailing space prevents that, and an
    # import trims the space again.
    if text.endswith("</r>"):
        text += " "
    sheet.write_string(row, column, text, cell_format)


def _write_number(sheet: Any, row: int, column: int, number: float, must_be_exact: bool) -> None:
    """Write a number. If it must be exact and has more than a spreadsheet's 15 digits, write it as text."""
    if must_be_exact and not fits_spreadsheet(number):
        sheet.write_string(row, column, repr(number))
    else:
        sheet.write_number(row, column, number)


def _add_load_chart(book: _WorkbookWriter, sheet: Any, rows: list[OutputRow], unit: str | None) -> None:
    """Draw a bar for each station and a line for the cycle time, beside the `rows` of the sheet Stations."""
    header = rows[0]
    station_count = len(rows) - 1
    # A station with several operators may have a load above the cycle time, so its time per unit is drawn instead.
    bar_header = "Cycle" if "Cycle" in header else "Load"

    bars = _chart_series(bar_header, header.index(bar_header), station_count)
    chart = book.workbook.add_chart({"type": "column"})
    chart.add_series(bars | {"fill": {"color": "#2F6F9F"}, "gap": 40})
    cycle_time = _chart_series("Cycle time", header.index("Takt"), station_count)
    cycle_time_chart = book.workbook.add_chart({"type": "line"})
    cycle_time_chart.add_series(cycle_time | {"line": {"color": "#C0392B", "dash_type": "dash"}})
    chart.combine(cycle_time_chart)

    chart.set_title({"name": "Station loads"})
    chart.set_x_axis({"name": "Station"})
    # The unit is the user's text, and XlsxWriter could take a title with punctuation for a formula.
    chart.set_y_axis({"name": f"Load ({unit})" if unit and unit.isalpha() else "Load", "min": 0})
    chart.set_legend({"position": "bottom"})
    width = min(_MAX_CHART_WIDTH, max(_MIN_CHART_WIDTH, _CHART_WIDTH_PER_STATION * station_count))
    chart.set_size({"width": width, "height": _CHART_HEIGHT})
    sheet.insert_chart(1, sheet.dim_colmax + 2, chart)  # One empty column separates the chart from the table.


def _chart_series(name: str, column: int, station_count: int) -> dict[str, Any]:
    """Return a series that plots one column of the sheet Stations against the station numbers in its first column."""
    # XlsxWriter takes a range as the sheet, the first row and column, and the last row and column.
    return {
        "name": name,
        "categories": ["Stations", 1, 0, station_count, 0],
        "values": ["Stations", 1, column, station_count, column],
    }
