"""Numbers that stand for times without being durations: a stopwatch that runs on, and pieces an hour."""

from decimal import Decimal
from itertools import pairwise
from statistics import median

from balancing.formats.cells.sheets import CellError, CellPosition
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.table import Table

Amounts = dict[CellPosition, Decimal]
_RISING_BY_CHANCE = 7  # so many times in a row
_OUTLYING = 3  # times the median reading, or that part of it


def as_durations(table: Table, rows: list[int], amounts: Amounts, unit: str | None) -> tuple[Amounts, str | None]:
    columns, kind = table.roles["time"], table.options.times_are
    places = [(row, column) for column in columns for row in rows if (row, column) in amounts]
    if kind is None and table.header(columns[0]).is_rate:
        kind = "per_hour"
    elif kind is None and not table.is_export and _runs_on(table, places, amounts):
        table.notes.ask(
            "times_are",
            "Each time is longer than the one above it, as on a stopwatch that runs on. They were read as durations.",
            [choice("They are durations", times_are="durations"), choice("The watch runs on", times_are="running")],
        )
    if kind == "per_hour":
        for row, column in (place for place in places if not amounts[place]):
            table.note(CellError("not_a_number", "0 pieces an hour is no time"), row, column)
        return amounts | {place: 3600 / amounts[place] for place in places if amounts[place]}, "s"
    return (amounts | _differences(table, places, amounts) if kind == "running" else amounts), unit


def _runs_on(table: Table, places: list[CellPosition], amounts: Amounts) -> bool:
    """Down each column and, with few rows, on into the next."""
    steps = [(one[1] == other[1], amounts[one] < amounts[other]) for one, other in pairwise(places)]
    within = [is_rise for is_within, is_rise in steps if is_within]
    if table.combine not in (None, "mean", "median") or len(within) < 2 or not all(within):
        return False
    if table.combine and all(is_rise for _, is_rise in steps):
        return True
    return len(within) >= _RISING_BY_CHANCE * len(table.roles["time"])


def _differences(table: Table, places: list[CellPosition], amounts: Amounts) -> Amounts:
    """The watch may be set back to nought at the top of a column."""
    durations = Amounts()
    for before, place in pairwise(places):
        if amounts[place] >= amounts[before]:
            durations[place] = amounts[place] - amounts[before]
        elif place[1] == before[1]:
            table.note(CellError("negative", "the watch reads less than in the row above"), *place)
    return durations


def ask_about_outliers(table: Table, rows: list[int], amounts: Amounts) -> None:
    columns = table.roles["time"]
    if table.combine != "mean" or table.options.combine:
        return
    readings = {row: [amounts[row, one] for one in columns if (row, one) in amounts] for row in rows}
    middles = {row: median(own) for row, own in readings.items() if len(own) > 2}
    if odd := [
        row
        for row, middle in middles.items()
        if not middle / _OUTLYING <= min(readings[row]) <= max(readings[row]) <= middle * _OUTLYING
    ]:
        table.notes.ask(
            "outliers",
            f"A reading lies far from the others, and counts in the mean, in rows {table.row_numbers(odd)}.",
            [choice(f"Take the {how}", time_column=table.labels(columns), combine=how) for how in ("mean", "median")],
        )
