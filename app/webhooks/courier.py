"""Sending webhooks, signed as Standard Webhooks lays down. Any number of processes may do so at once."""

import socket
import threading
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import urlsplit

import structlog
from sqlalchemy import Row
from standardwebhooks.webhooks import Webhook

from app.logs import cause
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, deliveries

log = structlog.get_logger()

_SECONDS_FOR_A_REPLY = 15
_HOLD = timedelta(seconds=2 * _SECONDS_FOR_A_REPLY + 10)  # to connect, to be answered, and to note it
_AT_ONCE_AN_ORIGIN = 16  # each origin has its own, so that a slow one delays no other
_POLL_SECONDS, _SECONDS_AFTER_A_FAULT = 0.2, 2.0


class Courier:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database, self._secret = database, settings.webhook_secret
        self._senders: dict[str, list[threading.Thread]] = {origin: [] for origin in settings.webhook_origins}
        self._is_closed, self._has_room = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._dispatch, name="courier", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        """What is on its way is not waited for. It is sent again."""
        self._is_closed.set()
        self._has_room.set()
        self._thread.join(5)

    def _dispatch(self) -> None:
        while self._senders and not self._is_closed.is_set():
            self._has_room.clear()
            try:
                for origin in self._senders:
                    self._send_due(origin)
            except Exception as error:
                log.warning("webhooks_delayed", cause=cause(error))
                self._is_closed.wait(_SECONDS_AFTER_A_FAULT)
            self._has_room.wait(_POLL_SECONDS)

    def _send_due(self, origin: str) -> None:
        busy = self._senders[origin] = [sender for sender in self._senders[origin] if sender.is_alive()]
        if room := _AT_ONCE_AN_ORIGIN - len(busy):
            for delivery in deliveries.take_due(self._database, origin, room, _HOLD):
                busy.append(threading.Thread(target=self._deliver, args=[delivery], name="webhook", daemon=True))
                busy[-1].start()

    def _deliver(self, delivery: Row[Any]) -> None:
        assert self._secret
        now, body, message_id = datetime.now(UTC), delivery.payload.encode(), f"msg_{delivery.id}"
        headers = {
            "Content-Type": "application/json",
            "User-Agent": "Linebalance",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": Webhook(self._secret.get_secret_value()).sign(message_id, now, body),
        }
        error = post(delivery.url, body, headers)
        told = {
            f"{'job' if delivery.subject == 'jobs' else 'study'}_id": delivery.subject_id,
            "origin": delivery.origin,
        }
        log.warning("webhook_failed", cause=error, **told) if error else log.info("webhook_delivered", **told)
        try:
            deliveries.settle(self._database, delivery, error)
        except DATABASE_ERRORS as away:
            log.warning("database_away", cause=cause(away))
        self._has_room.set()


def post(url: str, body: bytes, headers: dict[str, str], seconds: float = _SECONDS_FOR_A_REPLY) -> str | None:
    """What went wrong, or None. `http.client` follows no redirect and heeds no proxy, so no other host is reached."""
    parts = urlsplit(url)
    kind = HTTPSConnection if parts.scheme == "https" else HTTPConnection
    try:
        with closing(kind(str(parts.hostname), parts.port or kind.default_port, timeout=seconds)) as connection:
            connection.connect()
            # A time-out is for each read, and a receiver could trickle its reply for ever.
            alarm = threading.Timer(seconds, _cut_off, [connection.sock])
            alarm.daemon = True
            alarm.start()
            try:
                connection.request("POST", (parts.path or "/") + (parts.query and f"?{parts.query}"), body, headers)
                status = connection.getresponse().status
            finally:
                alarm.cancel()
    except (OSError, HTTPException, ValueError) as error:
        # Not its words, which may quote the receiver's reply.
        return f"no reply: {getattr(error, 'strerror', None) or type(error).__name__}"
    return None if 200 <= status < 300 else f"the reply was {status}"


def _cut_off(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
