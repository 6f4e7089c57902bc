"""Starting the local workers, replacing those that die, and ending them."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

import structlog

from app.settings import Settings

_CHECK_SECONDS = 0.5
_SECONDS_TO_LEAVE = 8


class LocalWorkers:
    def __init__(self, settings: Settings, count: int) -> None:
        self._environment = os.environ | {"LINEBALANCE_DATABASE_URL": settings.database}
        self._count = count
        self._workers: list[subprocess.Popen[bytes]] = []
        self._is_closed = threading.Event()
        self._supervisor = threading.Thread(target=self._supervise, name="supervisor", daemon=True)

    def start(self) -> None:
        self._workers = [self._spawn() for _ in range(self._count)]
        self._supervisor.start()

    def wake(self) -> None:
        for worker in self._workers:
            with suppress(OSError, ValueError):  # dead, closed or long behind: workers also poll
                assert worker.stdin
                worker.stdin.write(b".")

    def close(self) -> None:
        """Each worker hands its job back with the best balance so far."""
        self._is_closed.set()
        self._supervisor.join()
        for worker in self._workers:
            _release(worker)
        deadline = time.monotonic() + _SECONDS_TO_LEAVE
        for worker in self._workers:
            try:
                worker.wait(max(0.0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                worker.kill()
                worker.wait()

    def _spawn(self) -> subprocess.Popen[bytes]:
        # -P keeps the working directory off the import path. A process group of its own leaves Ctrl-C to the API.
        command = [sys.executable, "-P", "-m", "worker.local"]
        apart: dict[str, Any] = {
            "start_new_session": True,
            "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        }
        worker = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, env=self._environment, **apart)
        assert worker.stdin
        with suppress(AttributeError):  # Windows before Python 3.12
            os.set_blocking(worker.stdin.fileno(), False)
        return worker

    def _supervise(self) -> None:
        while not self._is_closed.wait(_CHECK_SECONDS):
            for number, worker in enumerate(self._workers):
                if worker.poll() is not None:
                    structlog.get_logger().warning("worker_died", pid=worker.pid, exit_code=worker.returncode)
                    _release(worker)
                    self._workers[number] = self._spawn()


def _release(worker: subprocess.Popen[bytes]) -> None:
    assert worker.stdin
    with suppress(OSError):
        worker.stdin.close()
