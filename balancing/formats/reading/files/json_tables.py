"""This module turns JSON from another program into sheets, so that it can be read like any other table.

A record is a JSON object with at least two fields. A list of records is a table whose headers are the fields' names.
"""

import json
from typing import Any

from balancing.formats.cells.sheets import MAX_CELLS, Cell, Sheet, fits_spreadsheet
from balancing.formats.reading.files.budget import too_many_cells_error


def is_foreign_json(data: Any) -> bool:
    """Return whether the JSON holds a list of records and is not meant as a line in Linebalance's own format.

    A line in that format must not be read as a table, because a misspelt field would then pass without a fault.
    """
    if not isinstance(data, dict):
        return _is_record_list(data)
    tasks = data.get("tasks")
    if isinstance(tasks, list) and any(map(_is_native_task, tasks)):
        return False
    return any(map(_is_record_list, data.values()))


def _is_native_task(task: Any) -> bool:
    """Return whether a value has the fields of a task in Linebalance's own format."""
    return isinstance(task, dict) and "id" in task and ("time" in task or "times" in task)


def _is_record_list(value: Any) -> bool:
    """Return whether a value is a list of one or more records, and nothing else."""
    if not isinstance(value, list) or not value:
        return False
    return all(isinstance(item, dict) and len(item) > 1 for item in value)


def sheets_from_json(data: Any) -> list[Sheet]:
    """Return a sheet for each top-level list or object, and a last sheet with the other fields' names and values."""
    fields = data if isinstance(data, dict) else {"tasks": data}
    sheets = []
    scalar_rows: list[list[Cell]] = []
    for name, value in fields.items():
        if isinstance(value, list | dict):
            sheets.append(Sheet(_encodable(name), _to_rows(value)))
        else:
            scalar_rows.append([_encodable(name), _to_cell(value)])
    return [*sheets, Sheet("values", scalar_rows)]


def _to_rows(value: list[Any] | dict[str, Any]) -> list[list[Cell]]:
    """Return the rows for an object (a name and a value in each) or for a list (one item in each)."""
    if isinstance(value, dict):
        return [[_to_cell(name), _to_cell(item)] for name, item in value.items()]
    if _is_record_list(value):
        return _records_to_rows(value)
    rows = []
    for item in value:
        row_values = item if isinstance(item, list) else [item]
        rows.append(list(map(_to_cell, row_values)))
    return rows


def _records_to_rows(records: list[dict[str, Any]]) -> list[list[Cell]]:
    """Return a header row with every field that any record has, and then a row for each record."""
    flat_records = [_flatten(record) for record in records]
    titles = list(dict.fromkeys(title for record in flat_records for title in record))
    # A small file whose records all have different fields would make a huge table.
    if len(titles) * len(flat_records) > MAX_CELLS:
        raise too_many_cells_error()
    rows: list[list[Cell]] = [[_encodable(title) for title in titles]]
    for record in flat_records:
        rows.append([_to_cell(record.get(title)) for title in titles])
    return rows


def _flatten(record: dict[str, Any]) -> dict[str, Any]:
    """Flatten one level of nested objects, so that `{"time": {"min": 3}}` becomes `{"time min": 3}`."""
    flat_record = {}
    for name, value in record.items():
        if isinstance(value, dict):
            for inner_name, inner_value in value.items():
                flat_record[f"{name} {inner_name}".strip()] = inner_value
        else:
            flat_record[name.strip()] = value
    return flat_record


def _encodable(text: str) -> str:
    """Replace lone surrogates, which JSON can express but UTF-8 cannot encode."""
    return text.encode(errors="replace").decode()


def _to_cell(value: Any) -> Cell:
    """Return a JSON value as a cell. A list's items, or an object's keys, become the text of a JSON list of strings."""
    if value is None:
        return ""
    if isinstance(value, list | dict):
        if not value:
            return ""
        return _encodable(json.dumps(list(map(str, value)), ensure_ascii=False))
    if isinstance(value, int | float) and not isinstance(value, bool) and fits_spreadsheet(value):
        return value
    # A number cell is rounded to 15 digits when it is read, so a longer number is kept as text.
    return _encodable(str(value))
