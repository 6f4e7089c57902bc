"""A table's precedence: from its columns, a matrix, a sequence or its order, and past rows that are no tasks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise, takewhile

from balancing.formats.cells.headers import Role
from balancing.formats.cells.sheets import Cell, CellError, as_text
from balancing.formats.cells.task_lists import TaskIndex, split_project_links
from balancing.formats.reading.questions import choice
from balancing.formats.reading.tables.arcs import Arc, columns_beside, matrix_arcs, read_arcs
from balancing.formats.reading.tables.roles import is_open
from balancing.formats.reading.tables.rows import PASSED_THROUGH, Rows
from balancing.formats.reading.tables.table import MOSTLY
from balancing.model.faults import InvalidInput, listing
from balancing.model.limits import Limits, past_limit


class Links:
    def __init__(self, rows: Rows, ids: dict[int, str], limits: Limits) -> None:
        self.rows, self.table, self.limits, self._tasks = rows, rows.table, limits, set(ids.values())
        gone = {row: rows.text(row, "id") for row, kind in rows.others.items() if kind in PASSED_THROUGH}
        gone = {row: str(place) for row, place in rows.places.items()} if rows.is_numbered else gone
        gone = {row: task for row, task in gone.items() if task and task not in self._tasks}
        self.ids = dict(sorted((ids | gone).items()))
        columns = [self.table.column("name"), self.table.column("id")]
        aliases = ([as_text(self.table.sheet.cell(row, column)) for row in self.ids] for column in columns)
        self.index = TaskIndex(list(self.ids.values()), *aliases, dash=self.table.options.dash)
        self.sources: list[str] = []
        self._before: dict[str, dict[str, None]] = defaultdict(dict)
        self._count, self._lagging, self._overlapping = 0, list[int](), list[int]()

    def add(self, arcs: Iterable[Arc], source: str) -> None:
        self.sources.append(source)
        for before, after in arcs:
            self._before[after][before] = None
            self._spend(1)

    def _spend(self, arcs: int) -> None:
        self._count += arcs
        if self._count > 3 * self.limits.arcs:  # each may be written as a predecessor, as a successor and in a list
            raise InvalidInput(past_limit("arcs", self._count, self.limits.arcs))

    def read(self) -> None:
        table, precedence = self.table, self.table.options.precedence
        found = [self._read_columns(role) for role in ("predecessors", "successors")]
        if all(found) and (odd := found[0] ^ found[1]):
            shown = listing((f"{one} -> {other}" for one, other in sorted(odd)), max_shown=5)
            table.notes.warnings.append(f"Predecessors and successors disagree on {shown}. The arcs of both were kept.")
        self._tell_of_project_links()
        if precedence == "sequence":
            self._read_sequence()
        elif precedence == "rows":
            self.add(pairwise(self.ids[row] for row in self.rows.tasks), "the order of the rows")
        elif precedence == "auto" and table.matrix:
            self.add(matrix_arcs(table, table, self.ids, table.matrix, self.index), "the matrix")
        if columns := columns_beside(table):
            arcs = read_arcs(table.sheet, table.body, columns, self.index, table.notes.faults)
            self.add(arcs, f"columns {' and '.join(table.labels(columns))}")

    def _read_columns(self, role: Role) -> set[Arc]:
        table, found = self.table, set[Arc]()
        for column in table.roles[role]:
            self._ask_about_neighbour(role, column)
            arcs = []
            for first, task in self.ids.items():
                for row in (first, *self.rows.continued.get(first, ())):
                    if table.sheet.text(row, column):
                        others = self._listed(row, column, task, role == "predecessors")
                        arcs += [(other, task) if role == "predecessors" else (task, other) for other in others]
                        self._spend(len(others) // 2)
            self.add(arcs, f"column {table.label(column)}")
            found.update(arcs)
        return found

    def _listed(self, row: int, column: int, task: str, is_backward: bool) -> list[str]:
        table, cell = self.table, self.table.sheet.shown_cell(row, column)
        try:
            if (row, column) in table.sheet.uncalculated:
                raise CellError("not_a_list", "the formula was never calculated; open the workbook and save it")
            return self.index.read_list(cell, task, is_backward)
        except CellError as error:
            fault = error
        if isinstance(cell, str) and (parts := split_project_links(cell)):
            self._lagging += [row] * parts.has_lag
            self._overlapping += [row] * bool(parts.overlapping)
            cell = (
                parts.finish_to_start
                if table.options.overlapping_links == "skip"
                else f"{parts.finish_to_start};{parts.overlapping}"
            )
            with suppress(CellError):
                return self.index.read_list(cell, task, is_backward)
        if fault.code == "unknown_task" and table.options.unknown_links:
            return list(self._known_in(cell))
        if task in self._tasks:
            table.note(fault, row, column)
        return []

    def _known_in(self, cell: Cell) -> Iterator[str]:
        for piece in re.split(r"[,;|\n]", as_text(cell)):
            with suppress(CellError):
                yield from self.index.read_list(piece)

    def _tell_of_project_links(self) -> None:
        table = self.table
        if self._lagging:
            table.notes.warnings.append(
                f"The lag in rows {table.row_numbers(self._lagging)} was left out, since a line has none."
            )
        if self._overlapping and table.options.overlapping_links is None:
            table.notes.ask(
                "overlapping_links",
                f"Overlapping links were read as ordinary ones, in rows {table.row_numbers(self._overlapping)}.",
                [
                    choice("One task ends before the other starts", overlapping_links="keep"),
                    choice("Leave them out", overlapping_links="skip"),
                ],
            )

    def _ask_about_neighbour(self, role: Role, column: int) -> None:
        """A list may go on under a missing header, or the next column may be something else."""
        table = self.table
        more = list(
            takewhile(lambda one: not table.titles[one] and one in table.free, range(column + 1, len(table.titles)))
        )
        if more and is_open(table, role) and any(self.index.find(value) for value in table.values(more[0])):
            detail = f"column {table.label(more[0])} has no header and may hold more {role}; "
            detail += f"give {role}_column for each that does"
            choices = [
                choice(f"The list of {role} goes on", **{f"{role}_column": table.labels([*table.roles[role], *more])}),
                choice("It is something else", **{f"{role}_column": table.labels(table.roles[role])}),
            ]
            refusal = table.refusal("ambiguous_column", detail, "more_links", choices)
            table.notes.faults += (
                [] if any(one.code == "too_many_cells" for one in table.notes.faults) else refusal.faults
            )

    def _read_sequence(self) -> None:
        table, steps = self.table, defaultdict[Decimal, list[str]](list)
        if (column := table.column("sequence")) is None:
            raise table.refusal("missing_column", "there is no column of sequence numbers; give precedence as rows")
        for row in self.rows.tasks:
            with table.at(row, column):
                steps[_read_sequence_number(table.sheet.text(row, column))].append(self.ids[row])
        neighbours = list(pairwise(steps[number] for number in sorted(steps)))
        if too_many := past_limit("arcs", sum(len(one) * len(other) for one, other in neighbours), self.limits.arcs):
            raise InvalidInput(too_many)
        arcs = ((one, other) for earlier, later in neighbours for other in later for one in earlier)
        self.add(arcs, f"sequence in column {table.label(column)}")

    def ask_about_sequence(self) -> None:
        """Where nothing else gives an order, a column of sequence numbers may."""
        table = self.table
        if self._before or table.options.precedence != "auto" or len(self.rows.tasks) < 2 or table.is_export:
            return
        titled = [one for one in (*table.roles["id"], *table.free) if table.header(one).role == "sequence"]
        for column in titled or [one for one in table.free if not table.header(one).role and self._counts_up(one)]:
            label = table.label(column)
            if table.is_numeric(column):
                table.notes.ask(
                    "sequence",
                    f"'{label}' may give the order of the tasks. They were read as free to go in any order.",
                    [
                        choice("Any order", precedence="none"),
                        choice(f"In the order of '{label}'", precedence="sequence", sequence_column=label),
                    ],
                )
                return

    def _counts_up(self, column: int) -> bool:
        values = self.table.values(column, self.rows.tasks)
        numbers = sorted({int(value) for value in values if value.isdecimal() and len(value) < 9})
        is_regular = len(numbers) > 2 and numbers == [numbers[0] * (step + 1) for step in range(len(numbers))]
        return is_regular and numbers[0] in (1, 10) and len(numbers) >= MOSTLY * len(self.rows.tasks)

    def predecessors(self) -> dict[str, list[str]]:
        """A heading's links pass to its first and last tasks. Those of a row that was left out pass through it."""
        before, stands_for = self._before, dict[str, list[str]]()
        for heading, rows in sorted(self.rows.members.items(), key=lambda entry: len(entry[1])):
            if (name := self.ids.get(heading)) is None:
                continue
            members = {self.ids[row]: None for row in rows if row in self.ids}
            inner = {
                one: [other for other in self._through(before[one], stands_for) if other in members] for one in members
            }
            followed = {other for others in inner.values() for other in others}
            stands_for[name] = [member for member in members if member not in followed]
            for first in (member for member, others in inner.items() if not others):
                before[first] |= before[name]
        gone = {task: list(before[task]) for task in self.ids.values() if task not in self._tasks}
        gone |= stands_for
        return {task: self._through(before[task], gone) if gone else list(before[task]) for task in self._tasks}

    def _through(self, tasks: Iterable[str], stand_ins: dict[str, list[str]]) -> list[str]:
        found, waiting = dict[str, None](), list(tasks)[::-1]
        while waiting:
            if (task := waiting.pop()) not in found:
                found[task] = None
                waiting += stand_ins.get(task, [])[::-1]
                self._spend(task in stand_ins and len(stand_ins[task]))
        return [task for task in found if task not in stand_ins]


def _read_sequence_number(text: str) -> Decimal:
    whole, _, fraction = text.replace(",", ".").partition(".")
    if not (whole + fraction).isdecimal() or not text.isascii():
        raise CellError("not_a_number", f"'{text[:60]}' is not a sequence number; give sequence_column")
    return Decimal(f"0{whole}.{fraction}0")
