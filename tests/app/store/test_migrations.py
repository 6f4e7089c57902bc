import sqlite3
from contextlib import closing

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import select

from app.store import Database, tables
from app.store.database import REVISION
from tests.support.servers import ROOT


def test_the_migrations_build_the_tables_that_the_code_uses(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []
        assert MigrationContext.configure(connection).get_current_revision() == REVISION


def old_database(schema, folder):
    """Return a connection to a file that holds the recorded database of this schema."""
    connection = sqlite3.connect(folder / "old.db", isolation_level=None)
    connection.executescript((ROOT / "tests" / "data" / f"schema-{schema}.sqlite.sql").read_text(encoding="utf-8"))
    return closing(connection)


def after_migrating(folder, query):
    with closing(Database(f"sqlite:///{folder}/old.db")) as database:
        database.migrate()
        with database.read() as connection:
            return connection.execute(query).all()


def test_a_pending_webhook_takes_the_workspace_of_its_job_or_study(tmp_path):
    with old_database("0005", tmp_path) as old:
        old.execute("UPDATE jobs SET workspace = 'north'")
        old.execute("UPDATE studies SET workspace = 'south'")
        subjects = [(table, *old.execute(f"SELECT min(id) FROM {table}").fetchone()) for table in ("jobs", "studies")]
        for number, subject in enumerate([*subjects, ("jobs", "one that was deleted")]):
            old.execute("INSERT INTO deliveries VALUES (?, ?, ?, '', '', '{}', 0, '', '')", (number, *subject))
    query = select(tables.deliveries.c.workspace).order_by(tables.deliveries.c.id)
    assert after_migrating(tmp_path, query) == [("north",), ("south",), (None,)]
