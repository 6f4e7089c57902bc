"""Precedence that stands apart from the tasks' own rows: lists of pairs, and matrices."""

import re
from collections.abc import Iterator
from itertools import pairwise

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.headers import classify_header
from balancing.formats.cells.sheets import Cell, CellError, Sheet, as_text, column_letter
from balancing.formats.cells.task_lists import TaskIndex, means_none
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.table import Table
from balancing.model.faults import Fault

Arc = tuple[str, str]
_ARROW = re.compile(r"\s*(?:-+>|=>|→|>)\s*")
_ROWS_SEARCHED = 60
_SHARE_OF_THE_TASKS = 0.4  # of the ids, some of which may be headings, head the columns of a matrix


def arcs_in(table: Table, sheet: Sheet, index: TaskIndex) -> list[Arc] | None:
    """Those of a sheet beside the table; None if it lists none."""
    filled, faults = sheet.filled_rows, table.notes.faults
    if not filled:
        return None
    for place, row in enumerate(filled[:_ROWS_SEARCHED]):
        if (
            place < 5
            and (arcs := _matrix_in(table, Table(sheet, row, sheet.texts[row], table.options), index)) is not None
        ):
            return arcs
        if ends := end_columns(sheet.texts[row]):
            return read_arcs(sheet, filled[place + 1 :], ends, index, faults)
    first = [column for column, text in enumerate(sheet.texts[filled[0]]) if text]
    words = {*words_of(sheet.name or ""), *words_of(sheet.text(filled[0], first[0]))}
    starts = (_ARROW.split(sheet.text(row, first[0])[:200]) for row in filled[:2])
    is_named = not words.isdisjoint(known.ARCS | known.PREDECESSORS) or any(
        len(one) > 1 and index.find(one[0]) for one in starts
    )
    probe: list[Fault] = []
    if len(first) > 2 or not (
        is_named
        or (
            sheet.file_index != table.sheet.file_index
            and read_arcs(sheet, filled[-3:], first, index, probe)
            and len(probe) < 2
        )
    ):
        return None
    probe.clear()
    read_arcs(sheet, filled[:1], first, index, probe)
    is_header = bool(probe) and not any(map(str.isdigit, sheet.text(filled[0], first[0])))
    arcs = read_arcs(sheet, filled[is_header:], first, index, faults)
    is_open = len(first) == 2 and (is_header or not is_named)  # nothing says which way they point
    return directed(table, arcs, index, f"the pairs in {sheet.name}", "first", "second") if is_open else arcs


def holds_only_pairs(table: Table) -> bool:
    """Whether its cells mostly recur in its first column, or that column repeats itself, as in a list of arcs."""
    firsts = table.values(0) if table.titles else []
    return len(table.titles) == 2 and (
        len(set(firsts)) < len(firsts) or len({*firsts} & {*table.values(1)}) * 2 >= len(firsts)
    )


def directed(table: Table, arcs: list[Arc], index: TaskIndex, where: str, one: str, other: str) -> list[Arc]:
    """As the caller says, or else the way that agrees with the order of the tasks."""
    wanted = table.options.arcs
    if wanted is None and arcs:
        is_forward = sum(index.position(before) < index.position(after) for before, after in arcs) * 2 >= len(arcs)
        wanted = "forward" if is_forward else "backward"
        ways = [
            choice(f"The {one} task comes before the {other}", arcs="forward"),
            choice(f"The {other} task comes before the {one}", arcs="backward"),
        ]
        detail = (
            f"Nothing says which way {where} point. The {one if is_forward else other} task was taken to come first."
        )
        table.notes.ask(
            "arc_direction", detail, [*ways[:: 1 if is_forward else -1], choice("They are no arcs", arcs="none")]
        )
    return [] if wanted == "none" else arcs if wanted == "forward" else [arc[::-1] for arc in arcs]


def _is_tick(text: str) -> bool:
    return len(text) < 6 and (key_of(text) in extra_vocabulary.YES or text in ("✓", "✔", "●", "•", "×"))


def matrix_columns(table: Table, index: TaskIndex) -> list[int]:
    """Those that are headed by tasks and hold only ticks."""
    titled = [column for column in table.free if index.find(table.titles[column][:200])]
    if len(titled) < max(2, _SHARE_OF_THE_TASKS * index.size):
        return []
    columns = [one for one in titled if all(_is_tick(text) or means_none(text) for text in {*table.values(one)})]
    return columns if len(columns) >= max(2, _SHARE_OF_THE_TASKS * index.size) else []


def matrix_arcs(table: Table, grid: Table, owners: dict[int, str], columns: list[int], index: TaskIndex) -> list[Arc]:
    """A tick on the diagonal means nothing, and -1 points the other way."""
    arcs = []
    for column in columns:
        other = index.find(grid.titles[column])
        for row, task in owners.items() if other else ():
            if other and other != task and (text := grid.sheet.text(row, column)) not in ("", "0") and _is_tick(text):
                arcs.append((other, task) if text.startswith("-") else (task, other))
    return directed(table, list(dict.fromkeys(arcs)), index, "the ticks in the matrix", "row's", "column's")


def _matrix_in(table: Table, grid: Table, index: TaskIndex) -> list[Arc] | None:
    if not (columns := matrix_columns(grid, index)) or columns[0] == 0:
        return None
    found = (
        {row: task for row in grid.body if (task := index.find(grid.sheet.text(row, one)))} for one in range(columns[0])
    )
    owners = max(found, key=len)
    return matrix_arcs(table, grid, owners, columns, index) if owners else None


def columns_beside(table: Table) -> list[int]:
    """A list of arcs, headed From and To, that stands to the side of the tasks with an empty column between."""
    keys = [key_of(title[:100]) for title in table.titles] if table.options.precedence == "auto" else []
    pairs = enumerate(pairwise(keys[1:]))
    return next(
        (
            [gap + 1, gap + 2]
            for gap, (start, end) in pairs
            if not keys[gap] and start in known.ARC_FROM and end in known.ARC_TO
        ),
        [],
    )


def end_columns(titles: list[str]) -> list[int] | None:
    """The columns of the earlier and the later task."""
    keys, roles = [key_of(title[:100]) for title in titles], [classify_header(title).role for title in titles]
    if "time" in roles:
        return None

    def first(flags: Iterator[bool]) -> int | None:
        return next((column for column, flag in enumerate(flags) if flag), None)

    start, end = first(key in known.ARC_FROM for key in keys), first(key in known.ARC_TO for key in keys)
    before, after, task = (first(role == wanted for role in roles) for wanted in ("predecessors", "successors", "id"))
    for ends in ((start, end), (before, task), (before, after), (task, after)):
        if (
            ends[0] is not None
            and ends[1] is not None
            and (ends != (before, task) or after is None or _is_wide(titles, task))
        ):
            return [ends[0], ends[1]]
    return None


def _is_wide(titles: list[str], task: int | None) -> bool:
    """Beside a predecessor and a successor, `Task` is the row's task, while `No.` only counts the arcs."""
    return task is not None and not known.TASK.isdisjoint(words_of(titles[task]))


def read_arcs(sheet: Sheet, rows: list[int], columns: list[int], index: TaskIndex, faults: list[Fault]) -> list[Arc]:
    arcs: list[Arc] = []
    for row in rows:
        try:
            cells = [sheet.shown_cell(row, column) for column in columns]
            before, after = map(index.read_list, cells) if len(cells) == 2 else _pair(cells[0], index)
            if len(before) > 1 and len(after) > 1:
                raise CellError("ambiguous_list", "list several tasks on one side of an arc only")
            arcs += [(one, other) for one in before for other in after]
        except CellError as error:
            faults.append(sheet.fault(error.code, str(error), row, "/".join(map(column_letter, columns))))
    return arcs


def _pair(cell: Cell, index: TaskIndex) -> tuple[list[str], list[str]]:
    text = as_text(cell)
    if len(ends := _ARROW.split(text[:1000])) == 2:
        return index.read_list(ends[0]), index.read_list(ends[1])
    tasks = index.read_list(
        cell if "-" not in text or "," in text or ";" in text else text.replace("-", ";", text.count("-") == 1)
    )
    if len(tasks) not in (0, 2):
        raise CellError("not_an_arc", f"'{text[:60]}' is not an arc; write two tasks, as in 1 -> 2")
    return tasks[:1], tasks[1:]
