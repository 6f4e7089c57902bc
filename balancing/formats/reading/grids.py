"""A table as a person sees it, with what each column and row was taken for."""

from pydantic import Field

from balancing.model.balance import Output


class GridColumn(Output):
    label: str = Field(description="What options name it by.")
    role: str | None = Field(description="A key of `reading.columns`. Null if it does not affect a balance.")


class GridRow(Output):
    number: int
    kind: str = Field(description="`task`, or a key of `reading.rows`.")
    cells: list[str]


class Grid(Output):
    columns: list[GridColumn]
    rows: list[GridRow] = Field(description="Of a long table: the first and the last, and those that are no tasks.")
    row_count: int = Field(description="Of all the filled rows.")
