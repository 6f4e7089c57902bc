import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta

import psutil
import psycopg
import pytest

from app.store import Database, leases
from app.store import postgres as connections
from tests.support.api import client_of
from tests.support.lines import QUICK, line_of, solve
from tests.support.servers import Postgres, pgbouncer, until


def migrated(url):
    database = Database(url)
    database.migrate()
    return closing(database)


def test_a_lease_lasts_its_time_in_the_hour_that_repeats(postgres):
    """The server's clock is fixed in the hour when Berlin's summer time ends, and its date style is German."""
    url = postgres.new_database()
    with psycopg.connect(url) as connection:
        name = connection.info.dbname
        connection.execute(f"""
            CREATE FUNCTION public.clock_timestamp() RETURNS timestamptz RETURN '2026-10-25 01:30Z'::timestamptz;
            ALTER DATABASE {name} SET search_path = public, pg_catalog;
            ALTER DATABASE {name} SET timezone = 'Europe/Berlin';
            ALTER DATABASE {name} SET datestyle = 'German'""")
    with migrated(url) as database:
        leases.claim(database, client_of(database).post("/v1/jobs", json=QUICK).json()["id"], seconds=30)
        with database.read() as connection:
            expiry = connection.exec_driver_sql("SELECT lease_expires_at FROM jobs").scalar()
    assert expiry - datetime(2026, 10, 25, 1, 30, tzinfo=UTC) == timedelta(seconds=30)


def test_jobs_run_through_pgbouncer_in_transaction_mode(postgres):
    """Six threads submit and finish jobs, while the pooler may give each transaction another session."""
    result = solve(QUICK["line"], stations=4)
    with closing(pgbouncer(postgres)) as pooler:
        url = postgres.new_database().replace(str(postgres.port), str(pooler.start().port), 1)
        with migrated(url) as database, ThreadPoolExecutor(6) as pool:
            client = client_of(database)

            def life_of_a_job(_):
                job_id = client.post("/v1/jobs", json=QUICK).json()["id"]
                leases.finish(database, leases.claim(database, job_id, 30), "completed", result)
                return client.get(f"/v1/jobs/{job_id}").json()["status"]

            assert set(pool.map(life_of_a_job, range(60))) == {"completed"}


@pytest.mark.slow
def test_requests_to_a_frozen_server_end_in_503_and_work_again_once_it_wakes():
    """The server's processes are suspended, so its connections stay open but nothing is answered."""
    with closing(Postgres()) as server, migrated(server.start().new_database()) as database:
        client = client_of(database)
        parent = psutil.Process(server.popen.pid)
        assert client.get("/v1/jobs").status_code == 200
        family = [parent, *parent.children()]
        try:
            for process in family:
                process.send_signal(signal.SIGSTOP)
            with client, ThreadPoolExecutor(30) as pool:  # Within the client's block, all calls share one event loop.
                assert set(pool.map(lambda _: client.post("/v1/jobs", json=QUICK).status_code, range(30))) == {503}
        finally:
            for process in family:
                process.send_signal(signal.SIGCONT)
        assert until(lambda: client.get("/v1/jobs").json().get("items") == [])


def test_a_slow_query_on_a_server_that_answers_is_waited_for(postgres, monkeypatch):
    monkeypatch.setattr(connections, "_SECONDS_BEFORE_PROBE", 0.5)
    with closing(Database(postgres.url())) as database, database.read() as connection:
        assert connection.exec_driver_sql("SELECT 7 FROM pg_sleep(1.2)").scalar() == 7


@pytest.mark.parametrize(("encoding", "status"), [("LATIN1", 422), ("SQL_ASCII", 201)])
def test_a_database_in_use_opens_in_another_encoding_and_refuses_only_what_it_cannot_hold(
    postgres, monkeypatch, encoding, status
):
    """The schema is first created with the encoding check turned off, to stand for a database already in use."""
    url = postgres.new_database(options=f"ENCODING '{encoding}' TEMPLATE template0")
    with monkeypatch.context() as without_the_check:
        without_the_check.setattr(Database, "non_utf8_encoding", lambda _: None)
        migrated(url).thing.close()
    with migrated(url) as database:
        client = client_of(database)
        assert client.post("/v1/lines", json=line_of([1], name="Köln")).status_code == 201
        assert client.post("/v1/lines", json=line_of([1], name="Łódź")).status_code == status
        assert client.get("/v1/lines").json()["items"][-1]["name"] == "Köln"
