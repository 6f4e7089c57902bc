"""This module runs `linebalance serve`: the HTTP API, its housekeeper, and local workers if there is no broker.

With a broker, jobs are solved by Celery workers, which are started separately. The housekeeper is a background thread
that publishes jobs to the broker, recovers those whose worker died, and sends webhooks.
"""

import signal
import socket
from contextlib import ExitStack

import structlog
import uvicorn

from app.api.application import create_app
from app.api.examples import EXAMPLES
from app.api.protocol import ProblemProtocol
from app.api.service import Service
from app.broker import Broker
from app.housekeeping import Housekeeper
from app.settings import Settings, is_loopback
from app.store import Database
from app.store.database import NOT_UTF8
from worker.pool import LocalWorkers

_DEFAULT_WORKER_COUNT = 2  # With two, a short job need not wait behind a long one.
_WILDCARD_ADDRESSES = ("0.0.0.0", "::")


class CannotServe(Exception):
    """The service cannot, or must not, listen on the given address. The message tells the user what to do."""


class _Server(uvicorn.Server):
    """A Uvicorn server that prints a greeting once it is ready, and answers long polls before it shuts down."""

    def __init__(self, config: uvicorn.Config, service: Service, greeting: str) -> None:
        super().__init__(config)
        self._service = service
        self._greeting = greeting

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        """Start accepting requests, and then print the greeting."""
        await super().startup(sockets)
        print(self._greeting, flush=True)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Answer the requests that are waiting for a job, which would delay the shutdown, and then shut down."""
        self._service.long_poller.close()
        await super().shutdown(sockets)


def serve(settings: Settings) -> None:
    """Serve the API until the process gets SIGINT or SIGTERM, and then stop everything that was started for it.

    Raise `CannotServe` if the address cannot be used, or if it is open to other machines and nothing guards it.
    """
    may_listen = is_loopback(settings.host) or settings.grants or settings.allow_open_access
    if not may_listen:
        raise CannotServe(
            f"listening on {settings.host} would let anyone in. Set LINEBALANCE_API_KEYS, or, if something else "
            "guards the port, LINEBALANCE_ALLOW_OPEN_ACCESS=true"
        )
    with ExitStack() as cleanup:
        listener = cleanup.enter_context(_listen(settings.host, settings.port))
        service = _start_service(settings, cleanup)
        config = uvicorn.Config(
            create_app(service),
            http=ProblemProtocol,
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        server = _Server(config, service, _greeting(settings, listener))
        # As Uvicorn returns, it restores the earlier signal handlers and raises the signal again. The default
        # handlers would then end this process before it has stopped its workers.
        for signal_number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(signal_number, server.handle_exit)
        server.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    """Open the socket on which the API listens, or raise `CannotServe`."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise CannotServe(f"cannot listen on {host}:{port}: {error.strerror}. Choose another with --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _start_service(settings: Settings, cleanup: ExitStack) -> Service:
    """Migrate the database, start the housekeeper and any local workers, and return what the routes work with.

    Each part is registered with `cleanup`, which closes them in reverse order.
    """
    database = Database(settings.database)
    cleanup.callback(database.close)
    database.migrate()
    if encoding := database.non_utf8_encoding():
        structlog.get_logger().warning("database_encoding", cause=NOT_UTF8.format(encoding))

    broker = Broker(settings.broker_url) if settings.broker_url else None
    housekeeper = Housekeeper(database, broker, settings)
    housekeeper.start()
    cleanup.callback(housekeeper.close)
    if broker:
        return Service(settings, database, broker, on_queued=housekeeper.wake)

    worker_count = _DEFAULT_WORKER_COUNT if settings.workers is None else settings.workers
    workers = LocalWorkers(settings, worker_count)
    workers.start()
    cleanup.callback(workers.close)
    return Service(settings, database, broker=None, on_queued=workers.wake, has_own_workers=worker_count > 0)


def _greeting(settings: Settings, listener: socket.socket) -> str:
    """Return the text that tells the user where the service and its data are, with a first request to try."""
    url = _url_of(listener)
    curl_command = EXAMPLES["submit_job"].as_curl("post", url)
    if settings.grants:
        curl_command += ' -H "Authorization: Bearer $KEY"'

    greeting = f"Linebalance is at {url} (API docs: {url}/docs).\n"
    if not settings.database_url:
        greeting += f"Data is kept in {settings.database_file}.\n"
    return f"{greeting}Try:\n\n  {curl_command}\n"


def _url_of(listener: socket.socket) -> str:
    """Return the URL at which a client on this machine reaches the listening socket."""
    host, port = listener.getsockname()[:2]
    if host in _WILDCARD_ADDRESSES:
        host = "127.0.0.1"
    elif ":" in host:
        host = f"[{host}]"  # A URL has an IPv6 address in brackets.
    return f"http://{host}:{port}"
