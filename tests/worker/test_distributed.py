"""The task and the signals are called directly here, so nothing connects to a broker."""

import os
import signal
import threading
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from celery import signals

from app.broker import TASK_NAME
from app.settings import Settings
from tests.support.servers import until
from worker import distributed, job_runner

PUBLISHED = "published_at = created_at"


@pytest.fixture(autouse=True)
def process(database, monkeypatch):
    """Give the module the state of a fresh process, and record what it would do to a real one."""
    process = SimpleNamespace(signal_handlers={}, stuck_thread_checks=[])
    monkeypatch.setattr(distributed, "settings", Settings(broker_url="redis://broker.invalid"))
    monkeypatch.setattr(distributed, "_database", lambda: database)
    monkeypatch.setattr(distributed, "_is_leaving", threading.Event())
    monkeypatch.setattr(distributed, "_heartbeats", [])
    monkeypatch.setattr(distributed, "configure_logging", lambda settings: None)
    monkeypatch.setattr(
        distributed, "exit_if_a_thread_is_stuck", lambda before_exit: process.stuck_thread_checks.append(before_exit)
    )
    monkeypatch.setattr(signal, "signal", process.signal_handlers.__setitem__)
    yield process
    distributed._stop_heartbeats()


@pytest.fixture
def on_threads(monkeypatch):
    monkeypatch.setattr(distributed, "_HAS_CHILD_PROCESSES", False)


def deliver(job_id):
    distributed.celery.tasks[TASK_NAME](job_id)


def test_a_message_runs_one_published_job_whichever_has_its_turn(jobs, process):
    jobs.sql(f"UPDATE jobs SET {PUBLISHED}")
    deliver(jobs.ids[-1])
    assert jobs.statuses() == ["completed", "queued", "queued"]
    assert process.stuck_thread_checks == [distributed._stop_heartbeats]


def test_a_job_without_a_message_does_not_use_one_up(jobs):
    jobs.sql(f"UPDATE jobs SET {PUBLISHED} WHERE id != ?", jobs.ids[0])
    deliver(jobs.ids[1])
    assert jobs.statuses() == ["completed", "completed", "queued"]


def test_the_task_ends_when_the_queue_is_empty(jobs):
    deliver(jobs.ids[0])
    assert jobs.statuses() == ["completed"] * 3


def test_a_job_that_another_worker_claims_first_does_not_use_the_message_up(jobs, monkeypatch):
    run_job = job_runner.run_job

    def run_after_a_rival(*arguments):
        jobs.update_first("status = 'running'")
        return run_job(*arguments)

    monkeypatch.setattr(job_runner, "run_job", run_after_a_rival)
    jobs.sql(f"UPDATE jobs SET {PUBLISHED}")
    deliver(jobs.ids[0])
    assert jobs.statuses() == ["running", "completed", "queued"]


def test_a_message_is_dropped_while_the_database_is_away_and_the_job_stays_queued(jobs, outage, logs):
    outage.reads = 1
    deliver(jobs.ids[0])
    assert jobs.statuses() == ["queued"] * 3
    assert [(entry["event"], entry["job_id"]) for entry in logs] == [("database_away", jobs.ids[0])]


def test_a_child_counts_as_a_worker_from_its_start_to_its_shutdown(jobs, log_events):
    signals.worker_process_init.send(sender=None)
    until(jobs.worker_rows)
    assert log_events() == ["worker_ready"]
    signals.worker_process_shutdown.send(sender=None)
    assert jobs.worker_rows() == []


def test_a_child_that_is_asked_to_leave_hands_its_job_back_and_takes_no_other(jobs, solver, process):
    give_result = solver.behaviour

    def solve_until_stopped(call):
        process.signal_handlers[signal.SIGUSR2](signal.SIGUSR2, None)
        until(call.stop.is_set)
        return give_result(call)

    solver.behaviour = solve_until_stopped
    signals.worker_process_init.send(sender=None)
    deliver(jobs.ids[0])
    assert (jobs.statuses(), len(solver.calls)) == (["queued"] * 3, 1)


def test_a_parent_that_shuts_down_asks_every_child_to_leave_even_if_one_is_gone(monkeypatch):
    children = [SimpleNamespace(pid="gone"), SimpleNamespace(pid="busy")]
    kill = Mock(side_effect=[ProcessLookupError, None])
    monkeypatch.setattr(distributed.billiard, "active_children", lambda: children)
    monkeypatch.setattr(os, "kill", kill)
    signals.worker_shutting_down.send(sender=None)
    assert [call.args for call in kill.call_args_list] == [("gone", signal.SIGUSR2), ("busy", signal.SIGUSR2)]


def test_a_worker_on_threads_leaves_by_itself(on_threads):
    signals.worker_shutting_down.send(sender=None)
    until(distributed._is_leaving.is_set)


def test_a_worker_on_threads_never_exits_over_a_stuck_thread(on_threads, jobs, process):
    deliver(jobs.ids[0])
    assert (jobs.first().status, process.stuck_thread_checks) == ("completed", [])


@pytest.mark.parametrize(("has_children", "pool", "heartbeat_count"), [(True, "prefork", 0), (False, "threads", 2)])
def test_a_worker_keeps_house_while_celery_runs_and_cleans_up_after_it(
    has_children, pool, heartbeat_count, monkeypatch
):
    housekeeper = Mock()

    def run_celery(arguments):
        assert {f"--pool={pool}", "--concurrency=2"} <= set(arguments)
        assert (housekeeper.start.called, housekeeper.close.called) == (True, False)
        assert len(distributed._heartbeats) == heartbeat_count
        raise SystemExit

    monkeypatch.setattr(distributed, "_HAS_CHILD_PROCESSES", has_children)
    monkeypatch.setattr(distributed, "Broker", Mock())
    monkeypatch.setattr(distributed, "Housekeeper", Mock(return_value=housekeeper))
    monkeypatch.setattr(distributed.celery, "start", run_celery)
    with pytest.raises(SystemExit):
        distributed.run_worker(concurrency=2)
    assert (housekeeper.close.called, distributed._heartbeats) == (True, [])
