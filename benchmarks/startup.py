"""These suites measure how long a user waits for the command line and the service to start.

Numba compiles the solver's kernels on first use, and keeps them in a cache. A cold start finds that cache empty, and
a warm start finds it full.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median

import httpx

from app.api.examples import EXAMPLES
from benchmarks.harness import THIS_CHECKOUT, Harness
from tests.support.servers import Process, free_port, until

_PROGRAM = [sys.executable, "-m", "app"]
_SOLVE_ARGUMENTS = ["solve", THIS_CHECKOUT / "examples" / "pump.json", "--cycle-time", "72"]
_COMPILER_MODULE = "balancing.solving.compilation"
_WARM_UP_ROUNDS = 1
_TIMED_ROUNDS = 9


def run_cold_start(_harness: Harness) -> None:
    """Time the commands `serve` and `solve`, each with an empty cache of its own."""
    with tempfile.TemporaryDirectory() as folder:
        _time_cold_serve(Path(folder))
    with tempfile.TemporaryDirectory() as folder:
        _time_cold_solve(Path(folder))


def _time_cold_serve(folder: Path) -> None:
    """Print how long a new service takes to answer the example job, and to compile all its kernels."""
    port = free_port()

    def submit_example_job() -> httpx.Response:
        url = f"http://127.0.0.1:{port}/v1/jobs"
        body = EXAMPLES["submit_job"].body
        return httpx.post(url, json=body, headers={"Prefer": "wait=60"}, timeout=90, trust_env=False)

    with closing(_prepare_cold_process(["serve", "--port", port, "--data-dir", folder], folder)) as server:
        started_at = time.monotonic()
        server.start()
        reply = until(submit_example_job, ignoring=[httpx.ConnectError])
        print(f"serve: {reply.json()['result']['outcome']} after {time.monotonic() - started_at:.1f} s")
        until(lambda: _is_compiling(server))
        until(lambda: not _is_compiling(server), seconds=600)
        print(f"All is compiled after {time.monotonic() - started_at:.0f} s")


def _time_cold_solve(folder: Path) -> None:
    """Print how long the command `solve` takes on the example line."""
    with closing(_prepare_cold_process(_SOLVE_ARGUMENTS, folder)) as solver:
        started_at = time.monotonic()
        solver.start()
        exit_status = solver.popen.wait()
        print(f"solve: exit status {exit_status} after {time.monotonic() - started_at:.1f} s")


def _prepare_cold_process(arguments: list[object], folder: Path) -> Process:
    """Return a process of the product, not yet started, that keeps its cache in the given empty folder."""
    return Process([*_PROGRAM, *arguments], folder, {"LINEBALANCE_CACHE_DIR": str(folder / "cache")})


def _is_compiling(server: Process) -> bool:
    """Return whether one of the processes that the server has spawned is the background compiler."""
    for process in server.family():
        command_line = process.as_dict(["cmdline"])["cmdline"]
        if command_line and _COMPILER_MODULE in command_line:
            return True
    return False


def run_warm_start(harness: Harness) -> None:
    """Time `--help` and `solve` with full caches, interleaved between this checkout and the one in `--against`."""
    with tempfile.TemporaryDirectory() as bytecode_folder:
        # Python's own cache of bytecode is on for both checkouts, as it is for users.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode_folder}
        for checkout in (THIS_CHECKOUT, harness.other_checkout):
            _time_command(checkout, ["warm"], environment)
        for arguments in (["--help"], _SOLVE_ARGUMENTS):
            our_seconds = []
            their_seconds = []
            for _ in range(_WARM_UP_ROUNDS + _TIMED_ROUNDS):
                our_seconds.append(_time_command(THIS_CHECKOUT, arguments, environment))
                their_seconds.append(_time_command(harness.other_checkout, arguments, environment))
            ours = median(our_seconds[_WARM_UP_ROUNDS:])
            theirs = median(their_seconds[_WARM_UP_ROUNDS:])
            print(f"{arguments[0]}: {ours:.2f} s here and {theirs:.2f} s there, or {ours / theirs:.2f} times as long")


def _time_command(checkout: Path, arguments: list[object], environment: dict[str, str]) -> float:
    """Run a checkout's command line with these arguments, and return the seconds that it took."""
    started_at = time.monotonic()
    subprocess.run([*_PROGRAM, *arguments], cwd=checkout, env=environment, check=True, capture_output=True)
    return time.monotonic() - started_at
