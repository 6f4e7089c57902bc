"""Building a line from a task table and the sheets beside it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import pairwise
from typing import Any

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.headers import Role
from balancing.formats.cells.references import TaskIndex, means_nobody, read_station, read_stations
from balancing.formats.cells.sheets import Cell, CellError, Sheet, as_text
from balancing.formats.cells.vocabulary import key_of
from balancing.formats.reading.options import Imported, Reading, ReadOptions
from balancing.formats.reading.tables import side_sheets
from balancing.formats.reading.tables.columns import Table, find_table
from balancing.formats.reading.tables.rows import sort_rows
from balancing.formats.reading.tables.time_columns import read_times
from balancing.model.faults import Fault, InvalidInput, listing
from balancing.model.limits import Limits, past_limit
from balancing.model.parsing import MOST_FAULTS
from balancing.model.validation import inspect_line

_ROLE_OF_FIELD: dict[str, Role] = {"times": "time"}


def read_tables(sheets: list[Sheet], reading: Reading, options: ReadOptions, limits: Limits) -> Imported:
    table = find_table(sheets, options)
    reader = _TableReader(table, options, limits)
    reader.read_side_sheets([sheet for sheet in sheets if sheet is not table.sheet])
    line, faults = inspect_line(reader.data, limits, options.layout)
    reported = {(fault.row, fault.column) for fault in reader.faults}
    located = [fault for fault in map(reader.locate, faults) if (fault.row, fault.column) not in reported]
    if line is None or reader.faults or located:
        raise InvalidInput(
            sorted(reader.faults + located, key=lambda fault: (fault.sheet or "", fault.row or 0))[:MOST_FAULTS]
        )
    used = {column for columns in (*table.roles.values(), reader.arc_columns) for column in columns}
    present = [column for column, title in enumerate(table.titles) if title or column in used or table.values(column)]
    reading = reading.model_copy(
        update={
            "sheet": table.sheet.name,
            "header_row": table.sheet.number_of(table.header_row) if table.header_row >= 0 else None,
            "headers": [table.label(column) for column in present],
            "columns": {
                role: [table.label(column) for column in columns] for role, columns in table.roles.items() if columns
            },
            "ignored_columns": [table.label(column) for column in present if column not in used],
            "skipped_rows": sorted(map(table.sheet.number_of, reader.rows.skipped)),
            "precedence": reader.precedence,
        }
    )
    return Imported(
        line, reading, side_sheets.suggestions(sheets, table, reader.rows.skipped, line.time_unit), table.warnings
    )


class _TableReader:
    def __init__(self, table: Table, options: ReadOptions, limits: Limits) -> None:
        self.table, self.sheet, self.options, self.limits = table, table.sheet, options, limits
        if too_many := past_limit("rows", sum(map(any, table.sheet.rows)), 2 * limits.tasks + limits.arcs):
            raise InvalidInput(too_many)
        self.rows = sort_rows(table)
        if too_many := past_limit("tasks", len(self.rows.tasks), limits.tasks):
            raise InvalidInput(too_many)
        self.faults = self.rows.faults
        self.tasks: list[dict[str, Any]] = [{"predecessors": []} for _ in self.rows.tasks]
        self._read("id", _read_id)
        self._read("name", as_text)
        ids = [task.setdefault("id", "") for task in self.tasks]
        self.by_id = dict(zip(ids, self.tasks, strict=True))
        self.index = TaskIndex(ids, [task.get("name", "") for task in self.tasks])
        self.data: dict[str, Any] = {"tasks": self.tasks} | read_times(table, self.rows, self.tasks, options)
        self.precedence: list[str] = []
        self.arc_columns: list[int] = []
        self._read_links()
        self._read_current_stations()
        self._read_allowed_stations()

    @contextmanager
    def _at(self, row: int, column: int) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            task = self.sheet.text(row, self.table.column("id"))[:200]
            self.faults.append(self.sheet.fault(error.code, f"task {task}: {error}", row, self.table.label(column)))

    def _read(self, role: Role, read: Callable[[Cell], object]) -> None:
        if (column := self.table.column(role)) is None:
            return
        for row, task in zip(self.rows.tasks, self.tasks, strict=True):
            if self.sheet.text(row, column):
                with self._at(row, column):
                    if value := read(self.sheet.cell(row, column)):
                        task[role] = value

    def _read_links(self) -> None:
        found: dict[Role, set[tuple[str, str]]] = {"predecessors": set(), "successors": set()}
        for role, arcs in found.items():
            for column in self.table.roles[role]:
                self._refuse_unheaded_neighbour(role, column)
                for first_row, task in zip(self.rows.tasks, self.tasks, strict=True):
                    for row in (first_row, *self.rows.continued.get(first_row, ())):
                        with self._at(row, column):
                            for other in self.index.listed(
                                self.sheet.cell(row, column), task["id"], role == "predecessors"
                            ):
                                arc = (other, task["id"]) if role == "predecessors" else (task["id"], other)
                                if arc not in found["predecessors"] and arc not in arcs:
                                    self.by_id[arc[1]]["predecessors"].append(arc[0])
                                arcs.add(arc)
                self.precedence.append(f"column {self.table.label(column)}")
        if all(found.values()) and (odd := found["predecessors"] ^ found["successors"]):
            shown = listing((f"{one} -> {other}" for one, other in sorted(odd)), most=5)
            self.table.warnings.append(f"Predecessors and successors disagree on {shown}. The arcs of both were kept.")
        if self.options.precedence == "sequence":
            self._read_sequence()
        elif self.options.precedence == "auto":
            self._read_arcs_beside()

    def _read_arcs_beside(self) -> None:
        """A list of arcs, headed From and To, that stands to the side of the tasks with an empty column between."""
        table = self.table
        keys = [key_of(title) for title in table.titles]
        for gap, (start, end) in enumerate(pairwise(keys[1:])):
            if not keys[gap] and start in known.ARC_FROM and end in known.ARC_TO:
                columns = [gap + 1, gap + 2]
                for one, other in side_sheets.read_arcs(self.sheet, list(table.body), columns, self.index, self.faults):
                    self.by_id[other]["predecessors"].append(one)
                self.arc_columns += columns
                self.precedence.append(f"columns {' and '.join(map(table.label, columns))}")

    def _refuse_unheaded_neighbour(self, role: Role, column: int) -> None:
        """A list may go on under a merged or missing header, or the next column may be something else."""
        table, following = self.table, column + 1
        if (
            following < len(table.titles)
            and not table.titles[following]
            and not getattr(self.options, f"{role}_column")
        ):
            is_listed = any(self.index.find(value) for value in table.values(following))
            if is_listed and not any(fault.code == "too_many_cells" for fault in self.faults):
                detail = f"column {table.label(following)} has no header and may hold more {role}; "
                detail += f"give {role}_column for each that does"
                self.faults += table.refusal("ambiguous_column", detail).faults

    def _read_sequence(self) -> None:
        column, steps = self.table.roles["sequence"][0], dict[Decimal, list[dict[str, Any]]]()
        for row, task in zip(self.rows.tasks, self.tasks, strict=True):
            with self._at(row, column):
                steps.setdefault(_read_sequence_number(self.sheet.text(row, column)), []).append(task)
        neighbours = list(pairwise(steps[number] for number in sorted(steps)))
        if too_many := past_limit("arcs", sum(len(one) * len(other) for one, other in neighbours), self.limits.arcs):
            raise InvalidInput(too_many)
        for earlier, later in neighbours:
            for task in later:
                task["predecessors"] += [other["id"] for other in earlier]
        self.precedence.append(f"sequence in column {self.table.label(column)}")

    def _read_current_stations(self) -> None:
        """A column that was only guessed may hold work centres by name. It is then left out, with a warning."""
        if (column := self.table.column("current_station")) is None:
            return
        faults_before = len(self.faults)
        self._read(
            "current_station",
            lambda cell: None if means_nobody(as_text(cell)) and as_text(cell) != "0" else read_station(as_text(cell)),
        )
        prefixes = {
            self.sheet.text(row, column).rstrip("0123456789.,").casefold()
            for row, task in zip(self.rows.tasks, self.tasks, strict=True)
            if "current_station" in task
        }
        if not self.options.current_station_column and (len(self.faults) > faults_before or len(prefixes - {""}) > 1):
            cause = (
                str(self.faults[faults_before])
                if len(self.faults) > faults_before
                else "its stations are not numbered in one series"
            )
            del self.faults[faults_before:]
            for task in self.tasks:
                task.pop("current_station", None)
            self.table.roles["current_station"] = []
            self.table.warnings.append(
                f"The column '{self.table.label(column)}' was not read as current stations: {cause}."
            )

    def _read_allowed_stations(self) -> None:
        entries = 0

        def read(cell: Cell) -> list[int]:
            nonlocal entries
            stations = read_stations(cell)
            entries += len(stations)
            if too_many := past_limit(
                "allowed stations in all", entries, 25 * self.limits.arcs
            ):  # ranges can unfold hugely
                raise InvalidInput(too_many)
            return stations

        self._read("allowed_stations", read)

    def read_side_sheets(self, sheets: list[Sheet]) -> None:
        unread = []
        for sheet in sheets:
            kind = (
                "together"
                if key_of(sheet.name or "") in known.TOGETHER
                else "apart"
                if key_of(sheet.name or "") in known.APART
                else None
            )
            if sheet.is_hidden or not (
                self._read_groups(sheet, kind) or self._read_shares(sheet) or self._read_arcs(sheet)
            ):
                unread += (
                    [sheet.name]
                    if sum(map(any, sheet.rows)) > 1 and sheet.name not in ("Stations", "Schedule", "Metrics", "Help")
                    else []
                )
        if unread:
            self.table.warnings.append(f"These sheets were not read: {listing(unread)}.")

    def _read_groups(self, sheet: Sheet, kind: str | None) -> bool:
        if kind:
            self.data.setdefault(kind, []).extend(side_sheets.groups_in(sheet, self.index, self.faults))
        return bool(kind)

    def _read_shares(self, sheet: Sheet) -> bool:
        shares = side_sheets.shares_in(sheet, self.faults) if "models" in self.data else None
        if shares is None:
            return False
        for model in self.data["models"]:
            spellings = [
                name
                for name in shares
                if key_of(name) in (key_of(model["name"]), key_of(model["name"]).removeprefix("model"))
            ]
            if spellings:
                model["share"] = shares[model["name"] if model["name"] in shares else spellings[0]]
            else:
                self.faults.append(sheet.fault("unknown_model", f"no share for the model {model['name']}"))
        return True

    def _read_arcs(self, sheet: Sheet) -> bool:
        arcs = side_sheets.arcs_in(sheet, self.index, self.faults) if self.options.precedence == "auto" else None
        for one, other in arcs or ():
            self.by_id[other]["predecessors"].append(one)
        self.precedence += [f"sheet {sheet.name}"] if arcs is not None else []
        return arcs is not None

    def locate(self, fault: Fault) -> Fault:
        """Turn a pointer into the line into a place in the table."""
        path = (fault.pointer or "").split("/")[1:]
        if len(path) < 2 or path[0] != "tasks":
            return self.sheet.fault(fault.code, fault.detail)
        field = path[2] if len(path) > 2 else "id"
        columns = self.table.roles.get(_ROLE_OF_FIELD.get(field, field), [])  # type: ignore[call-overload]
        column = self.table.label(columns[0]) if columns else None
        return self.sheet.fault(fault.code, fault.detail, self.rows.tasks[int(path[1])], column)


def _read_id(cell: Cell) -> str:
    if not isinstance(cell, str | int | float) or cell == "#ERROR":
        raise CellError("not_an_id", "the id is a date, a time or an error; format the column as text")
    return as_text(cell)


def _read_sequence_number(text: str) -> Decimal:
    whole, _, fraction = text.replace(",", ".").partition(".")
    if not (whole + fraction).isdecimal() or not text.isascii():
        raise CellError("not_a_number", f"'{text[:60]}' is not a sequence number; give sequence_column")
    return Decimal(f"0{whole}.{fraction}0")
