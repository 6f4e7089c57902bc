"""The workers here are tiny scripts. Unless a test says otherwise, it makes the supervisor's checks itself."""

import sys
from contextlib import ExitStack

import pytest

from app.settings import Settings
from tests.support.servers import until
from worker import pool
from worker.pool import LocalWorkers

HOUR = 3600
ANSWERS_WHEN_WOKEN = "import os\nwhile os.read(0, 1): os.write(1, b'.')"
NEVER_READS = "import time; time.sleep(600)"


@pytest.fixture
def start_pool(tmp_path, monkeypatch):
    """Call this to start a pool, whose workers count as frozen at the third check in a row that finds them silent."""

    def start_pool(script=ANSWERS_WHEN_WOKEN, count=2):
        monkeypatch.setattr(pool, "_COMMAND", (sys.executable, "-I", "-S", "-c", script))
        workers = LocalWorkers(Settings(data_dir=tmp_path, lease_seconds=2.5 * HOUR), count)
        workers.start()
        cleanup.callback(workers.close)
        return workers

    monkeypatch.setattr(pool, "_SECONDS_BETWEEN_CHECKS", HOUR)
    monkeypatch.setattr(pool, "_SECONDS_TO_LEAVE", 90)
    with ExitStack() as cleanup:
        yield start_pool


def processes_of(workers):
    return [worker.process for worker in workers._workers]


def test_closing_lets_each_worker_exit_by_itself(start_pool):
    workers = start_pool(count=3)
    workers.close()
    assert [process.returncode for process in processes_of(workers)] == [0, 0, 0]
    workers.wake()  # A request may still arrive, and must not fail.


def test_closing_kills_a_worker_that_does_not_leave(start_pool, monkeypatch):
    monkeypatch.setattr(pool, "_SECONDS_TO_LEAVE", 0)
    workers = start_pool(NEVER_READS)
    workers.close()
    assert all(process.returncode not in (None, 0) for process in processes_of(workers))


def test_the_workers_are_told_which_database_the_api_uses(start_pool, tmp_path):
    note = tmp_path / "url"
    script = f"import os\nwith open({str(note)!r}, 'w') as file: file.write(os.environ['LINEBALANCE_DATABASE_URL'])"
    start_pool(script, count=1).close()
    assert note.read_text() == Settings(data_dir=tmp_path).database


def test_the_supervisor_replaces_a_dead_worker_and_no_other(start_pool, logs, monkeypatch):
    monkeypatch.setattr(pool, "_SECONDS_BETWEEN_CHECKS", 0.002)
    workers = start_pool()
    survivor, victim = processes_of(workers)
    victim.kill()
    until(lambda: victim not in processes_of(workers))
    assert survivor in processes_of(workers)
    assert [process.poll() for process in processes_of(workers)] == [None, None]
    assert [(entry["event"], entry["pid"]) for entry in logs] == [("worker_died", victim.pid)]


def test_a_worker_that_stays_silent_for_a_lease_is_killed_and_replaced(start_pool, log_events):
    workers = start_pool(count=1)
    (frozen,) = processes_of(workers)
    workers._replace_failed_workers()
    workers._replace_failed_workers()
    assert processes_of(workers) == [frozen]

    workers._replace_failed_workers()
    (replacement,) = processes_of(workers)
    assert frozen.returncode not in (None, 0)
    assert replacement.poll() is None
    assert log_events() == ["worker_frozen"]


def test_workers_that_give_signs_of_life_are_kept(start_pool):
    workers = start_pool()
    originals = processes_of(workers)
    for _ in range(4):
        workers._replace_failed_workers()
        workers.wake()
        until(lambda: all(worker.silent_seconds == 0 for worker in workers._workers))
    assert processes_of(workers) == originals
