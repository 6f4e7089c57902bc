"""This module opens PostgreSQL connections that never wait without end, and work through a pooler and in any time zone.

A frozen server keeps its connections open, so only the client can give up on it. To the client, a frozen server and a
slow query look alike. So a connection that has heard nothing for a few seconds probes the server through a second
connection, and goes on waiting only if that one is answered.
"""

import time
from collections.abc import Callable, Generator
from typing import Any

import psycopg

# The database's URL may override these parameters of libpq. Times are in seconds, but the last is in milliseconds.
_DEFAULT_PARAMETERS = {
    "client_encoding": "utf8",
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 3,
    "tcp_user_timeout": 20_000,
}
_SECONDS_BEFORE_PROBE = 3.0
_MAX_SILENT_SECONDS = 30.0  # A query is given up after this long without a word, even if the server answers probes.
_FAIL_FAST_SECONDS = 1.0  # After an attempt to connect has timed out, further attempts fail at once for this long.


class ServerSilent(psycopg.OperationalError):
    """The server has not answered in time."""


class WatchedConnection(psycopg.Connection[Any]):
    """A connection that closes itself and raises `ServerSilent` when the server stops answering.

    `Connector.connect` sets both attributes once the connection is ready. Until then, and on the connections that
    serve as probes, the defaults apply: the connection sends no probe, and gives up when the first would be due.
    """

    max_silent_seconds = _SECONDS_BEFORE_PROBE
    probe_server: Callable[[], bool] = staticmethod(lambda: False)  # This returns whether the server answers.

    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        """Run one of psycopg's exchanges with the server, and give up on it if the server falls silent."""
        return super().wait(self._watch_for_silence(gen), *arguments, **options)

    def _watch_for_silence(self, exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """Relay the steps of an exchange with the server, and check between them how long the server has been silent.

        Psycopg writes an exchange as a generator, which yields the socket event that it awaits and is sent the event
        that occurred. The generator is resumed every tenth of a second even if nothing occurred, with a false value.
        """
        last_heard_at = time.monotonic()
        next_probe_at = last_heard_at + _SECONDS_BEFORE_PROBE
        try:
            awaited_event = next(exchange)
            while True:
                ready_event = yield awaited_event
                now = time.monotonic()
                if ready_event:
                    last_heard_at = now
                    next_probe_at = now + _SECONDS_BEFORE_PROBE
                elif now > next_probe_at:
                    # A slow query is no fault, as long as the server answers another connection.
                    if not self.probe_server() or now > last_heard_at + self.max_silent_seconds:
                        self.pgconn.finish()
                        silent_seconds = time.monotonic() - last_heard_at
                        raise ServerSilent(f"the server has not answered for {silent_seconds:.0f} seconds")
                    next_probe_at = time.monotonic() + _SECONDS_BEFORE_PROBE
                awaited_event = exchange.send(ready_event)
        except StopIteration as finished:
            return finished.value


class Connector:
    """Opens the connections of one SQLAlchemy engine, and remembers whether the server has just timed out."""

    def __init__(self) -> None:
        self._fail_fast_until = 0.0

    def connect(self, _dialect: Any, _record: Any, arguments: Any, parameters: dict[str, Any]) -> WatchedConnection:
        """Open a connection for the pool, with times in UTC. This handles SQLAlchemy's `do_connect` event."""
        # Prepared statements are turned off. A pooler may give each transaction another session, which lacks them.
        parameters = _DEFAULT_PARAMETERS | parameters | {"prepare_threshold": None}
        connection = self._open(arguments, parameters, "SET TIME ZONE 'UTC'; SET DateStyle = 'ISO'")
        connection.max_silent_seconds = _MAX_SILENT_SECONDS
        connection.probe_server = lambda: self._probe_server(arguments, parameters)
        return connection

    def _open(self, arguments: Any, parameters: dict[str, Any], first_statement: str) -> WatchedConnection:
        """Open a connection and run one statement on it, outside any transaction.

        For a moment after a time-out, this fails without trying. The requests that have queued up meanwhile then all
        fail at once, rather than each waiting for a time-out of its own.
        """
        if time.monotonic() < self._fail_fast_until:
            raise ServerSilent("the server did not answer a moment ago")
        try:
            connection = WatchedConnection.connect(*arguments, **(parameters | {"autocommit": True}))
            connection.execute(first_statement.encode())
        except (psycopg.errors.ConnectionTimeout, ServerSilent):
            self._fail_fast_until = time.monotonic() + _FAIL_FAST_SECONDS
            raise
        connection.autocommit = False
        return connection

    def _probe_server(self, arguments: Any, parameters: dict[str, Any]) -> bool:
        """Return whether the server answers a new connection."""
        try:
            self._open(arguments, parameters, "SELECT 1").close()
        except (psycopg.errors.ConnectionTimeout, ServerSilent):
            return False
        except psycopg.OperationalError:
            # A refusal, such as "too many clients", is an answer too.
            return True
        return True
