import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from app.settings import Settings
from tests.support.servers import until
from worker import local

ALL_COMPLETED = ["completed"] * 3


@pytest.fixture(autouse=True)
def stuck_thread_checks(monkeypatch):
    """The `before_exit` of each check for stuck threads. The real check could end the process that runs the tests."""
    checks = []
    monkeypatch.setattr(local, "exit_if_a_thread_is_stuck", lambda before_exit: checks.append(before_exit))
    return checks


@pytest.fixture
def make_pipe():
    """Call this for a pipe, whose two ends are files that are closed after the test."""

    def make_pipe():
        read_end, write_end = os.pipe()
        reader = cleanup.enter_context(open(read_end, "rb", buffering=0))  # noqa: SIM115
        writer = cleanup.enter_context(open(write_end, "wb", buffering=0))  # noqa: SIM115
        return SimpleNamespace(reader=reader, writer=writer)

    with ExitStack() as cleanup:
        yield make_pipe


@pytest.fixture
def start_loop(database, monkeypatch):
    """Call this to run the worker's loop on a thread until the test ends. It returns the event that wakes the loop."""
    is_woken = threading.Event()
    is_leaving = threading.Event()
    loops = []

    def start_loop(poll_seconds=3600):
        monkeypatch.setattr(local, "_POLL_SECONDS", poll_seconds)
        loops.append(executor.submit(local._run_jobs, database, Settings(), is_woken, is_leaving))
        return is_woken

    with ThreadPoolExecutor() as executor:
        yield start_loop
        is_leaving.set()
        until(lambda: is_woken.set() or all(loop.done() for loop in loops))
    for loop in loops:
        loop.result()


def test_queued_jobs_are_run_in_their_turns_without_a_pause(start_loop, jobs, stuck_thread_checks):
    jobs.update_first("turn = 99")
    start_loop()
    until(lambda: len(stuck_thread_checks) == 3)
    assert jobs.statuses() == ALL_COMPLETED
    first, second, third = jobs.ids
    assert [row["id"] for row in jobs.sql("SELECT id FROM jobs ORDER BY started_at")] == [second, third, first]


def test_a_worker_that_exits_over_a_stuck_thread_first_ends_its_heartbeat(start_loop, jobs, stuck_thread_checks):
    start_loop()
    until(lambda: stuck_thread_checks and jobs.worker_rows())
    before_exit = stuck_thread_checks[0]
    before_exit()
    assert jobs.worker_rows() == []


def test_a_worker_that_is_woken_looks_at_the_queue_again(start_loop, jobs, outage, log_events):
    outage.reads = 1
    is_woken = start_loop()
    until(lambda: log_events() == ["database_away"])
    assert jobs.statuses() == ["queued"] * 3
    is_woken.set()
    until(lambda: jobs.statuses() == ALL_COMPLETED)


def test_a_worker_that_is_not_woken_polls_and_so_outlasts_an_outage(start_loop, jobs, outage, log_events):
    outage.reads = 3
    start_loop(poll_seconds=0.002)
    until(lambda: jobs.statuses() == ALL_COMPLETED)
    assert log_events().count("database_away") == 3


@pytest.mark.parametrize("reason", ["the API is gone", "SIGTERM"])
def test_a_worker_hands_its_job_back_and_leaves(reason, database_file, jobs, solver, make_pipe, monkeypatch):
    from_api = make_pipe()
    handlers = {}
    monkeypatch.setenv("LINEBALANCE_DATA_DIR", str(database_file.parent))
    monkeypatch.setattr(signal, "signal", handlers.__setitem__)
    monkeypatch.setattr(local, "configure_logging", lambda settings: None)
    monkeypatch.setattr(local, "_take_over_stdin", lambda: os.dup(from_api.reader.fileno()))
    monkeypatch.setattr(local, "_take_over_stdout", lambda: None)
    monkeypatch.setattr(local, "_send_signs_of_life", lambda pipe: None)
    give_result = solver.behaviour

    def solve_until_stopped(call):
        until(jobs.worker_rows)
        if reason == "SIGTERM":
            handlers[signal.SIGTERM](signal.SIGTERM, None)
        else:
            from_api.writer.close()
        until(call.stop.is_set)
        return give_result(call)

    solver.behaviour = solve_until_stopped
    local.main()
    assert (jobs.statuses(), jobs.first().attempts, jobs.worker_rows()) == (["queued"] * 3, 1, [])
    assert handlers[signal.SIGINT] == signal.SIG_IGN


def test_a_byte_from_the_api_wakes_the_worker_and_the_end_of_the_pipe_makes_it_leave(make_pipe):
    pipe = make_pipe()
    is_woken = threading.Event()
    is_leaving = threading.Event()
    threading.Thread(
        target=local._listen_to_api, args=[pipe.reader.fileno(), is_woken, is_leaving], daemon=True
    ).start()
    pipe.writer.write(b".")
    until(is_woken.is_set)
    assert not is_leaving.is_set()

    is_woken.clear()
    pipe.writer.close()
    until(lambda: is_leaving.is_set() and is_woken.is_set())


def test_signs_of_life_are_sent_until_the_api_is_gone(make_pipe, monkeypatch):
    monkeypatch.setattr(local, "_SECONDS_BETWEEN_SIGNS_OF_LIFE", 0.002)
    pipe = make_pipe()
    with ThreadPoolExecutor() as executor, pipe.reader:
        sender = executor.submit(local._send_signs_of_life, pipe.writer.fileno())
        sender.add_done_callback(lambda _: pipe.writer.close())  # A sender that ends too soon must not hang the test.
        assert [pipe.reader.read(1) for _ in range(3)] == [b"."] * 3
    assert sender.exception() is None


def test_libraries_cannot_read_the_pipe_from_the_api(make_pipe, monkeypatch):
    stdin = make_pipe()
    monkeypatch.setattr(local, "_STDIN", stdin.reader.fileno())
    with open(local._take_over_stdin(), "rb", buffering=0) as from_api:
        stdin.writer.write(b".")
        assert stdin.reader.read(1) == b""
        assert from_api.read(1) == b"."


def test_what_libraries_print_goes_to_the_log_and_not_to_the_api(make_pipe, monkeypatch):
    stdout = make_pipe()
    stderr = make_pipe()
    monkeypatch.setattr(local, "_STDOUT", stdout.writer.fileno())
    monkeypatch.setattr(local, "_STDERR", stderr.writer.fileno())
    with open(local._take_over_stdout(), "wb", buffering=0) as to_api:
        stdout.writer.write(b"chatter")
        to_api.write(b".")
    assert stdout.reader.read(99) == b"."
    assert stderr.reader.read(99) == b"chatter"
