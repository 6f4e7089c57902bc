"""Running the API, with local workers where there is no broker."""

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

_DEFAULT_WORKERS = 2  # so that a short job need not wait behind a long one


class CannotServe(Exception):
    pass


class _Server(uvicorn.Server):
    service: Service
    greeting: str

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        print(self.greeting, flush=True)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.service.waiters.close()
        await super().shutdown(sockets)


def serve(settings: Settings) -> None:
    if not (is_loopback(settings.host) or settings.grants or settings.allow_open_access):
        raise CannotServe(
            f"listening on {settings.host} would let anyone in. Set LINEBALANCE_API_KEYS, or, if something else "
            "guards the port, LINEBALANCE_ALLOW_OPEN_ACCESS=true"
        )
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(settings.host, settings.port))
        service = _start_service(settings, stack)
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
        server = _Server(config)
        server.service, server.greeting = service, _greeting(settings, listener)
        # Uvicorn raises the signal again as it returns, which would end the process before the workers.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, server.handle_exit)
        server.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise CannotServe(f"cannot listen on {host}:{port}: {error.strerror}. Choose another with --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _start_service(settings: Settings, stack: ExitStack) -> Service:
    database = Database(settings.database)
    stack.callback(database.close)
    database.migrate()
    if encoding := database.foreign_encoding():
        structlog.get_logger().warning("database_encoding", cause=NOT_UTF8.format(encoding))
    broker = Broker(settings.broker_url) if settings.broker_url else None
    housekeeper = Housekeeper(database, broker, settings)
    housekeeper.start()
    stack.callback(housekeeper.close)
    if broker:
        return Service(settings, database, broker, housekeeper.wake)
    workers = LocalWorkers(settings, _DEFAULT_WORKERS if settings.workers is None else settings.workers)
    workers.start()
    stack.callback(workers.close)
    return Service(settings, database, None, workers.wake, has_own_workers=settings.workers != 0)


def _greeting(settings: Settings, listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = "127.0.0.1" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    url = f"http://{host}:{port}"
    key = ' -H "Authorization: Bearer $KEY"' if settings.grants else ""
    data = "" if settings.database_url else f"Data is kept in {settings.database_file}.\n"
    curl = EXAMPLES["submit_job"].as_curl("post", url) + key
    return f"Linebalance is at {url} (API docs: {url}/docs).\n{data}Try:\n\n  {curl}\n"
