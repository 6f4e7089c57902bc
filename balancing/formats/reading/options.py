"""What a caller may say about a file, and what is said back about how it was read."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from balancing.formats.cells.task_lists import Dash
from balancing.formats.reading.grids import Grid
from balancing.formats.reading.questions import Question, Unreadable
from balancing.model.balance import Output
from balancing.model.faults import Fault, InvalidInput
from balancing.model.line import Line
from balancing.model.parsing import parse_as
from balancing.model.quantities import Input, Name, Number, Text
from balancing.model.request import Layout, Parallel

Format = Literal["csv", "xlsx", "xls", "ods", "alb", "in2", "json"]
Columns = Annotated[list[Name], Field(max_length=200)]
RowNumbers = Annotated[list[Annotated[str, Field(pattern=r"^\d{1,7}(-\d{1,7})?$")]], Field(max_length=1000)]
Combine = Literal["models", "sum", "mean", "median", "max", "stations", "difference"]
Handling = Literal["skip", "keep"]
RowKind = Literal["header", "heading", "total", "figure", "note", "unused", "continued", "hidden", "struck", "left_out"]


class ReadOptions(Input):
    """How to read a table. A column is named by its header or its letter; `none` leaves the role unfilled."""

    name: Text | None = Field(None, description="The line's name.")
    external_id: Name | None = Field(None, description="The line's.")
    revision: Name | None = Field(None, description="The line's.")
    time_unit: Name | None = Field(None, description="The unit of plain numbers.")
    layout: Layout = Field("straight", description="To check pins and groups against. A `u` allows more.")
    sheet: Name | None = Field(None, description="The one with the tasks. `*` puts all such sheets end to end.")
    roster_sheet: Name | None = None
    tasks_in: Literal["rows", "columns"] | None = None
    header_row: int | None = Field(None, ge=0, le=10**6, description="Counted from 1. 0 means there is none.")
    last_row: int | None = Field(None, ge=1, le=10**7)
    skip_rows: RowNumbers = Field([], description="Each a row, or a range such as `7-9`.")
    keep_rows: RowNumbers = Field([], description="Rows that are tasks, whatever they look like.")
    hidden_rows: Handling | None = None
    struck_rows: Handling | None = None
    summary_rows: Handling | None = Field(None, description="Those that stand for the rows under or above them.")
    only: list[Text] = Field([], max_length=200, description="`COLUMN=VALUE` keeps those rows; `COLUMN=*` all.")
    fill_down: Columns = Field([], description="In these, an empty cell repeats the one above.")
    repeated_ids: Literal["number", "sum"] | None = None
    id_column: Name | None = Field(None, description="With `none`, the rows are numbered.")
    name_column: Name | None = None
    time_column: Columns = Field([], description="Give it several times, with `combine`, for several columns.")
    combine: Combine | None = Field(None, description="What several time columns are. The default is `models`.")
    times_are: Literal["durations", "running", "per_hour"] | None = Field(
        None, description="`running`: the readings of a stopwatch that runs on. `per_hour`: pieces an hour."
    )
    unit_column: Name | None = None
    quantity_column: Columns = Field([], description="It multiplies the time, as do the next three.")
    frequency_column: Columns = []
    rating_column: Columns = []
    allowance_column: Columns = []
    base_quantity_column: Columns = Field([], description="It divides the time.")
    time_factor: Annotated[float, Field(gt=0, le=10**6)] | None = Field(None, description="It multiplies every time.")
    missing_times: Literal["zero", "mean"] | None = Field(
        None, description="`mean` is that of the task's other models."
    )
    merged_times: Literal["each", "shared"] | None = Field(None, description="For a time merged over several tasks.")
    clock: Literal["m:s", "h:m"] | None = Field(None, description="What a time such as 1:30 means.")
    hours_a_day: Annotated[float, Field(gt=0, le=24)] | None = None
    model_column: Name | None = Field(None, description="Where each task has a row for each model.")
    applies_column: Columns = Field([], description="One for each model, which ticks the tasks that it needs.")
    predecessors_column: Columns = []
    successors_column: Columns = []
    sequence_column: Name | None = None
    level_column: Name | None = Field(None, description="An outline: a row with deeper ones under it is no task.")
    precedence: Literal["auto", "sequence", "rows", "none"] = Field(
        "auto", description="`sequence`: each task follows all those with the next lower sequence number."
    )
    arcs: Literal["forward", "backward", "none"] | None = Field(
        None, description="`forward`: a matrix's row, or a pair's first task, comes first."
    )
    dash: Dash | None = Field(None, description="What `1-3` means in a list of tasks.")
    unknown_links: Literal["skip"] | None = None
    overlapping_links: Handling | None = Field(None, description="A project's start-to-start links, and the like.")
    current_station_column: Name | None = None
    station_name_column: Name | None = None
    station_labels: Literal["numbers", "codes", "names"] | None = Field(
        None, description="`codes` are put in rising order, and `names` in the order of precedence and of the rows."
    )
    allowed_stations_column: Name | None = None
    time_sd_column: Name | None = None
    equipment_column: Columns = []
    uses_column: Columns = []
    side_column: Name | None = None
    area_column: Name | None = None
    crew_column: Name | None = None
    category_column: Name | None = None
    max_parallel_column: Name | None = None
    together_column: Name | None = None
    apart_column: Name | None = None
    attribute_column: Columns = Field([], description="These get no role, whatever they look like.")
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
    ignored_columns: list[str] = Field([], description="They do not affect a balance, and are kept as `attributes`.")
    skipped_rows: list[int] = Field([], description="Those under the header that hold no task.")
    rows: dict[RowKind, list[int]] = Field({}, description="Every filled row that is no task's own, by its kind.")
    tasks_in: Literal["rows", "columns"] | None = Field(None, description="With `columns`, rows and columns swap here.")
    recipe: str | None = Field(None, description="How a task's time was worked out.")
    time_unit: str | None = None
    precedence: list[str] = Field([], description="Where the arcs came from.")
    side_sheets: dict[str, str] = Field({}, description="What was taken from each other sheet or file.")
    suggested_from: dict[str, str] = Field({}, description="The cell behind each suggested value.")


class Suggested(Output):
    """Values that the file gives for a request."""

    cycle_time: Number | None = None
    stations: int | None = None
    layout: Layout | None = None
    parallel: Parallel | None = Field(None, description="Where a task is longer than the cycle time.")


@dataclass
class Imported:
    line: Line
    reading: Reading
    suggested: Suggested = field(default_factory=Suggested)
    warnings: list[str] = field(default_factory=list)  # with one for each question
    questions: list[Question] = field(default_factory=list)
    grid: Grid | None = None


def unreadable(code: str, detail: str, sheet: str | None = None, row: int | None = None) -> InvalidInput:
    return Unreadable([Fault(code=code, detail=detail, sheet=sheet, row=row)])
