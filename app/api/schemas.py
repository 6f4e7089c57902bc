"""What the API adds to the library's own models."""

import json
from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, field_validator
from pydantic_core import PydanticCustomError

from app.store.lines import LineOverview
from app.store.lookup import ID_PATTERN
from balancing import Line, Model, Person, Proposal, Question, Request, Result, Task, Workplace
from balancing.formats.exporting import ExportFormat
from balancing.formats.reading.options import Reading, Suggested
from balancing.model.balance import Output
from balancing.model.quantities import Input, Name, TaskId
from balancing.model.request import Layout, Objective
from balancing.model.result import ResultSummary
from balancing.model.rules import Restriction
from balancing.planning.registry import Kind

Status = Literal["queued", "running", "completed", "stopped", "failed"]

_LARGEST_METADATA = 65_536


class LineSource(Input):
    line: Line | None = Field(None, description="Give this or `line_id`. It is stored, and gets an id.")
    line_id: Name | None = None


class JobRequest(Request, LineSource):
    """A line, and the question asked of it."""

    external_id: TaskId | None = Field(None, description="Your own reference. Jobs can be listed by it.")
    metadata: dict[str, Any] | None = Field(None, description="Up to 64 KB of your own, given back in `request`.")

    @field_validator("metadata")
    @classmethod
    def _is_storable(cls, metadata: dict[str, Any] | None) -> dict[str, Any] | None:
        try:
            size = len(json.dumps(metadata, allow_nan=False, ensure_ascii=False).encode())
        except ValueError:
            raise PydanticCustomError("invalid_metadata", "must hold only finite numbers and valid Unicode") from None
        if size > _LARGEST_METADATA:
            raise PydanticCustomError("limit_exceeded", f"is past the limit of {_LARGEST_METADATA:,} bytes")
        return metadata


class BalanceRequest(Proposal, LineSource):
    """A line, and your own assignment of it."""


class StoredLine(LineOverview):
    tasks: list[Task]
    models: list[Model]
    together: list[list[str]]
    apart: list[list[str]]
    stations: list[Workplace]
    roster: list[Person]


class ImportedLine(StoredLine):
    reading: Reading
    suggested: Suggested
    questions: list[Question] = Field(description="What the files leave open. Each has a warning too.")


class JobError(Output):
    code: str
    detail: str


class _Job(Output):
    id: str
    status: Status = Field(description="`failed` means that the service broke, never that the line is hard.")
    line_id: str
    external_id: str | None
    request: dict[str, Any] = Field(description="As submitted, with defaults filled in and the line by its id.")
    attempts: int
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    error: JobError | None


class Job(_Job):
    result: Result | None = Field(description="While the job runs: the best so far.")


class JobSummary(_Job):
    result: ResultSummary | None


class _Page(Output):
    next_cursor: str | None = Field(description="Pass it as `cursor` for the next page. Null on the last.")


class JobPage(_Page):
    items: list[JobSummary]


class LinePage(_Page):
    items: list[LineOverview]


class MethodInfo(Output):
    name: str
    summary: str
    objectives: list[Objective] = Field(description="Its own first.")
    restrictions: list[Restriction] = Field(description="Those it honours. It refuses the others.")
    kinds: list[Kind] = Field(description="The layouts and the ways of staffing that it covers.")
    max_tasks: int
    options: dict[str, Any] = Field(description="A JSON Schema.")


class MethodPage(_Page):
    items: list[MethodInfo]


class Health(Output):
    status: Literal["ok"] = "ok"


class Readiness(Health):
    workers: int = Field(description="Those that are alive.")
    queued: int


class ReadinessQuery(BaseModel):
    scope: Literal["service", "api"] = Field("service", description="`api` leaves out the workers and the queue.")


class LineQuery(BaseModel):
    layout: Layout = Field("straight", description="To check its pins and groups against. A `u` allows more.")


class BalanceQuery(BaseModel):
    store: bool = Field(True, description="With `false` it is only checked: the reply is 200, and has no id.")


class PageQuery(Input):
    limit: int = Field(50, ge=1, le=500)
    cursor: Annotated[str, Field(pattern=ID_PATTERN)] | None = None


class JobQuery(PageQuery):
    status: Status | None = None
    line_id: Name | None = None
    external_id: Name | None = None


class ExportQuery(Input):
    format: ExportFormat = Field(
        "csv", description="`svg` is the load or Gantt chart, `diagram` the precedence diagram, `html` the report."
    )


class TemplateQuery(Input):
    format: Literal["xlsx", "csv"] = "xlsx"
