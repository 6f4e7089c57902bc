"""These suites run the service on loopback, and measure what it adds to a solve and how it bears load.

A `Plant` is a whole installation of real processes, with an HTTP client for it. Its mode is "sqlite" or "postgresql"
for local workers on that database, or "distributed" for PostgreSQL, Redis and Celery workers.
"""

import asyncio
import re
import socket
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

import httpx
from sqlalchemy import insert, select

from app.store import tables
from balancing import parse_line
from benchmarks.harness import Harness
from tests.support.lines import HARD, random_line
from tests.support.plant import Plant, running
from tests.support.servers import BIN, ROOT, Process, free_port, until

_SMALL_JOB = {"line": random_line(30), "cycle_time": 200}
_WARM_UP_JOBS = 5
_TIMED_JOBS = 50

_FEW_JOBS = 1000
_MANY_JOBS = 100_000
_JOBS_PER_EXTERNAL_ID = 20
_WAITING_CLIENTS = 500
_CONNECTIONS = 16
_ROUNDS = 15
_SECONDS_PER_ROUND = 0.25


class _StoredJobs(NamedTuple):
    """One of a service's stored jobs, the URL that polls it, and URLs that list the jobs under different filters."""

    job_id: str
    poll_url: httpx.URL
    list_urls: list[httpx.URL]

    @property
    def all_urls(self) -> list[httpx.URL]:
        """Return the URL that polls, followed by those that list."""
        return [self.poll_url, *self.list_urls]


@contextmanager
def temporary_service(mode: str, **settings: object) -> Iterator[Plant]:
    """Run an installation with these settings in a temporary folder, and stop and delete it afterwards."""
    with tempfile.TemporaryDirectory() as folder, running(mode, Path(folder), **settings) as plant:
        yield plant


def run_latency(harness: Harness) -> None:
    """Time a job of 30 tasks with `Prefer: wait`, against the same solve in this process."""
    solve_seconds = median(
        harness.solve(parse_line(_SMALL_JOB["line"]), cycle_time=_SMALL_JOB["cycle_time"]).seconds
        for _ in range(_TIMED_JOBS)
    )
    for mode in ("sqlite", "distributed"):
        with temporary_service(mode) as plant:
            seconds = []
            for _ in range(_WARM_UP_JOBS + _TIMED_JOBS):
                started_at = time.monotonic()
                reply = plant.client.post("/v1/jobs", json=_SMALL_JOB, headers={"Prefer": "wait=60"})
                seconds.append(time.monotonic() - started_at)
                assert reply.json()["result"]["balance"]
        job_seconds = median(seconds[_WARM_UP_JOBS:])
        print(f"{mode}: {1000 * job_seconds:.0f} ms, the solve alone {1000 * solve_seconds:.0f} ms")


def run_studies(_harness: Harness) -> None:
    """Time a study of 16 hard variants on one Celery worker and on two, and a small job behind a study of 200."""
    hard_job = HARD | {"threads": 1, "time_limit": 1}
    small_study = hard_job | {"variants": [{"seed": seed} for seed in range(16)]}
    large_study = hard_job | {"variants": [{}] * 200}
    study_seconds = {}
    for workers in (1, 2):
        with temporary_service("distributed", workers=workers) as plant:
            _wait_for_workers(plant, workers)
            study_seconds[workers] = _time_to_complete(plant, "/v1/studies", small_study)
            plant.client.post("/v1/studies", json=large_study)
            job_seconds = _time_to_complete(plant, "/v1/jobs", _SMALL_JOB)
            print(
                f"{workers} workers: 16 variants in {study_seconds[workers]:.1f} s; "
                f"a job behind 200 more in {job_seconds:.1f} s"
            )
    print(f"Two are {study_seconds[1] / study_seconds[2]:.2f} times as fast as one")


def _wait_for_workers(plant: Plant, count: int) -> None:
    until(lambda: plant.client.get("/readyz").json()["workers"] == count)


def _time_to_complete(plant: Plant, path: str, body: dict[str, object]) -> float:
    """Submit a job or a study, wait until it has completed, and return the seconds that this took."""
    started_at = time.monotonic()
    reply = plant.client.post(path, json=body, headers={"Prefer": "wait=55"})
    assert reply.json()["status"] == "completed"
    return time.monotonic() - started_at


def run_load(_harness: Harness) -> None:
    """Measure the rate of polls, and how waiting clients and many stored jobs lower the rates of polls and lists.

    Two services start with the same jobs. One is then put under load, and timed against the other.
    """
    for mode in ("sqlite", "postgresql"):
        with temporary_service(mode) as baseline_plant, temporary_service(mode) as loaded_plant:
            baseline = _store_few_jobs(baseline_plant)
            loaded = _store_few_jobs(loaded_plant)

            poll_rate = _measure_rate(baseline.poll_url, seconds=2)
            ratio = _rate_relative_to_bare_api(baseline_plant, baseline.poll_url)
            print(f"{mode}: polling {poll_rate:.0f}/s, {ratio:.2f} of a bare read")

            with _waiting_clients(loaded_plant):
                ratio = _relative_rate(loaded.poll_url, baseline.poll_url)
                print(f"{mode}: beside {_WAITING_CLIENTS} waiting clients, {ratio:.2f} of the rate")

            _copy_job(loaded_plant, loaded.job_id, range(_FEW_JOBS, _MANY_JOBS))
            for loaded_url, baseline_url in zip(loaded.all_urls, baseline.all_urls, strict=True):
                ratio = _relative_rate(loaded_url, baseline_url)
                path = baseline_url.raw_path.decode()
                print(f"{mode}: {path[:26]:26} with {_MANY_JOBS:,} jobs, {ratio:.2f} of the rate")


def _store_few_jobs(plant: Plant) -> _StoredJobs:
    """Solve one job, restart the service without workers, and copy the job until `_FEW_JOBS` are stored.

    Without workers, a later job stays queued, so that clients can wait for it.
    """
    job_id = plant.ended(plant.submit(_SMALL_JOB))["id"]
    plant.api.stop()
    command = plant.api.command
    command[command.index("--workers") + 1] = "0"
    plant.start()
    _copy_job(plant, job_id, range(1, _FEW_JOBS))
    jobs_url = f"{plant.url}/v1/jobs"
    list_urls = [httpx.URL(jobs_url + query) for query in ("", "?status=completed", "?external_id=7")]
    return _StoredJobs(job_id, httpx.URL(f"{jobs_url}/{job_id}"), list_urls)


def _copy_job(plant: Plant, job_id: str, numbers: range) -> None:
    """Copy a job and its result straight into the database, once for each number. The numbers give the new ids."""
    with plant.database.write() as connection:
        job = connection.execute(select(tables.jobs).where(tables.jobs.c.id == job_id)).one()._asdict()
        result = connection.execute(select(tables.results).where(tables.results.c.job_id == job_id)).one()._asdict()
        job_copies = []
        result_copies = []
        for number in numbers:
            copy_id = f"{number:032x}"
            job_copies.append(job | {"id": copy_id, "external_id": str(number // _JOBS_PER_EXTERNAL_ID)})
            result_copies.append(result | {"job_id": copy_id})
        connection.execute(insert(tables.jobs), job_copies)
        connection.execute(insert(tables.results), result_copies)
    if plant.postgres:
        # Autovacuum would soon do this by itself, but in the middle of a measurement.
        with plant.database.read() as connection:
            connection.exec_driver_sql("VACUUM ANALYZE")


@contextmanager
def _waiting_clients(plant: Plant) -> Iterator[None]:
    """Keep many clients waiting for a queued job during the block. Then stop the job, and check that all were told."""
    job_id = plant.submit(_SMALL_JOB)
    address = ("127.0.0.1", httpx.URL(plant.url).port)
    request = f"GET /v1/jobs/{job_id} HTTP/1.1\r\nHost: localhost\r\nPrefer: wait=55\r\n\r\n".encode()
    with ExitStack() as stack:
        clients = [stack.enter_context(socket.create_connection(address)) for _ in range(_WAITING_CLIENTS)]
        for client in clients:
            client.sendall(request)
        yield
        plant.client.post(f"/v1/jobs/{job_id}/stop")
        assert all(b'"stopped"' in _receive_past_status(client) for client in clients), "a client had ceased to wait"


def _receive_past_status(client: socket.socket) -> bytes:
    """Receive a job's JSON at least as far as its field `name`, which comes after its status."""
    reply = b""
    while b'"name"' not in reply:
        chunk = client.recv(65536)
        if not chunk:
            break
        reply += chunk
    return reply


def _rate_relative_to_bare_api(plant: Plant, poll_url: httpx.URL) -> float:
    """Return the service's rate of polls, divided by that of a bare FastAPI app that reads the same database."""
    port = free_port()
    environment = {"DATABASE": plant.database_url.replace("postgresql:", "postgresql+psycopg:")}
    command = [BIN / "uvicorn", "benchmarks.bare_api:app", "--app-dir", ROOT, "--port", port, "--no-access-log"]
    with closing(Process(command, plant.api.folder, environment).start()):
        bare_url = poll_url.copy_with(port=port)
        until(lambda: httpx.get(bare_url, trust_env=False).is_success, ignoring=[httpx.TransportError])
        return _relative_rate(poll_url, bare_url)


def _relative_rate(url: httpx.URL, baseline_url: httpx.URL) -> float:
    """Return the median ratio of two URLs' rates, in short interleaved rounds because a machine's speed drifts."""
    return median(_measure_rate(url) / _measure_rate(baseline_url) for _ in range(_ROUNDS))


def _measure_rate(url: httpx.URL, seconds: float = _SECONDS_PER_ROUND) -> float:
    """Request the URL over several connections at once for so many seconds, and return the replies per second."""

    async def measure() -> float:
        started_at = time.monotonic()
        deadline = started_at + seconds
        reply_counts = await asyncio.gather(*(_count_replies(url, deadline) for _ in range(_CONNECTIONS)))
        return sum(reply_counts) / (time.monotonic() - started_at)

    return asyncio.run(measure())


async def _count_replies(url: httpx.URL, deadline: float) -> int:
    """Request the URL again and again on one connection until the deadline, and return the number of replies.

    This speaks HTTP over a bare socket, so that the client's own work is not what is measured.
    """
    reader, writer = await asyncio.open_connection("127.0.0.1", url.port)
    replies = 0
    while time.monotonic() < deadline:
        writer.write(b"GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n" % url.raw_path)
        headers = await reader.readuntil(b"\r\n\r\n")
        assert headers.startswith(b"HTTP/1.1 200"), headers
        content_length = int(re.search(rb"content-length: (\d+)", headers)[1])
        await reader.readexactly(content_length)
        replies += 1
    writer.close()
    return replies
