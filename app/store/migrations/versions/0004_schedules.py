"""This migration records who does each task of a multi-manned station, and when."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    """Create the table of schedules, which has a row for each task of each operator."""
    op.create_table(
        "schedules",
        sa.Column("balance_id", sa.String(32), sa.ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("task_id", sa.String(200), primary_key=True),
        sa.Column("operator", sa.Integer, primary_key=True),
        sa.Column("station", sa.Integer, nullable=False),
        sa.Column("side", sa.String(8)),
        sa.Column("start_time", sa.Double, nullable=False),
        sa.Column("end_time", sa.Double, nullable=False),
    )
