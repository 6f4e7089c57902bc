"""This migration records a station's name, people, equipment and uses, and each task's leg on a U-line."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    """Add columns to the stations and the assignments, and create the tables of equipment and uses."""
    # An insert may leave out each new column, because the previous release keeps serving during an upgrade.
    op.add_column("stations", sa.Column("name", sa.String(200)))
    op.add_column("stations", sa.Column("operators", sa.Integer, nullable=False, server_default="1"))
    op.add_column("stations", sa.Column("operator", sa.String(200)))
    op.add_column("stations", sa.Column("cycle", sa.Double))
    op.execute("UPDATE stations SET cycle = load")
    op.add_column("assignments", sa.Column("is_return", sa.Boolean))
    _by_station("station_equipment", "kind")
    _by_station("station_uses", "name", sa.Column("amount", sa.Double, nullable=False))


def _by_station(table: str, key: str, *more: sa.Column[float]) -> None:
    """Create a table whose rows are identified by a balance, a station and the text column `key`."""
    op.create_table(
        table,
        sa.Column("balance_id", sa.String(32), sa.ForeignKey("balances.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("station", sa.Integer, primary_key=True),
        sa.Column(key, sa.String(200), primary_key=True),
        *more,
    )
