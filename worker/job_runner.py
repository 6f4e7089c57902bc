"""Running one job under a lease."""

import os
import threading
import time
from collections.abc import Callable
from decimal import Decimal

import structlog

from app.logs import cause
from app.settings import Settings
from app.store import DATABASE_ERRORS, Database, NotFound, Workspace, leases, lines
from balancing import InvalidInput, Request, Result
from balancing.solving.quick_start import prepare_worker
from balancing.solving.solve import solve

log = structlog.get_logger()

_BEAT_SECONDS = 0.1
_RETRY_SECONDS = 0.5
_LEAST_SHARE_FOR_A_RETRY = 0.1  # of the time limit


def prepare() -> None:
    is_compiled = prepare_worker()
    note = {} if is_compiled else {"note": "the solvers are being compiled; for a minute or so, jobs run slowly"}
    log.info("worker_ready", pid=os.getpid(), **note)


def run_job(database: Database, settings: Settings, job_id: str, is_leaving: threading.Event) -> bool:
    """Claim a job, solve it and end it, or return False if another worker was first.

    Once `is_leaving` is set, the job is handed back with its best balance instead.
    """
    lease = None if is_leaving.is_set() else leases.claim(database, job_id, settings.lease_seconds)
    if lease is None:
        return False
    with structlog.contextvars.bound_contextvars(job_id=job_id, attempt=lease.attempt):
        log.info("job_started", pid=os.getpid())
        attempt = _Attempt(database, settings, lease, is_leaving)
        attempt.start()
        try:
            attempt.keep_lease()
        except (SystemExit, KeyboardInterrupt):
            is_leaving.set()
            attempt.keep_lease()
            raise
        finally:
            attempt.conclude()
    return True


class _Attempt(threading.Thread):
    """Solves on its own thread, which leaves the calling one free to renew the lease and to take signals."""

    def __init__(
        self, database: Database, settings: Settings, lease: leases.Lease, is_leaving: threading.Event
    ) -> None:
        super().__init__(name="solver", daemon=True)
        self._database, self._settings, self._lease, self._is_leaving = database, settings, lease, is_leaving
        self._halt, self._is_solved = threading.Event(), threading.Event()
        self._standing: leases.Standing = "held"
        self._best = lease.saved
        self._failure: Exception | None = None
        self._was_cut_short = False

    def run(self) -> None:
        saved = self._lease.saved
        try:
            line, _ = lines.get(Workspace(self._database, self._lease.workspace), self._lease.line_id)
            request = Request.model_validate(
                {name: self._lease.request[name] for name in Request.model_fields if name in self._lease.request}
            )
            if saved:
                left = max(
                    float(request.time_limit) - saved.seconds, float(request.time_limit) * _LEAST_SHARE_FOR_A_RETRY
                )
                request = request.model_copy(update={"time_limit": Decimal(left)})
            resume = saved.balance.assignment if saved and saved.balance else None
            self._note(
                solve(
                    line, request, on_progress=self._note, stop=self._halt, resume=resume, limits=self._settings.limits
                )
            )
        except Exception as failure:
            self._failure = failure
        finally:
            self._was_cut_short = self._halt.is_set()
            self._is_solved.set()

    def _note(self, result: Result) -> None:
        """Keep a result, on the clock of the whole job and never in place of a saved balance that it lacks."""
        if saved := self._lease.saved:
            if saved.balance and not result.balance:
                return
            later = [
                step.model_copy(update={"seconds": round(step.seconds + saved.seconds, 5)}) for step in result.history
            ]
            result.history = saved.history + [step for step in later if step.value != saved.value]
            result.seconds = round(result.seconds + saved.seconds, 4)
        self._best = result

    def keep_lease(self) -> None:
        saved, renew_at = self._best, time.monotonic() + self._settings.lease_seconds / 4
        while not self._is_solved.wait(min(_BEAT_SECONDS, self._settings.lease_seconds / 4)):
            if self._is_leaving.is_set():
                self._halt.set()
            try:
                best = self._best
                if best is not saved or time.monotonic() >= renew_at:
                    leases.renew(self._database, self._lease, None if best is saved else best)
                    saved, renew_at = best, time.monotonic() + self._settings.lease_seconds / 4
                self._standing = leases.standing(self._database, self._lease)
            except DATABASE_ERRORS as error:
                log.warning("database_away", cause=cause(error))
                self._is_solved.wait(_RETRY_SECONDS)
            if self._standing != "held":
                self._halt.set()

    def conclude(self) -> None:
        self._halt.set()
        database, lease = self._database, self._lease
        is_cut_short = self._was_cut_short or not self._is_solved.is_set()
        if isinstance(self._failure, DATABASE_ERRORS):
            log.warning("database_away", cause=cause(self._failure))
        if isinstance(self._failure, DATABASE_ERRORS) or (is_cut_short and self._standing == "held"):
            self._persist("job_handed_back", lambda: leases.hand_back(database, lease, self._best))
        elif self._failure:
            if not isinstance(self._failure, NotFound):  # deleted, with its line
                log.error("solve_failed", exc_info=self._failure)
            self._persist(
                "job_failed", lambda: leases.finish(database, lease, "failed", self._best, _error(self._failure))
            )
        else:
            status = "stopped" if is_cut_short else "completed"
            self._persist(f"job_{status}", lambda: leases.finish(database, lease, status, self._best))

    def _persist(self, event: str, write: Callable[[], bool]) -> None:
        """Outwait a database that is away. A worker that must leave tries once: the lease then recovers the job."""
        while True:
            try:
                log.info(event if write() else "lease_lost", outcome=self._best and self._best.outcome)
                return
            except DATABASE_ERRORS as error:
                log.warning("database_away", cause=cause(error))
                if self._is_leaving.wait(_RETRY_SECONDS):
                    return


def _error(failure: Exception | None) -> dict[str, str]:
    if isinstance(failure, InvalidInput):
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
