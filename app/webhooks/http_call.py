"""This module makes one HTTP call to the receiver of a webhook, within a time limit.

It uses `http.client`, which follows no redirect and uses no proxy. So a call reaches only the host that its URL names.
"""

import socket
import ssl
import threading
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import NamedTuple
from urllib.parse import SplitResult, urlsplit

TIMEOUT_SECONDS = 15
_OVERLOAD_STATUSES = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)
_MAX_RETRY_AFTER_DIGITS = 9  # Nine digits of seconds are thirty years, which a `timedelta` can still hold.


class CallOutcome(NamedTuple):
    """What came of one call to a receiver."""

    error: str | None  # This is None if the receiver accepted the webhook.
    status: int | None = None  # This is the reply's HTTP status, or None if there was no reply.
    retry_after: timedelta = timedelta()  # This is the pause that the receiver asked for before the next attempt.

    @property
    def is_gone(self) -> bool:
        """Return whether the receiver wants no more calls at this URL."""
        return self.status == HTTPStatus.GONE

    @property
    def is_overloaded(self) -> bool:
        """Return whether the reply suggests that the receiver is getting more calls than it can handle."""
        return self.status in _OVERLOAD_STATUSES


class _FinalResponse(HTTPResponse):
    """A response that skips interim replies, such as 102 Processing. `http.client` itself skips only 100 Continue."""

    def begin(self) -> None:
        """Read status lines and headers until those of the final reply have arrived."""
        super().begin()
        while HTTPStatus.SWITCHING_PROTOCOLS < self.status < HTTPStatus.OK:
            # The base class reads nothing more while it has headers.
            self.headers = None  # type: ignore[assignment]
            super().begin()


def make_tls_context(extra_authority: str | None) -> ssl.SSLContext:
    """Return a TLS context that trusts the system's certificate authorities, and `extra_authority` if it is given.

    `extra_authority` is either PEM text or the name of a PEM file.
    """
    context = ssl.create_default_context()
    if not extra_authority:
        return context
    if "-----BEGIN" in extra_authority:
        context.load_verify_locations(cadata=extra_authority)
    else:
        context.load_verify_locations(cafile=extra_authority)
    return context


def post(
    url: str, body: bytes, headers: dict[str, str], tls: ssl.SSLContext, seconds: float = TIMEOUT_SECONDS
) -> CallOutcome:
    """Post a body to a URL, and return the outcome. Any reply but a 2xx, or no reply at all, is an error in it.

    The call has `seconds` to connect, and as long again to be answered.
    """
    try:
        status, retry_after = _send_request(url, body, headers, tls, seconds)
    except (OSError, HTTPException, ValueError) as error:
        # The error's own message is not passed on, because it may quote the receiver's reply.
        reason = getattr(error, "strerror", None) or type(error).__name__
        return CallOutcome(error=f"no reply: {reason}")
    if HTTPStatus.OK <= status < HTTPStatus.MULTIPLE_CHOICES:
        return CallOutcome(error=None, status=status)
    return CallOutcome(error=f"the reply was {status}", status=status, retry_after=_parse_retry_after(retry_after))


def _send_request(
    url: str, body: bytes, headers: dict[str, str], tls: ssl.SSLContext, seconds: float
) -> tuple[int, str]:
    """Send a POST request, and return the reply's status and its Retry-After header, which is "" if it has none."""
    url_parts = urlsplit(url)
    target = url_parts.path or "/"
    if url_parts.query:
        target += f"?{url_parts.query}"
    with closing(_create_connection(url_parts, tls, seconds)) as connection:
        connection.connect()
        # The socket's time-out applies to each read, so without this timer a receiver could trickle its reply for ever.
        deadline_timer = threading.Timer(seconds, _shut_down_socket, [connection.sock])
        deadline_timer.daemon = True
        deadline_timer.start()
        try:
            connection.request("POST", target, body, headers)
            with connection.getresponse() as response:
                return response.status, response.getheader("Retry-After", "").strip()
        finally:
            deadline_timer.cancel()


def _create_connection(url_parts: SplitResult, tls: ssl.SSLContext, seconds: float) -> HTTPConnection:
    """Return an HTTP or HTTPS connection for a URL's host and port, without connecting yet."""
    host = str(url_parts.hostname)
    connection: HTTPConnection
    if url_parts.scheme == "https":
        connection = HTTPSConnection(host, url_parts.port or HTTPSConnection.default_port, timeout=seconds, context=tls)
    else:
        connection = HTTPConnection(host, url_parts.port or HTTPConnection.default_port, timeout=seconds)
    connection.response_class = _FinalResponse
    return connection


def _shut_down_socket(receiver_socket: socket.socket) -> None:
    """Interrupt the thread that is waiting on a socket, unless the socket has been closed in the meantime."""
    with suppress(OSError):
        receiver_socket.shutdown(socket.SHUT_RDWR)


def _parse_retry_after(header: str) -> timedelta:
    """Return the pause that a Retry-After header asks for, in seconds or as a date. Anything else asks for none."""
    if header.isascii() and header.isdigit():
        return timedelta(seconds=int(header[:_MAX_RETRY_AFTER_DIGITS]))
    try:
        retry_at = parsedate_to_datetime(header)
        if retry_at.tzinfo is None:
            retry_at = retry_at.replace(tzinfo=UTC)
        return max(timedelta(), retry_at - datetime.now(UTC))
    except (ValueError, OverflowError):
        return timedelta()
