"""This module signs and sends the webhooks that are due.

The deliveries wait in the database, where a sender reserves each before sending it. So any number of processes may send
at the same time. A destination is one workspace's deliveries to one origin. Each destination has its own allowance of
simultaneous calls, so that a slow receiver delays no other.
"""

import threading
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

import structlog
from sqlalchemy import Row
from standardwebhooks.webhooks import Webhook

from app.logs import describe_error
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, deliveries
from app.store.deliveries import Destination
from app.webhooks.http_call import TIMEOUT_SECONDS, CallOutcome, make_tls_context, post

log = structlog.get_logger()

# A delivery is reserved for long enough to connect, to be answered, and to record the outcome.
_SECONDS_TO_RECORD = 10
_RESERVATION = timedelta(seconds=2 * TIMEOUT_SECONDS + _SECONDS_TO_RECORD)
_MAX_CALLS_PER_DESTINATION = 16
_POLL_SECONDS = 0.2
_PAUSE_SECONDS_AFTER_ERROR = 2.0
_MAX_SECONDS_TO_CLOSE = 5


@dataclass
class _CallAllowance:
    """The calls that are under way to one destination, and how many it may have at the same time."""

    threads: list[threading.Thread] = field(default_factory=list)
    max_calls: int = _MAX_CALLS_PER_DESTINATION

    def count_free_slots(self) -> int:
        """Forget the calls that have ended, and return how many more may start."""
        self.threads = [thread for thread in self.threads if thread.is_alive()]
        return max(0, self.max_calls - len(self.threads))

    def adapt_to(self, outcome: CallOutcome) -> None:
        """Drop to one call at a time if the receiver is overloaded, and allow one more for each call it accepts."""
        if outcome.is_overloaded:
            self.max_calls = 1
        elif outcome.error is None:
            self.max_calls = min(self.max_calls + 1, _MAX_CALLS_PER_DESTINATION)


class WebhookSender:
    """A background service that takes due deliveries from the database, and sends each on a thread of its own."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._secrets = settings.webhook_secrets
        self._tls = make_tls_context(settings.webhook_ca)
        self._allowed_origins = settings.webhook_origins
        self._allowances: dict[Destination, _CallAllowance] = defaultdict(_CallAllowance)
        self._is_closed = threading.Event()
        self._wake_up = threading.Event()
        self._dispatcher = threading.Thread(target=self._dispatch_until_closed, name="webhook-sender", daemon=True)

    def start(self) -> None:
        """Start sending in the background."""
        self._dispatcher.start()

    def close(self) -> None:
        """Stop taking deliveries, without waiting for the calls that are under way.

        A delivery whose outcome is never recorded is sent again once its reservation has run out.
        """
        self._is_closed.set()
        self._wake_up.set()
        self._dispatcher.join(_MAX_SECONDS_TO_CLOSE)

    def _dispatch_until_closed(self) -> None:
        """Start the deliveries that are due, at short intervals and whenever a call ends."""
        if not self._allowed_origins:
            return
        while not self._is_closed.is_set():
            self._wake_up.clear()
            try:
                for destination in deliveries.due_destinations(self._database, self._allowed_origins):
                    self._start_due_deliveries(destination)
            except Exception as error:
                log.warning("webhooks_delayed", cause=describe_error(error))
                self._is_closed.wait(_PAUSE_SECONDS_AFTER_ERROR)
            self._wake_up.wait(_POLL_SECONDS)

    def _start_due_deliveries(self, destination: Destination) -> None:
        """Reserve as many due deliveries as the destination's allowance has room for, and start a thread for each."""
        allowance = self._allowances[destination]
        free_slots = allowance.count_free_slots()
        if free_slots == 0:
            return
        for delivery in deliveries.take_due(self._database, destination, free_slots, _RESERVATION):
            thread = threading.Thread(target=self._deliver, args=[delivery, allowance], name="webhook", daemon=True)
            allowance.threads.append(thread)
            thread.start()

    def _deliver(self, delivery: Row[Any], allowance: _CallAllowance) -> None:
        """Make one attempt at a delivery, record how it went, and wake the dispatcher to start the next."""
        outcome = self._sign_and_post(delivery)
        allowance.adapt_to(outcome)
        _log_attempt(delivery, outcome)
        try:
            deliveries.record_attempt(
                self._database, delivery, outcome.error, outcome.retry_after, is_final=outcome.is_gone
            )
        except DATABASE_ERRORS as error:
            # The delivery stays in the database, and is sent again once its reservation has run out.
            log.warning("database_away", cause=describe_error(error))
        self._wake_up.set()

    def _sign_and_post(self, delivery: Row[Any]) -> CallOutcome:
        """Post a delivery, with one signature for each secret of its workspace.

        The message id is the same in every attempt, so that a receiver can recognise a repeat.
        """
        secrets = self._secrets.of(delivery.workspace)
        if not secrets:
            return CallOutcome(error="not sent: its workspace has no webhook secret")
        now = datetime.now(UTC)
        body = delivery.payload.encode()
        message_id = f"msg_{delivery.id}"
        signatures = [Webhook(secret).sign(message_id, now, body) for secret in secrets]
        headers = {
            "Content-Type": "application/json",
            "User-Agent": "Linebalance",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": " ".join(signatures),
        }
        return post(delivery.url, body, headers, self._tls)


def _log_attempt(delivery: Row[Any], outcome: CallOutcome) -> None:
    id_field = "job_id" if delivery.subject == "jobs" else "study_id"
    details = {id_field: delivery.subject_id, "origin": delivery.origin}
    if outcome.error:
        log.warning("webhook_failed", cause=outcome.error, **details)
    else:
        log.info("webhook_delivered", **details)
