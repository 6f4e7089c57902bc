"""This migration creates the first schema: lines, jobs, results, balances and the counters behind the metrics."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.String(32)
MOMENT = sa.DateTime(timezone=True)


def _table(name: str, key: list[str], required: dict[str, Any], optional: dict[str, Any], *constraints: Any) -> None:
    """Create a table whose primary key is the columns in `key`.

    `required` and `optional` map column names to types. Only the optional columns may be null.
    """
    column_types = required | optional
    columns = [sa.Column(column, kind, nullable=column in optional) for column, kind in column_types.items()]
    # SQLite reads a row from its start, so the long texts go last.
    columns.sort(key=lambda column: column.name in ("request", "overview", "document"))
    op.create_table(name, *columns, sa.PrimaryKeyConstraint(*key), *constraints)


def _refers(column: str, target: str, on_delete: str | None = "CASCADE") -> sa.ForeignKeyConstraint:
    """Return a foreign key from `column` to `target`. By default, a row is deleted with the row that it refers to."""
    return sa.ForeignKeyConstraint([column], [target], ondelete=on_delete)


def upgrade() -> None:
    """Create the tables and their indexes."""
    documents = {"overview": sa.Text, "document": sa.Text}
    _table("lines", ["id"], {"id": ID, "created_at": MOMENT, "is_inline": sa.Boolean} | documents, {"name": sa.Text})
    _table(
        "jobs",
        ["id"],
        {
            "id": ID,
            "status": sa.String(16),
            "line_id": ID,
            "stop_requested": sa.Boolean,
            "created_at": MOMENT,
            "version": sa.Integer,
            "attempts": sa.Integer,
            "crashes": sa.Integer,
            "request": sa.Text,
        },
        {
            "external_id": sa.String(200),
            "idempotency_key": sa.String(255),
            "fingerprint": sa.String(64),
            "published_at": MOMENT,
            "started_at": MOMENT,
            "lease_expires_at": MOMENT,
            "finished_at": MOMENT,
            "error": sa.Text,
        },
        _refers("line_id", "lines.id", None),
        sa.UniqueConstraint("idempotency_key"),
    )
    _table(
        "results",
        ["job_id"],
        {"job_id": ID, "outcome": sa.String(16), "objective": sa.String(32), "method": sa.String(32)} | documents,
        {"value": sa.Double, "lower_bound": sa.Double, "balance_id": ID},
        _refers("job_id", "jobs.id"),
    )
    _table(
        "balances",
        ["id"],
        {"id": ID, "line_id": ID, "created_at": MOMENT, "cycle_time": sa.Double, "document": sa.Text},
        {"job_id": ID},
        _refers("line_id", "lines.id"),
        _refers("job_id", "jobs.id"),
    )
    _table(
        "stations",
        ["balance_id", "number"],
        {"balance_id": ID, "number": sa.Integer, "load": sa.Double, "idle": sa.Double},
        {},
        _refers("balance_id", "balances.id"),
    )
    _table(
        "assignments",
        ["balance_id", "task_id"],
        {"balance_id": ID, "task_id": sa.String(200), "station": sa.Integer, "position": sa.Integer},
        {},
        _refers("balance_id", "balances.id"),
    )
    _table("tallies", ["name", "label"], {"name": sa.String(64), "label": sa.String(64), "total": sa.Double}, {})
    op.create_index("jobs_by_status", "jobs", ["status", "id"])
    op.create_index("jobs_by_line", "jobs", ["line_id", "id"])
    op.create_index("jobs_by_external_id", "jobs", ["external_id", "id"])
    op.create_index("jobs_by_publication", "jobs", ["status", "published_at"])
    op.create_index("jobs_by_finish", "jobs", ["finished_at"])
    op.create_index("balances_by_line", "balances", ["line_id"])
    op.create_index("balances_by_job", "balances", ["job_id"])
