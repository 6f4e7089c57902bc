"""JSON that another program wrote: a list of records is a table under other names."""

import json
from typing import Any

from balancing.formats.cells.sheets import MOST_CELLS, Cell, Sheet
from balancing.formats.reading.files.budget import too_many_cells


def is_foreign(data: Any) -> bool:
    """Whether it cannot be meant as a line of our own, where a misspelt field must stay a fault."""
    tasks = data.get("tasks") if isinstance(data, dict) else None
    records = [task for task in tasks if isinstance(task, dict)] if isinstance(tasks, list) else []
    is_ours = any("id" in task and ("time" in task or "times" in task) for task in records)
    return not is_ours and any(_is_records(value) for value in (data.values() if isinstance(data, dict) else [data]))


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(one, dict) and len(one) > 1 for one in value)


def sheets_of(data: Any) -> list[Sheet]:
    """A sheet for each list, and one for the single values."""
    fields = data if isinstance(data, dict) else {"tasks": data}
    sheets = [Sheet(_text(name), _rows(value)) for name, value in fields.items() if isinstance(value, list | dict)]
    singles: list[list[Cell]] = [
        [_text(name), _cell(value)] for name, value in fields.items() if not isinstance(value, list | dict)
    ]
    return [*sheets, Sheet("values", singles)]


def _rows(value: list[Any] | dict[str, Any]) -> list[list[Cell]]:
    if not _is_records(value):
        entries = map(list, value.items()) if isinstance(value, dict) else value
        return [list(map(_cell, one if isinstance(one, list) else [one])) for one in entries]
    records = [dict(_flattened(record)) for record in value]
    titles = list(dict.fromkeys(title for record in records for title in record))
    if len(titles) * len(records) > MOST_CELLS:
        raise too_many_cells()
    return [list(map(_text, titles)), *([_cell(record.get(title)) for title in titles] for record in records)]


def _flattened(record: Any) -> list[tuple[str, Any]]:
    inner = ((name, value if isinstance(value, dict) else {"": value}) for name, value in record.items())
    return [(f"{name} {part}".strip(), one) for name, parts in inner for part, one in parts.items()]


def _text(text: str) -> str:
    return text.encode(errors="replace").decode()


def _cell(value: Any) -> Cell:
    if isinstance(value, list | dict):
        return _text(json.dumps(list(map(str, value)), ensure_ascii=False)) if value else ""
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e15:
        return "" if value is None else _text(str(value))
    return value if float(f"{value:.15g}") == value else repr(value)
