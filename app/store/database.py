"""Connections, transactions and migrations."""

import math
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock
from sqlalchemy import URL, Connection, create_engine, event, exc, func, inspect, make_url, select
from sqlalchemy.engine import ExceptionContext

from app.urls import with_quoted_password
from balancing.model.faults import refusal

DATABASE_ERRORS = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)

REVISION = "0006"
_MIGRATION_LOCK = 0x4C42_4D47
_SECONDS_FOR_A_TURN = 10
# The states of a PostgreSQL that cannot be used as it is set up: no rights, no such table, no such column.
_UNUSABLE_STATES = ("42501", "42P01", "42703")
_UNTRANSLATABLE = "22P05"
NOT_UTF8 = "its encoding is {}, which cannot hold every name. Use a database made with ENCODING 'UTF8'"


class NotFound(LookupError):
    pass


class Conflict(Exception):
    pass


class Unusable(Exception):
    """The database's URL, folder or schema cannot be worked with."""


def new_id() -> str:
    """Return a random id that rises with time. A row that is listed takes its id from `ids.next_ids` instead."""
    return f"{time.time_ns():016x}{secrets.token_hex(8)}"


class Database:
    """The pooled connections to one SQLite or PostgreSQL database."""

    def __init__(self, url: str) -> None:
        parsed = _parse(url)
        self.is_sqlite = parsed.get_backend_name() == "sqlite"
        self._writer = threading.Lock()  # quicker than SQLite's own sleeping and retrying
        pooling = {"pool_size": 8, "max_overflow": 12, "pool_timeout": _SECONDS_FOR_A_TURN, "hide_parameters": True}
        if self.is_sqlite:
            self._file = Path(str(parsed.database))
            try:
                self._file.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise Unusable(f"{self._file.parent}: {error.strerror}") from None
            options = {"timeout": _SECONDS_FOR_A_TURN, "isolation_level": None}
            self.engine = create_engine(parsed, connect_args=options, **pooling)
            event.listen(self.engine, "connect", _prepare_sqlite)
        else:
            from app.store.postgres import Connector

            self.engine = create_engine(parsed, pool_pre_ping=True, **pooling)
            event.listen(self.engine, "do_connect", Connector().connect)
        event.listen(self.engine, "handle_error", _explained)
        self._reader = self.engine if self.is_sqlite else self.engine.execution_options(isolation_level="AUTOCOMMIT")

    def read(self) -> Connection:
        """A connection without a transaction, for single statements."""
        return self._reader.connect()

    @contextmanager
    def write(self) -> Iterator[Connection]:
        with self._turn() if self.is_sqlite else nullcontext(), self.engine.begin() as connection:
            # A process that freezes here must not hold its row locks for ever.
            begin = "BEGIN IMMEDIATE" if self.is_sqlite else "SET LOCAL idle_in_transaction_session_timeout = '20s'"
            connection.exec_driver_sql(begin)
            yield connection

    @contextmanager
    def _turn(self) -> Iterator[None]:
        if not self._writer.acquire(timeout=_SECONDS_FOR_A_TURN):
            raise exc.TimeoutError("another write holds the database")
        try:
            yield
        finally:
            self._writer.release()

    def now(self, connection: Connection) -> datetime:
        """The database's clock, so that hosts whose own clocks differ agree on leases."""
        if self.is_sqlite:
            return datetime.now(UTC)
        moment: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
        return moment.astimezone(UTC)  # sums in a zone with summer time go wrong in the hour that repeats

    def check_schema(self) -> None:
        """A later release's schema will do, so that this one can serve on during an upgrade."""
        with self.read() as connection:
            if _revision(connection) < REVISION:
                raise Unusable("its schema is missing or older than this release. Run `linebalance migrate`")

    def check_writable(self) -> None:
        """A standby answers every read, so nothing else shows that it can take no job."""
        if not self.is_sqlite:
            with self.read() as connection:
                if connection.exec_driver_sql("SHOW transaction_read_only").scalar() == "on":
                    raise Unusable("it is read-only, as a standby is")

    def foreign_encoding(self) -> str | None:
        if self.is_sqlite:
            return None
        with self.read() as connection:
            encoding = str(connection.exec_driver_sql("SHOW server_encoding").scalar())
        return None if encoding == "UTF8" else encoding

    def migrate(self) -> None:
        """Upgrade the schema. Processes that start together take turns."""
        from alembic import command  # slow to import, and workers never need it
        from alembic.config import Config
        from alembic.util import CommandError

        config, encoding = Config(), self.foreign_encoding()
        config.set_main_option("script_location", "app.store:migrations")
        with self._migrating() as connection:
            if encoding and not _revision(connection):  # one that is in use already must go on opening
                raise Unusable(NOT_UTF8.format(encoding))
            config.attributes["connection"] = connection
            try:
                command.upgrade(config, "head")
            except CommandError as error:
                raise Unusable(f"a later release seems to have written it ({error})") from None

    @contextmanager
    def _migrating(self) -> Iterator[Connection]:
        if self.is_sqlite:
            try:
                with FileLock(f"{self._file}.lock"), self.write() as connection:
                    yield connection
            except OSError as error:
                raise Unusable(f"{self._file.parent}: {error.strerror}") from None
            return
        try:
            with self.write() as connection:
                driver: Any = connection.connection.driver_connection
                driver.most_seconds = math.inf
                # A migration may compute between two statements for longer than any ordinary write.
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '10min'")
                connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
                yield connection
        finally:
            self.engine.dispose()  # with it goes that connection's endless patience

    def close(self) -> None:
        self.engine.dispose()


def _parse(url: str) -> URL:
    try:
        parsed = make_url(url if url.startswith("sqlite") else with_quoted_password(url))
    except (exc.ArgumentError, ValueError):  # their messages quote the password
        parsed = URL.create("")
    if parsed.get_backend_name() in ("postgres", "postgresql"):
        return parsed.set(drivername="postgresql+psycopg")
    if parsed.get_backend_name() == "sqlite" and parsed.database not in (None, "", ":memory:"):
        return parsed
    raise Unusable("its URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE")


def _revision(connection: Connection) -> str:
    if not inspect(connection).has_table("alembic_version"):
        return ""
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar() or ""


def _explained(context: ExceptionContext) -> Exception | None:
    """A damaged file, missing rights and missing tables are the database's faults, and not the code's."""
    error = context.original_exception
    state = getattr(error, "sqlstate", None)
    if state == _UNTRANSLATABLE:
        return refusal("invalid_text", "the database's encoding cannot hold some of this text; it should be UTF8")
    if type(error) is sqlite3.DatabaseError or state in _UNUSABLE_STATES:
        return exc.OperationalError(None, None, error)
    return None


def _prepare_sqlite(connection: Any, _: Any) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")
