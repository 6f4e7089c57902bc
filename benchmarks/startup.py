"""These suites measure how long a user waits for the library, the command line and the service to start.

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
_LIBRARY_ON_THE_PUMP = f"""
import pathlib, balancing
line = balancing.read_line(pathlib.Path({str(THIS_CHECKOUT / "examples" / "pump.json")!r}).read_bytes()).line
assert balancing.solve(line, balancing.Request(cycle_time=72)).outcome == "optimal"
"""
# This line is proved in milliseconds, but it is too long to be tried without the compiled kernels.
_LIBRARY_ON_A_LONG_LINE = """
import balancing
line = balancing.parse_line({"tasks": [{"id": task, "time": 5} for task in range(200)]})
assert balancing.solve(line, balancing.Request(cycle_time=50)).outcome == "optimal"
"""
_COMMANDS = {
    "--help": [*_PROGRAM, "--help"],
    "solve on the pump": [*_PROGRAM, *_SOLVE_ARGUMENTS],
    "The library on the pump": [sys.executable, "-c", _LIBRARY_ON_THE_PUMP],
    "The library on 200 tasks": [sys.executable, "-c", _LIBRARY_ON_A_LONG_LINE],
}
_COMPILER_MODULE = "balancing.solving.compilation"
_WARM_UP_ROUNDS = 1
_TIMED_ROUNDS = 9


def run_cold_start(harness: Harness) -> None:
    """Time the service, the command line and the library, each with an empty cache of its own.

    With `--against`, also time how long the other checkout takes to compile everything.
    """
    with tempfile.TemporaryDirectory() as folder:
        _time_cold_serve(Path(folder))
    for name in ("solve on the pump", "The library on the pump", "The library on 200 tasks"):
        _time_cold_command(name, _COMMANDS[name], THIS_CHECKOUT)
    if harness.against:
        _time_cold_command("warm in the other checkout", [*_PROGRAM, "warm"], harness.against)


def _time_cold_serve(folder: Path) -> None:
    """Print how long a new service takes to answer the example job, and to compile all its kernels."""
    port = free_port()
    command = [*_PROGRAM, "serve", "--port", port, "--data-dir", folder]

    def submit_example_job() -> httpx.Response:
        url = f"http://127.0.0.1:{port}/v1/jobs"
        body = EXAMPLES["submit_job"].body
        return httpx.post(url, json=body, headers={"Prefer": "wait=60"}, timeout=90, trust_env=False)

    with closing(_prepare_cold_process(command, folder, THIS_CHECKOUT)) as server:
        started_at = time.monotonic()
        server.start()
        reply = until(submit_example_job, ignoring=[httpx.ConnectError])
        print(f"serve: {reply.json()['result']['outcome']} after {time.monotonic() - started_at:.1f} s")
        until(lambda: _is_compiling(server))
        until(lambda: not _is_compiling(server), seconds=600)
        print(f"All is compiled after {time.monotonic() - started_at:.0f} s")


def _time_cold_command(name: str, command: list[object], checkout: Path) -> None:
    """Print how long a command takes with an empty cache. Any compiler that it leaves running is then ended."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(_prepare_cold_process(command, Path(folder), checkout)) as process,
    ):
        started_at = time.monotonic()
        exit_status = process.start().popen.wait()
        print(f"{name}: exit status {exit_status} after {time.monotonic() - started_at:.1f} s", flush=True)


def _prepare_cold_process(command: list[object], folder: Path, checkout: Path) -> Process:
    """Return a process, not yet started, that runs a checkout's code and keeps its cache in the given empty folder."""
    return Process(command, folder, {"LINEBALANCE_CACHE_DIR": str(folder / "cache"), "PYTHONPATH": str(checkout)})


def _is_compiling(server: Process) -> bool:
    """Return whether one of the processes that the server has spawned is the background compiler."""
    for process in server.family():
        command_line = process.as_dict(["cmdline"])["cmdline"]
        if command_line and _COMPILER_MODULE in command_line:
            return True
    return False


def run_warm_start(harness: Harness) -> None:
    """Time the command line and the library with full caches, interleaved with the checkout in `--against`."""
    with tempfile.TemporaryDirectory() as bytecode_folder:
        # Python's own cache of bytecode is on for both checkouts, as it is for users.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode_folder}
        for checkout in (THIS_CHECKOUT, harness.other_checkout):
            _time_command(checkout, [*_PROGRAM, "warm"], environment)
        for name, command in _COMMANDS.items():
            our_seconds = []
            their_seconds = []
            for _ in range(_WARM_UP_ROUNDS + _TIMED_ROUNDS):
                our_seconds.append(_time_command(THIS_CHECKOUT, command, environment))
                their_seconds.append(_time_command(harness.other_checkout, command, environment))
            ours = median(our_seconds[_WARM_UP_ROUNDS:])
            theirs = median(their_seconds[_WARM_UP_ROUNDS:])
            print(f"{name}: {ours:.2f} s here and {theirs:.2f} s there, or {ours / theirs:.2f} times as long")


def _time_command(checkout: Path, command: list[object], environment: dict[str, str]) -> float:
    """Run a command on a checkout's code, and return the seconds that it took."""
    started_at = time.monotonic()
    environment = environment | {"PYTHONPATH": str(checkout)}
    subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True)
    return time.monotonic() - started_at
