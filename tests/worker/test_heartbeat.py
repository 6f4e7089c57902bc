import socket
import threading
from contextlib import closing
from datetime import datetime, timedelta

from app.settings import Settings
from tests.support.servers import until
from worker import heartbeat
from worker.heartbeat import Heartbeat

DAY = timedelta(days=1)


def test_a_worker_counts_as_alive_for_a_lease_and_leaves_when_closed(database, jobs):
    threads_before = set(threading.enumerate())
    with closing(Heartbeat(database, Settings(lease_seconds=DAY.total_seconds()))):
        (row,) = until(jobs.worker_rows)
    assert row["host"] == socket.gethostname()
    assert datetime.fromisoformat(row["alive_until"]) - datetime.fromisoformat(row["started_at"]) == DAY
    until(lambda: set(threading.enumerate()) <= threads_before)
    assert jobs.worker_rows() == []


def test_later_beats_extend_the_same_row(database, jobs):
    with closing(Heartbeat(database, Settings(lease_seconds=0.04))):
        (first,) = until(jobs.worker_rows)
        until(lambda: jobs.worker_rows() != [first])
        (later,) = jobs.worker_rows()
    assert later["id"] == first["id"]
    assert later["alive_until"] > first["alive_until"]


def test_a_failed_beat_is_retried_without_waiting_for_the_next(database, jobs, outage, log_events, monkeypatch):
    monkeypatch.setattr(heartbeat, "_RETRY_SECONDS", 0.002)
    monkeypatch.setattr(heartbeat, "_MAX_SECONDS_BETWEEN_BEATS", DAY.total_seconds())
    outage.writes = 2
    with closing(Heartbeat(database, Settings(lease_seconds=DAY.total_seconds()))):
        until(jobs.worker_rows)
    assert log_events() == ["database_away", "database_away"]


def test_closing_while_the_database_is_away_leaves_the_row_to_expire(database, jobs, outage):
    with closing(Heartbeat(database, Settings())):
        until(jobs.worker_rows)
        outage.writes = 10
    assert len(jobs.worker_rows()) == 1
