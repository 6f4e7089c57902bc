"""Telling a table's tasks from its totals, headings and notes."""

from dataclasses import dataclass, field
from decimal import Decimal

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import decimal_mark, read_duration
from balancing.formats.cells.headers import Role, mentions
from balancing.formats.cells.sheets import CellError, as_text
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.tables.columns import Table
from balancing.model.faults import Fault, listing

_ROUNDING_IN_A_TOTAL = Decimal("0.005")
_SUMMARY = known.TOTAL | known.STATISTIC | known.CYCLE_TIME | known.STATION_COUNT


@dataclass
class Rows:
    tasks: list[int] = field(default_factory=list)
    continued: dict[int, list[int]] = field(default_factory=dict)  # further rows of a task, holding only links
    unlabelled: list[int] = field(default_factory=list)  # a time and nothing else: a total, if it adds up
    totals: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def sort_rows(table: Table) -> Rows:
    sheet, rows = table.sheet, Rows()
    linked = {sheet.text(row, column) for row in table.body for column in table.roles["predecessors"]}
    notes, unlinked, statistics = [], [], []

    def has(row: int, *roles: Role) -> bool:
        return any(sheet.text(row, column) for role in roles for column in table.roles[role])

    for row in table.body:
        texts = [as_text(cell) for cell in sheet.rows[row]]
        if not any(texts):
            continue
        task, has_time = sheet.text(row, table.column("id")), has(row, "time")
        is_linked = has(row, "predecessors", "successors") or (task and task in linked)
        is_tied = is_linked or has(row, "current_station")
        label = task or next(filter(None, texts))
        if texts[: len(table.titles)] == table.titles[: len(texts)] and len(texts) > 1:
            rows.skipped.append(row)
        elif not is_tied and _is_summary(label):
            rows.skipped.append(row)
            rows.totals += [row] if key_of(label) in known.TOTAL and has_time else []
            statistics += [row] if key_of(label) in known.STATISTIC and has_time else []
        elif not has_time and not is_tied and (not task or (sum(map(bool, texts)) == 1 and _is_prose(task))):
            rows.skipped.append(row)
            notes.append(row)
        elif task:
            rows.tasks.append(row)
            unlinked += [] if is_linked else [row]
            rows.faults += _spill(table, row, texts)
        elif rows.tasks and not has_time and not has(row, "name"):
            rows.continued.setdefault(rows.tasks[-1], []).append(row)
        elif not is_tied and not has(row, "name"):
            rows.unlabelled.append(row)
        else:
            rows.faults.append(missing_id(table, row))
    _find_totals_among_tasks(table, rows, unlinked)
    if doubtful := [sheet.number_of(row) for row in statistics if rows.tasks and row < rows.tasks[-1]]:
        table.warnings.append(f"Rows among the tasks were taken for statistics, and skipped: {listing(doubtful)}.")
    if notes:
        numbers = listing(map(sheet.number_of, notes))
        table.warnings.append(f"Rows with no time were taken for headings or notes, and skipped: {numbers}.")
    return rows


def _find_totals_among_tasks(table: Table, rows: Rows, unlinked: list[int]) -> None:
    """A row with no links is a total if its time is the sum of those above and its label says so in any words."""
    sheet, column, suspects = table.sheet, table.roles["time"][0], set(unlinked)
    mark = decimal_mark((sheet.cell(row, column) for row in rows.tasks), sheet.delimiter) if suspects else None
    total = subtotal = Decimal(0)
    for place, row in enumerate(list(rows.tasks) if suspects else ()):
        try:
            amount = read_duration(sheet.cell(row, column), mark).amount
        except CellError:
            continue
        if not amount.is_finite():
            continue
        if row in suspects and place > 1 and amount > 0 and (adds_up(amount, total) or adds_up(amount, subtotal)):
            label = f"{sheet.text(row, table.column('id'))} {sheet.text(row, table.column('name'))}"[:200]
            if mentions(words_of(label), known.TOTAL) or not set(label).isdisjoint("Σ∑"):
                rows.tasks.remove(row)
                rows.skipped.append(row)
                subtotal = Decimal(0)
                continue
            if row == rows.tasks[-1] and place > 3:
                table.warnings.append(f"Row {sheet.number_of(row)} was read as a task, but it may be a total.")
        total, subtotal = total + amount, subtotal + amount


def adds_up(stated: Decimal, total: Decimal) -> bool:
    return abs(stated - total) <= _ROUNDING_IN_A_TOTAL * total


def missing_id(table: Table, row: int) -> Fault:
    return table.sheet.fault("missing_field", "the task has no id", row, table.label(table.roles["id"][0]))


def _is_summary(label: str) -> bool:
    words = words_of(label[:60])
    return "".join(words) in _SUMMARY or (
        len(words) > 1 and words[-1] in known.UNITS and "".join(words[:-1]) in _SUMMARY
    )


def _is_prose(text: str) -> bool:
    return " " in text or text.startswith("#") or (len(text) > 3 and not any(map(str.isdigit, text)))


def _spill(table: Table, row: int, texts: list[str]) -> list[Fault]:
    """In CSV, an unquoted `4,6` or `2,5` pushes the rest of its row to the right."""
    sheet = table.sheet
    if sheet.delimiter is None or table.header_row < 0:
        return []
    width = len(sheet.rows[table.header_row])
    last = max((column for column, title in enumerate(table.titles) if title), default=0)
    usual = min(len(sheet.rows[other]) for other in (table.body[0], row))
    if len(texts) > width and (any(texts[width:]) or len(texts) > usual) and last < width:
        detail = f"the row has {len(texts)} cells under {width} headers; quote any cell that holds '{sheet.delimiter}'"
        return [sheet.fault("too_many_cells", detail, row)]
    return []
