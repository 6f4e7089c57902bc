"""These fixtures give each test a SQLite database of queued jobs, and a stand-in for the solver."""

import shutil
import sqlite3
from contextlib import closing
from types import SimpleNamespace

import pytest
from sqlalchemy import exc
from structlog.testing import capture_logs

from app.store import Database
from balancing import Result
from tests.support.api import client_of
from worker import job_runner

JOB = {
    "line": {"tasks": [{"id": "A", "time": 4}, {"id": "B", "time": 3}, {"id": "C", "time": 1}]},
    "stations": 2,
    "time_limit": 100,
    "metadata": {"order": 7},
}


class JobsTable:
    """Direct access to the database's file, which works even while the worker's own connections are made to fail."""

    def __init__(self, file):
        self._file = file
        self.ids = [row["id"] for row in self.sql("SELECT id FROM jobs ORDER BY turn, id")]

    def sql(self, statement, *parameters):
        with closing(sqlite3.connect(self._file, timeout=60, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            return [dict(row) for row in connection.execute(statement, parameters)]

    def statuses(self):
        return [row["status"] for row in self.sql("SELECT status FROM jobs ORDER BY id")]

    def first(self):
        (row,) = self.sql("SELECT * FROM jobs WHERE id = ?", self.ids[0])
        return SimpleNamespace(**row)

    def update_first(self, assignments):
        self.sql(f"UPDATE jobs SET {assignments} WHERE id = ?", self.ids[0])

    def saved_result(self):
        """Return the first job's saved result, or None."""
        rows = self.sql("SELECT document FROM results WHERE job_id = ?", self.ids[0])
        return Result.model_validate_json(rows[0]["document"]) if rows else None

    def worker_rows(self):
        return self.sql("SELECT * FROM workers")


@pytest.fixture(scope="session")
def template_file(tmp_path_factory):
    """A database with three queued jobs. Copying it is much quicker than making one."""
    file = tmp_path_factory.mktemp("worker") / "template.db"
    with closing(Database(f"sqlite:///{file}")) as database:
        database.migrate()
        client = client_of(database)
        for _ in range(3):
            client.post("/v1/jobs", json=JOB).raise_for_status()
    return file


@pytest.fixture
def database_file(template_file, tmp_path):
    return shutil.copy(template_file, tmp_path / "linebalance.db")


@pytest.fixture
def database(database_file):
    with closing(Database(f"sqlite:///{database_file}")) as database:
        yield database


@pytest.fixture
def jobs(database_file):
    return JobsTable(database_file)


@pytest.fixture
def outage(database, monkeypatch):
    """Set `outage.reads` or `outage.writes` to the number of coming reads or writes that find the database away."""
    outage = SimpleNamespace(reads=0, writes=0)

    def failing(connect, kind):
        def connect_or_fail():
            failures_left = getattr(outage, kind)
            if failures_left:
                setattr(outage, kind, failures_left - 1)
                raise exc.OperationalError("SELECT 1", None, OSError("connection refused"))
            return connect()

        return connect_or_fail

    monkeypatch.setattr(database, "read", failing(database.read, "reads"))
    monkeypatch.setattr(database, "write", failing(database.write, "writes"))
    return outage


@pytest.fixture(autouse=True)
def solver(monkeypatch):
    """A stand-in for `solve`, which records each call and passes it to `solver.behaviour`."""
    no_balance = Result(outcome="unknown", objective="min_cycle_time", method="auto", seconds=1, message="")
    solver = SimpleNamespace(calls=[], behaviour=lambda call: no_balance)

    def solve(line, request, **options):
        call = SimpleNamespace(line=line, request=request, **options)
        solver.calls.append(call)
        return solver.behaviour(call)

    monkeypatch.setattr(job_runner, "solve", solve)
    monkeypatch.setattr(job_runner, "prepare_worker", lambda: True)
    monkeypatch.setattr(job_runner, "_POLL_SECONDS", 0.002)
    monkeypatch.setattr(job_runner, "_RETRY_SECONDS", 0.002)
    return solver


@pytest.fixture
def logs():
    with capture_logs() as entries:
        yield entries


@pytest.fixture
def log_events(logs):
    """Call this for the names of the events that have been logged so far."""
    return lambda: [entry["event"] for entry in logs]
