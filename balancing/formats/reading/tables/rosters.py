"""A roster: a row for each person, a column for each, or a row for each person and task."""

from collections.abc import Callable
from typing import Any

from balancing.formats.cells import export_headers, extra_vocabulary
from balancing.formats.cells.durations import SECONDS_PER_UNIT, amount_in_unit, read_duration
from balancing.formats.cells.factors import to_multipliers
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import classify_header
from balancing.formats.cells.sheets import CellError, Sheet
from balancing.formats.cells.task_lists import TaskIndex, means_none
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import ReadOptions
from balancing.formats.reading.tables.scaling import numbers_in
from balancing.formats.reading.tables.table import Table

Roster = list[dict[str, Any]]
_PACE = extra_vocabulary.RATING | {"speed", "efficiency", "tempo", "velocidad", "leistung"}
_SKILLS = extra_vocabulary.PEOPLE | {"skills", "skill", "qualifikation", "polivalencia", "polyvalence"}


def is_roster(table: Table) -> bool:
    name, options = table.sheet.name or "", table.options
    is_named = "roster" in words_of(name) or name.casefold() == (options.roster_sheet or "").casefold() != ""
    return is_named or (
        mentions(words_of(name), _SKILLS)
        and _column(table, _PACE | extra_vocabulary.CANNOT) is not None
        and not table.having("time")
    )


def may_be_roster(sheet: Sheet) -> bool:
    first = sheet.texts[sheet.filled_rows[0]] if sheet.filled_rows else []
    return any(mentions(words_of(text[:60]), _SKILLS) for text in (sheet.name or "", *first[:1]))


def _column(table: Table, keys: frozenset[str]) -> int | None:
    return next((column for column in range(len(table.titles)) if mentions(table.words(column), keys)), None)


def roster_in(sheet: Sheet, index: TaskIndex, unit: str | None) -> tuple[Roster, Table] | None:
    """With the table, whose notes have any faults. None if the sheet says nothing that a roster does."""
    head = next((row for row in sheet.filled_rows if sum(map(bool, sheet.texts[row])) > 1), None)
    if head is None:
        return None
    table = Table(sheet, head, list(sheet.texts[head]), ReadOptions())
    firsts = table.values(0, table.body)
    if (
        table.header(0).role == "id"
        and not table.having("time")
        and sum(index.find(one) is not None for one in firsts) * 2 > len(firsts)
    ):
        across = Sheet(sheet.name, sheet.rows[head:], delimiter=sheet.delimiter).transposed()
        table = Table(across, 0, ["person", *across.texts[0][1:]], ReadOptions())
        table.body = [row for row in table.body if classify_header(across.text(row, 0)).role not in ("name", "time")]
    reader = _Reader(table, index, unit)
    return (reader.people(), table) if reader.says_something or "roster" in words_of(sheet.name or "") else None


def roster_beside(table: Table, tasks: dict[int, dict[str, Any]]) -> Roster:
    """In an exported CSV each person has a column."""
    people: Roster = []
    for column in sorted(table.reserved):
        if named := export_headers.PERSON_HEADER.fullmatch(table.titles[column]):
            person: dict[str, Any] = {"name": named["name"], "times": {}, "cannot": []}
            people.append(person)
            with table.at(table.header_row, column):
                person["pace"] = read_duration(named["pace"], ".").amount
            for row, task in tasks.items():
                with table.at(row, column):
                    _note(
                        person,
                        task["id"],
                        table.sheet.text(row, column),
                        lambda text: read_duration(text, _mark(table)).amount,
                    )
    return people


def _mark(table: Table) -> str:
    return "," if table.sheet.delimiter == ";" else "."


def _note(person: dict[str, Any], task: str, text: str, read: Callable[[str], Any]) -> None:
    if key_of(text) in extra_vocabulary.CANNOT or key_of(text) in ("x", "no", "na") or text in ("-", "–", "∞"):
        person["cannot"].append(task)
    elif text:
        person["times"][task] = read(text)


class _Reader:
    def __init__(self, table: Table, index: TaskIndex, unit: str | None) -> None:
        self.table, self.index, self.unit = table, index, unit
        named = [_column(table, extra_vocabulary.PEOPLE), *table.having("name"), 0]
        self.name = next(column for column in named if column is not None)
        self.pace, self.cannot = _column(table, _PACE), _column(table, extra_vocabulary.CANNOT)
        self.task, self.time = (
            next((one for one in table.having(role) if one != self.name), None) for role in ("id", "time")
        )
        is_long = self.task is not None and self.time is not None and not index.find(table.titles[self.time])
        taken = (self.name, self.pace, self.cannot, *((self.task, self.time) if is_long else ()))
        self.task = self.task if is_long else None
        self.by_task = {
            one: task for one, title in enumerate(table.titles) if one not in taken and (task := index.find(title))
        }
        self.says_something = bool(self.by_task) or (self.pace, self.cannot, self.task) != (None, None, None)

    def people(self) -> Roster:
        table, sheet, found = self.table, self.table.sheet, dict[str, dict[str, Any]]()
        rows = [row for row in table.body if sheet.text(row, self.name)]
        ticks = {key_of(sheet.text(row, column)) for row in rows for column in self.by_task}
        are_ticks = ticks <= extra_vocabulary.YES | extra_vocabulary.NO | {""} and any(
            sheet.text(row, one) for row in rows for one in self.by_task
        )
        self._mark = table.mark([*self.by_task, *filter(None, [self.time])], rows)
        for row in rows:
            name = sheet.text(row, self.name)
            person = found.setdefault(name, {"name": name, "times": {}, "cannot": []})
            for column, task in self.by_task.items():
                text = sheet.text(row, column)
                if are_ticks:
                    person["cannot"] += [task] * (
                        (means_none(text) and text not in ("✓", "✔")) or key_of(text) in extra_vocabulary.NO
                    )
                else:
                    with table.at(row, column):
                        _note(person, task, text, self._time)
            self._read_lists(person, row)
        if self.pace is not None:
            numbers, errors = numbers_in(table, self.pace, rows)
            is_ours = table.titles[:2] == export_headers.ROSTER_HEADERS[:2]
            paces = (
                {row: pace for row, (pace, _) in numbers.items()} if is_ours else to_multipliers("rating", "", numbers)
            )
            for row, pace in paces.items():
                found[sheet.text(row, self.name)]["pace"] = float(pace)
            for row, error in errors.items():
                table.note(error, row, self.pace)
        return list(found.values())

    def _time(self, text: str) -> Any:
        duration = read_duration(text, self._mark or _mark(self.table))
        if duration.unit and duration.unit != self.unit and not {duration.unit, self.unit} <= SECONDS_PER_UNIT.keys():
            raise CellError("ambiguous_unit", f"'{text}' has a unit that the tasks' times lack; give time_unit")
        return amount_in_unit(duration, self.unit)

    def _read_lists(self, person: dict[str, Any], row: int) -> None:
        table, sheet = self.table, self.table.sheet
        if self.cannot is not None:
            with table.at(row, self.cannot):
                person["cannot"] += self.index.read_list(sheet.shown_cell(row, self.cannot))
        if self.task is not None and (text := sheet.text(row, self.task)):
            with table.at(row, self.task):
                for task in [found] if (found := self.index.find(text)) else self.index.read_list(text):
                    _note(person, task, sheet.text(row, self.time), self._time)
