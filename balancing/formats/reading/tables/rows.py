"""What each row is, by itself: a task, a heading, a total, a note."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.header_words import mentions, split_unit
from balancing.formats.cells.headers import Role, classify_header
from balancing.formats.cells.task_lists import means_none
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import RowKind
from balancing.formats.reading.tables.table import Table, is_summary

PASSED_THROUGH = ("heading", "hidden", "struck", "left_out")  # links may name such rows
_ROUNDING_IN_A_TOTAL = 0.005


@dataclass
class Rows:
    table: Table
    tasks: list[int] = field(default_factory=list)
    others: dict[int, RowKind] = field(default_factory=dict)
    continued: dict[int, list[int]] = field(default_factory=dict)  # further rows of a task
    members: dict[int, list[int]] = field(default_factory=dict)  # the rows under a heading, which take its links
    is_numbered: bool = False  # the tasks take their places as ids

    def skip(self, rows: list[int], kind: RowKind) -> None:
        self.others |= dict.fromkeys(rows, kind)
        self.tasks = [row for row in self.tasks if row not in self.others]

    @cached_property
    def places(self) -> dict[int, int]:
        """The numbers of rows that have no id. Where links use them, a row that was taken out keeps its own."""
        is_cited = any(text.isdecimal() for text in self._mentioned) and self.is_numbered
        gone = [row for row, kind in self.others.items() if kind in PASSED_THROUGH and self.amount(row) and is_cited]
        return {row: place for place, row in enumerate(sorted(self.tasks + gone), start=1)}

    @cached_property
    def insisted(self) -> set[int]:
        return self.table.rows_in(self.table.options.keep_rows)

    @cached_property
    def _mentioned(self) -> set[str]:
        table = self.table
        texts = {text for role in _LINKS for column in table.roles[role] for text in table.values(column, table.body)}
        return texts | {part for text in texts for part in re.split(r"[\s,;|]+", text[:2000])}

    def text(self, row: int, role: Role) -> str:
        return self.table.sheet.text(row, self.table.column(role))

    def label(self, row: int) -> str:
        return self.text(row, "id") or self.text(row, "name")

    def has(self, row: int, role: Role) -> bool:
        return any(self.table.sheet.text(row, column) for column in self.table.roles[role])

    @cached_property
    def _serials(self) -> list[int]:
        return self.table.having("id")

    def has_serial(self, row: int) -> bool:
        """In a column that numbers the tasks, though it is not their id."""
        return any(self.table.sheet.text(row, column) for column in self._serials)

    def is_linked(self, row: int) -> bool:
        texts = (self.table.sheet.text(row, column) for role in _LINKS for column in self.table.roles[role])
        return any(texts) or (bool(task := self.text(row, "id")) and task in self._mentioned)

    def amount(self, row: int) -> float | None:
        """Its time as it stands, which is what totals add up."""
        table = self.table
        columns = table.roles["time"][: None if table.combine in ("sum", "stations") else 1]
        present = [numbers[row] for column in columns if row in (numbers := table.numbers(column))]
        return sum(present) if present else None


_LINKS: tuple[Role, ...] = ("predecessors", "successors")


def adds_up(stated: float | None, total: float) -> bool:
    return stated is not None and total > 0 and abs(stated - total) <= _ROUNDING_IN_A_TOTAL * total


def says_total(text: str) -> bool:
    return bool(text) and (mentions(words_of(text[:200]), known.TOTAL) or not set(text).isdisjoint("Σ∑"))


def sort_rows(table: Table) -> Rows:
    rows = Rows(table, is_numbered=not table.roles["id"])
    timed = [row for row in table.body if rows.amount(row) and row not in table.left_out]
    for row in table.body:
        if (
            kind := "left_out"
            if row in table.left_out
            else None
            if row in rows.insisted
            else _kind(rows, row, timed[-1:])
        ) is None:
            rows.tasks.append(row)
        else:
            rows.others[row] = kind
            if kind == "continued":
                rows.continued.setdefault(rows.tasks[-1], []).append(row)
    return rows


def ask_about_statistics(rows: Rows) -> None:
    """Count and Max may be tasks' names."""
    table, last = rows.table, max(rows.tasks, default=0)
    if doubtful := [
        row
        for row, kind in rows.others.items()
        if kind == "figure" and row < last and key_of(rows.label(row)) in known.STATISTIC
    ]:
        table.notes.ask(
            "statistics",
            f"Rows among the tasks were taken for statistics, and skipped: {table.row_numbers(doubtful)}.",
            [
                table.with_rows("Skip them", "skip_rows", doubtful),
                table.with_rows("They are tasks", "keep_rows", doubtful),
            ],
        )


def _kind(rows: Rows, row: int, last_timed: list[int]) -> RowKind | None:
    """None for a task."""
    table, texts = rows.table, rows.table.sheet.texts[row]
    task, has_time, is_linked = rows.text(row, "id"), rows.has(row, "time"), rows.is_linked(row)
    is_tied = is_linked or (rows.has(row, "current_station") and bool(rows.label(row) or rows.is_numbered))
    if has_time and task and is_tied and texts[: table.own_width] != table.titles[: min(len(texts), table.own_width)]:
        return None
    words = [text for text in texts if text not in ("", "0") and not text.startswith("#")] or texts
    if len(texts) > 1 and texts[: table.own_width] == table.titles[: min(len(texts), table.own_width)]:
        return "header"
    if _is_header_in_another_unit(rows, row):
        return "header"
    if not is_tied and is_summary(label := rows.label(row) or next(filter(None, texts))):
        return "total" if says_total(label) else "figure" if has_time else "note"
    if not (task or is_linked) and any(
        says_total(text) for text in texts if text != rows.text(row, "name") or is_summary(text or "-")
    ):
        return "total"
    is_past_the_end = [row] > last_timed and not is_linked
    if not rows.amount(row) and not is_linked and _is_unused(rows, row, words, is_past_the_end):
        return "unused"
    if rows.amount(row) is None and is_past_the_end and _is_set_apart(rows, row):
        return "note"
    if not has_time and not is_linked and (not task or (sum(map(bool, texts)) == 1 and _is_prose(task))):
        return "heading" if not is_past_the_end else "note"
    if not (task or has_time or rows.has(row, "name")) and rows.tasks:
        return "continued"
    return None


def _is_header_in_another_unit(rows: Rows, row: int) -> bool:
    table, column = rows.table, rows.table.roles["time"][0]
    if rows.amount(row) is not None or not (header := classify_header(rows.text(row, "time"))).unit:
        return False
    return header.role == "time" and split_unit(rows.text(row, "time"))[0] == table.words(column)


def _is_unused(rows: Rows, row: int, words: list[str], is_past_the_end: bool) -> bool:
    """A template's row: only zeros and errors, and perhaps its number."""
    own = [text for text in words if not (text.startswith("#") or means_none(text) or re.fullmatch(r"[0.,:%]+", text))]
    if not rows.label(row):
        return not own or (rows.has(row, "time") and rows.amount(row) == 0 and not rows.is_numbered)
    is_bare = own == [rows.text(row, "id")] and any(map(str.isdigit, own[0]))
    return (
        is_bare
        and is_past_the_end
        and bool(rows.table.roles["name"])
        and all(rows.has(one, "name") for one in rows.tasks[:5])
    )


def _is_set_apart(rows: Rows, row: int) -> bool:
    """Whether a total or an empty row stands between it and the last task."""
    if not rows.tasks:
        return False
    between = range(rows.tasks[-1] + 1, row)
    is_after_total = any(rows.others.get(one) == "total" for one in between)
    has_gap = any(not any(rows.table.sheet.texts[one]) for one in between)
    return (
        is_after_total
        or not rows.label(row)
        or (
            has_gap
            and not any(map(str.isdigit, rows.text(row, "id")[:1] + rows.text(row, "time")))
            and _is_prose(rows.label(row))
        )
    )


def _is_prose(text: str) -> bool:
    return (
        " " in text or text.startswith("#") or (len(text) > 3 and not any(map(str.isdigit, text))) or not text.isascii()
    )


def warn_of_untimed_rows(rows: Rows) -> None:
    """A heading may be a task whose time is missing, unless it looks like no task."""
    table = rows.table
    untimed = [row for row, kind in rows.others.items() if kind in ("heading", "note") and not rows.has(row, "time")]
    shouts = any(rows.label(row).isupper() and len(rows.label(row)) > 4 for row in rows.tasks[:50])

    def looks_like_a_task(row: int) -> bool:
        label = rows.label(row)
        is_marked = (label.isupper() and not shouts) or label.endswith(":") or mentions(words_of(label), known.STATION)
        return bool(label) and not is_marked and not is_summary(label)

    if doubtful := list(filter(looks_like_a_task, untimed)):
        table.notes.warnings.append(
            f"Rows with no time were taken for headings or notes, and skipped: {table.row_numbers(doubtful)}."
        )
