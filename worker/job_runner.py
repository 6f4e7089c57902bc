"""This module runs one job: it claims the job in the database, solves it, and records how it ended.

A worker holds a job under a lease, which runs out unless it is renewed. The job is then queued again, and the database
ignores any further write from that worker. Each claim begins a new attempt. An attempt saves its best result as it
goes, and a later attempt resumes from that result, `lease.saved`, with the time that is left.

A worker that is leaving (shutting down) hands its job back to the queue instead of finishing it.
"""

import os
import threading
import time
from collections.abc import Callable
from decimal import Decimal

import structlog

from app.logs import describe_error
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, NotFound, Workspace, leases, lines
from balancing import InvalidInput, Request, Result
from balancing.solving.quick_start import prepare_worker
from balancing.solving.solve import solve

log = structlog.get_logger()

_POLL_SECONDS = 0.1
_RETRY_SECONDS = 0.5
_RENEWALS_PER_LEASE = 4
_MIN_SHARE_OF_TIME_LIMIT = 0.1  # A resumed job gets at least this share, however much time it has already used.


def load_solvers() -> None:
    """Load the solvers, or start compiling them in the background, and log that this worker is ready for jobs."""
    is_compiled = prepare_worker()
    if is_compiled:
        log.info("worker_ready", pid=os.getpid())
    else:
        note = "the solvers are being compiled; for a minute or so, jobs run slowly"
        log.info("worker_ready", pid=os.getpid(), note=note)


def run_job(database: Database, settings: Settings, job_id: str, is_leaving: threading.Event) -> bool:
    """Claim a job, solve it and record how it ended. Return whether the job was claimed.

    It is not claimed if it is not queued any more, as when another worker was first, or if `is_leaving` is set. If
    `is_leaving` is set during the solve, the job is handed back with its best balance so far.
    """
    if is_leaving.is_set():
        return False
    lease = leases.claim(database, job_id, settings.lease_seconds)
    if lease is None:
        return False

    with structlog.contextvars.bound_contextvars(job_id=job_id, attempt=lease.attempt):
        log.info("job_started", pid=os.getpid())
        attempt = _Attempt(database, settings, lease, is_leaving)
        attempt.start()
        try:
            attempt.keep_lease()
        except (SystemExit, KeyboardInterrupt):
            # A signal is ending the process. Stop the solver and wait for it, so that its best balance is handed back.
            is_leaving.set()
            attempt.keep_lease()
            raise
        finally:
            attempt.record_ending()
    return True


class _Attempt(threading.Thread):
    """One attempt at a job, which is solved on this thread.

    That leaves the calling thread free to take signals, and to call `keep_lease` and then `record_ending`.
    """

    def __init__(
        self, database: Database, settings: Settings, lease: leases.Lease, is_leaving: threading.Event
    ) -> None:
        super().__init__(name="solver", daemon=True)
        self._database = database
        self._settings = settings
        self._lease = lease
        self._is_leaving = is_leaving
        self._stop_solver = threading.Event()
        self._has_solver_ended = threading.Event()
        self._lease_status: leases.LeaseState = "held"
        self._best_result = lease.saved
        self._failure: Exception | None = None
        self._was_stopped_early = False

    def run(self) -> None:
        """Solve the job, resuming from any saved balance, and keep the result or the exception for `record_ending`."""
        saved = self._lease.saved
        try:
            workspace = Workspace(self._database, self._lease.workspace)
            line, _ = lines.get(workspace, self._lease.line_id)
            result = solve(
                line,
                _request_with_time_left(self._lease),
                on_progress=self._keep_result,
                stop=self._stop_solver,
                resume=saved.balance.assignment if saved and saved.balance else None,
                limits=self._settings.limits,
            )
            self._keep_result(result)
        except Exception as failure:
            self._failure = failure
        finally:
            self._was_stopped_early = self._stop_solver.is_set()
            self._has_solver_ended.set()

    def _keep_result(self, result: Result) -> None:
        """Take the solver's latest result as the job's best, unless it has no balance and the saved result has one."""
        saved = self._lease.saved
        if saved:
            if saved.balance and not result.balance:
                return
            _add_earlier_attempts(result, saved)
        self._best_result = result

    def keep_lease(self) -> None:
        """Renew the lease and save each new result until the solver ends, even if the database is away for a while.

        Tell the solver to stop if the worker is leaving, if a user has asked for a stop, or if the lease is lost.
        """
        renewal_interval = self._settings.lease_seconds / _RENEWALS_PER_LEASE
        poll_interval = min(_POLL_SECONDS, renewal_interval)
        renew_at = time.monotonic() + renewal_interval
        last_saved = self._lease.saved
        while not self._has_solver_ended.wait(poll_interval):
            if self._is_leaving.is_set():
                self._stop_solver.set()
            try:
                best = self._best_result  # It is read once, because the solver's thread may replace it at any time.
                has_progress = best is not last_saved
                if has_progress or time.monotonic() >= renew_at:
                    leases.renew(self._database, self._lease, best if has_progress else None)
                    last_saved = best
                    renew_at = time.monotonic() + renewal_interval
                self._lease_status = leases.fetch_lease_state(self._database, self._lease)
            except DATABASE_ERRORS as error:
                log.warning("database_away", cause=describe_error(error))
                self._has_solver_ended.wait(_RETRY_SECONDS)
            if self._lease_status != "held":
                self._stop_solver.set()

    def record_ending(self) -> None:
        """End the job as completed, stopped or failed, or hand it back if the worker could not see it through."""
        self._stop_solver.set()  # The solver still runs if `keep_lease` raised an exception.
        is_unfinished = self._was_stopped_early or not self._has_solver_ended.is_set()
        if isinstance(self._failure, DATABASE_ERRORS):
            # The line could not be read. That is no fault of the job, so it gets another attempt.
            log.warning("database_away", cause=describe_error(self._failure))
            self._hand_back()
        elif is_unfinished and self._lease_status == "held":
            # No user asked for this stop, so the cause lies with this worker, and another can continue.
            self._hand_back()
        elif self._failure:
            if not isinstance(self._failure, NotFound):  # `NotFound` only means that the job and line were deleted.
                log.error("solve_failed", exc_info=self._failure)
            self._finish("failed", _describe_failure(self._failure))
        elif is_unfinished:
            self._finish("stopped")
        else:
            self._finish("completed")

    def _hand_back(self) -> None:
        """Return the job to the queue with its best result, for another attempt to continue."""
        self._write_ending("job_handed_back", lambda: leases.hand_back(self._database, self._lease, self._best_result))

    def _finish(self, status: str, error: dict[str, str] | None = None) -> None:
        """End the job for good, with this status and its best result."""
        self._write_ending(
            f"job_{status}", lambda: leases.finish(self._database, self._lease, status, self._best_result, error)
        )

    def _write_ending(self, log_event: str, write: Callable[[], bool]) -> None:
        """Call `write` until the database answers, and log the outcome. `write` returns False if the lease is lost.

        A worker that is leaving gives up after a failed try. The lease then runs out, and the job is queued again.
        """
        while True:
            try:
                was_lease_held = write()
            except DATABASE_ERRORS as error:
                log.warning("database_away", cause=describe_error(error))
                if self._is_leaving.wait(_RETRY_SECONDS):
                    return
            else:
                outcome = self._best_result.outcome if self._best_result else None
                log.info(log_event if was_lease_held else "lease_lost", outcome=outcome)
                return


def _request_with_time_left(lease: leases.Lease) -> Request:
    """Return the job's request for the solver, with its time limit reduced by the time that earlier attempts used."""
    # The stored request also has fields that concern only the service, such as its metadata.
    fields = {name: lease.request[name] for name in Request.model_fields if name in lease.request}
    request = Request.model_validate(fields)
    if lease.saved is None:
        return request
    time_limit = float(request.time_limit)
    seconds_left = max(time_limit - lease.saved.seconds, time_limit * _MIN_SHARE_OF_TIME_LIMIT)
    return request.model_copy(update={"time_limit": Decimal(seconds_left)})


def _add_earlier_attempts(result: Result, saved: Result) -> None:
    """Change `result` in place, so that its history and its seconds cover the whole job and not only this attempt."""
    history = list(saved.history)
    for improvement in result.history:
        if improvement.value != saved.value:  # The balance from which this attempt resumed is in the history already.
            seconds = round(improvement.seconds + saved.seconds, ndigits=5)
            history.append(improvement.model_copy(update={"seconds": seconds}))
    result.history = history
    result.seconds = round(result.seconds + saved.seconds, ndigits=4)


def _describe_failure(failure: Exception) -> dict[str, str]:
    """Return the error code and the message that the user sees on a job whose solve raised this exception."""
    if isinstance(failure, InvalidInput):
        # The API checked the same request before it queued the job.
        return {
            "code": "refused_by_worker",
            "detail": f"The worker's limits or version differ from the API's: {failure}",
        }
    if isinstance(failure, MemoryError):
        return {
            "code": "out_of_memory",
            "detail": "The worker ran out of memory. Ask for fewer threads, or give the workers more memory.",
        }
    return {
        "code": "internal_error",
        "detail": f"The solver failed with {type(failure).__name__}. See the worker's log.",
    }
