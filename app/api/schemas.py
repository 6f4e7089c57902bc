"""These models describe the API's replies: the library's results, with the fields that the API adds.

Their names and docstrings appear in the OpenAPI document. The store writes the JSON of jobs and studies itself, so
their models here only document it.
"""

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
from balancing.planning.registry import LayoutOrStaffing


class StoredLine(LineOverview):
    """A line as it is stored, with its id, its summary and all its tasks and rules."""

    tasks: list[Task]
    models: list[Model]
    together: list[list[str]]
    apart: list[list[str]]
    stations: list[Workplace]
    roster: list[Person]


class ImportedLine(StoredLine):
    """A line that was imported from files and stored, with an account of how the files were read."""

    reading: Reading
    suggested: Suggested
    questions: list[Question] = Field(description="What the files leave open. Each has a warning too.")


class Preview(Output):
    """How an import would read the files. Nothing is stored."""

    line: Line | None = Field(description="Null if an import would refuse the files.")
    errors: list[Fault]
    warnings: list[str]
    questions: list[Question]
    reading: Reading | None
    suggested: Suggested
    grid: Grid | None = Field(description="The task table, if one was found.")


class LineCheck(Output):
    """The summary of a valid line, and any warnings about it."""

    summary: Summary
    warnings: list[str]


class JobError(Output):
    """The reason why a job failed."""

    code: str
    detail: str


class Callback(Output):
    """The state of the webhook that is sent to `callback_url` when the job or study ends."""

    status: Literal["waiting", "pending", "delivered", "failed"] = Field(
        description="`waiting` for the end; then `pending` until it is `delivered`, or has `failed` for good."
    )
    attempts: int
    last_error: str | None
    next_attempt_at: datetime | None


class SubmittedRequest(RootModel[dict[str, Any]]):
    """The request as it was submitted, with its defaults filled in and its line given by id."""


class _JobOrStudy(Output):
    """The fields that jobs and studies share."""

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


class _JobWithoutResult(_JobOrStudy):
    """The fields of a job other than its result."""

    study_id: str | None
    variant: int | None = Field(description="The job's index among its study's `variants`, from 0.")
    attempts: int
    error: JobError | None


class Job(_JobWithoutResult):
    """One request about one line, with its status and its result."""

    result: Result | None = Field(description="While the job runs, this is the best result so far.")


class JobSummary(_JobWithoutResult):
    """A job as it appears in lists, studies and webhooks, without the stations of its balances."""

    result: ResultSummary | None


class JobCounts(Output):
    """The number of a study's jobs that have each status."""

    queued: int
    running: int
    completed: int
    stopped: int
    failed: int


class StudySummary(_JobOrStudy):
    """A study without its jobs.

    A study ends when its last job does. It is then `failed` if any job failed, or else `stopped` if any job was
    stopped, and otherwise `completed`.
    """

    job_counts: JobCounts


class Study(StudySummary):
    """Several jobs about one line, one for each variant of a request."""

    jobs: list[JobSummary] = Field(description="In the order of `variants`.")


class JobEnded(Output):
    """The body of the webhook that is sent when a job ends."""

    type: Literal["job.ended"]
    timestamp: datetime
    data: JobSummary


class StudyEnded(Output):
    """The body of the webhook that is sent when a study ends."""

    type: Literal["study.ended"]
    timestamp: datetime
    data: StudySummary


class _Page(Output):
    """The field that the pages of all lists share."""

    next_cursor: str | None = Field(description="Pass it as `cursor` for the next page. Null on the last page.")


class JobPage(_Page):
    """One page of the list of jobs, newest first."""

    items: list[JobSummary]


class StudyPage(_Page):
    """One page of the list of studies, newest first."""

    items: list[StudySummary]


class BalancePage(_Page):
    """One page of the list of balances, newest first."""

    items: list[BalanceOverview]


class LinePage(_Page):
    """One page of the list of lines, newest first."""

    items: list[LineOverview]


class MethodInfo(Output):
    """A solving method, and the requests that it can take."""

    name: str
    summary: str
    objectives: list[Objective] = Field(description="The objectives that the method supports, with its own first.")
    restrictions: list[Restriction] = Field(
        description="The restrictions that the method honours. It refuses the others."
    )
    kinds: list[LayoutOrStaffing] = Field(description="The layouts and the ways of staffing that it covers.")
    max_tasks: int
    options: dict[str, Any] = Field(description="The JSON Schema of the method's options.")


class MethodPage(_Page):
    """The list of solving methods, which always fits on one page."""

    items: list[MethodInfo]


class Health(Output):
    """The reply of a process that is alive."""

    status: Literal["ok"] = "ok"


class Readiness(Health):
    """The reply of a service that is ready, with its numbers of live workers and queued jobs."""

    workers: int = Field(description="The number of workers that are alive.")
    queued: int
