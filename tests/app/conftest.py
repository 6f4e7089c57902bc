from contextlib import ExitStack
from functools import cache, partial

import pytest
from sqlalchemy import event

from app.store import Database
from tests.support.api import client_of
from tests.support.plant import running


@pytest.fixture(scope="session")
def plant_on(tmp_path_factory):
    """Each is started once, whatever the order of the tests."""
    with ExitStack() as stack:
        yield cache(lambda backend: stack.enter_context(running(backend, tmp_path_factory.mktemp("plant"))))


@pytest.fixture(params=["sqlite", "postgresql"])
def plant(request, plant_on):
    return plant_on(request.param)


@pytest.fixture
def client(plant):
    return plant.client


@pytest.fixture
def database(plant, tmp_path):
    """An empty database of the plant's kind, which no worker serves."""
    database = Database(plant.postgres.new_database() if plant.postgres else f"sqlite:///{tmp_path}/own.db")
    database.migrate()

    @event.listens_for(database.engine, "before_cursor_execute")
    def as_on_an_old_sqlite(_connection, _cursor, statement, *_):
        assert "RETURNING" not in statement

    yield database
    database.close()


@pytest.fixture
def client_with(database):
    return partial(client_of, database)


@pytest.fixture
def postgres(plant_on):
    return plant_on("postgresql").postgres
