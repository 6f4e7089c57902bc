"""Which column names the tasks: the one that the links refer to, whatever its header."""

from contextlib import suppress

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import PROBABLE
from balancing.formats.cells.sheets import Cell, CellError
from balancing.formats.cells.task_lists import TaskIndex, means_none, split_project_links
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.table import MOSTLY, Table

_COLUMNS_TRIED = 30


def id_columns(table: Table, links: list[int]) -> list[int]:
    """The likeliest first, and any that are just as likely. None if the rows must be numbered."""
    cells = [table.sheet.shown_cell(row, column) for column in links for row in table.sample]
    cells = [
        cell
        for cell in cells
        if (isinstance(cell, int | float) and cell) or (isinstance(cell, str) and not means_none(cell))
    ]
    titled = [one for one in table.having("id") if one < table.own_width and not _is_pace(table, one)]
    columns = titled or [one for one in table.having("sequence") + table.having("name") if one < table.own_width]
    merits = {column: _merit(table, column, cells) for column in columns}
    best = [column for column in columns if merits[column] == max(merits.values())]
    names = [table.values(one, table.body) for one in table.having("name") + table.having("id")] if cells else []
    understood = max([0, *(merits[one][0] for one in best)])
    if understood < len(cells) / 2 and all(_understood(TaskIndex(one), cells) < len(cells) / 2 for one in names):
        if referred := _referred_to(table, cells):
            return referred
        if _understood(TaskIndex([str(row + 1) for row in range(len(table.body))]), cells) == len(cells):
            return []
    if not best:
        return _first_that_differs(table)
    is_open = understood and any(table.values(column) != table.values(best[0]) for column in best[1:])
    return best if is_open else best[:1]


def choose_id(table: Table) -> list[int]:
    columns = id_columns(table, table.roles["predecessors"] + table.roles["successors"])
    if len(columns) > 1:
        detail = f"any of {table.named(columns)} could be the id; give id_column"
        choices = [choice(f"The links refer to '{label}'", id_column=label) for label in table.labels(columns)]
        raise table.refusal("ambiguous_column", detail, "id_column", choices)
    return columns


def is_wordy(values: list[str]) -> bool:
    return sum(" " in value or len(value) > 12 for value in values) * 4 > len(values)


def _understood(index: TaskIndex, cells: list[Cell]) -> int:
    count = 0
    for cell in cells:
        parts = split_project_links(cell) if isinstance(cell, str) else None
        for text in (cell, *([f"{parts.finish_to_start};{parts.overlapping}"] if parts else [])):
            with suppress(CellError):
                if index.read_list(text):
                    count += 1
                    break
    return count


def _is_distinct(values: list[str]) -> bool:
    return len(set(values)) * 10 > len(values) * 9


def _merit(table: Table, column: int, cells: list[Cell]) -> tuple[int, bool, float]:
    values, header = table.values(column), table.header(column)
    certainty = float(header.certainty) if header.role == "id" else 0
    if certainty == PROBABLE and is_wordy(values):
        certainty = 0.5  # descriptions, which serve only if nothing numbers the tasks
    return _understood(TaskIndex(table.values(column, table.body), dash="pair"), cells), _is_distinct(values), certainty


def _is_pace(table: Table, column: int) -> bool:
    """In French and Spanish, a word for a task is also the word for a rating."""
    if not mentions(table.words(column), extra_vocabulary.RATING) or not table.is_numeric(column):
        return False
    numbers = [table.numbers(column)[row] for row in table.sample if row in table.numbers(column)]
    return len(table.having("id") + table.having("name")) > 1 and (
        numbers != sorted(set(numbers)) or any(number % 1 for number in numbers) or numbers[0] > 50
    )


def _candidates(table: Table) -> list[int]:
    columns = [one for one in table.free if one < table.own_width and table.header(one).role not in ("time", "time_sd")]
    filled = ((one, table.values(one, table.sample)) for one in columns[:_COLUMNS_TRIED])
    return [one for one, values in filled if len(values) >= MOSTLY * len(table.sample) and _is_distinct(values)]


def _referred_to(table: Table, cells: list[Cell]) -> list[int]:
    counts = {
        one: _understood(TaskIndex(table.values(one, table.body), dash="pair"), cells) for one in _candidates(table)
    }
    best = max(counts, key=counts.__getitem__, default=None)
    return [best] if best is not None and counts[best] >= MOSTLY * len(cells) else []


def _first_that_differs(table: Table) -> list[int]:
    """Under a header that says nothing: words or rising whole numbers, before the last column."""
    for column in (one for one in _candidates(table) if table.header(one).role in (None, "sequence", "name")):
        values = table.values(column, table.sample)
        numbers = [int(value) for value in values if value.isdecimal() and len(value) < 12]
        is_serial = len(numbers) >= MOSTLY * len(values) and numbers == sorted(numbers)
        if (is_serial or not table.is_numeric(column)) and column < len(table.titles) - 1:
            return [column]
    return []
