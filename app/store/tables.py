"""The tables. A `document` is the JSON that the API serves; the other columns are there to be queried."""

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


class Moment(TypeDecorator[datetime]):
    """A time in UTC. SQLite keeps no zone, so it is put back on reading."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


def _required(name: str, kind: Any, *arguments: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, *arguments, nullable=False, **options)


def _workspace() -> Column[Any]:
    """A table with this column is fenced by it. The rows of the others hang from such a row."""
    return _required("workspace", String(64), server_default=DEFAULT_WORKSPACE)


def _work_order() -> list[Column[Any]]:
    """What jobs and studies share."""
    return [
        Column("id", Id, primary_key=True),
        _workspace(),
        _required("status", String(16)),
        _required("line_id", Id, ForeignKey("lines.id")),
        Column("name", String(200)),
        Column("external_id", String(200)),
        Column("idempotency_key", String(255), unique=True),
        Column("fingerprint", String(64)),  # of the body that first used the key
        _required("version", Integer),  # rises with every change that a caller can see
        _required("created_at", Moment),
        Column("started_at", Moment),
        Column("finished_at", Moment),
        Column("callback_url", Text),
        Column("callback", Text),  # how its delivery stands
        _required("request", Text),
        Column("request_summary", Text),  # the request without its large fields; null if it has none
    ]


Id = String(32)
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
    _required("created_at", Moment),
    _required("is_inline", Boolean),  # came within a job, so retention may take it with the job
    _required("overview", Text),
    _required("document", Text),
    _workspace(),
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

# The version that callers see is its own and its jobs' together, so that progress never waits for this row.
studies = Table(
    "studies",
    metadata,
    *_work_order(),
    Column("shared_start", Text),  # this and the next are what its jobs inherit; see `requests`
    Column("shared_metadata", Text),
    Index("studies_by_workspace", "workspace", "id"),
    Index("studies_by_line", "line_id", "workspace", "id"),
    Index("studies_by_external_id", "external_id", "workspace", "id"),
    Index("studies_by_finish", "finished_at"),
)

jobs = Table(
    "jobs",
    metadata,
    *_work_order(),
    Column("study_id", Id, ForeignKey("studies.id")),
    Column("variant", Integer),
    _required("turn", BigInteger, server_default="0"),  # the lowest runs first
    _required("attempts", Integer),
    _required("crashes", Integer),
    _required("stop_requested", Boolean),
    Column("published_at", Moment),
    Column("lease_expires_at", Moment),
    Column("requeued_at", Moment),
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

# Webhooks that are still to be delivered. One outlives its job or study, which may be deleted as soon as it ends.
deliveries = Table(
    "deliveries",
    metadata,
    Column("id", Id, primary_key=True),
    _required("subject", String(16)),  # the table of the row that ended
    _required("subject_id", Id),
    _required("origin", Text),
    _required("url", Text),
    _required("payload", Text),
    _required("attempts", Integer),
    _required("created_at", Moment),
    _required("due_at", Moment),
    Column("workspace", String(64)),  # null if it dates from before this column, and its job or study was gone by then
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
    Column("format", Integer),  # of the two documents; null for the first
    _required("overview", Text),
    _required("document", Text),
)

balances = Table(
    "balances",
    metadata,
    Column("id", Id, primary_key=True),
    _required("line_id", Id, ForeignKey("lines.id", ondelete="CASCADE")),
    Column("job_id", Id, ForeignKey("jobs.id", ondelete="CASCADE")),
    _required("created_at", Moment),
    _required("cycle_time", Double),
    _required("document", Text),
    _workspace(),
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
    Column("operator", String(200)),  # from the roster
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
    Column("is_return", Boolean),  # null unless the line is a U
)

# Where operators work at once: a row for each task of each. They count from 1 in each station.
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

# A row for each process that can run a job. One that leaves in good order takes its row along.
workers = Table(
    "workers",
    metadata,
    Column("id", Id, primary_key=True),
    _required("host", Text),
    _required("started_at", Moment),
    _required("alive_until", Moment),
)

# Running totals for the metrics. They outlive the jobs that they count.
tallies = Table(
    "tallies",
    metadata,
    Column("name", String(64), primary_key=True),
    Column("label", String(64), primary_key=True),
    _required("total", Double),
)
