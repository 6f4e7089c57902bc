"""A balance as rows and as CSV, such that it imports again and no text of the user's becomes a formula."""

import csv
import io
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from balancing.formats.cells import export_headers
from balancing.formats.cells.sheets import FORMULA_START
from balancing.formats.cells.task_lists import is_plain_id, task_list_text
from balancing.model.balance import Balance
from balancing.model.line import Line, Person, Task, Workplace
from balancing.model.quantities import Number, plain

Cell = str | Number | None
Row = Sequence[Cell]

TEMPLATE_HEADERS = [
    *("id", "name", export_headers.time_header("s"), "predecessors", "current_station", "allowed_stations", "time_sd"),
    *("equipment", "category", "side", "area", "crew"),
]
Columns = dict[str, dict[str, Cell]]  # by header, then task id


def task_rows(line: Line, balance: Balance, more: Columns | None = None) -> list[Row]:
    """The header, then the tasks in working order."""
    is_plain = all(is_plain_id(task.id) for task in line.tasks)
    times = [export_headers.time_header(line.time_unit, model.name, plain(model.share)) for model in line.models]
    details = _task_details(line, balance) | _attributes(line) | (more or {})
    links = ("predecessors", "allowed_stations", "time_sd")
    rows: list[Row] = [
        [*export_headers.FIRST_HEADERS, *(times or [export_headers.time_header(line.time_unit)]), *links, *details]
    ]
    assignment = balance.assignment
    for task in (line.tasks[line.position[task]] for task in _in_order(line, balance)):
        predecessors = task_list_text(list(dict.fromkeys(task.predecessors)), is_plain)
        deviation = None if task.time_sd is None else plain(task.time_sd)
        first = [assignment.get(task.id), task.id, task.name, *_times(line, task), predecessors, _zone(task), deviation]
        rows.append([*first, *(column.get(task.id) for column in details.values())])
    return rows


def _in_order(line: Line, balance: Balance) -> list[str]:
    return list(balance.assignment | line.position)


def _attributes(line: Line) -> Columns:
    columns: Columns = defaultdict(dict)
    for task in line.tasks:
        for name, value in task.attributes.items():
            columns[name][task.id] = str(value).lower() if isinstance(value, bool) else value
    return {export_headers.attribute_header(name): cells for name, cells in columns.items()}


def _without_sheets(line: Line, balance: Balance) -> Columns:
    """What a workbook has on sheets of their own: the groups, the roster and the stations."""
    columns: Columns = defaultdict(dict)
    for header, kind in export_headers.GROUPS.items():
        for number, group in enumerate(getattr(line, kind), start=1):
            for task in dict.fromkeys(group):
                earlier = columns[header].get(task)
                columns[header][task] = f"{earlier}; {number}" if earlier else str(number)
    for person in line.roster:
        columns[export_headers.person_header(person.name, plain(person.pace))] = dict(own_times(person))
    shown = {
        station.number: Workplace(name=station.name) for station in balance.stations if station.tasks and station.name
    }
    if line.stations != [shown.get(number, Workplace()) for number in range(1, max(shown, default=0) + 1)]:
        described = [station.model_dump(exclude_defaults=True) for station in line.stations]
        columns[export_headers.STATIONS] = {_in_order(line, balance)[0]: json.dumps(described, ensure_ascii=False)}
    return columns


def own_times(person: Person) -> list[tuple[str, Cell]]:
    return [
        *((task, plain(time)) for task, time in person.times.items()),
        *((task, export_headers.CANNOT) for task in person.cannot),
    ]


def station_details(balance: Balance) -> dict[str, list[Cell]]:
    """Columns for what this kind of line has beyond loads and tasks."""
    stations = balance.stations
    has_several = balance.has_schedule or any(station.operators > 1 for station in stations)
    is_inserting = any(station.current_number for station in stations)
    columns: dict[str, list[Cell]] = {
        "Name": [station.name for station in stations],
        "Today": [station.current_number or "new" for station in stations if is_inserting],
        "Operators": [station.operators for station in stations if has_several],
        "Cycle": [station.cycle for station in stations if has_several],
        "Person": [station.operator for station in stations],
        "Way back": [", ".join(station.return_tasks or ()) for station in stations],
        "Equipment": [", ".join(station.equipment) for station in stations],
    }
    for name in sorted({name for station in stations for name in station.uses}):
        columns[f"Uses: {name}"] = [station.uses.get(name, 0) for station in stations]
    return {title: cells for title, cells in columns.items() if any(cells)}


def _task_details(line: Line, balance: Balance) -> Columns:
    """The same by task id."""
    at = {task: station for station in balance.stations for task in station.tasks}
    back = balance.returning
    has_copies = not balance.has_schedule and balance.metrics.operators > len(balance.stations)
    is_u = balance.stations[0].return_tasks is not None
    columns: Columns = {
        "station_name": {task: station.name for task, station in at.items()},
        "copies": {task: station.operators for task, station in at.items() if has_copies},
        "done_by": {task: station.operator for task, station in at.items()},
        "leg": {task: "back" if task in back else "out" for task in at if is_u},
        **_schedule_columns(balance),
        "side": {task.id: task.side for task in line.tasks if task.side != "either"},
        "area": {task.id: task.area for task in line.tasks},
        "crew": {task.id: task.crew for task in line.tasks if task.crew > 1},
        "equipment": {task.id: export_headers.names_text(task.equipment) for task in line.tasks},
        "max_parallel": {task.id: task.max_parallel for task in line.tasks},
        "category": {task.id: task.category for task in line.tasks},
    }
    for name in sorted({name for task in line.tasks for name in task.uses}):
        columns[export_headers.USES + name] = {
            task.id: plain(task.uses[name]) for task in line.tasks if name in task.uses
        }
    return {title: cells for title, cells in columns.items() if any(cell not in (None, "") for cell in cells.values())}


def _schedule_columns(balance: Balance) -> Columns:
    """Operators count from 1 in each station, and a crew's task lists them all."""
    columns: Columns = {"operator": {}, "operator_side": {}, "start": {}, "end": {}}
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
    return write_csv(task_rows(line, balance, _without_sheets(line, balance)))


def template_csv() -> bytes:
    return write_csv([TEMPLATE_HEADERS])
