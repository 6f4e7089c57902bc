import pytest


@pytest.fixture(autouse=True)
def keep_logging(monkeypatch):
    monkeypatch.setattr("app.cli.services.configure_logging", lambda _: None)
