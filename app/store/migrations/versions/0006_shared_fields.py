"""What a study's jobs share."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    # The jobs of earlier studies have whole requests, and stay as they are.
    op.add_column("studies", sa.Column("shared_start", sa.Text))
    op.add_column("studies", sa.Column("shared_metadata", sa.Text))
