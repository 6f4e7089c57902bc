"""This module lays out a balance as rows and columns, and writes its table of tasks as CSV.

An exported table imports again as the same line, with each task's station in the balance as its current station.
Optional columns appear only if they have content. None is an empty cell.
"""

import csv
import io
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from balancing.formats.cells import export_headers
from balancing.formats.cells.sheets import FORMULA_START
from balancing.formats.cells.task_lists import format_task_list, is_plain_id
from balancing.model.balance import Balance
from balancing.model.line import Line, Person, Task, Workplace
from balancing.model.quantities import Number, plain

Cell = str | Number | None
OutputRow = Sequence[Cell]
TaskColumns = dict[str, dict[str, Cell]]  # The cells by header, and then by task id.

TEMPLATE_HEADERS = [
    "id",
    "name",
    export_headers.time_header("s"),
    "predecessors",
    "current_station",
    "allowed_stations",
    "time_sd",
    "equipment",
    "category",
    "side",
    "area",
    "crew",
]


class ScheduleRow(NamedTuple):
    """This is one task of one operator in a multi-manned station."""

    station: int
    operator: int  # Operators count from 1 in each station.
    side: str | None
    task: str
    start: Number
    end: Number


def balance_csv(line: Line, balance: Balance) -> bytes:
    """Return a CSV file with a row for each task, which also holds the line's groups, roster and stations."""
    # A workbook has further sheets for these, but a CSV file must hold them in columns.
    extra_columns = _group_columns(line) | _roster_columns(line) | _line_stations_column(line, balance)
    return _write_csv(task_rows(line, balance, extra_columns))


def template_csv() -> bytes:
    """Return a CSV file that has only the headers of a task table."""
    return _write_csv([TEMPLATE_HEADERS])


def _write_csv(rows: Iterable[OutputRow]) -> bytes:
    """Return the rows as a CSV file in which no text of the user's can become a formula."""
    text = io.StringIO()
    # All text is quoted, so that a spreadsheet that splits at semicolons finds no start of a cell within it.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        writer.writerow([_guard_formula(cell) for cell in row])
    return text.getvalue().encode("utf-8-sig")  # The byte-order mark makes Excel read the file as UTF-8.


def _guard_formula(cell: Cell) -> Cell:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and FORMULA_START.match(cell) else cell


def task_rows(line: Line, balance: Balance, extra_columns: TaskColumns | None = None) -> list[OutputRow]:
    """Return the header and then a row for each task, in working order. Any `extra_columns` come last."""
    optional_columns = _detail_columns(line, balance) | _attribute_columns(line)
    if extra_columns:
        optional_columns |= extra_columns
    header = [*export_headers.FIRST_HEADERS, *_time_headers(line), "predecessors", "allowed_stations", "time_sd"]
    rows: list[OutputRow] = [[*header, *optional_columns]]

    all_ids_are_plain = all(is_plain_id(task.id) for task in line.tasks)
    assignment = balance.assignment
    for task_id in _working_order(line, balance):
        task = line.tasks[line.position[task_id]]
        distinct_predecessors = list(dict.fromkeys(task.predecessors))
        row: list[Cell] = [
            assignment.get(task.id),
            task.id,
            task.name,
            *_time_cells(line, task),
            format_task_list(distinct_predecessors, all_ids_are_plain),
            _format_allowed_stations(task),
            None if task.time_sd is None else plain(task.time_sd),
        ]
        row += [column.get(task.id) for column in optional_columns.values()]
        rows.append(row)
    return rows


def _working_order(line: Line, balance: Balance) -> list[str]:
    """Return the task ids station by station, and then the ids of any tasks that the balance leaves unassigned."""
    return list(dict.fromkeys([*balance.assignment, *line.position]))


def _time_headers(line: Line) -> list[str]:
    """Return a time header for each model, or a single one if the line has no models."""
    if not line.models:
        return [export_headers.time_header(line.time_unit)]
    return [export_headers.time_header(line.time_unit, model.name, plain(model.share)) for model in line.models]


def _time_cells(line: Line, task: Task) -> list[Number]:
    """Return a task's time under each time header. A task with a single time repeats it for every model."""
    if task.times is None:
        column_count = max(1, len(line.models))
        return [plain(task.time or 0)] * column_count
    return [plain(task.times.get(model.name, Decimal(0))) for model in line.models]


def _format_allowed_stations(task: Task) -> str:
    """Return a task's allowed stations as text such as `1; 2; 5..9`, with a range for three or more in a row."""
    runs: list[list[int]] = []
    for station in sorted(set(task.allowed_stations or ())):
        if runs and station == runs[-1][-1] + 1:
            runs[-1].append(station)
        else:
            runs.append([station])

    items = []
    for run in runs:
        if len(run) >= 3:
            items.append(f"{run[0]}..{run[-1]}")  # A spreadsheet would make a date of 3-5, but not of 3..5.
        else:
            items += [str(station) for station in run]
    return "; ".join(items)


def _detail_columns(line: Line, balance: Balance) -> TaskColumns:
    """Return the optional columns about the balance and the tasks' fields, without those that would be empty."""
    columns = _staffing_columns(balance) | _schedule_columns(balance) | _task_field_columns(line)
    return {header: cells for header, cells in columns.items() if _has_content(cells.values())}


def _has_content(cells: Iterable[Cell]) -> bool:
    return any(cell not in (None, "") for cell in cells)


def _staffing_columns(balance: Balance) -> TaskColumns:
    """Return the columns for each task's station name, number of parallel stations, person, and leg of a U-line."""
    returning_tasks = balance.returning
    has_parallel_stations = not balance.has_schedule and balance.metrics.operators > len(balance.stations)
    is_u_line = balance.stations[0].return_tasks is not None
    columns: TaskColumns = {"station_name": {}, "copies": {}, "done_by": {}, "leg": {}}
    for station in balance.stations:
        for task in station.tasks:
            columns["station_name"][task] = station.name
            columns["done_by"][task] = station.operator
            if has_parallel_stations:
                columns["copies"][task] = station.operators
            if is_u_line:
                columns["leg"][task] = "back" if task in returning_tasks else "out"
    return columns


def _schedule_columns(balance: Balance) -> TaskColumns:
    """Return the columns for who does each task of a multi-manned station, and when. A crew is listed as `1; 2`."""
    columns: TaskColumns = {"operator": {}, "operator_side": {}, "start": {}, "end": {}}
    for row in schedule_rows(balance):
        _append_to_cell(columns["operator"], row.task, row.operator)
        _append_to_cell(columns["operator_side"], row.task, row.side)
        columns["start"][row.task] = row.start
        columns["end"][row.task] = row.end
    return columns


def _append_to_cell(column: dict[str, Cell], task: str, value: Cell) -> None:
    """Put a value in a task's cell, after a semicolon if the cell already has content."""
    earlier = column.get(task)
    column[task] = f"{earlier}; {value}" if earlier else value


def schedule_rows(balance: Balance) -> Iterator[ScheduleRow]:
    """Yield a row for each task of each operator, or nothing if the balance has no schedule."""
    for station in balance.stations:
        for operator_number, operator in enumerate(station.schedule or (), start=1):
            for task in operator.tasks:
                yield ScheduleRow(station.number, operator_number, operator.side, task.id, task.start, task.end)


def _task_field_columns(line: Line) -> TaskColumns:
    """Return the columns for the tasks' optional fields. A field that has its default value is left empty."""
    columns: TaskColumns = {
        "side": {task.id: task.side for task in line.tasks if task.side != "either"},
        "area": {task.id: task.area for task in line.tasks},
        "crew": {task.id: task.crew for task in line.tasks if task.crew > 1},
        "equipment": {task.id: export_headers.format_names(task.equipment) for task in line.tasks},
        "max_parallel": {task.id: task.max_parallel for task in line.tasks},
        "category": {task.id: task.category for task in line.tasks},
    }
    for resource in sorted({resource for task in line.tasks for resource in task.uses}):
        header = export_headers.USES_PREFIX + resource
        columns[header] = {task.id: plain(task.uses[resource]) for task in line.tasks if resource in task.uses}
    return columns


def _attribute_columns(line: Line) -> TaskColumns:
    """Return a column for each of the user's own attributes. Booleans are spelt as in JSON."""
    cells_by_name: TaskColumns = defaultdict(dict)
    for task in line.tasks:
        for name, value in task.attributes.items():
            cells_by_name[name][task.id] = str(value).lower() if isinstance(value, bool) else value
    return {export_headers.attribute_header(name): cells for name, cells in cells_by_name.items()}


def _group_columns(line: Line) -> TaskColumns:
    """Return the columns that list, for each task, the numbers of the together and apart groups that it is in."""
    columns: TaskColumns = defaultdict(dict)
    for header, kind in export_headers.GROUP_KINDS.items():
        for group_number, group in enumerate(getattr(line, kind), start=1):
            for task in dict.fromkeys(group):
                _append_to_cell(columns[header], task, str(group_number))
    return columns


def _roster_columns(line: Line) -> TaskColumns:
    """Return a column for each person, with their name and pace in its header and their own times in its cells."""
    return {
        export_headers.person_header(person.name, plain(person.pace)): dict(personal_times(person))
        for person in line.roster
    }


def personal_times(person: Person) -> list[tuple[str, Cell]]:
    """Return pairs of a task id and the person's own time for it, or the word "cannot" if they cannot do it."""
    entries: list[tuple[str, Cell]] = [(task, plain(time)) for task, time in person.times.items()]
    entries += [(task, export_headers.CANNOT) for task in person.cannot]
    return entries


def _line_stations_column(line: Line, balance: Balance) -> TaskColumns:
    """Return a column whose first cell holds the line's stations as JSON.

    Return no column if an import would rebuild the same stations from the `station_name` column alone.
    """
    names = {station.number: station.name for station in balance.stations if station.tasks and station.name}
    rebuilt_stations = [Workplace(name=names.get(number)) for number in range(1, max(names, default=0) + 1)]
    if line.stations == rebuilt_stations:
        return {}
    stations = [station.model_dump(exclude_defaults=True) for station in line.stations]
    first_task = _working_order(line, balance)[0]
    return {export_headers.STATIONS_HEADER: {first_task: json.dumps(stations, ensure_ascii=False)}}


def station_details(balance: Balance) -> dict[str, list[Cell]]:
    """Return the optional columns of a table of stations, by header, with one cell for each station.

    These are what the balance has beyond loads and tasks, such as names or equipment. Empty columns are left out.
    """
    stations = balance.stations
    columns: dict[str, list[Cell]] = {"Name": [station.name for station in stations]}
    # Stations have a current number only if the balance was allowed to insert new ones.
    if any(station.current_number for station in stations):
        columns["Today"] = [station.current_number or "new" for station in stations]
    if balance.has_schedule or any(station.operators > 1 for station in stations):
        columns["Operators"] = [station.operators for station in stations]
        columns["Cycle"] = [station.cycle for station in stations]
    columns["Person"] = [station.operator for station in stations]
    columns["Way back"] = [", ".join(station.return_tasks or ()) for station in stations]
    columns["Equipment"] = [", ".join(station.equipment) for station in stations]
    columns |= _resource_columns(balance)
    return {header: cells for header, cells in columns.items() if any(cells)}


def _resource_columns(balance: Balance) -> dict[str, list[Cell]]:
    """Return a column for each resource that tasks use, such as floor space, with each station's total."""
    columns: dict[str, list[Cell]] = {}
    for resource in sorted({resource for station in balance.stations for resource in station.uses}):
        columns[f"Uses: {resource}"] = [station.uses.get(resource, 0) for station in balance.stations]
    return columns
