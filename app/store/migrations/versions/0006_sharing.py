"""This migration stores the fields that a study's jobs share, summaries of requests, and each webhook's workspace."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    """Add the columns, and give each pending webhook the workspace of its job or study, whose secret signs it."""
    # The jobs of earlier studies have whole requests, and stay as they are.
    op.add_column("studies", sa.Column("shared_start", sa.Text))
    op.add_column("studies", sa.Column("shared_metadata", sa.Text))
    for table in ("jobs", "studies"):
        op.add_column(table, sa.Column("request_summary", sa.Text))
    op.add_column("deliveries", sa.Column("workspace", sa.String(64)))
    for table in ("jobs", "studies"):
        owner = f"SELECT workspace FROM {table} WHERE id = deliveries.subject_id"
        op.execute(f"UPDATE deliveries SET workspace = ({owner}) WHERE subject = '{table}'")
