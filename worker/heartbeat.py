"""This module tells the database that a worker process is alive, which is how the health checks know of it.

Each worker has a row in the table `workers`. A beat keeps that row valid for `lease_seconds` more, so a worker that
dies or freezes stops counting as alive once that time has passed.
"""

import socket
import threading
from contextlib import suppress
from datetime import timedelta

import structlog

from app.logs import describe_error
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, workers
from app.store.database import new_id

_MIN_BEATS_PER_LEASE = 4
_MAX_SECONDS_BETWEEN_BEATS = 10
_RETRY_SECONDS = 1
_SECONDS_TO_FINISH_A_BEAT = 1


class Heartbeat:
    """A background thread that keeps one worker's row fresh, from the moment that it is made until it is closed."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._worker_id = new_id()
        self._lease_seconds = settings.lease_seconds
        self._is_closed = threading.Event()
        self._thread = threading.Thread(target=self._beat_until_closed, name="heartbeat", daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Stop beating, and delete the worker's row to show that it has left in good order."""
        self._is_closed.set()
        self._thread.join(_SECONDS_TO_FINISH_A_BEAT)
        with suppress(*DATABASE_ERRORS):  # If the row cannot be deleted, it expires by itself.
            workers.delete_heartbeat(self._database, self._worker_id)

    def _beat_until_closed(self) -> None:
        """Refresh the worker's row at once and then at intervals, trying again sooner if the database is away."""
        lifetime = timedelta(seconds=self._lease_seconds)
        interval = min(self._lease_seconds / _MIN_BEATS_PER_LEASE, _MAX_SECONDS_BETWEEN_BEATS)
        pause = 0.0
        while not self._is_closed.wait(pause):
            try:
                workers.record_heartbeat(self._database, self._worker_id, socket.gethostname(), lifetime)
            except DATABASE_ERRORS as error:
                structlog.get_logger().warning("database_away", cause=describe_error(error))
                pause = min(interval, _RETRY_SECONDS)
            else:
                pause = interval
