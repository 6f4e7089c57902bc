"""Reading a table's times, per model where it has several, into one unit."""

import re
from datetime import time
from decimal import Decimal
from typing import Any

from balancing.formats.cells.durations import Duration, common_unit, convert, decimal_mark, read_duration
from balancing.formats.cells.headers import classify
from balancing.formats.cells.references import means_nobody
from balancing.formats.cells.sheets import CellError
from balancing.formats.cells.vocabulary import UNITS, key_of
from balancing.formats.reading.options import ReadOptions
from balancing.formats.reading.tables.columns import Table
from balancing.formats.reading.tables.rows import Rows, adds_up, missing_id
from balancing.model.faults import InvalidInput


def read_times(table: Table, rows: Rows, tasks: list[dict[str, Any]], options: ReadOptions) -> dict[str, Any]:
    """Give each task its times. Returns the line's `time_unit` and, if it has any, its `models`."""
    columns, deviation = table.roles["time"], table.column("time_sd")
    durations = _durations(table, rows, options)
    try:
        unit = common_unit({duration.unit for duration in durations.values() if duration.amount})
    except CellError as error:
        raise _with_place(table, error, durations) from None
    amounts = {place: convert(duration, unit) for place, duration in durations.items()}
    headers = [classify(table.titles[column]) for column in columns]
    names = [header.model or table.label(column) for column, header in zip(columns, headers, strict=True)]
    is_mixed = len(columns) > 1 or headers[0].share is not None
    for row, task in zip(rows.tasks, tasks, strict=True):
        times = {
            name: amounts[row, column] for name, column in zip(names, columns, strict=True) if (row, column) in amounts
        }
        if times:
            task |= {"times": times} if is_mixed else {"time": times[names[0]]}
        if deviation is not None and (row, deviation) in amounts:
            task["time_sd"] = amounts[row, deviation]
    _check_totals(table, rows, amounts)
    _warn_of_clocks(table, rows)
    models = [{"name": name, "share": header.share or 1} for name, header in zip(names, headers, strict=True)]
    return {"time_unit": unit or _unit_of(table, columns[0], options)} | ({"models": models} if is_mixed else {})


def _unit_of(table: Table, column: int, options: ReadOptions) -> str | None:
    if options.time_unit:
        return UNITS.get(key_of(options.time_unit), options.time_unit)
    return classify(table.titles[column]).unit or classify(table.titles[table.roles["time"][0]]).unit


def _durations(table: Table, rows: Rows, options: ReadOptions) -> dict[tuple[int, int], Duration]:
    sheet, columns = table.sheet, table.roles["time"] + table.roles["time_sd"]
    cells = (sheet.cell(row, column) for row in rows.tasks for column in columns)
    mark = {"point": ".", "comma": ","}[options.decimal] if options.decimal else decimal_mark(cells, sheet.delimiter)
    durations, is_task = {}, set(rows.tasks)
    for column in columns:
        unit, may_be_absent = (
            _unit_of(table, column, options),
            len(table.roles["time"]) > 1 or column in table.roles["time_sd"],
        )
        for row in rows.tasks + rows.totals + rows.unlabelled:
            if not (text := sheet.text(row, column)):
                continue
            try:
                duration = read_duration(sheet.cell(row, column), mark)
                if not duration.amount.is_finite():
                    raise CellError("not_finite", f"'{text}' is not a time")
                durations[row, column] = duration._replace(unit=duration.unit or unit)
            except CellError as error:
                if row in is_task and not (may_be_absent and means_nobody(text)):
                    task = sheet.text(row, table.column("id"))[:200]
                    rows.faults.append(sheet.fault(error.code, f"task {task}: {error}", row, table.label(column)))
    return durations


def _with_place(table: Table, error: CellError, durations: dict[tuple[int, int], Duration]) -> InvalidInput:
    """Point at the first cell of the rarer kind."""
    bare = [place for place, duration in durations.items() if duration.unit is None and duration.amount]
    row, column = min(
        bare or list(durations), [place for place, duration in durations.items() if duration.unit], key=len
    )[0]
    return InvalidInput([table.sheet.fault(error.code, str(error), row, table.label(column))])


def _check_totals(table: Table, rows: Rows, amounts: dict[tuple[int, int], Decimal]) -> None:
    column = table.roles["time"][0]
    total = sum((amounts.get((row, column), Decimal(0)) for row in rows.tasks), Decimal(0))

    def is_total(row: int) -> bool:
        return adds_up(amounts.get((row, column), Decimal(-1)), total)

    for row in rows.unlabelled:
        if is_total(row):
            rows.skipped.append(row)
        else:
            rows.faults.append(missing_id(table, row))
    if rows.totals and not any(map(is_total, rows.totals)) and not rows.faults:
        last = table.sheet.number_of(rows.totals[-1])
        table.warnings.append(f"Row {last} was skipped as a total, but the tasks add up to {total:f}.")


def _warn_of_clocks(table: Table, rows: Rows) -> None:
    cells = [table.sheet.cell(row, column) for row in rows.tasks for column in table.roles["time"]]
    if any(isinstance(cell, str) and re.fullmatch(r"\s*\d+:\d\d\s*", cell) for cell in cells):
        table.warnings.append("Times such as 1:30 were read as minutes and seconds.")
    clocks = [cell for cell in cells if isinstance(cell, time)]
    if clocks and not any(clock.second or clock.microsecond for clock in clocks):
        table.warnings.append(
            "Every time cell is a whole number of minutes. A spreadsheet takes 1:30 for an hour and a half."
        )
