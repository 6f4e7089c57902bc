import json
import sqlite3
from contextlib import closing

from alembic import command, op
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
    """Deliveries of a job, a study and a deleted job are migrated from schema 0005. The last gets no workspace."""
    with old_database("0005", tmp_path) as old:
        old.execute("UPDATE jobs SET workspace = 'north'")
        old.execute("UPDATE studies SET workspace = 'south'")
        subjects = [(table, *old.execute(f"SELECT min(id) FROM {table}").fetchone()) for table in ("jobs", "studies")]
        for number, subject in enumerate([*subjects, ("jobs", "one that was deleted")]):
            old.execute("INSERT INTO deliveries VALUES (?, ?, ?, '', '', '{}', 0, '', '')", (number, *subject))
    query = select(tables.deliveries.c.workspace).order_by(tables.deliveries.c.id)
    assert after_migrating(tmp_path, query) == [("north",), ("south",), (None,)]


def test_long_lines_are_given_their_task_rows_one_at_a_time(tmp_path, monkeypatch):
    """Each line is over half the batch size, so no insert may hold the tasks of two lines."""
    with old_database("0004", tmp_path) as old:
        for number in range(3):
            tasks = [{"id": str(task), "time": 1, "name": "x" * 2000} for task in range(300)]
            row = (f"f{number}", json.dumps({"tasks": tasks}))
            old.execute(
                "INSERT INTO lines (id, created_at, is_inline, overview, document) VALUES (?, '', 0, '', ?)", row
            )
    batches = []
    bulk_insert = op.bulk_insert

    def note_batch_size(table, rows):
        batches.append(len(rows))
        bulk_insert(table, rows)

    monkeypatch.setattr(op, "bulk_insert", note_batch_size)
    task_rows = after_migrating(tmp_path, select(tables.tasks.c.task_id).where(tables.tasks.c.line_id >= "f"))
    assert len(task_rows) == 900
    assert max(batches) < 600


def test_a_migration_is_not_held_to_the_idle_limit_of_an_ordinary_write(postgres, monkeypatch):
    """The limit is read on the migration's own connection, in place of running the upgrade."""
    limits = []

    def note_limit(config, _revision):
        shown = config.attributes["connection"].exec_driver_sql("SHOW idle_in_transaction_session_timeout")
        limits.append(shown.scalar())

    monkeypatch.setattr(command, "upgrade", note_limit)
    with closing(Database(postgres.new_database())) as database:
        database.migrate()
    assert limits == ["10min"]
