"""A balance as rows and as CSV, such that it imports again and no text of the user's becomes a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby

from balancing.formats.cells.headers import time_header
from balancing.formats.cells.references import is_plain_id, task_list_text
from balancing.formats.cells.sheets import FORMULA_START
from balancing.model.balance import Balance
from balancing.model.line import Line, Task
from balancing.model.quantities import Number, plain

Row = Sequence[str | Number | None]

TEMPLATE_HEADERS = ["id", "name", time_header("s"), "predecessors", "current_station", "allowed_stations", "time_sd"]


def task_rows(line: Line, balance: Balance) -> list[Row]:
    """The header, then the tasks in working order."""
    is_plain = all(is_plain_id(task.id) for task in line.tasks)
    times = [time_header(line.time_unit, model.name, plain(model.share)) for model in line.models]
    rows: list[Row] = [
        [
            "current_station",
            "id",
            "name",
            *(times or [time_header(line.time_unit)]),
            "predecessors",
            "allowed_stations",
            "time_sd",
        ]
    ]
    assignment = balance.assignment
    for task_id in [*assignment, *(task.id for task in line.tasks if task.id not in assignment)]:
        task = line.tasks[line.position[task_id]]
        predecessors = task_list_text(list(dict.fromkeys(task.predecessors)), is_plain)
        deviation = None if task.time_sd is None else plain(task.time_sd)
        rows.append(
            [assignment.get(task.id), task.id, task.name, *_times(line, task), predecessors, _zone(task), deviation]
        )
    return rows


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
