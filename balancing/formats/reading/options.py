"""What a caller may say about a file, and what is said back about how it was read."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from balancing.model.balance import Output
from balancing.model.faults import Fault, InvalidInput
from balancing.model.line import Line
from balancing.model.parsing import parse_as
from balancing.model.quantities import Input, Name, Number, Text
from balancing.model.request import Layout

Format = Literal["csv", "xlsx", "xls", "ods", "alb", "in2", "json"]
Columns = Annotated[list[Name], Field(max_length=200)]


class ReadOptions(Input):
    """Overrides for tables. A column is named by its header or its letter; `none` leaves the role unfilled."""

    name: Text | None = Field(None, description="The line's name.")
    time_unit: Name | None = Field(None, description="The unit of plain numbers.")
    layout: Layout = Field("straight", description="To check pins and groups against. A `u` allows more.")
    sheet: Name | None = None
    header_row: int | None = Field(None, ge=0, le=10**6, description="Counted from 1. 0 means there is none.")
    id_column: Name | None = None
    name_column: Name | None = None
    time_column: Columns = Field([], description="Give it several times for a column per model.")
    predecessors_column: Columns = []
    successors_column: Columns = []
    sequence_column: Name | None = None
    current_station_column: Name | None = None
    allowed_stations_column: Name | None = None
    time_sd_column: Name | None = None
    precedence: Literal["auto", "sequence", "none"] = Field(
        "auto", description="`sequence`: each task follows all those with the next lower sequence number."
    )
    encoding: Name | None = None
    delimiter: Annotated[str, Field(pattern=r"^(tab|[ \t,;|:])$")] | None = None
    decimal: Literal["point", "comma"] | None = None

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[str, str]]) -> "ReadOptions":
        """From a form or a command line, where a list is given by repeating its name."""
        fields: dict[str, Any] = {}
        for name, value in pairs:
            is_list = name in cls.model_fields and cls.model_fields[name].default == []
            fields[name] = [*fields.get(name, []), value] if is_list else value
        return parse_as(cls, fields)


class Reading(Output):
    """How a file was read."""

    format: Format
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    sheets: list[str] = Field([], description="Every sheet of the workbook.")
    header_row: int | None = None
    headers: list[str] = Field([], description="Every column, by its header or else its letter.")
    columns: dict[str, list[str]] = Field({}, description="The columns used, by role.")
    ignored_columns: list[str] = []
    skipped_rows: list[int] = Field([], description="Totals, headings and notes within the table.")
    time_unit: str | None = None
    precedence: list[str] = Field([], description="Where the arcs came from.")


class Suggested(Output):
    """Values that the file gives for a request."""

    cycle_time: Number | None = None
    stations: int | None = None
    layout: Layout | None = None


@dataclass
class Imported:
    line: Line
    reading: Reading
    suggested: Suggested = field(default_factory=Suggested)
    warnings: list[str] = field(default_factory=list)


def unreadable(code: str, detail: str, sheet: str | None = None, row: int | None = None) -> InvalidInput:
    return InvalidInput([Fault(code=code, detail=detail, sheet=sheet, row=row)])
