"""This migration adds workspaces, studies, webhooks, names and the callers' own ids, and stores tasks as rows."""

import json
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_ID = sa.String(32)
_NAME = sa.String(200)
_MOMENT = sa.DateTime(timezone=True)
_CHARACTERS_AT_A_TIME = 2**20  # This limits the lines that are parsed together. A longer line is parsed alone.
_MOST_LINES_AT_A_TIME = 50
# Each index has its table, and then the columns that come before `workspace` and `id` in it.
_REPLACED_INDEXES = {
    "jobs_by_status": ("jobs", "status"),
    "jobs_by_line": ("jobs", "line_id"),
    "jobs_by_external_id": ("jobs", "external_id"),
    "balances_by_line": ("balances", "line_id"),
    "balances_by_job": ("balances", "job_id"),
}
_NEW_INDEXES = {
    "lines_by_external_id": ("lines", "external_id"),
    "jobs_by_study": ("jobs", "study_id"),
    "studies_by_line": ("studies", "line_id"),
    "studies_by_external_id": ("studies", "external_id"),
    "lines_by_workspace": ("lines",),
    "jobs_by_workspace": ("jobs",),
    "studies_by_workspace": ("studies",),
    "balances_by_workspace": ("balances",),
}


def upgrade() -> None:
    """Create the new tables, add columns to the existing ones, and rebuild the indexes to include the workspace."""
    _create_studies()
    _create_deliveries()
    # Columns are only added. SQLite changes one by dropping its table, and with it every row that refers to it.
    added = {
        "lines": [_workspace(), sa.Column("external_id", _NAME), sa.Column("revision", _NAME)],
        "balances": [_workspace(), sa.Column("name", _NAME)],
        "jobs": [
            _workspace(),
            sa.Column("name", _NAME),
            sa.Column("callback_url", sa.Text),
            sa.Column("callback", sa.Text),
            sa.Column("variant", sa.Integer),
            sa.Column("turn", sa.BigInteger, nullable=False, server_default="0"),
        ],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    op.execute("ALTER TABLE jobs ADD COLUMN study_id VARCHAR(32) CONSTRAINT jobs_study_id_fk REFERENCES studies (id)")
    for name in _REPLACED_INDEXES:
        op.drop_index(name)
    for name, (table, *leading_columns) in (_REPLACED_INDEXES | _NEW_INDEXES).items():
        op.create_index(name, table, [*leading_columns, "workspace", "id"])
    op.create_index("jobs_by_turn", "jobs", ["status", "turn", "id"])
    _create_tasks()


def _workspace() -> sa.Column[Any]:
    """Return a workspace column, which puts all existing rows in the default workspace."""
    return sa.Column("workspace", sa.String(64), nullable=False, server_default="default")


def _create_studies() -> None:
    op.create_table(
        "studies",
        sa.Column("id", _ID, primary_key=True),
        _workspace(),
        sa.Column("status", sa.String(16), nullable=False),
        sa.Column("line_id", _ID, sa.ForeignKey("lines.id"), nullable=False),
        sa.Column("name", _NAME),
        sa.Column("external_id", _NAME),
        sa.Column("idempotency_key", sa.String(255), unique=True),
        sa.Column("fingerprint", sa.String(64)),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("created_at", _MOMENT, nullable=False),
        sa.Column("started_at", _MOMENT),
        sa.Column("finished_at", _MOMENT),
        sa.Column("callback_url", sa.Text),
        sa.Column("callback", sa.Text),
        sa.Column("request", sa.Text, nullable=False),
    )
    op.create_index("studies_by_finish", "studies", ["finished_at"])


def _create_deliveries() -> None:
    """Create the table of the webhooks that are still to be delivered."""
    op.create_table(
        "deliveries",
        sa.Column("id", _ID, primary_key=True),
        sa.Column("subject", sa.String(16), nullable=False),
        sa.Column("subject_id", _ID, nullable=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("url", sa.Text, nullable=False),
        sa.Column("payload", sa.Text, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("created_at", _MOMENT, nullable=False),
        sa.Column("due_at", _MOMENT, nullable=False),
    )
    op.create_index("deliveries_by_due", "deliveries", ["due_at"])


def _by_task(table: str, *more: sa.Column[Any]) -> sa.Table:
    """Create and return a table whose primary key starts with a line and a task, and which has `more` columns."""
    line_id = sa.Column("line_id", _ID, sa.ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True)
    return op.create_table(table, line_id, sa.Column("task_id", _NAME, primary_key=True), *more)


def _create_tasks() -> None:
    """Create the tables of tasks and their attributes, and fill them from the documents of the stored lines."""
    tasks = _by_task("tasks", sa.Column("name", sa.Text), sa.Column("category", _NAME))
    attributes = _by_task(
        "task_attributes", sa.Column("name", _NAME, primary_key=True), sa.Column("value", sa.Text, nullable=False)
    )
    for batch in _batches_of_lines():
        task_rows = []
        attribute_rows = []
        for line in batch:
            for task in json.loads(line.document)["tasks"]:
                task_key = {"line_id": line.id, "task_id": task["id"]}
                task_rows.append(task_key | {"name": task.get("name"), "category": task.get("category")})
                for name, value in task.get("attributes", {}).items():
                    text = value if isinstance(value, str) else json.dumps(value)
                    attribute_rows.append(task_key | {"name": name, "value": text})
        op.bulk_insert(tasks, task_rows)
        op.bulk_insert(attributes, attribute_rows)


def _batches_of_lines() -> Iterator[Sequence[sa.Row[Any]]]:
    """Yield all lines, in batches that are small enough to parse within a moment and in little memory."""
    connection = op.get_bind()
    sizes = sa.text("SELECT length(document) FROM lines WHERE id > :last ORDER BY id LIMIT :count")
    documents = sa.text("SELECT id, document FROM lines WHERE id > :last ORDER BY id LIMIT :count")
    last = ""
    while True:
        next_sizes = connection.execute(sizes, {"last": last, "count": _MOST_LINES_AT_A_TIME}).scalars().all()
        if not next_sizes:
            return
        fitting = sum(total <= _CHARACTERS_AT_A_TIME for total in accumulate(next_sizes))
        batch = connection.execute(documents, {"last": last, "count": max(1, fitting)}).all()
        yield batch
        last = batch[-1].id
