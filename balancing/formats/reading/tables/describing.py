"""Saying back how a table was read."""

from collections import defaultdict

from balancing.formats.reading.grids import Grid, GridColumn, GridRow
from balancing.formats.reading.options import Reading, RowKind
from balancing.formats.reading.tables.rows import Rows
from balancing.formats.reading.tables.table import Table
from balancing.formats.reading.tables.times import recipe_in_words

_FIRST_ROWS, _LAST_ROWS, _MOST_OTHER_ROWS = 150, 30, 120
_MOST_COLUMNS, _LONGEST_CELL = 60, 200


def _roles(table: Table) -> dict[str, list[int]]:
    roles = {str(role): columns for role, columns in table.roles.items()}
    return roles | {"matrix": table.matrix, "station_marks": table.marks}


def _other_rows(table: Table, rows: Rows | None) -> dict[int, RowKind]:
    above: dict[int, RowKind] = {
        row: "note" if row <= table.header_row - table.header_rows else "header"
        for row in table.sheet.filled_rows
        if row <= table.header_row
    }
    return dict(sorted((above | (rows.others if rows else {})).items()))


def described(reading: Reading, rows: Rows, attributes: list[int], skipped: list[int]) -> Reading:
    table, number, kinds = rows.table, rows.table.sheet.row_number, defaultdict[RowKind, list[int]](list)
    for row, kind in _other_rows(table, rows).items():
        kinds[kind].append(number(row))
    roles = _roles(table)
    present = sorted({*attributes, *table.reserved, *(column for columns in roles.values() for column in columns)})
    return reading.model_copy(
        update={
            "sheet": table.sheet.name,
            "header_row": number(table.header_row) if table.header_row >= 0 else None,
            "tasks_in": "columns" if table.sheet.is_transposed else "rows",
            "headers": table.labels(present),
            "columns": {role: table.labels(columns) for role, columns in roles.items() if columns},
            "ignored_columns": table.labels(attributes),
            "skipped_rows": list(map(number, skipped)),
            "rows": dict(kinds),
            "recipe": recipe_in_words(table),
        }
    )


def grid_of(table: Table, rows: Rows | None) -> Grid:
    """Without `rows`, the table was refused before they were sorted."""
    sheet, others, columns = table.sheet, _other_rows(table, rows), range(min(len(table.titles), _MOST_COLUMNS))
    role_of = {column: role for role, own in _roles(table).items() for column in own}
    filled = [*(row for row in sheet.filled_rows if row <= table.header_row), *table.body]
    shown = sorted({*filled[:_FIRST_ROWS], *filled[-_LAST_ROWS:], *list(others)[:_MOST_OTHER_ROWS]})
    return Grid(
        columns=[GridColumn(label=table.label(column), role=role_of.get(column)) for column in columns],
        rows=[
            GridRow(
                number=sheet.row_number(row),
                kind=others.get(row, "task"),
                cells=[sheet.text(row, column)[:_LONGEST_CELL] for column in columns],
            )
            for row in shown
        ],
        row_count=len(filled),
    )
