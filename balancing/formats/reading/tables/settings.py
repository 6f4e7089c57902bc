"""Values that stand beside a label outside the table: the line's name, a cycle time, a station count."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from balancing.formats.cells import export_headers
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import (
    SECONDS_PER_UNIT,
    Duration,
    amount_in_unit,
    detect_decimal_mark,
    read_duration,
)
from balancing.formats.cells.header_words import split_unit
from balancing.formats.cells.sheets import Cell, CellError, Sheet
from balancing.formats.cells.vocabulary import words_of
from balancing.formats.reading.options import Suggested
from balancing.formats.reading.tables.table import Table
from balancing.model.line import Line
from balancing.model.quantities import LARGEST_NUMBER, Number, plain
from balancing.model.request import MAX_PARALLEL_STATIONS, Layout, Parallel

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 60, 50
_UPPER = ("max", "maximum")


class Labelled(NamedTuple):
    label: str
    value: Cell
    address: str
    sheet: Sheet

    @property
    def words(self) -> list[str]:
        return words_of(self.label)


def labelled_cells(sheet: Sheet, rows: Iterable[int]) -> Iterator[Labelled]:
    """Each text with what follows it: after a colon, or in the next filled cell."""
    for row in rows:
        filled = [column for column, text in enumerate(sheet.texts[row][:_COLUMNS_SEARCHED]) if text]
        for column, following in zip(filled, [*filled[1:], None], strict=False):
            label, _, inline = sheet.text(row, column)[:100].replace("=", ":").partition(":")
            if inline.strip():
                yield Labelled(label, inline.strip(), sheet.address(row, column), sheet)
            elif following is not None:
                yield Labelled(label, sheet.shown_cell(row, following), sheet.address(row, following), sheet)


def exported_name(sheets: list[Sheet]) -> str | None:
    metrics = (sheet.texts[1] for sheet in sheets if (sheet.name or "").endswith("Metrics") and len(sheet.rows) > 1)
    return next((row[1][:2000] for row in metrics if len(row) > 1 and row[0] == "Line"), None) or None


def exported_layout(table: Table) -> Layout | None:
    results = {table.titles[column].casefold() for column in table.reserved} & set(export_headers.RESULT_HEADERS)
    return "u" if "leg" in results else "two_sided" if "operator_side" in results else None


def suggestions(table: Table, others: list[Sheet], skipped: list[int], line: Line) -> tuple[Suggested, dict[str, str]]:
    """With the cell behind each. Two that differ give none."""
    around = [*range(max(0, table.header_row)), *skipped][:_ROWS_SEARCHED]
    cells = [*labelled_cells(table.sheet, around)]
    cells += (cell for sheet in others for cell in labelled_cells(sheet, sheet.filled_rows[:_ROWS_SEARCHED]))
    numbers = [(cell, number) for cell in cells if (number := _number(cell))]
    cycle_times = _cycle_times(table, numbers, line.time_unit)
    counts = {
        int(number.amount): cell.address
        for cell, number in numbers
        if "".join(cell.words) in known.STATION_COUNT and number.amount == int(number.amount)
    }
    found = {
        name: next(iter(one.items()))
        for name, one in (("cycle_time", cycle_times), ("stations", counts))
        if len(one) == 1
    }
    suggested = Suggested.model_validate(
        {name: value for name, (value, _) in found.items()} | {"layout": exported_layout(table)}
    )
    if suggested.cycle_time:
        _suggest_copies(table, suggested, line, suggested.cycle_time)
    return suggested, {name: address for name, (_, address) in found.items()}


def _number(cell: Labelled) -> Duration | None:
    with suppress(CellError):
        number = read_duration(cell.value, detect_decimal_mark([cell.value], cell.sheet.delimiter))
        return number if 0 < number.amount <= LARGEST_NUMBER else None
    return None


def _cycle_times(table: Table, numbers: list[tuple[Labelled, Duration]], unit: str | None) -> dict[Number, str]:
    """Beside a greatest cycle time, `min` is the least and no unit."""
    found, greatest = dict[Number, Labelled](), dict[Number, Labelled]()
    for cell, number in numbers:
        words, given = split_unit(cell.label)
        number, rest = number._replace(unit=number.unit or given), [word for word in words if word not in _UPPER]
        if "".join(rest) in known.CYCLE_TIME and (
            number.unit in (None, unit) or {number.unit, unit} <= {None, *SECONDS_PER_UNIT}
        ):
            (greatest if rest != words else found)[plain(amount_in_unit(number, unit))] = cell
    found = {
        value: cell
        for value, cell in found.items()
        if not (greatest and cell.words[-1] == "min" and "(" not in cell.label)
    }
    if len(greatest) == 1 and not found:
        ((value, cell),) = greatest.items()
        table.notes.warnings.append(f"{cell.address} gives {value} as the greatest cycle time, so that is suggested.")
    return {value: cell.address for value, cell in (found or greatest).items()}


def _suggest_copies(table: Table, suggested: Suggested, line: Line, cycle_time: Number) -> None:
    longest = max(line.exact.planning) * line.exact.tick
    copies = math.ceil(longest / Fraction(str(cycle_time)))
    if 1 < copies <= MAX_PARALLEL_STATIONS and not (
        line.roster or suggested.layout == "two_sided" or any(task.crew > 1 for task in line.tasks)
    ):
        suggested.parallel = Parallel(max=copies)
        table.notes.warnings.append(
            f"A task takes {plain(longest)}, so a cycle time of {cycle_time} needs up to {copies} parallel stations."
        )
