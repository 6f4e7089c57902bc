"""Connections to PostgreSQL that never wait without end, and that work through a pooler and in any time zone."""

import time
from collections.abc import Callable, Generator
from typing import Any

import psycopg

_DEFAULTS = {
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 3,
    "tcp_user_timeout": 20_000,
    "client_encoding": "utf8",
}
_SECONDS_OF_DOUBT = 3.0
_MOST_SECONDS = 30.0
_SECONDS_SHUNNED = 1.0


class Silent(psycopg.OperationalError):
    pass


class Watchful(psycopg.Connection[Any]):
    """A frozen server keeps its connections open, so only the client can give up on it."""

    most_seconds = _SECONDS_OF_DOUBT
    is_server_awake: Callable[[], bool] = staticmethod(lambda: False)

    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        return super().wait(self._watched(gen), *arguments, **options)

    def _watched(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """Psycopg resumes this every tenth of a second, with news or without."""
        heard = doubted = time.monotonic()
        try:
            wanted = next(steps)
            while True:
                is_ready, now = (yield wanted), time.monotonic()
                if is_ready:
                    heard = doubted = now
                elif now > doubted + _SECONDS_OF_DOUBT:
                    # A slow query is no fault, as long as the server answers another connection.
                    if not self.is_server_awake() or now > heard + self.most_seconds:
                        self.pgconn.finish()
                        raise Silent(f"the server has not answered for {time.monotonic() - heard:.0f} seconds")
                    doubted = time.monotonic()
                wanted = steps.send(is_ready)
        except StopIteration as end:
            return end.value


class Connector:
    def __init__(self) -> None:
        self._shunned_until = 0.0

    def connect(self, _dialect: Any, _record: Any, arguments: Any, parameters: dict[str, Any]) -> Watchful:
        # A pooler may give each transaction another session, which would not know a prepared statement.
        parameters = _DEFAULTS | parameters | {"prepare_threshold": None}
        connection = self._open(arguments, parameters, "SET TIME ZONE 'UTC'; SET DateStyle = 'ISO'")
        connection.most_seconds = _MOST_SECONDS
        connection.is_server_awake = lambda: self._is_awake(arguments, parameters)
        return connection

    def _open(self, arguments: Any, parameters: dict[str, Any], statement: str) -> Watchful:
        """After a time-out, those who have queued meanwhile fail at once, and not one after another."""
        if time.monotonic() < self._shunned_until:
            raise Silent("the server did not answer a moment ago")
        try:
            connection = Watchful.connect(*arguments, **parameters | {"autocommit": True})
            connection.execute(statement.encode())
        except (psycopg.errors.ConnectionTimeout, Silent):
            self._shunned_until = time.monotonic() + _SECONDS_SHUNNED
            raise
        connection.autocommit = False
        return connection

    def _is_awake(self, arguments: Any, parameters: dict[str, Any]) -> bool:
        try:
            self._open(arguments, parameters, "SELECT 1").close()
        except psycopg.OperationalError as error:  # a refusal, such as of too many clients, is an answer
            return not isinstance(error, psycopg.errors.ConnectionTimeout | Silent)
        return True
