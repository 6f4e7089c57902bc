"""A balance as rows and as CSV, such that it imports again and no text of the user's becomes a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from balancing.formats.cells.headers import time_header
from balancing.formats.cells.references import is_plain_id, task_list_text
from balancing.formats.cells.sheets import FORMULA_START
from balancing.model.balance import Balance
from balancing.model.line import Line, Task
from balancing.model.quantities import Number, plain

Cell = str | Number | None
Row = Sequence[Cell]

TEMPLATE_HEADERS = ["id", "name", time_header("s"), "predecessors", "current_station", "allowed_stations", "time_sd"]


def task_rows(line: Line, balance: Balance) -> list[Row]:
    """The header, then the tasks in working order."""
    is_plain = all(is_plain_id(task.id) for task in line.tasks)
    times = [time_header(line.time_unit, model.name, plain(model.share)) for model in line.models]
    details = _task_details(line, balance)
    rows: list[Row] = [
        [
            "current_station",
            "id",
            "name",
            *(times or [time_header(line.time_unit)]),
            "predecessors",
            "allowed_stations",
            "time_sd",
            *details,
        ]
    ]
    assignment = balance.assignment
    for task_id in [*assignment, *(task.id for task in line.tasks if task.id not in assignment)]:
        task = line.tasks[line.position[task_id]]
        predecessors = task_list_text(list(dict.fromkeys(task.predecessors)), is_plain)
        deviation = None if task.time_sd is None else plain(task.time_sd)
        rows.append(
            [
                assignment.get(task.id),
                task.id,
                task.name,
                *_times(line, task),
                predecessors,
                _zone(task),
                deviation,
                *(column.get(task.id) for column in details.values()),
            ]
        )
    return rows


def station_details(balance: Balance) -> dict[str, list[Cell]]:
    """Columns for what this kind of line has beyond loads and tasks."""
    stations = balance.stations
    has_several = balance.has_schedule or any(station.operators > 1 for station in stations)
    columns: dict[str, list[Cell]] = {
        "Name": [station.name for station in stations],
        "Operators": [station.operators for station in stations if has_several],
        "Cycle": [station.cycle for station in stations if has_several],
        "Person": [station.operator for station in stations],
        "Way back": [", ".join(station.return_tasks or ()) for station in stations],
        "Equipment": [", ".join(station.equipment) for station in stations],
    }
    for name in sorted({name for station in stations for name in station.uses}):
        columns[f"Uses: {name}"] = [station.uses.get(name, 0) for station in stations]
    return {title: cells for title, cells in columns.items() if any(cells)}


def _task_details(line: Line, balance: Balance) -> dict[str, dict[str, Cell]]:
    """The same by task id."""
    at = {task: station for station in balance.stations for task in station.tasks}
    back = balance.returning
    has_copies = not balance.has_schedule and balance.metrics.operators > len(balance.stations)
    is_u = balance.stations[0].return_tasks is not None
    columns: dict[str, dict[str, Cell]] = {
        "station_name": {task: station.name for task, station in at.items()},
        "copies": {task: station.operators for task, station in at.items() if has_copies},
        "done_by": {task: station.operator for task, station in at.items()},
        "leg": {task: "back" if task in back else "out" for task in at if is_u},
        **_schedule_columns(balance),
        "side": {task.id: task.side for task in line.tasks if task.side != "either"},
        "area": {task.id: task.area for task in line.tasks},
        "crew": {task.id: task.crew for task in line.tasks if task.crew > 1},
        "equipment": {task.id: "; ".join(task.equipment) for task in line.tasks},
        "max_parallel": {task.id: task.max_parallel for task in line.tasks},
    }
    for name in sorted({name for task in line.tasks for name in task.uses}):
        columns[f"uses: {name}"] = {task.id: plain(task.uses[name]) for task in line.tasks if name in task.uses}
    return {title: cells for title, cells in columns.items() if any(cell not in (None, "") for cell in cells.values())}


def _schedule_columns(balance: Balance) -> dict[str, dict[str, Cell]]:
    """Operators count from 1 in each station, and a crew's task lists them all."""
    columns: dict[str, dict[str, Cell]] = {"operator": {}, "operator_side": {}, "start": {}, "end": {}}
    for _, number, side, task, start, end in schedule_rows(balance):
        for name, value in (("operator", number), ("operator_side", side)):
            earlier = columns[name].get(task)
            columns[name][task] = f"{earlier}; {value}" if earlier else value
        columns["start"][task], columns["end"][task] = start, end
    return columns


def schedule_rows(balance: Balance) -> Iterator[tuple[int, int, str | None, str, Number, Number]]:
    """Station, operator, side, task, start and end, for each task of each operator."""
    for station in balance.stations:
        for number, operator in enumerate(station.schedule or (), start=1):
            yield from ((station.number, number, operator.side, one.id, one.start, one.end) for one in operator.tasks)


def _times(line: Line, task: Task) -> list[Number]:
    if task.times is None:
        return [plain(task.time or 0)] * max(1, len(line.models))
    return [plain(task.times.get(model.name, Decimal(0))) for model in line.models]


def _zone(task: Task) -> str:
    runs = groupby(enumerate(sorted(set(task.allowed_stations or ()))), key=lambda entry: entry[1] - entry[0])
    stations = [[station for _, station in run] for _, run in runs]
    # A spreadsheet would make a date of 3-5, but not of 3..5.
    return "; ".join(f"{run[0]}..{run[-1]}" if len(run) > 2 else "; ".join(map(str, run)) for run in stations)


def write_csv(rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    guarded = (
        [f"'{cell}" if isinstance(cell, str) and FORMULA_START.match(cell) else cell for cell in row] for row in rows
    )
    # With all text quoted, a spreadsheet that splits on semicolons finds no cell start within it.
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(guarded)
    return text.getvalue().encode("utf-8-sig")  # the mark makes Excel read UTF-8


def balance_csv(line: Line, balance: Balance) -> bytes:
    return write_csv(task_rows(line, balance))


def template_csv() -> bytes:
    return write_csv([TEMPLATE_HEADERS])
