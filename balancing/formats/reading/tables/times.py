"""Working out each task's time by the recipe, for each model where there are several, in one unit."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import time, timedelta
from decimal import Decimal
from fractions import Fraction
from statistics import mean, median
from typing import Any

from balancing.formats.cells import own
from balancing.formats.cells.durations import SECONDS, Duration, common_unit, convert, is_short_clock, read_duration
from balancing.formats.cells.factors import multipliers
from balancing.formats.cells.references import means_nobody
from balancing.formats.cells.sheets import CellError, Place
from balancing.formats.cells.vocabulary import UNITS, key_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.filters import products_in
from balancing.formats.reading.tables.rows import Rows, adds_up
from balancing.formats.reading.tables.scaling import FACTORS, in_words, numbers_in
from balancing.formats.reading.tables.table import Table

Times = dict[str, Fraction | Decimal]  # by model; a single time is under ""
_COMBINED: dict[str | None, Callable[[list[Fraction]], Fraction]] = {
    "sum": lambda parts: sum(parts, Fraction(0)),
    "mean": mean,
    "median": median,
    "max": max,
}
_UNKNOWN = ("nan", "na", "null", "tbd", "nd")  # as against a dash or a word for none
_HOURS_AND_MINUTES = re.compile(r"\bh+:m+(?!:)\b", re.IGNORECASE)


def recipe_in_words(table: Table) -> str:
    labels, joint = table.labels(table.roles["time"]), " + " if table.combine == "sum" else ", "
    words = joint.join(labels)
    if len(labels) > 1:
        words = {"sum": "({})", "models": "for each model: {}", "stations": "the filled one of {}"}.get(
            str(table.combine), f"{table.combine}({{}})"
        ).format(words)
    scaled = [in_words(role, label) for role in FACTORS for label in table.labels(table.roles[role])]
    scaled += [f"× {factor:g}"] if (factor := table.options.time_factor or 1) != 1 else []
    scaled += [f"for each value of {label}" for label in table.labels(table.roles["model"])]
    return " ".join([words, *scaled])


def read_times(rows: Rows, tasks: dict[int, dict[str, Any]]) -> dict[str, Any]:
    """Give each task its times. Returns the line's `time_unit` and, if it has any, its `models`."""
    table = rows.table
    is_merged = table.options.repeated_ids == "sum" or bool(table.roles["model"])
    parts = {row: [row, *rows.continued.get(row, ())] if is_merged else [row] for row in tasks}
    every = [row for own_rows in parts.values() for row in own_rows]
    amounts, unit = _amounts(table, every)
    scales, models, deviation = _scales(table, every), _models(table, every), table.column("time_sd")
    for first, task in tasks.items():
        times: Times = {}
        for row in parts[first]:
            for model, amount in _times_in(table, row, amounts, models).items():
                scaled = Fraction(amount) * scales[row] if row in scales else amount
                times[model] = Fraction(times[model]) + Fraction(scaled) if model in times else scaled
        if not times and table.options.missing_times:
            times = dict.fromkeys(models or [""], Decimal(0))
        written = {model: amount if isinstance(amount, Decimal) else float(amount) for model, amount in times.items()}
        task |= {} if not times else {"times": written} if models else {"time": written[""]}
        if (first, deviation) in amounts:
            task["time_sd"] = float(Fraction(amounts[first, deviation or 0]) * scales.get(first, 1))
    _check_total(rows)
    return {"time_unit": unit} | (
        {"models": [{"name": name, "share": share} for name, (_, share) in models.items()]} if models else {}
    )


def _models(table: Table, rows: list[int]) -> dict[str, tuple[int, Decimal]]:
    """Each one's column and share."""
    columns, one = table.roles["time"], Decimal(1)
    if (column := table.column("model")) is not None:
        return {name: (column, one) for text in table.values(column, rows) for name in products_in(text)}
    if table.combine != "models" and table.header(columns[0]).share is None:
        return {}
    names = [table.header(column).model or table.label(column) for column in columns]
    names = names if len(set(names)) == len(names) else table.labels(columns)
    return {name: (column, table.header(column).share or one) for name, column in zip(names, columns, strict=True)}


def _times_in(table: Table, row: int, amounts: dict[Place, Decimal], models: dict[str, tuple[int, Decimal]]) -> Times:
    if models and not table.roles["model"]:
        times: Times = {name: amounts[row, column] for name, (column, _) in models.items() if (row, column) in amounts}
        if times and table.options.missing_times == "mean":
            unknown = [
                name for name, (column, _) in models.items() if key_of(table.sheet.text(row, column)) in _UNKNOWN
            ]
            times |= dict.fromkeys(unknown, mean(Fraction(one) for one in times.values()))
        return times
    present = [amounts[row, column] for column in table.roles["time"] if (row, column) in amounts]
    if not present:
        return {}
    combine = _COMBINED.get(table.combine, _COMBINED["sum"])
    amount: Fraction | Decimal = present[0] if len(present) == 1 else combine(list(map(Fraction, present)))
    named = products_in(table.sheet.text(row, table.column("model")))
    return dict.fromkeys(named or models or [""], amount)


def _scales(table: Table, rows: list[int]) -> dict[int, Fraction]:
    factor = Fraction(str(table.options.time_factor or 1))
    scales = dict.fromkeys(rows if factor != 1 else (), factor)
    for role in FACTORS:
        for column in table.roles[role]:
            numbers, errors = numbers_in(table, column, rows)
            for row, error in errors.items():
                table.note(error, row, column)
            for row, value in multipliers(role, table.titles[column], numbers).items():
                scales[row] = scales.get(row, 1) * value
    shared = {row: span for row in rows if (span := table.spans.get((row, table.roles["time"][0]), 1)) > 1}
    if table.options.merged_times == "shared":
        scales |= {row: scales.get(row, Fraction(1)) / span for row, span in shared.items()}
    elif shared and table.options.merged_times is None:
        table.notes.ask(
            "merged_times",
            f"One time is merged over several rows, and was given to each: {table.row_numbers(shared)}.",
            [
                choice("Each takes that time", merged_times="each"),
                choice("They share it equally", merged_times="shared"),
            ],
        )
    return scales


def _unit_of(table: Table, column: int) -> str | None:
    if unit := table.options.time_unit:
        return UNITS.get(key_of(unit), unit)
    first = table.roles["time"][0]
    if table.is_export and (exported := own.TIME.fullmatch(table.titles[first])) and exported["unit"]:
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


def _amounts(table: Table, rows: list[int]) -> tuple[dict[Place, Decimal], str | None]:
    sheet, times = table.sheet, table.roles["time"]
    columns, durations, unknown = times + table.roles["time_sd"], dict[Place, Duration](), []
    mark, scale = table.mark(columns, rows), _clock_scale(table, rows)
    for column in columns:
        usual, units = _unit_of(table, column), _unit_column(table, column)
        usual = usual if units is None else _usual_unit(table, units, rows, usual)
        may_be_absent = len(times) > 1 or column not in times or table.options.missing_times
        for row in (row for row in rows if sheet.text(row, column)):
            try:
                amount, unit = _duration(table, row, column, mark)
                amount = scale(sheet.cell(row, column), amount) if unit else amount
                beside = None if units is None else UNITS.get(key_of(sheet.text(row, units)))
                durations[row, column] = Duration(amount, unit or beside or usual)
            except CellError as error:
                if not (may_be_absent and (means_nobody(text := sheet.text(row, column)) or key_of(text) in _UNKNOWN)):
                    table.note(error, row, column)
                elif column in times and key_of(text) in _UNKNOWN and table.combine not in ("mean", "median"):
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


def _clock_scale(table: Table, rows: list[int]) -> Callable[[Any, Decimal], Decimal]:
    """Text such as 1:30 is read as minutes and seconds, and a spreadsheet's own 1:30 as hours and minutes."""
    cells = [table.sheet.cell(row, column) for row in rows for column in table.roles["time"]]
    clocks = [cell for cell in cells if isinstance(cell, time | timedelta)]
    are_cells_short = bool(clocks) and all(map(is_short_clock, clocks))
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
    elif wanted is None and any(isinstance(cell, str) and is_short_clock(cell) for cell in cells):
        table.notes.warnings.append(
            "Times such as 1:30 were read as minutes and seconds. For hours, give clock as h:m."
        )

    def scale(cell: Any, seconds: Decimal) -> Decimal:
        if isinstance(cell, str):
            return seconds * 60 if wanted == "h:m" and is_short_clock(cell) else seconds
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


def _in_one_unit(table: Table, durations: dict[Place, Duration]) -> tuple[dict[Place, Decimal], str | None]:
    if hours := table.options.hours_a_day:
        days = {place: one for place, one in durations.items() if one.unit == "d"}
        durations |= {place: Duration(one.amount * Decimal(str(hours)), "h") for place, one in days.items()}
    units = {duration.unit for duration in durations.values() if duration.amount}
    try:
        unit = common_unit(units)
    except CellError as error:
        odd = [place for place, one in durations.items() if one.amount and one.unit not in SECONDS]
        row, column = min(odd, [place for place, one in durations.items() if one.unit in SECONDS] or odd, key=len)[0]
        if None in units:
            fault, named = table.fault(error.code, str(error), row, column), sorted(filter(None, units))
            choices = [
                choice(f"Plain numbers are in {one}", time_unit=one) for one in dict.fromkeys([*named, "s", "min", "h"])
            ]
        else:
            fault = table.fault(error.code, "some times are in days and others are not; give hours_a_day", row, column)
            choices = [choice(f"A day has {hours} hours", hours_a_day=hours) for hours in (8, 24)]
        raise table.notes.refusal(fault, "time_unit", choices) from None
    return {place: convert(one, unit) for place, one in durations.items()}, unit or _unit_of(
        table, table.roles["time"][0]
    )


def _check_total(rows: Rows) -> None:
    totals = [row for row, kind in rows.others.items() if kind == "total" and rows.amount(row)]
    own = sum(rows.amount(row) or 0 for row in rows.tasks)
    every = own + sum(
        rows.amount(row) or 0
        for row, kind in rows.others.items()
        if kind in ("hidden", "struck", "left_out", "continued")
    )
    stated = [*map(rows.amount, totals), sum(rows.amount(row) or 0 for row in totals)]
    if (
        totals
        and not any(adds_up(one, total) for one in stated for total in (own, every))
        and not rows.table.notes.faults
    ):
        last = rows.table.sheet.number_of(totals[-1])
        rows.table.notes.warnings.append(f"Row {last} was skipped as a total, but the tasks add up to {own:.10g}.")
