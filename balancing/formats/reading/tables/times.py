"""Working out each task's time by the recipe, for each model where there are several, in one unit."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from statistics import mean, median
from typing import Any

from balancing.formats.cells.factors import to_multipliers
from balancing.formats.cells.sheets import CellPosition
from balancing.formats.cells.vocabulary import key_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.amounts import UNKNOWN, read_amounts
from balancing.formats.reading.tables.applying import units_that_need
from balancing.formats.reading.tables.filters import products_in
from balancing.formats.reading.tables.rows import Rows, adds_up
from balancing.formats.reading.tables.scaling import FACTORS, in_words, numbers_in
from balancing.formats.reading.tables.stopwatch import as_durations, ask_about_outliers
from balancing.formats.reading.tables.table import Table

Times = dict[str, Fraction | Decimal]  # by model; a single time is under ""
_COMBINED: dict[str | None, Callable[[list[Fraction]], Fraction]] = {
    "sum": lambda parts: sum(parts, Fraction(0)),
    "mean": mean,
    "median": median,
    "max": max,
    "difference": lambda ends: ends[-1] - ends[0],
}


def recipe_in_words(table: Table) -> str:
    labels, joint = table.labels(table.roles["time"]), " + " if table.combine == "sum" else ", "
    words = joint.join(labels)
    if len(labels) > 1:
        words = {"sum": "({})", "models": "for each model: {}", "stations": "the filled one of {}"}.get(
            str(table.combine), f"{table.combine}({{}})"
        ).format(words)
    scaled = [in_words(role, label) for role in FACTORS for label in table.labels(table.roles[role])]
    scaled += [f"× {factor:g}"] if (factor := table.options.time_factor or 1) != 1 else []
    scaled += [f"/ {per}"] if (per := table.header(table.roles["time"][0]).piece_count) > 1 else []
    scaled += [f"as ticked under {label}" for label in table.labels(table.roles["applies"])]
    scaled += [f"for each value of {label}" for label in table.labels(table.roles["model"])]
    return " ".join([words, *scaled])


def read_times(rows: Rows, tasks: dict[int, dict[str, Any]]) -> dict[str, Any]:
    """Give each task its times. Returns the line's `time_unit` and, if it has any, its `models`."""
    table = rows.table
    is_merged = table.options.repeated_ids == "sum" or bool(table.roles["model"])
    parts = {row: [row, *rows.continued.get(row, ())] if is_merged else [row] for row in tasks}
    every = [row for own_rows in parts.values() for row in own_rows]
    headers = sorted(row for row, kind in rows.others.items() if kind == "header")
    amounts, unit = as_durations(table, every, *read_amounts(table, every, headers))
    ask_about_outliers(table, every, amounts)
    scales, models, deviation = _scales(table, every), _models(table, every), table.column("time_sd")
    for first, task in tasks.items():
        times: Times = {}
        for row in parts[first]:
            for model, amount in _times_in(table, row, amounts, models).items():
                scaled = Fraction(amount) * scales[row] if row in scales else amount
                times[model] = Fraction(times[model]) + Fraction(scaled) if model in times else scaled
        if not times and table.options.missing_times:
            times = dict.fromkeys(models or [""], Decimal(0))
        written = {
            model: amount if isinstance(amount, Decimal) else _as_number(amount) for model, amount in times.items()
        }
        task |= {} if not times else {"times": written} if models else {"time": written[""]}
        if (first, deviation) in amounts:
            task["time_sd"] = _as_number(Fraction(amounts[first, deviation or 0]) * scales.get(first, 1))
    _check_total(rows)
    return {"time_unit": unit} | (
        {"models": [{"name": name, "share": share} for name, (_, share) in models.items()]} if models else {}
    )


def _models(table: Table, rows: list[int]) -> dict[str, tuple[int, Decimal]]:
    """Each one's column and share."""
    columns, one = table.roles["time"], Decimal(1)
    if table.roles["applies"]:
        return {table.label(column): (column, one) for column in table.roles["applies"]}
    if (column := table.column("model")) is not None:
        return {name: (column, one) for text in table.values(column, rows) for name in products_in(text)}
    if table.combine != "models" and table.header(columns[0]).share is None:
        return {}
    names = [table.header(column).model or table.label(column) for column in columns]
    names = names if len(set(names)) == len(names) else table.labels(columns)
    return {name: (column, table.header(column).share or one) for name, column in zip(names, columns, strict=True)}


def _times_in(
    table: Table, row: int, amounts: dict[CellPosition, Decimal], models: dict[str, tuple[int, Decimal]]
) -> Times:
    if models and not (table.roles["model"] or table.roles["applies"]):
        times: Times = {name: amounts[row, column] for name, (column, _) in models.items() if (row, column) in amounts}
        if times and table.options.missing_times == "mean":
            unknown = [name for name, (column, _) in models.items() if key_of(table.sheet.text(row, column)) in UNKNOWN]
            times |= dict.fromkeys(unknown, mean(Fraction(one) for one in times.values()))
        return times
    present = [amounts[row, column] for column in table.roles["time"] if (row, column) in amounts]
    if len(present) < (2 if table.combine == "difference" else 1):
        return {}
    combine = _COMBINED.get(table.combine, _COMBINED["sum"])
    amount: Fraction | Decimal = present[0] if len(present) == 1 else combine(list(map(Fraction, present)))
    if table.roles["applies"]:
        return {name: Fraction(amount) * units_that_need(table, row, column) for name, (column, _) in models.items()}
    named = products_in(table.sheet.text(row, table.column("model")))
    return dict.fromkeys(named or models or [""], amount)


def _scales(table: Table, rows: list[int]) -> dict[int, Fraction]:
    factor = Fraction(str(table.options.time_factor or 1)) / table.header(table.roles["time"][0]).piece_count
    scales = dict.fromkeys(rows if factor != 1 else (), factor)
    for role in FACTORS:
        for column in table.roles[role]:
            numbers, errors = numbers_in(table, column, rows)
            for row, error in errors.items():
                table.note(error, row, column)
            for row, value in to_multipliers(role, table.titles[column], numbers).items():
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
        last = rows.table.sheet.row_number(totals[-1])
        rows.table.notes.warnings.append(f"Row {last} was skipped as a total, but the tasks add up to {own:.10g}.")


def _as_number(amount: Fraction) -> float | Decimal:
    """Return a computed time as a float or, if it is too large for one, as a decimal that the line's check refuses."""
    try:
        return float(amount)
    except OverflowError:
        return Decimal(amount.numerator) / amount.denominator
