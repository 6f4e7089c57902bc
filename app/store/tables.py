"""This module defines the database's tables. A change to them needs a migration in `app/store/migrations`.

A `document` column holds the JSON that the API serves, and an `overview` column the shorter JSON that lists show. Other
columns and tables repeat parts of those documents, so that they can be queried with SQL.
"""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    String,
    Table,
    Text,
    TypeDecorator,
)

from app.keys import DEFAULT_WORKSPACE

Id = String(32)


class UtcDateTime(TypeDecorator[datetime]):
    """A column type for a point in time, which is always read in UTC."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        """Return a stored time in UTC. SQLite stores no time zone, so the zone is put back here."""
        if value is None:
            return None
        if value.tzinfo is None:
            return value.replace(tzinfo=UTC)
        return value.astimezone(UTC)


def _required(name: str, column_type: Any, *arguments: Any, **options: Any) -> Column[Any]:
    """Return a column that may not be null."""
    return Column(name, column_type, *arguments, nullable=False, **options)


def _workspace_column() -> Column[Any]:
    """Return the column by which the workspace filter confines queries to one caller's rows.

    Tables such as `results` and `stations` need none, because each of their rows belongs to a row that has it.
    """
    return _required("workspace", String(64), server_default=DEFAULT_WORKSPACE)


def _job_and_study_columns() -> list[Column[Any]]:
    """Return the columns that the tables of jobs and of studies both have."""
    return [
        Column("id", Id, primary_key=True),
        _workspace_column(),
        _required("status", String(16)),
        _required("line_id", Id, ForeignKey("lines.id")),
        Column("name", String(200)),
        Column("external_id", String(200)),
        Column("idempotency_key", String(255), unique=True),
        Column("fingerprint", String(64)),  # This is a hash of the body that first used the idempotency key.
        _required("version", Integer),  # It rises with every change that a caller can see.
        _required("created_at", UtcDateTime),
        Column("started_at", UtcDateTime),
        Column("finished_at", UtcDateTime),
        Column("callback_url", Text),
        Column("callback", Text),  # This JSON tells the caller how far the webhook's delivery has come.
        _required("request", Text),
        Column("request_summary", Text),  # This is the request without its large fields, or null if it has none.
    ]


metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pk",
        "fk": "%(table_name)s_%(column_0_name)s_fk",
        "uq": "%(table_name)s_%(column_0_name)s_uq",
    }
)

lines = Table(
    "lines",
    metadata,
    Column("id", Id, primary_key=True),
    Column("name", Text),
    _required("created_at", UtcDateTime),
    _required("is_inline", Boolean),  # An inline line came within a request, so retention may delete it with its job.
    _required("overview", Text),
    _required("document", Text),
    _workspace_column(),
    Column("external_id", String(200)),
    Column("revision", String(200)),
    Index("lines_by_workspace", "workspace", "id"),
    Index("lines_by_external_id", "external_id", "workspace", "id"),
)

tasks = Table(
    "tasks",
    metadata,
    Column("line_id", Id, ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True),
    Column("task_id", String(200), primary_key=True),
    Column("name", Text),
    Column("category", String(200)),
)

task_attributes = Table(
    "task_attributes",
    metadata,
    Column("line_id", Id, ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True),
    Column("task_id", String(200), primary_key=True),
    Column("name", String(200), primary_key=True),
    _required("value", Text),
)

# The version that callers see is the sum of the study's own and its jobs' versions. So a job that saves its progress
# never has to wait for the study's row.
studies = Table(
    "studies",
    metadata,
    *_job_and_study_columns(),
    # The study's jobs inherit these two fields of its request. See `app.store.requests`.
    Column("shared_start", Text),
    Column("shared_metadata", Text),
    Index("studies_by_workspace", "workspace", "id"),
    Index("studies_by_line", "line_id", "workspace", "id"),
    Index("studies_by_external_id", "external_id", "workspace", "id"),
    Index("studies_by_finish", "finished_at"),
)

jobs = Table(
    "jobs",
    metadata,
    *_job_and_study_columns(),
    Column("study_id", Id, ForeignKey("studies.id")),
    Column("variant", Integer),  # This is the position of the job in its study, from 0.
    _required("turn", BigInteger, server_default="0"),  # The queued job with the lowest turn runs first.
    _required("attempts", Integer),  # This counts how often a worker has claimed the job.
    _required("crashes", Integer),  # This counts how often a lease on the job has run out.
    _required("stop_requested", Boolean),
    Column("published_at", UtcDateTime),  # This is null until the broker has been sent a message for the queued job.
    Column("lease_expires_at", UtcDateTime),
    Column("requeued_at", UtcDateTime),
    Column("error", Text),
    Index("jobs_by_workspace", "workspace", "id"),
    Index("jobs_by_status", "status", "workspace", "id"),
    Index("jobs_by_line", "line_id", "workspace", "id"),
    Index("jobs_by_external_id", "external_id", "workspace", "id"),
    Index("jobs_by_study", "study_id", "workspace", "id"),
    Index("jobs_by_turn", "status", "turn", "id"),
    Index("jobs_by_publication", "status", "published_at"),
    Index("jobs_by_finish", "finished_at"),
)

# Each row is a webhook that is still to be delivered. It has no foreign key, because it must outlive its job or study,
# which may be deleted as soon as it ends.
deliveries = Table(
    "deliveries",
    metadata,
    Column("id", Id, primary_key=True),
    _required("subject", String(16)),  # This names the table of the row that ended: "jobs" or "studies".
    _required("subject_id", Id),
    _required("origin", Text),
    _required("url", Text),
    _required("payload", Text),
    _required("attempts", Integer),
    _required("created_at", UtcDateTime),
    _required("due_at", UtcDateTime),
    # The workspace is null if the delivery's job or study was already deleted when migration 0006 added this column.
    Column("workspace", String(64)),
    Index("deliveries_by_due", "due_at"),
)

results = Table(
    "results",
    metadata,
    Column("job_id", Id, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    _required("outcome", String(16)),
    _required("objective", String(32)),
    _required("method", String(32)),
    Column("value", Double),
    Column("lower_bound", Double),
    Column("balance_id", Id),
    Column("format", Integer),  # This is the `RESULT_FORMAT` of the overview and the document. Null means 1.
    _required("overview", Text),
    _required("document", Text),
)

balances = Table(
    "balances",
    metadata,
    Column("id", Id, primary_key=True),
    _required("line_id", Id, ForeignKey("lines.id", ondelete="CASCADE")),
    Column("job_id", Id, ForeignKey("jobs.id", ondelete="CASCADE")),
    _required("created_at", UtcDateTime),
    _required("cycle_time", Double),
    _required("document", Text),
    _workspace_column(),
    Column("name", String(200)),
    Index("balances_by_workspace", "workspace", "id"),
    Index("balances_by_line", "line_id", "workspace", "id"),
    Index("balances_by_job", "job_id", "workspace", "id"),
)

stations = Table(
    "stations",
    metadata,
    Column("balance_id", Id, ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
    Column("number", Integer, primary_key=True),
    _required("load", Double),
    _required("idle", Double),
    Column("name", String(200)),
    _required("operators", Integer, server_default="1"),
    Column("operator", String(200)),  # This is the person from the roster who staffs the station.
    Column("cycle", Double),
)

station_equipment = Table(
    "station_equipment",
    metadata,
    Column("balance_id", Id, ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
    Column("station", Integer, primary_key=True),
    Column("kind", String(200), primary_key=True),
)

station_uses = Table(
    "station_uses",
    metadata,
    Column("balance_id", Id, ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
    Column("station", Integer, primary_key=True),
    Column("name", String(200), primary_key=True),
    _required("amount", Double),
)

assignments = Table(
    "assignments",
    metadata,
    Column("balance_id", Id, ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
    Column("task_id", String(200), primary_key=True),
    _required("station", Integer),
    _required("position", Integer),
    Column("is_return", Boolean),  # This says whether the task is on the return leg. It is null except on a U-line.
)

# A multi-manned station has a row for each task of each operator. Operators are numbered from 1 in each station.
schedules = Table(
    "schedules",
    metadata,
    Column("balance_id", Id, ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
    Column("task_id", String(200), primary_key=True),
    Column("operator", Integer, primary_key=True),
    _required("station", Integer),
    Column("side", String(8)),
    _required("start_time", Double),
    _required("end_time", Double),
)

# Each process that can run a job keeps a heartbeat row here, and deletes it when it shuts down in good order.
workers = Table(
    "workers",
    metadata,
    Column("id", Id, primary_key=True),
    _required("host", Text),
    _required("started_at", UtcDateTime),
    _required("alive_until", UtcDateTime),
)

# These are the counters behind the metrics. They outlive the jobs that they count.
counter_totals = Table(
    "tallies",
    metadata,
    Column("name", String(64), primary_key=True),
    Column("label", String(64), primary_key=True),
    _required("total", Double),
)
