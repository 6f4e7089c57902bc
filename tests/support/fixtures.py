"""Fixtures that give a test a database or a running service. By default the test runs on each kind of database."""

import shutil
from contextlib import ExitStack, closing
from functools import cache, partial

import pytest
from sqlalchemy import event

from app.store import Database
from tests.support.api import client_of
from tests.support.plant import running
from tests.support.servers import Postgres


@pytest.fixture(params=["sqlite", "postgresql"])
def backend(request):
    return request.param


@pytest.fixture(scope="session")
def plant_on(tmp_path_factory):
    """Return a function that gives the running service on a backend. Each is started once, and shared."""
    with ExitStack() as stack:
        yield cache(lambda backend: stack.enter_context(running(backend, tmp_path_factory.mktemp("plant"))))


@pytest.fixture
def plant(backend, plant_on):
    return plant_on(backend)


@pytest.fixture
def client(plant):
    return plant.client


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server.start()


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    """Return the file of a migrated, empty database. Copying it is much quicker than migrating another."""
    file = tmp_path_factory.mktemp("template") / "template.db"
    with closing(Database(f"sqlite:///{file}")) as database:
        database.migrate()
    return file


@pytest.fixture(scope="session")
def postgres_template(postgres):
    """Return the name of a migrated, empty database. Copying it is much quicker than migrating another."""
    with closing(Database(postgres.new_database("migrated"))) as database:
        database.migrate()
    return "migrated"


@pytest.fixture
def database(backend, request, tmp_path):
    """Return an empty database, which no worker serves."""
    if backend == "sqlite":
        file = shutil.copy(request.getfixturevalue("sqlite_template"), tmp_path / "own.db")
        url = f"sqlite:///{file}"
    else:
        template = request.getfixturevalue("postgres_template")
        url = request.getfixturevalue("postgres").new_database(options=f"TEMPLATE {template}")

    with closing(Database(url)) as database:

        @event.listens_for(database.engine, "before_cursor_execute")
        def as_on_an_old_sqlite(_connection, _cursor, statement, *_):
            assert "RETURNING" not in statement

        yield database


@pytest.fixture
def client_with(database):
    """Return a function that takes settings, and gives a client of an API that runs within the test's process."""
    return partial(client_of, database)
