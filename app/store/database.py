"""Connections, transactions and migrations."""

import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock
from sqlalchemy import URL, Connection, create_engine, event, exc, func, make_url, select

DATABASE_ERRORS = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)

_MIGRATION_LOCK = 0x4C42_4D47
_POSTGRESQL = {
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 3,
    "tcp_user_timeout": 20_000,
}


class NotFound(LookupError):
    pass


class Conflict(Exception):
    pass


class Unusable(Exception):
    """The database's URL, folder or schema cannot be worked with."""


def new_id() -> str:
    """Ids rise with time, so that lists page by id alone."""
    return f"{time.time_ns():016x}{secrets.token_hex(8)}"


class Database:
    def __init__(self, url: str) -> None:
        parsed = _parse(url)
        self.is_sqlite = parsed.get_backend_name() == "sqlite"
        self._writer: AbstractContextManager[Any] = nullcontext()
        pooling = {"pool_size": 8, "max_overflow": 12, "pool_timeout": 10, "hide_parameters": True}
        if self.is_sqlite:
            self._file = Path(str(parsed.database))
            try:
                self._file.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise Unusable(f"{self._file.parent}: {error.strerror}") from None
            self._writer = threading.Lock()  # quicker than SQLite's own sleeping and retrying
            self.engine = create_engine(parsed, connect_args={"timeout": 10, "isolation_level": None}, **pooling)
            event.listen(self.engine, "connect", _prepare_sqlite)
            self._reader = self.engine
        else:
            options = {name: value for name, value in _POSTGRESQL.items() if name not in parsed.query}
            self.engine = create_engine(parsed, connect_args=options, pool_pre_ping=True, **pooling)
            self._reader = self.engine.execution_options(isolation_level="AUTOCOMMIT")

    def read(self) -> Connection:
        """A connection without a transaction, for single statements."""
        return self._reader.connect()

    @contextmanager
    def write(self) -> Iterator[Connection]:
        with self._writer, self.engine.begin() as connection:
            # A process that freezes here must not hold its row locks for ever.
            begin = "BEGIN IMMEDIATE" if self.is_sqlite else "SET LOCAL idle_in_transaction_session_timeout = '20s'"
            connection.exec_driver_sql(begin)
            yield connection

    def now(self, connection: Connection) -> datetime:
        """The database's clock, so that hosts whose own clocks differ agree on leases."""
        if self.is_sqlite:
            return datetime.now(UTC)
        moment: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
        return moment

    def ping(self) -> None:
        with self.read() as connection:
            connection.exec_driver_sql("SELECT 1 FROM alembic_version")

    def migrate(self) -> None:
        """Upgrade the schema. Processes that start together take turns."""
        from alembic import command  # slow to import, and workers never need it
        from alembic.config import Config
        from alembic.util import CommandError

        config = Config()
        config.set_main_option("script_location", "app.store:migrations")
        with FileLock(f"{self._file}.lock") if self.is_sqlite else nullcontext(), self.write() as connection:
            if not self.is_sqlite:
                connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            config.attributes["connection"] = connection
            try:
                command.upgrade(config, "head")
            except CommandError as error:
                raise Unusable(f"a later release seems to have written it ({error})") from None

    def close(self) -> None:
        self.engine.dispose()


def _parse(url: str) -> URL:
    try:
        parsed = make_url(url)
    except (exc.ArgumentError, ValueError):  # their messages quote the password
        parsed = URL.create("")
    if parsed.get_backend_name() in ("postgres", "postgresql"):
        return parsed.set(drivername="postgresql+psycopg")
    if parsed.get_backend_name() == "sqlite" and parsed.database not in (None, "", ":memory:"):
        return parsed
    raise Unusable("its URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE")


def _prepare_sqlite(connection: Any, _: Any) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")
