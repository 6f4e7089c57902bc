"""A balance as a workbook, with a native chart. It imports again, and all of the user's text stays text."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from balancing.formats.cells import export_headers
from balancing.formats.cells.task_lists import is_plain_id, task_list_text
from balancing.formats.writing.tables import TEMPLATE_HEADERS, Row, own_times, schedule_rows, station_details, task_rows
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
_LONGEST_CELL = 32_767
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


def balance_xlsx(line: Line, balance: Balance, in_words: bool) -> bytes:
    book = _Workbook()
    stations = _station_rows(line, balance, in_words)
    _add_load_chart(book, book.add("Stations", stations), stations, line.time_unit)
    headers, *tasks = task_rows(line, balance)
    book.add("Tasks", [[export_headers.in_words(str(header)) for header in headers] if in_words else headers, *tasks])
    if balance.has_schedule:
        names = {task.id: task.name for task in line.tasks}
        steps: list[Row] = [[*row, names.get(row[3])] for row in schedule_rows(balance)]
        book.add("Schedule", [["Station", "Operator", "Side", "Work", "Start", "End", "What"], *steps])
    metrics = balance.metrics.model_dump(exclude={"sorted_loads", "equipment"}, exclude_none=True)
    facts: list[Row] = [["Line", line.name], ["Cycle time", balance.cycle_time]]
    facts += [[name.replace("_", " ").capitalize(), value] for name, value in metrics.items()]
    labels = {"Reference": line.external_id, "Revision": line.revision, "Balance": balance.name}
    facts += [[name, text] for name, text in labels.items() if text]
    facts += [[f"Equipment: {kind}", count] for kind, count in balance.metrics.equipment.items()]
    facts += [["Warning", warning[:_LONGEST_CELL]] for warning in balance.warnings]
    book.add("Metrics", [["Metric", "Value"], *facts, *(["Broken rule", rule.detail] for rule in balance.violations)])
    is_plain = all(is_plain_id(task.id) for task in line.tasks)
    for name, groups in (("Together", line.together), ("Apart", line.apart)):
        if groups:
            book.add(name, [["tasks"], *([task_list_text([task], is_plain) for task in group] for group in groups)])
    if line.roster:
        people: list[Row] = [
            [person.name, None if entry else plain(person.pace), *(entry or ())]
            for person in line.roster
            for entry in (None, *own_times(person))
        ]
        book.add("Roster", [export_headers.ROSTER_HEADERS, *people])
    if line.stations:
        places: list[Row] = [
            [number, one.name, export_headers.names_text(one.equipment)]
            for number, one in enumerate(line.stations, start=1)
        ]
        book.add("Workplaces", [export_headers.WORKPLACE_HEADERS, *places])
    return book.close()


def _station_rows(line: Line, balance: Balance, in_words: bool) -> list[Row]:
    details, has_risk = station_details(balance), balance.metrics.overrun_probability is not None
    named = {task.id: f"{task.id} {task.name}" for task in line.tasks if task.name and in_words}
    models = (f"Load: {model.name}" for model in line.models)
    rows: list[Row] = [["Station", "Load", "Idle", "Takt", *models, *["Overrun chance"] * has_risk, "Work", *details]]
    for place, station in enumerate(balance.stations):
        times = [station.load, station.idle, balance.cycle_time, *(station.model_loads or {}).values()]
        rest = [
            "; ".join(named.get(task, task) for task in station.tasks),
            *(column[place] for column in details.values()),
        ]
        cut = (cell[:_LONGEST_CELL] if isinstance(cell, str) else cell for cell in rest)
        rows.append([station.number, *times, *[station.overrun_probability] * has_risk, *cut])
    return rows


def template_xlsx() -> bytes:
    book = _Workbook()
    book.add("Tasks", [TEMPLATE_HEADERS])
    book.add("Together", [["tasks"]])
    book.add("Apart", [["tasks"]])
    book.add("Roster", [["person", "pace", "cannot"]])
    book.add("Help", [["How to fill this in"], *_TEMPLATE_HELP])
    return book.close()


class _Workbook:
    def __init__(self) -> None:
        self._content = io.BytesIO()
        self.file = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._heading = self.file.add_format({"bold": True, "bg_color": "#E8EEF4", "bottom": 1})
        self._text = self.file.add_format({"num_format": "@"})  # so that 010 and 4,6 stay as they are typed

    def add(self, name: str, rows: Sequence[Row]) -> Any:
        sheet, is_exact = self.file.add_worksheet(name), name in ("Tasks", "Roster")
        sheet.freeze_panes(1, 0)
        for column, title in enumerate(rows[0]):
            longest = max(len(row[column]) for row in rows[:200] if column < len(row) and isinstance(row[column], str))  # type: ignore[arg-type]
            sheet.set_column(
                column, column, min(max(longest + 2, 12), 60), self._text if title in _TEXT_COLUMNS else None
            )
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, str) and cell:
                    _write_text(sheet, number, column, cell, None if number else self._heading)
                elif (
                    isinstance(cell, int | float)
                    and is_exact
                    and not (abs(cell) < 1e15 and float(f"{cell:.15g}") == cell)
                ):
                    sheet.write_string(number, column, repr(cell))  # a spreadsheet's numbers have 15 digits
                elif isinstance(cell, int | float):
                    sheet.write_number(number, column, cell)
        return sheet

    def close(self) -> bytes:
        self.file.close()
        return self._content.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > _LONGEST_CELL:
        raise refusal(
            "limit_exceeded",
            f"row {row + 1} of {sheet.name} is past Excel's limit of {_LONGEST_CELL:,} characters a cell; export CSV",
        )
    # XlsxWriter takes <r>...</r> for markup of its own and writes it unescaped; a trailing space is trimmed on import.
    sheet.write_string(row, column, f"{text} " if text.endswith("</r>") else text, style)


def _add_load_chart(book: _Workbook, sheet: Any, rows: list[Row], unit: str | None) -> None:
    stations, bars = len(rows) - 1, "Cycle" if "Cycle" in rows[0] else "Load"

    def series(name: str, column: int) -> dict[str, Any]:
        return {
            "name": name,
            "categories": ["Stations", 1, 0, stations, 0],
            "values": ["Stations", 1, column, stations, column],
        }

    chart, takt = book.file.add_chart({"type": "column"}), book.file.add_chart({"type": "line"})
    chart.add_series(series(bars, rows[0].index(bars)) | {"fill": {"color": "#2F6F9F"}, "gap": 40})
    takt.add_series(series("Cycle time", 3) | {"line": {"color": "#C0392B", "dash_type": "dash"}})
    chart.combine(takt)
    chart.set_title({"name": "Station loads"})
    chart.set_x_axis({"name": "Station"})
    chart.set_y_axis({"name": f"Load ({unit})" if unit and unit.isalpha() else "Load", "min": 0})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": min(1600, max(640, 16 * stations)), "height": 360})
    sheet.insert_chart(1, sheet.dim_colmax + 2, chart)
