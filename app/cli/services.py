"""The commands that run or prepare the service."""

import socket
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.errors import fail
from app.logs import configure_logging

if TYPE_CHECKING:
    from app.settings import Settings

DataDir = Annotated[Path | None, typer.Option(help="Where SQLite's file lives.")]


def load_settings(**flags: Any) -> "Settings":
    import structlog
    from pydantic import ValidationError

    from app.settings import Settings

    try:
        settings = Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        fail(*(f"LINEBALANCE_{str(one['loc'][0]).upper()}: {one['msg']}" for one in error.errors()))
    configure_logging(settings)
    for warning in settings.webhook_secrets.warnings(settings.workspaces):
        structlog.get_logger().warning("weak_webhook_secret", cause=warning)
    return settings


@contextmanager
def _reporting_database_errors() -> Iterator[None]:
    from app.store import DATABASE_ERRORS, Unusable

    try:
        yield
    except (Unusable, *DATABASE_ERRORS) as error:
        fail(f"cannot use the database: {getattr(error, 'orig', error)}", code=1)


def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on.", show_default="127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, show_default="8000")] = None,
    data_dir: DataDir = None,
    workers: Annotated[
        int | None, typer.Option(min=0, help="Local workers, without a broker.", show_default="2")
    ] = None,
) -> None:
    """Serve the API and the page. With no broker set, also run local workers."""
    from app.serve import CannotServe
    from app.serve import serve as run

    try:
        with _reporting_database_errors():
            run(load_settings(host=host, port=port, data_dir=data_dir, workers=workers))
    except CannotServe as error:
        fail(error)


def worker(concurrency: Annotated[int, typer.Option(min=1, help="Jobs at a time.")] = 1) -> None:
    """Run a Celery worker."""
    if not load_settings().broker_url:
        fail("set LINEBALANCE_BROKER_URL. Without a broker, `linebalance serve` runs its own workers")
    from worker.distributed import run_worker

    with _reporting_database_errors():
        run_worker(concurrency)


def migrate(data_dir: DataDir = None) -> None:
    """Upgrade the database's schema."""
    from app.store import Database

    with _reporting_database_errors():
        database = Database(load_settings(data_dir=data_dir).database)
        database.migrate()
        database.close()
    print("The schema is up to date.")


def check(
    data_dir: DataDir = None,
    is_worker: Annotated[bool, typer.Option("--worker", help="Also require a live worker on this host.")] = False,
) -> None:
    """Exit with 0 if the database and the broker can be reached, no worker is missed, and the queue moves."""
    from app.broker import BROKER_ERRORS, Broker
    from app.health import examine
    from app.store import Database

    settings = load_settings(data_dir=data_dir)
    with _reporting_database_errors(), closing(Database(settings.database)) as database:
        database.check_schema()
        database.check_writable()
        vitals, trouble = examine(database, settings)
    try:
        if settings.broker_url:
            Broker(settings.broker_url).backlog()
    except BROKER_ERRORS as error:
        fail(f"cannot reach the broker: {error}", code=1)
    # A service that has been shut down in good order, with nothing left to do, misses no worker.
    if trouble and (vitals.queued or vitals.lost):
        fail(trouble.detail, code=1)
    if is_worker and socket.gethostname() not in vitals.hosts:
        fail("no worker is alive on this host", code=1)
    print(f"Workers alive: {len(vitals.hosts)}. Jobs queued: {vitals.queued}.")


def warm() -> None:
    """Compile the solvers now, so that the first job need not wait for it."""
    from balancing.solving import compilation

    print("Preparing the solvers. The first time, this takes about a minute.", file=sys.stderr)
    compilation.warm()
