from datetime import timedelta

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from app.store import jobs, leases, queue, retention, tables
from tests.support.lines import IMAT, solve

REQUEST = {"line": IMAT, "stations": 4}


def test_the_migrations_build_the_tables_that_the_code_uses(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_worker_that_lost_its_lease_can_write_nothing(database, client_with):
    job_id, result = client_with().post("/v1/jobs", json=REQUEST).json()["id"], solve(IMAT, stations=4)
    stale = leases.claim(database, job_id, seconds=-1)
    assert leases.claim(database, job_id, seconds=30) is None
    assert queue.recover_expired(database) == [(job_id, "queued")]
    fresh = leases.claim(database, job_id, seconds=30)
    assert not leases.renew(database, stale, result)
    assert not leases.hand_back(database, stale, result)
    assert not leases.finish(database, stale, "completed", result)
    assert jobs.get(database, job_id).result is None
    assert leases.finish(database, fresh, "completed", result)
    assert not leases.finish(database, fresh, "completed", result)


def test_handing_back_is_no_crash(database, client_with):
    job_id = client_with().post("/v1/jobs", json=REQUEST).json()["id"]
    for _ in range(queue.MOST_CRASHES):
        leases.hand_back(database, leases.claim(database, job_id, seconds=30), solve(IMAT, stations=4))
    assert leases.claim(database, job_id, seconds=-1).saved.value == 86
    assert queue.recover_expired(database) == [(job_id, "queued")]


def test_a_backlog_is_not_published_again_but_lost_messages_are(database, client_with):
    client = client_with()
    ids = [client.post("/v1/jobs", json=REQUEST).json()["id"] for _ in range(3)]
    queue.mark_published(database, queue.unpublished(database))
    assert queue.unpublished(database) == queue.presumed_lost(database, backlog=3, grace=timedelta()) == []
    assert [ticket.id for ticket in queue.presumed_lost(database, backlog=1, grace=timedelta())] == ids[:2]


def test_retention_takes_only_old_ended_jobs_and_their_inline_lines(database, client_with):
    client = client_with()
    posted = client.post("/v1/lines", json=IMAT).json()["id"]
    queued, *ended = (
        client.post("/v1/jobs", json=body).json() for body in (REQUEST, REQUEST, {"line_id": posted, "stations": 4})
    )
    for job in ended:
        client.post(f"/v1/jobs/{job['id']}/stop")
    assert retention.delete_old_jobs(database, timedelta(days=1)) == 0
    assert retention.delete_old_jobs(database, timedelta()) == 2
    assert [job["id"] for job in client.get("/v1/jobs").json()["items"]] == [queued["id"]]
    assert {line["id"] for line in client.get("/v1/lines").json()["items"]} == {posted, queued["line_id"]}


def test_metrics_show_the_queue_the_times_and_the_outcomes(database, client_with):
    client = client_with()
    ids = [client.post("/v1/jobs", json=REQUEST).json()["id"] for _ in range(3)]
    leases.finish(database, leases.claim(database, ids[0], 30), "completed", solve(IMAT, stations=4))
    assert {
        "linebalance_jobs_queued 2.0",
        'linebalance_jobs_ended_total{outcome="optimal",status="completed"} 1.0',
        "linebalance_job_waiting_seconds_count 1.0",
        'linebalance_job_solving_seconds_bucket{le="+Inf"} 1.0',
        'linebalance_http_replies_total{operation="submit_job",status="202"} 3.0',
    } <= set(client.get("/metrics").text.splitlines())
