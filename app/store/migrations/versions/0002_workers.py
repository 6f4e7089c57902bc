"""This migration records which workers are alive, when a job was requeued, and which format a stored result has."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

MOMENT = sa.DateTime(timezone=True)


def upgrade() -> None:
    """Create the table of heartbeats, and add a column each to the jobs and the results."""
    op.create_table(
        "workers",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("host", sa.Text, nullable=False),
        sa.Column("started_at", MOMENT, nullable=False),
        sa.Column("alive_until", MOMENT, nullable=False),
    )
    op.add_column("jobs", sa.Column("requeued_at", MOMENT))
    op.add_column("results", sa.Column("format", sa.Integer))
