"""One HTTP call to a receiver. `http.client` follows no redirect and uses no proxy, so no other host is reached."""

import socket
import ssl
import threading
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import NamedTuple
from urllib.parse import urlsplit

SECONDS_FOR_A_REPLY = 15
_SIGNS_OF_OVERLOAD = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)
_MOST_DIGITS_OF_A_PAUSE = 9  # thirty years, which a `timedelta` still holds


class Reply(NamedTuple):
    """What came of a call."""

    error: str | None  # None if it was delivered
    status: int | None = None
    retry_after: timedelta = timedelta()

    @property
    def is_gone(self) -> bool:
        """Whether the receiver wants no more calls at this URL."""
        return self.status == HTTPStatus.GONE

    @property
    def is_overloaded(self) -> bool:
        return self.status in _SIGNS_OF_OVERLOAD


class _FinalResponse(HTTPResponse):
    """Reads past every interim reply, such as 102 Processing. `http.client` itself does so only for 100 Continue."""

    def begin(self) -> None:
        super().begin()
        while HTTPStatus.SWITCHING_PROTOCOLS < self.status < HTTPStatus.OK:
            self.headers = None  # type: ignore[assignment]  # or it would take the reply as read
            super().begin()


def trusting(authority: str | None) -> ssl.SSLContext:
    """Trust the system's certificate authorities, and one more, given as PEM text or as the name of a PEM file."""
    context = ssl.create_default_context()
    if authority and "-----BEGIN" in authority:
        context.load_verify_locations(cadata=authority)
    elif authority:
        context.load_verify_locations(cafile=authority)
    return context


def post(
    url: str, body: bytes, headers: dict[str, str], tls: ssl.SSLContext, seconds: float = SECONDS_FOR_A_REPLY
) -> Reply:
    """Make one call, which has `seconds` to connect and as long again to be answered."""
    try:
        status, retry_after = _call(url, body, headers, tls, seconds)
    except (OSError, HTTPException, ValueError) as error:
        # Not the error's own words, which may quote the receiver's reply.
        return Reply(f"no reply: {getattr(error, 'strerror', None) or type(error).__name__}")
    if HTTPStatus.OK <= status < HTTPStatus.MULTIPLE_CHOICES:
        return Reply(None, status)
    return Reply(f"the reply was {status}", status, _pause_asked_for(retry_after))


def _call(url: str, body: bytes, headers: dict[str, str], tls: ssl.SSLContext, seconds: float) -> tuple[int, str]:
    """Return the reply's status and its Retry-After header."""
    parts = urlsplit(url)
    connection: HTTPConnection
    if parts.scheme == "https":
        port = parts.port or HTTPSConnection.default_port
        connection = HTTPSConnection(str(parts.hostname), port, timeout=seconds, context=tls)
    else:
        connection = HTTPConnection(str(parts.hostname), parts.port or HTTPConnection.default_port, timeout=seconds)
    connection.response_class = _FinalResponse
    with closing(connection):
        connection.connect()
        # A time-out is for each read, and a receiver could trickle its reply for ever.
        alarm = threading.Timer(seconds, _cut_off, [connection.sock])
        alarm.daemon = True
        alarm.start()
        try:
            connection.request("POST", (parts.path or "/") + (parts.query and f"?{parts.query}"), body, headers)
            with connection.getresponse() as response:
                return response.status, response.getheader("Retry-After", "").strip()
        finally:
            alarm.cancel()


def _cut_off(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


def _pause_asked_for(retry_after: str) -> timedelta:
    """Read a number of seconds or a date. Anything else asks for no pause."""
    if retry_after.isascii() and retry_after.isdigit():
        return timedelta(seconds=int(retry_after[:_MOST_DIGITS_OF_A_PAUSE]))
    try:
        moment = parsedate_to_datetime(retry_after)
        return max(timedelta(), moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC))
    except (ValueError, OverflowError):
        return timedelta()
