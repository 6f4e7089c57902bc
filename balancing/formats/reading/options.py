"""This module defines the options for reading a file, and the report on how the file was read.

The reader guesses whatever the options leave open. A column's role is what it holds, such as the tasks' ids or times.
A row's kind says why the row is not a task.
"""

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
# Each item is a row number such as `7`, or a range such as `7-9`.
RowNumbers = Annotated[list[Annotated[str, Field(pattern=r"^\d{1,7}(-\d{1,7})?$")]], Field(max_length=1000)]
Combine = Literal["models", "sum", "mean", "median", "max", "stations", "difference"]
Handling = Literal["skip", "keep"]
RowKind = Literal["header", "heading", "total", "figure", "note", "unused", "continued", "hidden", "struck", "left_out"]


class ReadOptions(Input):
    """Options that say how to read a table. Whatever they leave open is worked out from the file.

    Name a column by its header or its letter. Give `none` to say that no column has that role.
    """

    name: Text | None = Field(None, description="The line's name.")
    external_id: Name | None = Field(None, description="The line's external id.")
    revision: Name | None = Field(None, description="The line's revision.")
    time_unit: Name | None = Field(None, description="The unit of times that are written without one.")
    layout: Layout = Field(
        "straight", description="The layout that pins and groups are checked against. A `u` allows more."
    )
    sheet: Name | None = Field(None, description="The sheet with the tasks. `*` joins all such sheets end to end.")
    roster_sheet: Name | None = None
    tasks_in: Literal["rows", "columns"] | None = None
    header_row: int | None = Field(
        None, ge=0, le=10**6, description="The header's row, counted from 1. 0 means that there is no header."
    )
    last_row: int | None = Field(None, ge=1, le=10**7)
    skip_rows: RowNumbers = Field([], description="Rows to leave out. Each item is a row, or a range such as `7-9`.")
    keep_rows: RowNumbers = Field([], description="Rows that are tasks, whatever they look like.")
    hidden_rows: Handling | None = None
    struck_rows: Handling | None = None
    summary_rows: Handling | None = Field(
        None, description="What to do with rows that summarise the rows under or above them."
    )
    only: list[Text] = Field(
        [], max_length=200, description="`COLUMN=VALUE` keeps only the rows with that value. `COLUMN=*` keeps all."
    )
    fill_down: Columns = Field([], description="In these columns, an empty cell repeats the cell above it.")
    repeated_ids: Literal["number", "sum"] | None = None
    id_column: Name | None = Field(None, description="With `none`, the tasks get their ids by numbering the rows.")
    name_column: Name | None = None
    time_column: Columns = Field([], description="For several time columns, repeat this option and give `combine`.")
    combine: Combine | None = Field(
        None, description="How several time columns combine. The default is `models`, one column for each."
    )
    times_are: Literal["durations", "running", "per_hour"] | None = Field(
        None, description="`running` means readings of a stopwatch that is not reset. `per_hour` means pieces per hour."
    )
    unit_column: Name | None = None
    quantity_column: Columns = Field(
        [], description="A quantity multiplies the time, as do a frequency, a rating and an allowance."
    )
    frequency_column: Columns = []
    rating_column: Columns = []
    allowance_column: Columns = []
    base_quantity_column: Columns = Field([], description="A base quantity divides the time.")
    time_factor: Annotated[float, Field(gt=0, le=10**6)] | None = Field(
        None, description="This factor multiplies every time."
    )
    missing_times: Literal["zero", "mean"] | None = Field(
        None, description="What a missing time counts as. `mean` is the mean of the task's other models."
    )
    merged_times: Literal["each", "shared"] | None = Field(
        None, description="Whether a time merged over several tasks is for each of them, or is shared equally."
    )
    clock: Literal["m:s", "h:m"] | None = Field(None, description="What a time such as 1:30 means.")
    hours_a_day: Annotated[float, Field(gt=0, le=24)] | None = None
    model_column: Name | None = Field(
        None, description="The column that names the model, where each task has a row for each model."
    )
    applies_column: Columns = Field(
        [], description="One column for each model, in which the tasks that the model needs are ticked."
    )
    predecessors_column: Columns = []
    successors_column: Columns = []
    sequence_column: Name | None = None
    level_column: Name | None = Field(
        None, description="The depth in an outline. A row with deeper rows under it is not a task."
    )
    precedence: Literal["auto", "sequence", "rows", "none"] = Field(
        "auto", description="With `sequence`, each task follows all tasks with the next lower sequence number."
    )
    arcs: Literal["forward", "backward", "none"] | None = Field(
        None, description="With `forward`, the task of a matrix's row, or the first task of a pair, is done first."
    )
    dash: Dash | None = Field(None, description="What `1-3` means in a list of tasks.")
    unknown_links: Literal["skip"] | None = None
    overlapping_links: Handling | None = Field(
        None, description="What to do with a project plan's start-to-start links and similar links."
    )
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
    attribute_column: Columns = Field([], description="These columns get no role, whatever they look like.")
    encoding: Name | None = None
    delimiter: Annotated[str, Field(pattern=r"^(tab|[ \t,;|:])$")] | None = None
    decimal: Literal["point", "comma"] | None = None

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[str, str]]) -> "ReadOptions":
        """Parse the names and values of a form or a command line, where a list is given by repeating its name."""
        fields: dict[str, Any] = {}
        for name, value in pairs:
            is_list = name in cls.model_fields and cls.model_fields[name].default == []
            if is_list:
                fields.setdefault(name, []).append(value)
            else:
                fields[name] = value
        return parse_as(cls, fields)


class Reading(Output):
    """A report on how a file was read."""

    format: Format
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    sheets: list[str] = Field([], description="Every sheet of the workbook.")
    header_row: int | None = None
    headers: list[str] = Field([], description="Every column, by its header or, if it has none, by its letter.")
    columns: dict[str, list[str]] = Field({}, description="The columns used, by role.")
    ignored_columns: list[str] = Field(
        [], description="These columns do not affect a balance, and are kept as `attributes`."
    )
    skipped_rows: list[int] = Field([], description="The rows under the header that hold no task.")
    rows: dict[RowKind, list[int]] = Field(
        {}, description="Every filled row that is not a task's own row, by its kind."
    )
    tasks_in: Literal["rows", "columns"] | None = Field(
        None, description="With `columns`, rows and columns are swapped throughout this report."
    )
    recipe: str | None = Field(None, description="How a task's time was worked out.")
    time_unit: str | None = None
    precedence: list[str] = Field([], description="Where the arcs came from.")
    side_sheets: dict[str, str] = Field({}, description="What was taken from each other sheet or file.")
    suggested_from: dict[str, str] = Field({}, description="The cell that each suggested value came from.")


class Suggested(Output):
    """Values that the file gives for a request."""

    cycle_time: Number | None = None
    stations: int | None = None
    layout: Layout | None = None
    parallel: Parallel | None = Field(
        None, description="Parallel stations, suggested if a task is longer than the cycle time."
    )


@dataclass
class Imported:
    """This is the result of reading files: the line, how it was read, and what remains in doubt."""

    line: Line
    reading: Reading
    suggested: Suggested = field(default_factory=Suggested)
    warnings: list[str] = field(default_factory=list)  # These include one warning for each question.
    questions: list[Question] = field(default_factory=list)
    grid: Grid | None = None  # Only a table has this preview.


def unreadable_error(code: str, detail: str, sheet: str | None = None, row: int | None = None) -> InvalidInput:
    """Return an error that refuses a file for one fault and asks no questions. `row` counts from 1."""
    return Unreadable([Fault(code=code, detail=detail, sheet=sheet, row=row)])
