"""Whatever breaks, every accepted job ends exactly once, with the best balance that was saved."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.support.lines import HARD, QUICK
from tests.support.plant import running
from tests.support.servers import until

ENDLESS = HARD | {"time_limit": 3600, "threads": 1}
only_distributed = pytest.mark.parametrize("installation", ["distributed"], indirect=True)

# Every process of these installations starts with this code, which makes the method `rpw` hang.
STUCK_METHOD = """
import sys, threading

class RpwNeverEnds:
    def find_spec(self, name, *_):
        if name == "balancing.solving.cold_start":  # only a process that solves imports this
            import balancing.methods.rpw

            balancing.methods.rpw.run = lambda *_: threading.Event().wait()

sys.meta_path.insert(0, RpwNeverEnds())
"""


@pytest.fixture(scope="module", params=["distributed", "sqlite"])
def installation(request, tmp_path_factory):
    with running(request.param, tmp_path_factory.mktemp("plant"), startup_code=STUCK_METHOD, lease_seconds=2) as plant:
        yield plant


@pytest.fixture
def plant(installation):
    plant, ended_jobs = installation.start(), "SELECT count(*) FROM jobs WHERE finished_at IS NOT NULL"
    plant.deleted_after_ending, surplus = 0, plant.endings() - plant.sql(ended_jobs)[0][0]
    yield plant
    plant.start()
    unended = plant.sql("SELECT id FROM jobs WHERE finished_at IS NULL")
    for (job_id,) in unended:
        plant.client.delete(f"/v1/jobs/{job_id}")
    assert unended == []
    assert 0 <= plant.endings() - plant.sql(ended_jobs)[0][0] - surplus <= plant.deleted_after_ending
    assert plant.sql("SELECT job_id FROM balances GROUP BY job_id HAVING count(*) > 1") == []


def solver_of(plant, job_id, attempt):
    def started():
        return [
            one["pid"]
            for one in plant.runner.events("job_started")
            if (one["job_id"], one["attempt"]) == (job_id, attempt)
        ]

    return until(started)[0]


def stop_and_expect_no_worse(plant, saved, attempts):
    plant.when(saved["id"], lambda job: job["status"] == "running" and job["attempts"] >= attempts)
    plant.client.post(f"/v1/jobs/{saved['id']}/stop")
    job = plant.ended(saved["id"])
    assert job["status"] == "stopped"
    assert job["result"]["value"] <= saved["result"]["value"]
    return job


def test_a_result_and_a_running_job_survive_an_orderly_restart_of_everything(plant):
    """Each process gets SIGTERM. The worker then hands its job back, and that does not count as a crash."""
    job = plant.ended(plant.submit(QUICK))
    assert (job["status"], job["result"]["value"]) == ("completed", 86)
    saved = plant.with_balance(plant.submit(ENDLESS))
    for process in reversed(plant.processes):
        assert process.stop() == 0
        until(lambda process=process: not process.family())
        if process is plant.runner:
            assert plant.sql("SELECT id FROM workers") == []
            assert plant.sql("SELECT status, crashes FROM jobs WHERE id = :id", id=saved["id"]) == [("queued", 0)]
    assert plant.start().job(job["id"]) == job
    stop_and_expect_no_worse(plant, saved, attempts=2)


def test_a_killed_worker_is_followed_by_another_that_goes_on_from_its_balance(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    if plant.workers:
        plant.runner.signal_all(signal.SIGKILL)
        plant.runner.stop()
    else:
        os.kill(solver_of(plant, saved["id"], 1), signal.SIGKILL)
    stop_and_expect_no_worse(plant.start(), saved, attempts=2)


def test_killing_only_the_parent_leaves_no_process_behind(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    plant.runner.stop(signal.SIGKILL)
    until(lambda: not plant.runner.family())
    stop_and_expect_no_worse(plant.start(), saved, attempts=2)


def test_a_worker_that_wakes_after_its_lease_changes_nothing(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    frozen = solver_of(plant, saved["id"], 1)
    with plant.database.write() as connection:  # so that it does not freeze while it holds the lock
        connection.exec_driver_sql("UPDATE jobs SET crashes = crashes")
        os.kill(frozen, signal.SIGSTOP)
    plant.when(saved["id"], lambda job: job["status"] == "queued")
    ended = plant.client.post(f"/v1/jobs/{saved['id']}/stop").json()
    os.kill(frozen, signal.SIGCONT)
    until(lambda: saved["id"] in [event["job_id"] for event in plant.runner.events("lease_lost")])
    assert plant.job(saved["id"]) == ended
    assert ended["result"]["value"] <= saved["result"]["value"]


def test_a_worker_hands_its_job_back_on_ctrl_c(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    os.killpg(plant.runner.popen.pid, signal.SIGINT)
    until(lambda: not plant.runner.is_running and not plant.runner.family())
    assert plant.sql("SELECT status, crashes FROM jobs WHERE id = :id", id=saved["id"]) == [("queued", 0)]
    stop_and_expect_no_worse(plant.start(), saved, attempts=2)


def test_a_job_that_crashes_its_worker_every_time_fails_and_keeps_its_balance(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    for attempt in (1, 2, 3):
        os.kill(solver_of(plant, saved["id"], attempt), signal.SIGKILL)
    job = plant.ended(saved["id"])
    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 3, "worker_crashed")
    assert plant.client.get(f"/v1/balances/{job['result']['balance']['id']}").is_success
    assert job["result"]["value"] <= saved["result"]["value"]
    assert plant.ended(plant.submit(QUICK))["status"] == "completed"


def test_stop_and_delete_race_with_the_finish(plant):
    def race(number):
        job_id = plant.submit(QUICK)
        time.sleep(number % 10 * 0.006)
        if number % 2:
            assert plant.client.post(f"/v1/jobs/{job_id}/stop").status_code == 200
            assert plant.ended(job_id)["status"] in ("stopped", "completed")
        else:
            assert plant.client.delete(f"/v1/jobs/{job_id}").status_code == 204
            assert plant.sql("SELECT id FROM balances WHERE job_id = :id", id=job_id) == []

    plant.ended(plant.submit(QUICK))
    plant.deleted_after_ending = 20
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(race, range(40)))


def test_one_key_sent_many_times_at_once_runs_once(plant):
    with ThreadPoolExecutor(16) as pool:
        (job_id,) = set(pool.map(lambda _: plant.submit(QUICK, **{"Idempotency-Key": "once"}), range(32)))
    assert plant.ended(job_id)["status"] == "completed"


@only_distributed
def test_a_job_that_the_api_died_before_publishing_still_runs(plant):
    plant.redis.stop(signal.SIGKILL)
    job_id = plant.submit(QUICK)
    plant.api.stop(signal.SIGKILL)
    assert plant.sql("SELECT published_at FROM jobs WHERE id = :id", id=job_id) == [(None,)]
    plant.redis.start()
    until(lambda: plant.sql("SELECT status FROM jobs WHERE id = :id", id=job_id) == [("completed",)])


@only_distributed
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP], ids=["down", "frozen"])
def test_jobs_are_accepted_while_redis_is_away(plant, how):
    plant.redis.popen.send_signal(how)
    job_id = plant.submit(QUICK)
    assert plant.client.get("/readyz").json()["code"] == "broker_unavailable"
    assert plant.start().ended(job_id)["status"] == "completed"


@only_distributed
def test_jobs_outlive_a_redis_that_restarts_empty(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    waiting = [plant.submit(QUICK) for _ in range(3)]
    until(lambda: plant.sql("SELECT id FROM jobs WHERE status = 'queued' AND published_at IS NULL") == [])
    plant.redis.stop(signal.SIGKILL)
    stop_and_expect_no_worse(plant.start(), saved, attempts=1)
    assert [plant.ended(job_id)["status"] for job_id in waiting] == ["completed"] * 3


@only_distributed
def test_postgresql_crashes_mid_job_and_callers_get_503_meanwhile(plant):
    saved = plant.with_balance(plant.submit(HARD | {"time_limit": 2, "threads": 1}))
    complaints = len(plant.runner.events("database_away"))
    plant.postgres.stop(signal.SIGQUIT)
    for reply in (
        plant.client.get(f"/v1/jobs/{saved['id']}"),
        plant.client.post("/v1/jobs", json=QUICK),
        plant.client.get("/readyz"),
    ):
        assert (reply.status_code, reply.headers["Retry-After"]) == (503, "2")
    assert plant.client.get("/healthz").is_success
    until(lambda: len(plant.runner.events("database_away")) > complaints + 4)
    job = plant.start().ended(saved["id"])
    assert job["status"] == "completed"
    assert job["result"]["value"] <= saved["result"]["value"]


def test_a_service_whose_workers_are_frozen_is_not_ready(plant):
    pid = solver_of(plant, plant.ended(plant.submit(QUICK))["id"], 1)
    with plant.database.write():  # so that it does not freeze while it holds SQLite's lock
        os.kill(pid, signal.SIGSTOP)
    try:
        until(lambda: plant.client.get("/readyz").json().get("code") == "no_worker")
    finally:
        os.kill(pid, signal.SIGCONT)
    assert until(lambda: plant.client.get("/readyz").json().get("workers") == 1)


@pytest.mark.parametrize("installation", ["sqlite"], indirect=True)
def test_a_frozen_local_worker_is_replaced_and_its_job_goes_on(plant):
    saved = plant.with_balance(plant.submit(ENDLESS))
    frozen = solver_of(plant, saved["id"], 1)
    with plant.database.write():  # so that it does not freeze while it holds SQLite's lock
        os.kill(frozen, signal.SIGSTOP)
    assert solver_of(plant, saved["id"], 2) != frozen
    assert [event["pid"] for event in plant.api.events("worker_frozen")] == [frozen]
    assert not psutil.pid_exists(frozen)
    stop_and_expect_no_worse(plant, saved, attempts=2)


def test_a_worker_whose_thread_never_ends_finishes_its_job_and_is_replaced(plant):
    stuck = plant.ended(plant.submit(QUICK | {"method": "rpw", "time_limit": 0.1}))
    later = plant.ended(plant.submit(QUICK))
    assert (stuck["status"], stuck["attempts"], stuck["result"]["outcome"]) == ("completed", 1, "unknown")
    assert (later["status"], later["attempts"]) == ("completed", 1)
    (retired,) = plant.runner.events("worker_retired")
    assert solver_of(plant, stuck["id"], 1) == retired["pid"] != solver_of(plant, later["id"], 1)
