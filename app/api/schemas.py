"""What the API adds to the library's replies."""

from datetime import datetime
from typing import Any, Literal

from pydantic import Field, RootModel

from app.store.balances import BalanceOverview
from app.store.lines import LineOverview
from app.store.views import Status
from balancing import Fault, Line, Model, Person, Question, Result, Task, Workplace
from balancing.formats.reading.grids import Grid
from balancing.formats.reading.options import Reading, Suggested
from balancing.model.balance import Output
from balancing.model.request import Objective
from balancing.model.result import ResultSummary
from balancing.model.rules import Restriction
from balancing.model.summary import Summary
from balancing.planning.registry import Kind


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


class Preview(Output):
    """How files would be read. Nothing is stored."""

    line: Line | None = Field(description="Null if they would be refused.")
    errors: list[Fault]
    warnings: list[str]
    questions: list[Question]
    reading: Reading | None
    suggested: Suggested
    grid: Grid | None = Field(description="The task table, if one was found.")


class LineCheck(Output):
    summary: Summary
    warnings: list[str]


class JobError(Output):
    code: str
    detail: str


class Callback(Output):
    """How the webhook stands."""

    status: Literal["waiting", "pending", "delivered", "failed"] = Field(
        description="`waiting` for the end; then `pending` until it is `delivered`, or has `failed` for good."
    )
    attempts: int
    last_error: str | None
    next_attempt_at: datetime | None


class SubmittedRequest(RootModel[dict[str, Any]]):
    """As submitted, with defaults filled in and the line by its id."""


class _Submitted(Output):
    id: str
    status: Status = Field(description="`failed` means that the service broke, never that the line is hard.")
    name: str | None
    line_id: str
    external_id: str | None
    request: SubmittedRequest
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    callback: Callback | None = Field(description="Null without a `callback_url`.")


class _Job(_Submitted):
    study_id: str | None
    variant: int | None = Field(description="Its place among its study's `variants`, from 0.")
    attempts: int
    error: JobError | None


class Job(_Job):
    result: Result | None = Field(description="While the job runs: the best so far.")


class JobSummary(_Job):
    result: ResultSummary | None


class JobCounts(Output):
    queued: int
    running: int
    completed: int
    stopped: int
    failed: int


class StudySummary(_Submitted):
    """It ends with its last job: as `failed` or else `stopped` if any job did, and otherwise as `completed`."""

    job_counts: JobCounts


class Study(StudySummary):
    jobs: list[JobSummary] = Field(description="In the order of `variants`.")


class JobEnded(Output):
    type: Literal["job.ended"]
    timestamp: datetime
    data: JobSummary


class StudyEnded(Output):
    type: Literal["study.ended"]
    timestamp: datetime
    data: StudySummary


class _Page(Output):
    next_cursor: str | None = Field(description="Pass it as `cursor` for the next page. Null on the last.")


class JobPage(_Page):
    items: list[JobSummary]


class StudyPage(_Page):
    items: list[StudySummary]


class BalancePage(_Page):
    items: list[BalanceOverview]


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
