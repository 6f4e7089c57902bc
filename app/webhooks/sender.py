"""Sending the webhooks that are due. Any number of processes may do so at once."""

import threading
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

import structlog
from sqlalchemy import Row
from standardwebhooks.webhooks import Webhook

from app.logs import cause
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, deliveries
from app.store.deliveries import Destination
from app.webhooks.http_call import SECONDS_FOR_A_REPLY, Reply, post, trusting

log = structlog.get_logger()

_HOLD = timedelta(seconds=2 * SECONDS_FOR_A_REPLY + 10)  # to connect, to be answered, and to note it
_MOST_CALLS_AT_ONCE = 16
_POLL_SECONDS = 0.2
_SECONDS_AFTER_A_FAULT = 2.0


@dataclass
class _Calls:
    """The calls that are under way to one destination."""

    senders: list[threading.Thread] = field(default_factory=list)
    most_calls: int = _MOST_CALLS_AT_ONCE

    def room(self) -> int:
        self.senders = [sender for sender in self.senders if sender.is_alive()]
        return max(0, self.most_calls - len(self.senders))

    def adapt_to(self, reply: Reply) -> None:
        """Make one call at a time to a receiver that is overloaded, and one more for each that it then takes."""
        if reply.is_overloaded:
            self.most_calls = 1
        elif reply.error is None:
            self.most_calls = min(self.most_calls + 1, _MOST_CALLS_AT_ONCE)


class Courier:
    """Takes due deliveries from the database, and sends each on a thread of its own."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._secrets = settings.webhook_secrets
        self._tls = trusting(settings.webhook_ca)
        self._origins = settings.webhook_origins
        self._calls: dict[Destination, _Calls] = defaultdict(_Calls)
        self._is_closed = threading.Event()
        self._has_room = threading.Event()
        self._thread = threading.Thread(target=self._dispatch, name="courier", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        """What is on its way is not waited for. It is sent again."""
        self._is_closed.set()
        self._has_room.set()
        self._thread.join(5)

    def _dispatch(self) -> None:
        while self._origins and not self._is_closed.is_set():
            self._has_room.clear()
            try:
                for destination in deliveries.destinations_with_work(self._database, self._origins):
                    self._send_due(destination)
            except Exception as error:
                log.warning("webhooks_delayed", cause=cause(error))
                self._is_closed.wait(_SECONDS_AFTER_A_FAULT)
            self._has_room.wait(_POLL_SECONDS)

    def _send_due(self, destination: Destination) -> None:
        calls = self._calls[destination]
        if room := calls.room():
            for delivery in deliveries.take_due(self._database, destination, room, _HOLD):
                sender = threading.Thread(target=self._deliver, args=[delivery, calls], name="webhook", daemon=True)
                calls.senders.append(sender)
                sender.start()

    def _deliver(self, delivery: Row[Any], calls: _Calls) -> None:
        reply = self._sign_and_post(delivery)
        calls.adapt_to(reply)
        subject = "job_id" if delivery.subject == "jobs" else "study_id"
        details = {subject: delivery.subject_id, "origin": delivery.origin}
        if reply.error:
            log.warning("webhook_failed", cause=reply.error, **details)
        else:
            log.info("webhook_delivered", **details)
        try:
            deliveries.settle(self._database, delivery, reply.error, reply.retry_after, is_final=reply.is_gone)
        except DATABASE_ERRORS as away:
            log.warning("database_away", cause=cause(away))
        self._has_room.set()

    def _sign_and_post(self, delivery: Row[Any]) -> Reply:
        secrets = self._secrets.of(delivery.workspace)
        if not secrets:
            return Reply("not sent: its workspace has no webhook secret")
        now = datetime.now(UTC)
        body = delivery.payload.encode()
        message_id = f"msg_{delivery.id}"
        headers = {
            "Content-Type": "application/json",
            "User-Agent": "Linebalance",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": " ".join(Webhook(secret).sign(message_id, now, body) for secret in secrets),
        }
        return post(delivery.url, body, headers, self._tls)
