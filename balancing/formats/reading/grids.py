"""This module defines the preview of an imported table, which shows what each column and row was taken for."""

from pydantic import Field

from balancing.model.balance import Output


class GridColumn(Output):
    """A column of the table, and what it was taken for."""

    label: str = Field(description="The name by which the reading options refer to this column.")
    role: str | None = Field(description="A key of `reading.columns`. Null if the column does not affect a balance.")


class GridRow(Output):
    """A row of the table, with its number in the file, what it was taken for, and the text of its cells."""

    number: int
    kind: str = Field(description="`task`, or a key of `reading.rows`.")
    cells: list[str]


class Grid(Output):
    """The table as a person sees it, with what each column and row was taken for."""

    columns: list[GridColumn]
    rows: list[GridRow] = Field(
        description="A long table is shortened to its first rows, its last rows, and rows that are not tasks."
    )
    row_count: int = Field(description="The number of filled rows in the whole table.")
