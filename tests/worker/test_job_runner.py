import json
import threading

import pytest

from app.settings import Settings
from balancing import Fault, InvalidInput, Proposal, Result, evaluate
from balancing.model.result import Improvement
from tests.support.servers import ROOT, until
from worker import job_runner
from worker.job_runner import load_solvers, run_job

# The assignments of the fixture's line, by their cycle times.
ASSIGNMENTS = {7: {"A": 1, "B": 1, "C": 2}, 5: {"A": 1, "B": 2, "C": 1}, 4: {"A": 1, "B": 2, "C": 2}}


def result_of(call, value, seconds=1, history=()):
    """Make a result with this cycle time, or one without a balance for None. `history` has (seconds, value) pairs."""
    return Result(
        outcome="feasible" if value else "unknown",
        objective="min_cycle_time",
        method="auto",
        value=value,
        seconds=seconds,
        message="",
        history=[Improvement(seconds=at, value=reached) for at, reached in history],
        balance=evaluate(call.line, Proposal(assignment=ASSIGNMENTS[value])) if value else None,
    )


def solving_until_stopped(after_start, value=5, **details):
    """Return a behaviour for the solver that calls `after_start`, and gives its result once it is told to stop."""

    def behaviour(call):
        after_start()
        until(call.stop.is_set)
        return result_of(call, value, **details)

    return behaviour


@pytest.fixture
def is_leaving():
    return threading.Event()


@pytest.fixture
def run(database, jobs, is_leaving):
    """Call this with any settings to run the first job."""
    return lambda **settings: run_job(database, Settings(**settings), jobs.ids[0], is_leaving)


@pytest.fixture
def hand_back(run, solver, is_leaving):
    """Call this to let an attempt at the first job reach a result, and then be handed back."""

    def hand_back(value, **details):
        solver.behaviour = solving_until_stopped(is_leaving.set, value, **details)
        run()
        is_leaving.clear()

    return hand_back


def test_a_job_is_solved_within_the_workers_limits_and_completed(run, solver, jobs, log_events):
    solver.behaviour = lambda call: result_of(call, 4)
    assert run(max_tasks=9)
    (call,) = solver.calls
    assert [task.id for task in call.line.tasks] == ["A", "B", "C"]
    assert (call.request.stations, call.request.time_limit, call.resume, call.limits.tasks) == (2, 100, None, 9)
    assert jobs.statuses() == ["completed", "queued", "queued"]
    assert jobs.saved_result().balance.assignment == ASSIGNMENTS[4]
    assert log_events() == ["job_started", "job_completed"]


def test_a_job_that_another_worker_has_claimed_is_left_alone(run, solver, jobs):
    jobs.update_first("status = 'running'")
    assert not run()
    assert solver.calls == []


def test_a_worker_that_is_leaving_claims_nothing(run, jobs, is_leaving):
    is_leaving.set()
    assert not run()
    assert (jobs.first().status, jobs.first().attempts) == ("queued", 0)


@pytest.mark.parametrize(
    ("failure", "code"),
    [
        (MemoryError(), "out_of_memory"),
        (KeyError("private"), "internal_error"),
        (InvalidInput([Fault(code="too_many_tasks", detail="too many tasks")]), "refused_by_worker"),
    ],
)
def test_a_failure_in_the_solver_ends_the_job_with_a_documented_code(failure, code, run, solver, jobs, log_events):
    def fail(call):
        call.on_progress(result_of(call, 5))
        raise failure

    solver.behaviour = fail
    assert run()
    job = jobs.first()
    assert (job.status, json.loads(job.error)["code"]) == ("failed", code)
    assert f"| `{code}` |" in (ROOT / "docs" / "api.md").read_text()
    assert "private" not in job.error
    assert jobs.saved_result().value == 5
    assert log_events() == ["job_started", "solve_failed", "job_failed"]


def test_progress_is_saved_once_while_the_solver_runs(run, solver, jobs):
    def report_and_outlast_a_renewal(call):
        call.on_progress(result_of(call, 7))
        until(jobs.saved_result)
        snapshots.append(jobs.first())
        until(lambda: jobs.first().lease_expires_at > snapshots[0].lease_expires_at)
        snapshots.append(jobs.first())
        return result_of(call, 4)

    snapshots = []
    solver.behaviour = report_and_outlast_a_renewal
    run(lease_seconds=0.04)
    after_saving, after_renewing = snapshots
    assert (after_renewing.status, after_renewing.version) == ("running", after_saving.version)
    assert (jobs.first().status, jobs.saved_result().value) == ("completed", 4)


def test_even_the_earliest_progress_is_saved_without_waiting_for_a_renewal(run, solver, jobs, monkeypatch):
    has_reported = threading.Event()
    keep_lease = job_runner._Attempt.keep_lease

    def keep_lease_after_the_report(attempt):
        until(has_reported.is_set)
        keep_lease(attempt)

    def report_and_wait_until_saved(call):
        call.on_progress(result_of(call, 7))
        has_reported.set()
        until(jobs.saved_result)
        return result_of(call, 4)

    monkeypatch.setattr(job_runner._Attempt, "keep_lease", keep_lease_after_the_report)
    solver.behaviour = report_and_wait_until_saved
    run(lease_seconds=86_400)
    assert jobs.first().status == "completed"


def test_a_job_that_a_user_stops_keeps_its_best_balance(run, solver, jobs, log_events):
    solver.behaviour = solving_until_stopped(lambda: jobs.update_first("stop_requested = 1"))
    run()
    assert (jobs.first().status, jobs.saved_result().value) == ("stopped", 5)
    assert log_events() == ["job_started", "job_stopped"]


def test_a_worker_that_leaves_hands_the_job_back_without_counting_a_crash(hand_back, jobs, log_events):
    hand_back(5)
    assert (jobs.first().status, jobs.first().crashes, jobs.saved_result().value) == ("queued", 0, 5)
    assert log_events() == ["job_started", "job_handed_back"]


@pytest.mark.parametrize("interruption", [SystemExit, KeyboardInterrupt])
def test_a_signal_waits_for_the_solver_and_hands_the_job_back(interruption, run, solver, jobs, is_leaving, monkeypatch):
    keep_lease = job_runner._Attempt.keep_lease

    def interrupt_once(_attempt):
        monkeypatch.setattr(job_runner._Attempt, "keep_lease", keep_lease)
        raise interruption

    monkeypatch.setattr(job_runner._Attempt, "keep_lease", interrupt_once)
    solver.behaviour = solving_until_stopped(lambda: None)
    with pytest.raises(interruption):
        run()
    assert is_leaving.is_set()
    assert (jobs.first().status, jobs.saved_result().value) == ("queued", 5)


def test_a_lost_lease_stops_the_solver_and_leaves_the_job_to_its_new_worker(run, solver, jobs, log_events):
    solver.behaviour = solving_until_stopped(lambda: jobs.update_first("attempts = 2"))
    run()
    assert (jobs.first().status, jobs.saved_result()) == ("running", None)
    assert log_events() == ["job_started", "lease_lost"]


def test_the_solver_works_on_while_the_database_is_away(run, solver, jobs, outage, log_events):
    def outlast_an_outage(call):
        outage.reads = 3
        until(lambda: outage.reads == 0)
        return result_of(call, 4)

    solver.behaviour = outlast_an_outage
    run()
    assert log_events() == ["job_started", "database_away", "database_away", "database_away", "job_completed"]
    assert jobs.first().status == "completed"


def test_the_ending_is_written_once_the_database_is_back(run, solver, jobs, outage):
    def finish_in_an_outage(call):
        outage.writes = 3
        return result_of(call, 4)

    solver.behaviour = finish_in_an_outage
    run()
    assert (outage.writes, jobs.first().status, jobs.saved_result().value) == (0, "completed", 4)


def test_a_worker_that_is_leaving_does_not_wait_for_the_database(run, solver, jobs, outage, is_leaving):
    def leave_in_an_outage():
        outage.writes = 10
        is_leaving.set()

    solver.behaviour = solving_until_stopped(leave_in_an_outage)
    run()
    assert outage.writes > 0
    assert jobs.first().status == "running"  # The job is recovered when its lease runs out.


def test_a_job_whose_line_cannot_be_read_is_handed_back(run, solver, jobs, outage):
    outage.reads = 10**9
    run()
    assert (solver.calls, jobs.first().status, jobs.first().error) == ([], "queued", None)


@pytest.mark.parametrize(("seconds_used", "seconds_left"), [(30, 70), (95, 10), (250, 10)])
def test_a_resumed_job_gets_the_time_left_but_at_least_a_tenth(seconds_used, seconds_left, hand_back, run, solver):
    hand_back(7, seconds=seconds_used)
    solver.behaviour = lambda call: result_of(call, 4)
    run()
    resumed = solver.calls[-1]
    assert (resumed.request.time_limit, resumed.resume) == (seconds_left, ASSIGNMENTS[7])


def test_a_resumed_job_has_one_history_and_one_clock(hand_back, run, solver, jobs):
    hand_back(5, seconds=30, history=[(1, 7), (2, 5)])
    solver.behaviour = lambda call: result_of(call, 4, seconds=8, history=[(0, 5), (3, 4)])
    run()
    result = jobs.saved_result()
    assert [(improvement.seconds, improvement.value) for improvement in result.history] == [(1, 7), (2, 5), (33, 4)]
    assert (jobs.first().status, jobs.first().attempts, result.seconds) == ("completed", 2, 38)


def test_a_resumed_job_that_finds_no_balance_keeps_the_saved_one(hand_back, run, solver, jobs):
    hand_back(5)
    solver.behaviour = lambda call: result_of(call, None)
    run()
    assert (jobs.first().status, jobs.saved_result().balance.assignment) == ("completed", ASSIGNMENTS[5])


def test_a_job_that_had_no_balance_resumes_from_nothing_with_the_time_left(hand_back, run, solver, jobs):
    hand_back(None, seconds=30)
    solver.behaviour = lambda call: result_of(call, None, seconds=70)
    run()
    resumed = solver.calls[-1]
    assert (resumed.resume, resumed.request.time_limit, jobs.saved_result().seconds) == (None, 70, 100)


@pytest.mark.parametrize("is_compiled", [True, False])
def test_the_log_says_if_the_solvers_are_still_being_compiled(is_compiled, logs, monkeypatch):
    monkeypatch.setattr(job_runner, "prepare_worker", lambda: is_compiled)
    load_solvers()
    (entry,) = logs
    assert (entry["event"], "note" in entry) == ("worker_ready", not is_compiled)
