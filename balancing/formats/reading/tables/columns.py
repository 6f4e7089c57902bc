"""Finding the task table: its sheet, its header row and the role of each column."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import get_args

from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import read_duration
from balancing.formats.cells.headers import CERTAIN, LIKELY, USUAL, Header, Role, classify
from balancing.formats.cells.references import TaskIndex, means_nobody
from balancing.formats.cells.sheets import CellError, Sheet, as_text, column_letter
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import ReadOptions, unreadable
from balancing.model.faults import InvalidInput, listing, nearest_hint

_ROWS_SEARCHED = 60
_MOST_COLUMNS = 400
_ROWS_SAMPLED = 200


@dataclass
class Table:
    sheet: Sheet
    header_row: int  # -1 if there is none
    titles: list[str]
    headers: list[Header]
    roles: dict[Role, list[int]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def body(self) -> range:
        return range(self.header_row + 1, len(self.sheet.rows))

    def column(self, role: Role) -> int | None:
        return next(iter(self.roles.get(role, ())), None)

    def label(self, column: int) -> str:
        title = self.titles[column]
        return title[:200] if title and self.titles.count(title) == 1 else column_letter(column)

    def values(self, column: int) -> list[str]:
        return [text for row in self.body if (text := self.sheet.text(row, column))]

    def having(self, role: Role) -> list[int]:
        return [column for column, header in enumerate(self.headers) if header.role == role]

    def refusal(self, code: str, detail: str) -> InvalidInput:
        return InvalidInput([self.sheet.fault(code, detail, self.header_row if self.header_row >= 0 else None)])


def find_table(sheets: list[Sheet], options: ReadOptions) -> Table:
    if options.sheet:
        names = [sheet.name or "" for sheet in sheets]
        sheets = [
            sheet for sheet in sheets if (sheet.name or "").strip().casefold() == options.sheet.strip().casefold()
        ]
        if not sheets:
            raise unreadable(
                "unknown_sheet", f"there is no sheet '{options.sheet}'; the file has {listing(names) or 'none'}"
            )
    tables = [table for sheet in sheets if (table := table_in(sheet, options))]
    if not tables:
        raise unreadable("empty_file", "the file holds no table")
    merits = [_merit(table, options) for table in tables]
    best = [table for table, merit in zip(tables, merits, strict=True) if merit == max(merits)]
    if len(best) > 1 and max(merits)[0]:
        raise unreadable(
            "ambiguous_sheet", f"the sheets {listing(table.sheet.name for table in best)} all list tasks; give sheet"
        )
    _assign_roles(best[0], options)
    return best[0]


def table_in(sheet: Sheet, options: ReadOptions) -> Table | None:
    filled = [row for row, cells in enumerate(sheet.rows[: 10 * _ROWS_SEARCHED]) if any(map(as_text, cells))][
        :_ROWS_SEARCHED
    ]
    if not filled or (options.header_row or 0) > len(sheet.rows):
        return None
    chosen = {title.casefold() for role in get_args(Role) for title in _chosen(options, role)}

    def headers_known(row: int) -> tuple[int, bool]:
        titles = [as_text(cell) for cell in sheet.rows[row][:_MOST_COLUMNS] if isinstance(cell, str)]
        roles = {classify(title).role for title in titles} - {None}
        return len(roles) + sum(title.casefold() in chosen for title in titles), sum(map(bool, titles)) > 1

    header_row = max(filled, key=headers_known) if options.header_row is None else options.header_row - 1
    width = min(_MOST_COLUMNS, max(map(len, sheet.rows)))
    titles = [sheet.text(header_row, column) if header_row >= 0 else "" for column in range(width)]
    if options.header_row is None and (joined := _with_second_row(sheet, header_row + 1, titles)):
        header_row, titles = header_row + 1, joined
    return Table(sheet, header_row, titles, [classify(title) for title in titles])


def _with_second_row(sheet: Sheet, row: int, titles: list[str]) -> list[str] | None:
    """A header of two rows: units or models stand under a title for the times, which may span several columns."""
    if row >= len(sheet.rows):
        return None
    roles = [classify(title).role for title in titles]
    has_units = any(
        role == "time" and key_of(sheet.text(row, column)) in known.UNITS for column, role in enumerate(roles)
    )
    has_units &= all(means_nobody(sheet.text(row, column)) for column, role in enumerate(roles) if role == "id")
    joined, spanning, is_under_time = [], "", False
    for column, title in enumerate(titles):
        spanning, lower = title or spanning, sheet.text(row, column)
        role = classify(spanning).role
        if has_units and role not in ("time", "time_sd"):
            lower = ""
        if lower and (role not in ("time", "time_sd") or not lower.lstrip("([")[:1].isalpha()):
            return None
        is_under_time = is_under_time or bool(lower)
        is_unit = key_of(lower) in known.UNITS and not lower.isupper()  # a model may be called S
        joined.append(f"{spanning} ({lower.strip('()[]')})" if is_unit else f"{spanning} {lower}" if lower else title)
    return joined if is_under_time else None


def _chosen(options: ReadOptions, role: Role) -> list[str]:
    chosen: list[str] | str | None = getattr(options, f"{role}_column")
    return [chosen] if isinstance(chosen, str) else chosen or []


def _merit(table: Table, options: ReadOptions) -> tuple[bool, ...]:
    has_tasks = bool(table.having("id") or table.having("name") or options.id_column)
    titles = {title.casefold() for title in table.titles}
    has_time = bool(table.having("time")) or any(title.casefold() in titles for title in options.time_column)
    return (
        has_tasks and (has_time or len(_unnamed_times(table)) > 1) and len(table.body) > 0,
        not table.sheet.is_hidden,
        bool(table.having("predecessors") or table.having("successors")),
        has_time,
        not has_time and not known.TIME.isdisjoint(words_of(table.sheet.name or "")),
        has_tasks,
    )


def _unnamed_times(table: Table) -> list[int]:
    """Columns of numbers under headers that say nothing else: products, most likely."""

    def holds_times(column: int) -> bool:
        cells = [
            table.sheet.cell(row, column)
            for row in table.body[:_ROWS_SAMPLED]
            if table.sheet.text(row, column).strip("-")
        ]
        amounts = []
        for cell in cells:
            with suppress(CellError):
                amounts.append(read_duration(cell, ".").amount)
        return len(amounts) > 0.8 * len(cells) and not set(amounts) <= {0, 1}

    other = known.NOT_A_TIME | known.OTHER_TIME | known.STATION | known.TOTAL | known.CODE | known.SERIAL
    return [
        column
        for column, title in enumerate(table.titles)
        if title and table.headers[column].role is None and other.isdisjoint(words_of(title)) and holds_times(column)
    ]


def _assign_roles(table: Table, options: ReadOptions) -> None:
    role: Role
    for role in get_args(Role):
        if chosen := _chosen(options, role):
            table.roles[role] = [_locate(table, title) for title in chosen if title != "none"]
    taken = {column for columns in table.roles.values() for column in columns}
    table.headers = [
        header._replace(role=None) if column in taken else header for column, header in enumerate(table.headers)
    ]
    for role in ("predecessors", "successors"):
        table.roles.setdefault(role, table.having(role) if options.precedence == "auto" else [])
    for role in ("current_station", "allowed_stations", "time_sd"):
        if role not in table.roles:
            table.roles[role] = _single(table, role)
    if "id" not in table.roles:
        table.roles["id"] = _id_column(table)
    if "name" not in table.roles:
        tasks = [column for column in table.having("id") if table.headers[column].certainty == USUAL]
        table.roles["name"] = [column for column in table.having("name") + tasks if column not in table.roles["id"]][:1]
    if not table.roles["id"]:
        raise table.refusal("missing_column", f"no column of task ids among {_titles(table)}; give id_column")
    table.roles["time"] = table.roles.get("time") or _time_columns(table)
    if options.precedence == "sequence" and "sequence" not in table.roles:
        table.roles["sequence"] = _single(table, "sequence") or table.roles["id"]


def _titles(table: Table) -> str:
    return listing((f"'{title[:40]}'" for title in table.titles if title), most=20) or "the columns"


def _locate(table: Table, title: str) -> int:
    for spell in (str, key_of):
        matches = [column for column, own in enumerate(table.titles) if own and spell(own) == spell(title.strip())]
        if len(matches) == 1:
            return matches[0]
    letters = [column_letter(column) for column in range(len(table.titles))]
    if title in letters:
        return letters.index(title)
    hint = nearest_hint(title, table.titles) or f"; the table has {_titles(table)}"
    raise table.refusal("unknown_column", f"no single column is called '{title}'{hint}")


def _surest(table: Table, role: Role) -> list[int]:
    columns = [column for column in table.having(role) if table.values(column)] or table.having(role)[:1]
    certainty = max((table.headers[column].certainty for column in columns), default=0)
    return [column for column in columns if table.headers[column].certainty == certainty]


def _ambiguous(table: Table, role: Role, columns: list[int]) -> InvalidInput:
    labels = listing(f"'{table.label(column)}'" for column in columns)
    several = ", several times if they are models" if role == "time" else ""
    return table.refusal("ambiguous_column", f"any of {labels} could be the {role}; give {role}_column{several}")


def _single(table: Table, role: Role) -> list[int]:
    if len(columns := _surest(table, role)) > 1:
        raise _ambiguous(table, role, columns)
    return columns


def _id_column(table: Table) -> list[int]:
    """Of several candidates, the one that the precedence cells refer to."""
    links = table.roles["predecessors"] + table.roles["successors"]
    cells = [table.sheet.cell(row, column) for column in links for row in table.body[:_ROWS_SAMPLED]]

    def merit(column: int) -> tuple[int, bool, float]:
        values = table.values(column)
        index, understood = TaskIndex(values), 0
        for cell in cells:
            with suppress(CellError):
                understood += bool(index.listed(cell))
        certainty = float(table.headers[column].certainty) if table.headers[column].role == "id" else 0
        if certainty == USUAL and sum(" " in value or len(value) > 12 for value in values) * 4 > len(values):
            certainty = 0.5  # descriptions, which serve only if nothing numbers the tasks
        return understood, len(set(values)) * 10 > len(values) * 9, certainty

    columns = table.having("id") or table.having("sequence") + table.having("name")
    if len(columns) < 2:
        return columns
    merits = {column: merit(column) for column in columns}
    best = [column for column in columns if merits[column] == max(merits.values())]
    if merits[best[0]][0] and any(table.values(column) != table.values(best[0]) for column in best[1:]):
        raise _ambiguous(table, "id", best)
    return best[:1]


def _time_columns(table: Table) -> list[int]:
    columns = _surest(table, "time")
    if not columns:
        columns = _unnamed_times(table)
        if len(columns) < 2:
            raise table.refusal("missing_column", f"no column of times among {_titles(table)}; give time_column")
    headers = [table.headers[column] for column in columns]
    if len(columns) > 1 and not all(header.share for header in headers):
        models = [header.model or table.titles[column] for column, header in zip(columns, headers, strict=True)]
        words = {word for model in models for word in words_of(model)}
        is_sap = any(re.fullmatch(r"vgw0\d", word) for word in words)  # set-up, machine, labour: the plant decides
        is_kinds = not words.isdisjoint(known.KINDS_OF_TIME - {"standard"}) or len(set(models)) < len(models)
        if is_sap or is_kinds or any(header.certainty > LIKELY for header in headers):
            raise _ambiguous(table, "time", columns)
        table.warnings.append(
            f"The columns {listing(map(table.label, columns))} were read as the times of {len(columns)} models."
        )
    elif headers[0].certainty == CERTAIN and (others := [one for one in table.having("time") if one not in columns]):
        table.warnings.append(
            f"Times came from '{table.label(columns[0])}', not from {listing(map(table.label, others))}."
        )
    return columns
