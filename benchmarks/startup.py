"""How long a newcomer waits: with an empty cache, and for each command once it is full."""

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
from benchmarks.checkout_comparison import HERE
from benchmarks.harness import Setup
from tests.support.servers import Process, free_port, until

SOLVE = ["solve", HERE / "examples" / "pump.json", "--cycle-time", "72"]
_TURNS = 9


def _cold(words: list[object], folder: Path) -> Process:
    return Process([sys.executable, "-m", "app", *words], folder, {"LINEBALANCE_CACHE_DIR": str(folder / "cache")})


def _is_compiling(process: Process) -> bool:
    return any(
        "balancing.solving.compilation" in (one.as_dict(["cmdline"])["cmdline"] or ()) for one in process.family()
    )


def cold_start(_: Setup) -> None:
    port = free_port()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(_cold(["serve", "--port", port, "--data-dir", folder], Path(folder))) as serve,
    ):
        began = time.monotonic()
        serve.start()
        job = {"json": EXAMPLES["submit_job"].body, "headers": {"Prefer": "wait=60"}, "timeout": 90, "trust_env": False}
        reply = until(lambda: httpx.post(f"http://127.0.0.1:{port}/v1/jobs", **job), ignoring=[httpx.ConnectError])
        print(f"serve: {reply.json()['result']['outcome']} after {time.monotonic() - began:.1f} s")
        until(lambda: _is_compiling(serve))
        until(lambda: not _is_compiling(serve), 600)
        print(f"All is compiled after {time.monotonic() - began:.0f} s")
    with tempfile.TemporaryDirectory() as folder, closing(_cold(SOLVE, Path(folder))) as solve:
        began = time.monotonic()
        print(f"solve: exit status {solve.start().popen.wait()} after {time.monotonic() - began:.1f} s")


def warm_start(setup: Setup) -> None:
    """Python's own cache of bytecode is on for both checkouts, as it is for users."""
    with tempfile.TemporaryDirectory() as bytecode:
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode}

        def seconds(checkout: Path, words: list[object]) -> float:
            began = time.monotonic()
            subprocess.run(
                [sys.executable, "-m", "app", *words], cwd=checkout, env=environment, check=True, capture_output=True
            )
            return time.monotonic() - began

        for checkout in (HERE, setup.other_checkout):
            seconds(checkout, ["warm"])
        for words in (["--help"], SOLVE):
            turns = [(seconds(HERE, words), seconds(setup.other_checkout, words)) for _ in range(_TURNS + 1)]
            here, there = map(median, zip(*turns[1:], strict=True))
            print(f"{words[0]}: {here:.2f} s here and {there:.2f} s there, or {here / there:.2f} times as long")
