"""Workspaces, studies, webhooks, names, the callers' references, and tasks as rows."""

import json
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_ID, _NAME, _MOMENT = sa.String(32), sa.String(200), sa.DateTime(timezone=True)
_CHARACTERS_AT_A_TIME = 2**20  # of the lines that are parsed together; a longer line is parsed alone
_MOST_LINES_AT_A_TIME = 50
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
} | {f"{table}_by_workspace": (table,) for table in ("lines", "jobs", "studies", "balances")}


def upgrade() -> None:
    _create_studies()
    _create_deliveries()
    # Columns are only added. SQLite changes one by dropping its table, and with it every row that hangs from that.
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
    for name, (table, *first) in (_REPLACED_INDEXES | _NEW_INDEXES).items():
        op.create_index(name, table, [*first, "workspace", "id"])
    op.create_index("jobs_by_turn", "jobs", ["status", "turn", "id"])
    _create_tasks()


def _workspace() -> sa.Column[Any]:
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
    op.create_table(
        "deliveries",
        sa.Column("id", _ID, primary_key=True),
        sa.Column("subject", sa.String(16), nullable=False),
        sa.Column("subject_id", _ID, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("origin", "url", "payload")),
        sa.Column("attempts", sa.Integer, nullable=False),
        *(sa.Column(name, _MOMENT, nullable=False) for name in ("created_at", "due_at")),
    )
    op.create_index("deliveries_by_due", "deliveries", ["due_at"])


def _by_task(table: str, *more: sa.Column[Any]) -> sa.Table:
    line_id = sa.Column("line_id", _ID, sa.ForeignKey("lines.id", ondelete="CASCADE"), primary_key=True)
    return op.create_table(table, line_id, sa.Column("task_id", _NAME, primary_key=True), *more)


def _create_tasks() -> None:
    tasks = _by_task("tasks", sa.Column("name", sa.Text), sa.Column("category", _NAME))
    attributes = _by_task(
        "task_attributes", sa.Column("name", _NAME, primary_key=True), sa.Column("value", sa.Text, nullable=False)
    )
    for batch in _batches_of_lines():
        stored = [
            ({"line_id": line.id, "task_id": task["id"]}, task)
            for line in batch
            for task in json.loads(line.document)["tasks"]
        ]
        op.bulk_insert(
            tasks, [key | {"name": task.get("name"), "category": task.get("category")} for key, task in stored]
        )
        op.bulk_insert(
            attributes,
            [
                key | {"name": name, "value": value if isinstance(value, str) else json.dumps(value)}
                for key, task in stored
                for name, value in task.get("attributes", {}).items()
            ],
        )


def _batches_of_lines() -> Iterator[Sequence[sa.Row[Any]]]:
    """Yield all lines, in batches that are small enough to parse within a moment and in little memory."""
    connection = op.get_bind()
    sizes = sa.text("SELECT length(document) FROM lines WHERE id > :last ORDER BY id LIMIT :count")
    documents = sa.text("SELECT id, document FROM lines WHERE id > :last ORDER BY id LIMIT :count")
    last = ""
    while next_sizes := connection.execute(sizes, {"last": last, "count": _MOST_LINES_AT_A_TIME}).scalars().all():
        fitting = sum(total <= _CHARACTERS_AT_A_TIME for total in accumulate(next_sizes))
        batch = connection.execute(documents, {"last": last, "count": max(1, fitting)}).all()
        yield batch
        last = batch[-1].id
