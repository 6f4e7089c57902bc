"""The cells of times as amounts in one unit."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import time, timedelta
from decimal import Decimal
from typing import Any

from balancing.formats.cells import export_headers
from balancing.formats.cells.durations import (
    SECONDS_PER_UNIT,
    Duration,
    amount_in_unit,
    common_unit,
    is_ambiguous_clock,
    read_duration,
)
from balancing.formats.cells.headers import classify_header
from balancing.formats.cells.sheets import CellError, CellPosition
from balancing.formats.cells.task_lists import means_none
from balancing.formats.cells.vocabulary import UNITS, key_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.table import Table

UNKNOWN = ("nan", "na", "null", "tbd", "nd")  # as against a dash or a word for none
_MISSED = ("m", "x", "missed", "miss", "f")  # a stopwatch reading that was missed or fumbled
_MINUTES_AND_SECONDS = re.compile(r"\b(min|mm?)[.,:](sec|sek|seg|ss?)\b", re.IGNORECASE)
_HOURS_AND_MINUTES = re.compile(r"\bh+:m+(?!:)\b", re.IGNORECASE)


def _unit_of(table: Table, column: int) -> str | None:
    if unit := table.options.time_unit:
        return UNITS.get(key_of(unit), unit)
    first = table.roles["time"][0]
    if table.is_export and (exported := export_headers.TIME_HEADER.fullmatch(table.titles[first])) and exported["unit"]:
        return exported["unit"].casefold() if table.titles[first].startswith("TIME") else exported["unit"]
    return table.header(column).unit or next(
        filter(None, (table.header(one).unit for one in table.roles["time"])), None
    )


def _unit_column(table: Table, column: int) -> int | None:
    """The nearest to its right, as each of a routing's times has one; else the nearest to its left."""
    return min(table.roles["unit"], key=lambda one: (one < column, abs(one - column)), default=None)


def _usual_unit(table: Table, column: int, rows: list[int], titled: str | None) -> str | None:
    """For the rows in which a column of units has none."""
    named = {row: UNITS.get(key_of(table.sheet.text(row, column))) for row in rows}
    usual = titled or max(Counter(filter(None, named.values())).items(), key=lambda pair: pair[1], default=(None, 0))[0]
    lacking = [row for row, unit in named.items() if not unit and (table.sheet.text(row, column) or not titled)]
    if (
        lacking
        and usual
        and not table.options.time_unit
        and not any(one.code == "time_unit" for one in table.notes.questions)
    ):
        detail = (
            f"'{table.label(column)}' has no unit of time in rows {table.row_numbers(lacking)}, so {usual} was taken."
        )
        table.notes.ask(
            "time_unit", detail, (choice(f"They are in {one}", time_unit=one) for one in (usual, "s", "min", "h"))
        )
    return usual


def read_amounts(table: Table, rows: list[int], headers: list[int]) -> tuple[dict[CellPosition, Decimal], str | None]:
    """Each of the later `headers` gives the unit of the rows under it."""
    sheet, times = table.sheet, table.roles["time"]
    columns, durations, unknown = times + table.roles["time_sd"], dict[CellPosition, Duration](), []
    mark, scale = table.mark(columns, rows), _clock_scale(table, rows)
    for column in columns:
        usual, units = _unit_of(table, column), _unit_column(table, column)
        usual = usual if units is None else _usual_unit(table, units, rows, usual)
        may_be_absent = len(times) > 1 or column not in times or table.options.missing_times
        absent = UNKNOWN + (_MISSED if table.combine in ("mean", "median") else ())
        later = {row: unit for row in headers if (unit := classify_header(sheet.text(row, column)).unit)}
        for row in (row for row in rows if sheet.text(row, column)):
            usual = next((later[one] for one in reversed(later) if one < row), usual)
            try:
                amount, unit = _in_minutes_and_seconds(table, column, _duration(table, row, column, mark))
                amount = scale(sheet.cell(row, column), amount) if unit else amount
                beside = None if units is None else UNITS.get(key_of(sheet.text(row, units)))
                durations[row, column] = Duration(amount, unit or beside or usual)
            except CellError as error:
                if not (may_be_absent and (means_none(text := sheet.text(row, column)) or key_of(text) in absent)):
                    table.note(error, row, column)
                elif column in times and key_of(text) in UNKNOWN and table.combine not in ("mean", "median"):
                    unknown.append(row)
    _ask_about_gaps(
        table,
        unknown,
        [
            row
            for row in rows
            for column in columns
            if (row, column) in sheet.uncalculated and (row, column) in durations
        ],
    )
    return _in_one_unit(table, durations)


def _duration(table: Table, row: int, column: int, mark: str | None) -> Duration:
    """A number's format may show its unit."""
    if (row, column) in table.sheet.formatted:
        try:
            return read_duration(table.sheet.text(row, column), ".")._replace(
                amount=read_duration(table.sheet.cell(row, column), ".").amount
            )
        except CellError:
            pass
    return read_duration(table.sheet.cell(row, column), mark)


def _in_minutes_and_seconds(table: Table, column: int, duration: Duration) -> Duration:
    """Under a header such as min.sec, 1.30 is ninety seconds."""
    if duration.unit or not _MINUTES_AND_SECONDS.search(table.titles[column]) or table.is_export:
        return duration
    minutes, hundredths = divmod(duration.amount * 100, 100)
    if hundredths >= 60:
        raise CellError("not_a_number", f"'{duration.amount}' is not in minutes and seconds, as its header says")
    return Duration(60 * minutes + hundredths, "s")


def _clock_scale(table: Table, rows: list[int]) -> Callable[[Any, Decimal], Decimal]:
    """Text such as 1:30 is read as minutes and seconds, and a spreadsheet's own 1:30 as hours and minutes."""
    cells = [table.sheet.cell(row, column) for row in rows for column in table.roles["time"]]
    clocks = [cell for cell in cells if isinstance(cell, time | timedelta)]
    are_cells_short = bool(clocks) and all(map(is_ambiguous_clock, clocks))
    titles = " ".join(table.titles[column] for column in table.roles["time"])
    wanted = table.options.clock or (
        "h:m"
        if _HOURS_AND_MINUTES.search(titles)
        else "m:s"
        if "m:s" in titles.casefold().replace("mm:ss", "m:s") and "h:" not in titles
        else None
    )
    if wanted is None and are_cells_short:
        table.notes.ask(
            "clock",
            "Every time cell is a whole number of minutes. 1:30 was taken for an hour and a half, as spreadsheets do.",
            [choice("1:30 is an hour and a half", clock="h:m"), choice("1:30 is a minute and a half", clock="m:s")],
        )
    elif wanted is None and any(isinstance(cell, str) and is_ambiguous_clock(cell) for cell in cells):
        table.notes.warnings.append(
            "Times such as 1:30 were read as minutes and seconds. For hours, give clock as h:m."
        )

    def scale(cell: Any, seconds: Decimal) -> Decimal:
        if isinstance(cell, str):
            return seconds * 60 if wanted == "h:m" and is_ambiguous_clock(cell) else seconds
        return seconds / 60 if wanted == "m:s" and are_cells_short else seconds

    return scale


def _ask_about_gaps(table: Table, unknown: list[int], uncalculated: list[int]) -> None:
    if table.options.missing_times:
        return
    zero = choice("They are 0", missing_times="zero")
    if unknown:
        detail = f"Some times are given as not known, and count as 0, in rows {table.row_numbers(set(unknown))}."
        others = [choice("They are the mean of the other models", missing_times="mean")] * (table.combine == "models")
        table.notes.ask("missing_times", detail, [zero, *others])
    if uncalculated:
        detail = f"Formulas in rows {table.row_numbers(set(uncalculated))} were never calculated, and count as 0. "
        table.notes.ask("uncalculated", detail + "Open the workbook in a spreadsheet and save it.", [zero])


def _in_one_unit(
    table: Table, durations: dict[CellPosition, Duration]
) -> tuple[dict[CellPosition, Decimal], str | None]:
    if hours := table.options.hours_a_day:
        days = {place: one for place, one in durations.items() if one.unit == "d"}
        durations |= {place: Duration(one.amount * Decimal(str(hours)), "h") for place, one in days.items()}
    units = {duration.unit for duration in durations.values() if duration.amount}
    try:
        unit = common_unit(units)
    except CellError as error:
        odd = [place for place, one in durations.items() if one.amount and one.unit not in SECONDS_PER_UNIT]
        row, column = min(
            odd, [place for place, one in durations.items() if one.unit in SECONDS_PER_UNIT] or odd, key=len
        )[0]
        if None in units:
            fault, named = table.fault(error.code, str(error), row, column), sorted(filter(None, units))
            choices = [
                choice(f"Plain numbers are in {one}", time_unit=one) for one in dict.fromkeys([*named, "s", "min", "h"])
            ]
        else:
            fault = table.fault(error.code, "some times are in days and others are not; give hours_a_day", row, column)
            choices = [choice(f"A day has {hours} hours", hours_a_day=hours) for hours in (8, 24)]
        raise table.notes.refusal(fault, "time_unit", choices) from None
    return {place: amount_in_unit(one, unit) for place, one in durations.items()}, unit or _unit_of(
        table, table.roles["time"][0]
    )
