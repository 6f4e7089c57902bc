import pytest
from fastapi.testclient import TestClient

from app.api.application import create_app
from app.api.service import Service
from app.settings import Settings

# This marks a test whose subject does not depend on the kind of database.
only_sqlite = pytest.mark.parametrize("backend", ["sqlite"])


def client_of(database, **settings):
    """The API within this process, with no workers."""
    service = Service(Settings(**settings), database, None, lambda: None)
    return TestClient(create_app(service), base_url="http://127.0.0.1:8000")
