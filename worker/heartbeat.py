"""Telling the database that this process is alive and can run jobs."""

import socket
import threading
from contextlib import suppress
from datetime import timedelta

import structlog

from app.logs import cause
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, workers
from app.store.database import new_id

_MOST_SECONDS_BETWEEN_BEATS = 10
_RETRY_SECONDS = 1


class Pulse:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database, self._id, self._seconds = database, new_id(), settings.lease_seconds
        self._is_closed = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="pulse", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._is_closed.set()
        self._thread.join(_RETRY_SECONDS)
        with suppress(*DATABASE_ERRORS):  # then its row runs out
            workers.leave(self._database, self._id)

    def _beat(self) -> None:
        pause = 0.0
        while not self._is_closed.wait(pause):
            pause = min(self._seconds / 4, _MOST_SECONDS_BETWEEN_BEATS)
            try:
                workers.beat(self._database, self._id, socket.gethostname(), timedelta(seconds=self._seconds))
            except DATABASE_ERRORS as error:
                structlog.get_logger().warning("database_away", cause=cause(error))
                pause = min(pause, _RETRY_SECONDS)
