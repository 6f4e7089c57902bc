import socket
import subprocess

import psycopg
import pytest

from tests.support.commands import run
from tests.support.servers import BIN


def test_without_keys_it_will_not_listen_beyond_loopback(monkeypatch):
    monkeypatch.setattr("app.serve._listen", lambda *_: pytest.fail("it listened"))
    outcome = run("serve", "--host", "0.0.0.0")
    assert (outcome.exit_code, "LINEBALANCE_API_KEYS" in outcome.stderr) == (2, True)


def test_a_port_in_use_and_bad_settings_are_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen" in run("serve", "--port", taken.getsockname()[1], "--data-dir", tmp_path).stderr
    assert "LINEBALANCE_LEASE_SECONDS" in run("migrate", env={"LINEBALANCE_LEASE_SECONDS": "soon"}).stderr
    outcome = run("migrate", env={"LINEBALANCE_DATABASE_URL": "mysql://user:secret@db/x"})
    assert ("postgresql://" in outcome.stderr, "secret" in outcome.stderr) == (True, False)
    assert "LINEBALANCE_BROKER_URL" in run("worker").stderr


@pytest.mark.slow
def test_migrations_that_start_together_take_turns(tmp_path):
    processes = [subprocess.Popen([BIN / "linebalance", "migrate", "--data-dir", tmp_path]) for _ in range(3)]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert run("check", "--data-dir", tmp_path).exit_code == 0


def cause_of_failure(command, **settings):
    outcome = run(command, env={f"LINEBALANCE_{name.upper()}": str(value) for name, value in settings.items()})
    assert (outcome.exit_code, outcome.stderr.startswith("error: ")) == (1, True)
    return outcome.stderr


def test_a_database_that_cannot_be_used_is_explained(postgres, tmp_path):
    assert "linebalance migrate" in cause_of_failure("check", data_dir=tmp_path / "new")
    assert "linebalance migrate" in cause_of_failure("check", database_url=postgres.new_database())
    (tmp_path / "linebalance.db").write_text("not a database, but long enough to be taken for one" * 9)
    for command in ("check", "migrate"):
        assert "not a database" in cause_of_failure(command, data_dir=tmp_path)
    latin = postgres.new_database(options="ENCODING 'LATIN1' TEMPLATE template0")
    assert "ENCODING 'UTF8'" in cause_of_failure("migrate", database_url=latin)
    with psycopg.connect(url := postgres.new_database()) as connection:
        connection.execute("CREATE ROLE visitor LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    assert "permission denied" in cause_of_failure("migrate", database_url=url.replace("linebalance@", "visitor@"))


def test_a_read_only_database_fails_the_check(postgres):
    url = postgres.new_database()
    assert run("migrate", env={"LINEBALANCE_DATABASE_URL": url}).exit_code == 0
    with psycopg.connect(url) as connection:
        connection.execute(f"ALTER DATABASE {url.rpartition('/')[2]} SET default_transaction_read_only = on")
    assert "read-only" in cause_of_failure("check", database_url=url)
