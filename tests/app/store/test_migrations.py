from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from app.store import tables
from app.store.database import REVISION


def test_the_migrations_build_the_tables_that_the_code_uses(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []
        assert MigrationContext.configure(connection).get_current_revision() == REVISION
