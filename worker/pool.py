"""Starting the local workers, replacing those that die or freeze, and ending them."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

import structlog

from app.health import patience
from app.settings import Settings

log = structlog.get_logger()

_CHECK_SECONDS = 0.5
_SECONDS_TO_LEAVE = 8


class _Worker:
    """One worker process. It is woken through its standard input, and gives signs of life on its standard output."""

    def __init__(self, environment: dict[str, str]) -> None:
        # -P keeps the working directory off the import path. A process group of its own leaves Ctrl-C to the API.
        command = [sys.executable, "-P", "-m", "worker.local"]
        apart: dict[str, Any] = {
            "start_new_session": True,
            "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        }
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, env=environment, **apart
        )
        assert self.process.stdin
        self._input = self.process.stdin
        with suppress(AttributeError):  # Windows before Python 3.12
            os.set_blocking(self._input.fileno(), False)
        self.silent_seconds = 0.0
        threading.Thread(target=self._listen, name="worker listener", daemon=True).start()

    def _listen(self) -> None:
        assert self.process.stdout
        with self.process.stdout as output:
            while output.read(4096):
                self.silent_seconds = 0.0

    def wake(self) -> None:
        with suppress(OSError, ValueError):  # dead, closed or long behind: workers also poll
            self._input.write(b".")

    def ask_to_leave(self) -> None:
        with suppress(OSError):
            self._input.close()


class LocalWorkers:
    """The worker processes of a service without a broker."""

    def __init__(self, settings: Settings, count: int) -> None:
        self._environment = os.environ | {"LINEBALANCE_DATABASE_URL": settings.database}
        self._count = count
        self._longest_silence = patience(settings).total_seconds()
        self._workers: list[_Worker] = []
        self._is_closed = threading.Event()
        self._supervisor = threading.Thread(target=self._supervise, name="supervisor", daemon=True)

    def start(self) -> None:
        self._workers = [_Worker(self._environment) for _ in range(self._count)]
        self._supervisor.start()

    def wake(self) -> None:
        for worker in self._workers:
            worker.wake()

    def close(self) -> None:
        """Each worker hands its job back with the best balance so far."""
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
        while not self._is_closed.wait(_CHECK_SECONDS):
            for number, worker in enumerate(self._workers):
                process = worker.process
                # Silence is counted in checks and not by the clock, so that a laptop's sleep is held against nobody.
                worker.silent_seconds += _CHECK_SECONDS
                if process.poll() is not None:
                    log.warning("worker_died", pid=process.pid, exit_code=process.returncode)
                elif worker.silent_seconds > self._longest_silence:
                    log.warning("worker_frozen", pid=process.pid, seconds=worker.silent_seconds)
                    process.kill()
                    with suppress(subprocess.TimeoutExpired):  # one that is stuck in the kernel dies when it wakes
                        process.wait(_CHECK_SECONDS)
                else:
                    continue
                worker.ask_to_leave()
                self._workers[number] = _Worker(self._environment)
