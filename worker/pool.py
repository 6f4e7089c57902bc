"""This module starts the API's local worker processes, replaces those that die or freeze, and shuts them down.

Each process runs `worker.local`, and is tied to the API by two pipes. A byte on its standard input wakes it to look for
a job, and closing that input asks it to leave. It writes bytes to its standard output as signs of life, so a long
silence means that it has frozen.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress

import structlog

from app.health import max_silence
from app.settings import Settings

log = structlog.get_logger()

_COMMAND = (sys.executable, "-P", "-m", "worker.local")  # -P keeps the working directory off the import path.
_SECONDS_BETWEEN_CHECKS = 0.5
_SECONDS_TO_LEAVE = 8
_BYTES_PER_READ = 4096


class _WorkerProcess:
    """One running worker process, and the API's ends of its two pipes.

    The pool adds to `silent_seconds` at each check, and each sign of life resets it to zero.
    """

    def __init__(self, environment: dict[str, str]) -> None:
        self.process = subprocess.Popen(
            _COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env=environment,
            # The worker gets its own process group, on POSIX and on Windows, so that Ctrl-C reaches only the API.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self.process.stdin
        self._stdin = self.process.stdin
        # Waking a frozen worker, whose pipe may be full, must not block the API.
        with suppress(AttributeError):  # Windows lacks `set_blocking` before Python 3.12.
            os.set_blocking(self._stdin.fileno(), False)
        self.silent_seconds = 0.0
        threading.Thread(target=self._listen_for_signs_of_life, name="worker listener", daemon=True).start()

    def _listen_for_signs_of_life(self) -> None:
        """Reset `silent_seconds` whenever the process writes anything, until its output ends."""
        assert self.process.stdout
        with self.process.stdout as output:
            while output.read(_BYTES_PER_READ):
                self.silent_seconds = 0.0

    def wake(self) -> None:
        """Tell the process that a job was queued."""
        # The process may be dead, or its pipe closed or full. A missed call does no harm, because workers also poll.
        with suppress(OSError, ValueError):
            self._stdin.write(b".")

    def ask_to_leave(self) -> None:
        """Close the process's input, which tells it to hand its job back and exit."""
        with suppress(OSError):
            self._stdin.close()


class LocalWorkers:
    """The worker processes of a service without a broker, and the thread that keeps `count` of them running."""

    def __init__(self, settings: Settings, count: int) -> None:
        # A flag may have chosen the database, and the workers read their settings only from the environment.
        self._environment = os.environ | {"LINEBALANCE_DATABASE_URL": settings.database}
        self._count = count
        self._max_silent_seconds = max_silence(settings).total_seconds()
        self._workers: list[_WorkerProcess] = []
        self._is_closed = threading.Event()
        self._supervisor = threading.Thread(target=self._supervise, name="supervisor", daemon=True)

    def start(self) -> None:
        """Start the worker processes and the thread that supervises them."""
        self._workers = [_WorkerProcess(self._environment) for _ in range(self._count)]
        self._supervisor.start()

    def wake(self) -> None:
        """Tell every worker that a job was queued."""
        for worker in self._workers:
            worker.wake()

    def close(self) -> None:
        """Ask each worker to hand its job back with the best balance so far, and kill any that does not exit soon."""
        self._is_closed.set()
        self._supervisor.join()
        for worker in self._workers:
            worker.ask_to_leave()
        deadline = time.monotonic() + _SECONDS_TO_LEAVE
        for worker in self._workers:
            try:
                worker.process.wait(max(0.0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                worker.process.kill()
                worker.process.wait()

    def _supervise(self) -> None:
        """Check the workers at intervals until the pool is closed."""
        while not self._is_closed.wait(_SECONDS_BETWEEN_CHECKS):
            self._replace_failed_workers()

    def _replace_failed_workers(self) -> None:
        """Start a new process in place of each one that has exited, or that has been silent for too long."""
        for index, worker in enumerate(self._workers):
            process = worker.process
            # Silence is counted in checks and not by the clock, so that no worker seems frozen after a laptop's sleep.
            worker.silent_seconds += _SECONDS_BETWEEN_CHECKS
            if process.poll() is not None:
                log.warning("worker_died", pid=process.pid, exit_code=process.returncode)
            elif worker.silent_seconds > self._max_silent_seconds:
                log.warning("worker_frozen", pid=process.pid, seconds=worker.silent_seconds)
                process.kill()
                # A process that is stuck in the operating system dies only when it wakes, so the wait is short.
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_SECONDS_BETWEEN_CHECKS)
            else:
                continue
            worker.ask_to_leave()  # The process is gone, so this only releases its pipe.
            self._workers[index] = _WorkerProcess(self._environment)
