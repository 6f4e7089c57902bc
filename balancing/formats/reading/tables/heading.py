"""Finding a sheet's header: its row, a second row under it, and whether the tasks run across the columns."""

import re
from collections import Counter
from contextlib import suppress
from itertools import accumulate, groupby
from typing import get_args

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.durations import read_duration
from balancing.formats.cells.export_headers import is_export, restore_field_headers
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import Factor, Role, classify_header
from balancing.formats.cells.sheets import CellError, Sheet
from balancing.formats.cells.task_lists import means_none
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import ReadOptions
from balancing.formats.reading.tables.table import Table

MOST_COLUMNS = 1500
_ROWS_SEARCHED, _COLUMNS_SEARCHED = 60, 400
_MAIN_ROLES = {"id", "name", "time", "predecessors", "successors", "sequence", "current_station", "allowed_stations"}
_A_NUMBER_IN_A_HEADER = 1.5  # known headers that it outweighs


def chosen(options: ReadOptions, role: Role) -> list[str]:
    titles: list[str] | str | None = getattr(options, f"{role}_column")
    return [titles] if isinstance(titles, str) else titles or []


def table_in(sheet: Sheet, options: ReadOptions) -> Table | None:
    if not sheet.filled_rows:
        return None
    if options.tasks_in == "columns" or (
        options.tasks_in is None and options.header_row is None and _runs_across(sheet)
    ):
        sheet = sheet.transposed()
    if (options.header_row or 0) > sheet.row_number(len(sheet.rows) - 1):
        return None
    if options.header_row is None:
        row = _header_row(sheet, options)
    else:
        row = sum(sheet.row_number(row) <= options.header_row for row in range(len(sheet.rows))) - 1
    width = min(MOST_COLUMNS, max(map(len, sheet.rows)))
    titles = restore_field_headers([sheet.text(row, column) if row >= 0 else "" for column in range(width)])
    top = row
    if row >= 0 and not is_export(titles):
        titles = _with_row_above(sheet, row, titles)
        for _ in range(2):  # models, and then units
            below = row + 1 < len(sheet.rows) and (
                _with_units(sheet, row + 1, titles) or _with_parts(sheet, row + 1, titles)
            )
            row, titles = (row + 1, below) if below else (row, titles)
    return Table(sheet, row, titles, options, header_rows=row - top + 1)


def _is_number(text: str) -> bool:
    with suppress(CellError):
        return text[:1].isdigit() and read_duration(text[:50], ".") is not None
    return False


def _roles(texts: list[str]) -> set[Role]:
    return {
        role
        for text in texts[:_COLUMNS_SEARCHED]
        if text and not text[0].isdigit() and (role := classify_header(text).role)
    }


def _runs_across(sheet: Sheet) -> bool:
    rows = [sheet.texts[row] for row in sheet.filled_rows[:_ROWS_SEARCHED]]
    first = min(next(column for column, text in enumerate(texts) if text) for texts in rows)
    labelled = [texts for texts in rows if len(texts) > first + 2]
    down = _roles([texts[first] for texts in labelled]) & _MAIN_ROLES
    has_times = any(
        classify_header(one[first]).role == "time" and sum(map(_is_number, one[:50])) > 1 for one in labelled
    )
    across = max(len(_roles(texts) & _MAIN_ROLES) for texts in rows)
    return has_times and len(down) > max(1, across)


def _header_row(sheet: Sheet, options: ReadOptions) -> int:
    """That with the most known headers; else the row of words above the first numbers; else none."""
    named = {title.casefold() for role in get_args(Role) for title in chosen(options, role) if len(title) > 1}
    rows = sheet.filled_rows[:_ROWS_SEARCHED]
    has_number = {row: any(map(_is_number, sheet.texts[row][:_COLUMNS_SEARCHED])) for row in rows}
    width = {row: sum(map(bool, sheet.texts[row])) for row in rows}

    def merit(row: int) -> tuple[float, bool]:
        texts = sheet.texts[row]
        roles = _roles(texts)
        count = (
            len(roles & _MAIN_ROLES) + len(roles - _MAIN_ROLES) / 2 + sum(text.casefold() in named for text in texts)
        )
        return count - _A_NUMBER_IN_A_HEADER * has_number[row] - (width[row] < 2), width[row] > 1

    best = max(rows, key=merit)
    if merit(best)[0] > 0.5 or (merit(best)[0] > 0 and has_number[best]) or is_export(sheet.texts[best]):
        return best
    usual = max(
        Counter(width[row] for row in rows if has_number[row]).items(), key=lambda pair: pair[::-1], default=(0, 0)
    )[0]
    data = next((row for row in rows if has_number[row] and width[row] >= usual - 1), None)
    above = [row for row in rows if data is None or row < data]
    if headers := [row for row in above if width[row] >= max(2, usual - 1) and not has_number[row]] or above[:1] * (
        usual < 2
    ):
        return headers[0]
    first = sheet.texts[data] if data is not None else []
    is_header = data is not None and bool(_roles(first) & {"id", "name"}) and classify_header(first[0]).role is not None
    return data if data is not None and is_header else -1


def _with_row_above(sheet: Sheet, row: int, titles: list[str]) -> list[str]:
    """In a header of two rows, some titles stand in the upper one alone. A title may be merged over several columns."""
    upper = [sheet.text(row - 1, column) if row else "" for column in range(len(titles))]
    is_upper_part = sum(map(bool, upper)) > 1 and not any(map(_is_number, upper))
    titles = [title or above * is_upper_part for title, above in zip(titles, upper, strict=True)]
    for (top, left), (_, right) in sheet.merges:
        if top == row and left < len(titles) and classify_header(titles[left]).role in ("predecessors", "successors"):
            titles[left : right + 1] = [titles[left]] * len(titles[left : right + 1])
    return titles


def _with_units(sheet: Sheet, row: int, titles: list[str]) -> list[str] | None:
    """A row with a unit under some time, and no id."""
    lower, roles = (
        [sheet.text(row, column) for column in range(len(titles))],
        [classify_header(one).role for one in titles],
    )
    units = [known.UNITS.get(key_of(text)) if not text.isupper() or len(text) > 1 else None for text in lower]
    is_bare = [not text or text[0] in "[(" or (means_none(text) and text != "0") for text in lower]
    has_time = any(unit and role in ("time", None) for unit, role in zip(units, roles, strict=True))
    if any(_is_number(text) and not unit for text, unit in zip(lower, units, strict=True)) or not any(lower):
        return None
    if not (has_time or all(is_bare)) or not all(
        bare for bare, role in zip(is_bare, roles, strict=True) if role == "id"
    ):
        return None
    spanning = _spanning(titles)
    return [
        f"{wide} ({text.strip('()[]')})" if unit and classify_header(title).unit != unit else title
        for title, wide, text, unit in zip(titles, spanning, lower, units, strict=True)
    ]


def _spanning(titles: list[str]) -> list[str]:
    """A title stands for the empty cells to its right too."""
    return list(accumulate(titles, lambda earlier, title: title or earlier, initial=""))[1:]


def _with_parts(sheet: Sheet, row: int, titles: list[str]) -> list[str] | None:
    """Models, parts, readings or stations, under a title that spans their columns."""
    lower = [sheet.text(row, column) for column in range(len(titles))]
    spanning = _spanning(titles)
    under = [column for column, text in enumerate(lower) if text]
    is_spanned = any(not titles[column] for column in under)
    for _, columns in groupby(under, spanning.__getitem__):
        texts = [lower[column] for column in columns]
        is_counted = len(texts) > 1 and texts == [str(number + 1) for number in range(len(texts))]
        if not (is_counted and is_spanned) and not all(re.match(r"[(\[]?[^\W\d]", text) for text in texts):
            return None
    roles = {classify_header(spanning[column]).role for column in under}
    if not under or not (
        roles <= {"time", "time_sd"} or (is_spanned and roles.isdisjoint({"id", "name", "predecessors"}))
    ):
        return None
    return [_joined(wide, text) if text else title for title, wide, text in zip(titles, spanning, lower, strict=True)]


def _joined(title: str, part: str) -> str:
    """A part that is some other field, such as a rating, keeps its own header."""
    if classify_header(part).role in get_args(Factor) or (
        classify_header(part).role
        and classify_header(title).role is None
        and not mentions(words_of(title), extra_vocabulary.READING)
    ):
        return part
    return f"{title} {part}"
