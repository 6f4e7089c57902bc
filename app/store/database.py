"""This module opens the database, hands out connections and transactions, and migrates the schema.

The same code serves SQLite and PostgreSQL. SQLite allows one writer at a time, so a write locks the whole file.
PostgreSQL runs writes side by side, and the queries lock the rows that they need.
"""

import math
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock
from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, inspect, make_url, select
from sqlalchemy.engine import ExceptionContext

from app.urls import with_quoted_password
from balancing.model.faults import refusal

# These errors mean that the database is unreachable, busy or broken, rather than that a query is wrong.
DATABASE_ERRORS = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)

REVISION = "0006"  # This is the newest migration, whose schema this release needs.
NOT_UTF8 = "its encoding is {}, which cannot hold every name. Use a database made with ENCODING 'UTF8'"

_MIGRATION_LOCK_KEY = 0x4C42_4D47  # Any number would do as the advisory lock's key. This one spells "LBMG".
_MAX_WAIT_SECONDS = 10  # This limits the wait for a pooled connection, and for SQLite's write lock.
_ENGINE_OPTIONS = {"pool_size": 8, "max_overflow": 12, "pool_timeout": _MAX_WAIT_SECONDS, "hide_parameters": True}

# These are PostgreSQL's SQLSTATE error codes.
_INSUFFICIENT_PRIVILEGE = "42501"
_UNDEFINED_TABLE = "42P01"
_UNDEFINED_COLUMN = "42703"
_UNTRANSLATABLE_CHARACTER = "22P05"
_SETUP_ERROR_CODES = (_INSUFFICIENT_PRIVILEGE, _UNDEFINED_TABLE, _UNDEFINED_COLUMN)


class NotFound(LookupError):
    """The caller's workspace has no row with the requested id."""


class StillInUse(Exception):
    """A row cannot be deleted, because other rows still refer to it."""


class UnusableDatabase(Exception):
    """The database cannot be used as it is set up, for example because of its URL, folder or schema."""


def new_id() -> str:
    """Return a random id of 32 hexadecimal digits that rises with time.

    A row that callers can list takes its id from `ids.next_ids` instead, which guarantees the order.
    """
    return f"{time.time_ns():016x}{secrets.token_hex(8)}"


class Database:
    """A pool of connections to one SQLite or PostgreSQL database."""

    def __init__(self, url: str) -> None:
        parsed_url = _parse_url(url)
        self.is_sqlite = parsed_url.get_backend_name() == "sqlite"
        self._sqlite_write_lock = threading.Lock()
        if self.is_sqlite:
            self._sqlite_file = Path(str(parsed_url.database))
            _create_folder(self._sqlite_file.parent)
            self.engine = _create_sqlite_engine(parsed_url)
        else:
            self.engine = _create_postgres_engine(parsed_url)
        event.listen(self.engine, "handle_error", _translate_error)
        self._read_engine = self.engine
        if not self.is_sqlite:
            self._read_engine = self.engine.execution_options(isolation_level="AUTOCOMMIT")

    def read(self) -> Connection:
        """Return a connection without a transaction, on which each statement sees the latest committed data."""
        return self._read_engine.connect()

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Yield a connection in a transaction, which commits when the block ends and rolls back if it raises."""
        if self.is_sqlite:
            with self._hold_sqlite_write_lock(), self.engine.begin() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
        else:
            with self.engine.begin() as connection:
                # A process that freezes within the transaction must not hold its row locks for ever.
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '20s'")
                yield connection

    @contextmanager
    def _hold_sqlite_write_lock(self) -> Iterator[None]:
        """Let this process's threads write one at a time, which is quicker than SQLite's own sleeping and retrying."""
        if not self._sqlite_write_lock.acquire(timeout=_MAX_WAIT_SECONDS):
            raise exc.TimeoutError("another write holds the database")
        try:
            yield
        finally:
            self._sqlite_write_lock.release()

    def now(self, connection: Connection) -> datetime:
        """Return the time on the database's clock, so that hosts whose own clocks differ agree on when leases end."""
        if self.is_sqlite:
            return datetime.now(UTC)
        server_time: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
        # In a zone with daylight saving time, adding a duration goes wrong in the hour that repeats.
        return server_time.astimezone(UTC)

    def check_schema(self) -> None:
        """Raise `UnusableDatabase` if the schema is missing or older than this release needs.

        A later release's schema is accepted, so that this release can keep serving during an upgrade.
        """
        with self.read() as connection:
            if _schema_revision(connection) < REVISION:
                raise UnusableDatabase("its schema is missing or older than this release. Run `linebalance migrate`")

    def check_writable(self) -> None:
        """Raise `UnusableDatabase` if the database is read-only.

        A PostgreSQL standby answers every read, so no other check shows that it cannot accept a job.
        """
        if self.is_sqlite:
            return
        with self.read() as connection:
            if connection.exec_driver_sql("SHOW transaction_read_only").scalar() == "on":
                raise UnusableDatabase("it is read-only, as a standby is")

    def non_utf8_encoding(self) -> str | None:
        """Return the name of the database's text encoding, or None if it is UTF-8, as it should be."""
        if self.is_sqlite:
            return None
        with self.read() as connection:
            encoding = str(connection.exec_driver_sql("SHOW server_encoding").scalar())
        return None if encoding == "UTF8" else encoding

    def migrate(self) -> None:
        """Create the schema, or upgrade it to this release's. Processes that start together do so one at a time."""
        # Alembic is slow to import, and workers never need it.
        from alembic import command
        from alembic.config import Config
        from alembic.util import CommandError

        config = Config()
        config.set_main_option("script_location", "app.store:migrations")
        wrong_encoding = self.non_utf8_encoding()
        begin_migration = self._begin_sqlite_migration if self.is_sqlite else self._begin_postgres_migration
        with begin_migration() as connection:
            # Only a new database is refused for its encoding. One that is already in use must still open.
            if wrong_encoding and not _schema_revision(connection):
                raise UnusableDatabase(NOT_UTF8.format(wrong_encoding))
            config.attributes["connection"] = connection
            try:
                command.upgrade(config, "head")
            except CommandError as error:
                raise UnusableDatabase(f"a later release seems to have written it ({error})") from None

    @contextmanager
    def _begin_sqlite_migration(self) -> Iterator[Connection]:
        """Yield a transaction under a lock file, which keeps other processes from migrating at the same time."""
        try:
            with FileLock(f"{self._sqlite_file}.lock"), self.write() as connection:
                yield connection
        except OSError as error:
            raise UnusableDatabase(f"{self._sqlite_file.parent}: {error.strerror}") from None

    @contextmanager
    def _begin_postgres_migration(self) -> Iterator[Connection]:
        """Yield a transaction with relaxed time limits, under a lock that keeps other processes from migrating."""
        try:
            with self.write() as connection:
                # This is a `postgres.WatchedConnection`, which would otherwise give up on a long statement.
                driver_connection: Any = connection.connection.driver_connection
                driver_connection.max_silent_seconds = math.inf
                # A migration may compute between two statements for longer than any ordinary write.
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '10min'")
                connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK_KEY)))
                yield connection
        finally:
            # Emptying the pool keeps the connection that has no time limit from being used again.
            self.engine.dispose()

    def close(self) -> None:
        """Close the pooled connections."""
        self.engine.dispose()


def _parse_url(url: str) -> URL:
    """Parse the URL of a PostgreSQL database or a SQLite file, and raise `UnusableDatabase` for anything else."""
    try:
        parsed = make_url(url if url.startswith("sqlite") else with_quoted_password(url))
    except (exc.ArgumentError, ValueError):
        # The messages of these errors quote the password, so an empty URL leads to the general message below.
        parsed = URL.create("")
    backend = parsed.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return parsed.set(drivername="postgresql+psycopg")
    if backend == "sqlite" and parsed.database not in (None, "", ":memory:"):
        return parsed
    raise UnusableDatabase("its URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE")


def _create_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UnusableDatabase(f"{folder}: {error.strerror}") from None


def _create_sqlite_engine(url: URL) -> Engine:
    """Create an engine whose driver begins no transaction by itself, so that `Database.write` can choose how."""
    driver_options = {"timeout": _MAX_WAIT_SECONDS, "isolation_level": None}
    engine = create_engine(url, connect_args=driver_options, **_ENGINE_OPTIONS)
    event.listen(engine, "connect", _set_sqlite_pragmas)
    return engine


def _set_sqlite_pragmas(connection: Any, _record: Any) -> None:
    """Let reads run beside a write, make each commit survive a power cut, and enforce foreign keys."""
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _create_postgres_engine(url: URL) -> Engine:
    """Create an engine whose connections give up on a server that has stopped answering."""
    # This import loads the PostgreSQL driver, which an installation on SQLite does not need.
    from app.store.postgres import Connector

    engine = create_engine(url, pool_pre_ping=True, **_ENGINE_OPTIONS)
    event.listen(engine, "do_connect", Connector().connect)
    return engine


def _schema_revision(connection: Connection) -> str:
    """Return the number of the last migration that was applied, or "" if there is no schema yet."""
    if not inspect(connection).has_table("alembic_version"):
        return ""
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar() or ""


def _translate_error(context: ExceptionContext) -> Exception | None:
    """Return the exception to raise in place of a driver's error, or None to leave the error as it is.

    Text that the database's encoding cannot hold is reported as invalid input. A damaged SQLite file, missing rights
    and a missing table or column are faults of the database rather than of the code, so they become one of
    `DATABASE_ERRORS`.
    """
    error = context.original_exception
    error_code = getattr(error, "sqlstate", None)
    if error_code == _UNTRANSLATABLE_CHARACTER:
        return refusal("invalid_text", "the database's encoding cannot hold some of this text; it should be UTF8")
    # SQLite reports a damaged file as exactly a `DatabaseError`, and other faults as subclasses of it.
    is_damaged_file = type(error) is sqlite3.DatabaseError
    if is_damaged_file or error_code in _SETUP_ERROR_CODES:
        return exc.OperationalError(statement=None, params=None, orig=error)
    return None
