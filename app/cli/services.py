"""This module holds the commands that run, prepare and check the service.

Each command imports its libraries only when it runs, so that `--help` stays quick. A command's docstring is its help.
"""

import socket
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.errors import EXIT_SERVICE_FAULT, fail
from app.logs import configure_logging

if TYPE_CHECKING:
    from app.settings import Settings

DataDirFlag = Annotated[Path | None, typer.Option(help="Where SQLite's file lives.")]


def load_settings(**flags: Any) -> "Settings":
    """Read the settings from the environment, set up logging, and warn of weak webhook secrets.

    Each of `flags` that is not None overrides the setting of the same name. An invalid setting ends the command with an
    error that names its environment variable.
    """
    import structlog
    from pydantic import ValidationError

    from app.settings import Settings

    overrides = {name: value for name, value in flags.items() if value is not None}
    try:
        settings = Settings(**overrides)
    except ValidationError as error:
        messages = []
        for fault in error.errors():
            setting_name = str(fault["loc"][0])
            messages.append(f"LINEBALANCE_{setting_name.upper()}: {fault['msg']}")
        fail(*messages)

    configure_logging(settings)
    for warning in settings.webhook_secrets.warnings(settings.workspaces):
        structlog.get_logger().warning("weak_webhook_secret", cause=warning)
    return settings


@contextmanager
def _reporting_database_errors() -> Iterator[None]:
    """End the command with a clear message if the block cannot reach or use the database."""
    from app.store import DATABASE_ERRORS, UnusableDatabase

    try:
        yield
    except (UnusableDatabase, *DATABASE_ERRORS) as error:
        driver_error = getattr(error, "orig", error)  # SQLAlchemy's wrapper would add the SQL statement.
        fail(f"cannot use the database: {driver_error}", exit_code=EXIT_SERVICE_FAULT)


def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on.", show_default="127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, show_default="8000")] = None,
    data_dir: DataDirFlag = None,
    workers: Annotated[
        int | None, typer.Option(min=0, help="Local workers, without a broker.", show_default="2")
    ] = None,
) -> None:
    """Serve the API and the page. With no broker set, also run local workers."""
    from app.serve import CannotServe
    from app.serve import serve as run_service

    try:
        with _reporting_database_errors():
            settings = load_settings(host=host, port=port, data_dir=data_dir, workers=workers)
            run_service(settings)
    except CannotServe as error:
        fail(error)


def worker(concurrency: Annotated[int, typer.Option(min=1, help="Jobs at a time.")] = 1) -> None:
    """Run a Celery worker."""
    settings = load_settings()
    if not settings.broker_url:
        fail("set LINEBALANCE_BROKER_URL. Without a broker, `linebalance serve` runs its own workers")
    # That module reads the settings as it is imported, so they must have been checked first.
    from worker.distributed import run_worker

    with _reporting_database_errors():
        run_worker(concurrency)


def migrate(data_dir: DataDirFlag = None) -> None:
    """Upgrade the database's schema."""
    from app.store import Database

    with _reporting_database_errors():
        settings = load_settings(data_dir=data_dir)
        database = Database(settings.database)
        database.migrate()
        database.close()
    print("The schema is up to date.")


def check(
    data_dir: DataDirFlag = None,
    require_worker: Annotated[bool, typer.Option("--worker", help="Also require a live worker on this host.")] = False,
) -> None:
    """Exit with 0 if the database and the broker can be reached, no worker is missed, and the queue moves."""
    from app.broker import BROKER_ERRORS, Broker
    from app.health import check_health
    from app.store import Database

    settings = load_settings(data_dir=data_dir)
    with _reporting_database_errors(), closing(Database(settings.database)) as database:
        database.check_schema()
        database.check_writable()
        queue_health, fault = check_health(database, settings)
    try:
        if settings.broker_url:
            Broker(settings.broker_url).backlog()  # Any answer shows that the broker can be reached.
    except BROKER_ERRORS as error:
        fail(f"cannot reach the broker: {error}", exit_code=EXIT_SERVICE_FAULT)
    # Having no worker is a fault only if jobs wait or a worker fell silent. Otherwise the service was simply shut down.
    if fault and (queue_health.queued or queue_health.lost):
        fail(fault.detail, exit_code=EXIT_SERVICE_FAULT)
    if require_worker and socket.gethostname() not in queue_health.hosts:
        fail("no worker is alive on this host", exit_code=EXIT_SERVICE_FAULT)
    print(f"Workers alive: {len(queue_health.hosts)}. Jobs queued: {queue_health.queued}.")


def warm() -> None:
    """Compile the solvers now, so that the first job need not wait for it."""
    from balancing.solving import compilation

    print("Preparing the solvers. The first time, this takes about a minute.", file=sys.stderr)
    compilation.warm()
