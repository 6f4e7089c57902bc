from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import update

from app.store import leases, tables, workers
from tests.support.commands import run
from tests.support.lines import QUICK

LEASE, LONG_AGO = timedelta(hours=1), datetime(2020, 1, 1, tzinfo=UTC)


@pytest.fixture
def health(database, client_with):
    """What /readyz says, and how `linebalance check` exits."""
    client, url = client_with(), database.engine.url.render_as_string(hide_password=False)
    client.app.state.service.expects_workers_by = 0
    return lambda *flags: (
        client.get("/readyz").json().get("code", "ok"),
        run("check", *flags, env={"LINEBALANCE_DATABASE_URL": url}).exit_code,
    )


def let_time_pass(database):
    with database.write() as connection:
        connection.execute(update(tables.workers).values(started_at=LONG_AGO))
        for name in ("created_at", "started_at", "finished_at", "requeued_at"):
            connection.execute(update(tables.jobs).where(tables.jobs.c[name].is_not(None)).values({name: LONG_AGO}))


def test_a_backlog_behind_busy_workers_is_healthy_but_one_beside_a_free_worker_is_not(database, client_with, health):
    first, _, _ = (client_with().post("/v1/jobs", json=QUICK).json()["id"] for _ in range(3))
    workers.record_heartbeat(database, "one", "host", LEASE)
    assert health() == ("ok", 0)
    let_time_pass(database)
    assert health() == ("queue_stalled", 1)
    lease = leases.claim(database, first, 3600)
    let_time_pass(database)
    assert health() == ("ok", 0)
    workers.record_heartbeat(database, "two", "host", LEASE)
    assert health() == ("ok", 0)
    let_time_pass(database)
    assert health() == ("queue_stalled", 1)
    leases.finish(database, lease, "completed", None)
    assert health() == ("ok", 0)


def test_a_worker_is_missed_when_it_falls_silent_or_jobs_wait_for_it(database, client_with, health):
    assert health() == ("no_worker", 0)
    workers.record_heartbeat(database, "one", "elsewhere", LEASE)
    assert [health(), health("--worker")] == [("ok", 0), ("ok", 1)]
    with database.write() as connection:
        connection.execute(update(tables.workers).values(alive_until=LONG_AGO))
    assert health() == ("no_worker", 1)
    workers.delete_heartbeat(database, "one")
    client_with().post("/v1/jobs", json=QUICK)
    assert health() == ("no_worker", 1)


def test_workers_that_wait_for_the_api_get_time_to_start(client_with):
    client = client_with()
    assert client.get("/readyz").json() == {"status": "ok", "workers": 0, "queued": 0}
    client.app.state.service.expects_workers_by = 0
    assert [client.get(path).status_code for path in ("/readyz", "/readyz?scope=api")] == [503, 200]
