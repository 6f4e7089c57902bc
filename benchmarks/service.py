"""The service on loopback: what it adds to a solve, and how it bears load."""

import asyncio
import re
import socket
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from statistics import median

import httpx
from sqlalchemy import insert, select

from app.store import tables
from balancing import parse_line
from benchmarks.harness import Setup
from tests.support.lines import HARD, random_line
from tests.support.plant import Plant, running
from tests.support.servers import BIN, ROOT, Process, free_port, until

_LINE = random_line(30)
_TURNS, _SECONDS_A_TURN = 15, 0.25
_CONNECTIONS = 16


@contextmanager
def throwaway(mode: str, **settings: object) -> Iterator[Plant]:
    with tempfile.TemporaryDirectory() as folder, running(mode, Path(folder), **settings) as plant:
        yield plant


def latency(setup: Setup) -> None:
    """A job of 30 tasks with `Prefer: wait`, against the same solve in this process."""
    alone = median(setup.solve(parse_line(_LINE), cycle_time=200).seconds for _ in range(50))
    for mode in ("sqlite", "distributed"):
        with throwaway(mode) as plant:
            seconds = []
            for _ in range(55):
                began = time.monotonic()
                reply = plant.client.post(
                    "/v1/jobs", json={"line": _LINE, "cycle_time": 200}, headers={"Prefer": "wait=60"}
                )
                seconds.append(time.monotonic() - began)
                assert reply.json()["result"]["balance"]
        served = median(seconds[5:])
        print(f"{mode}: {1000 * served:.0f} ms, the solve alone {1000 * alone:.0f} ms")


def studies(setup: Setup) -> None:
    """Hard variants on one Celery worker and on two, and how long a single job waits beside a study of 200."""
    seconds, body = [], HARD | {"threads": 1, "time_limit": 1}
    for workers in (1, 2):
        with throwaway("distributed", workers=workers) as plant:
            until(lambda plant=plant, count=workers: plant.client.get("/readyz").json()["workers"] == count)
            seconds.append(_time_to_end(plant, "studies", body | {"variants": [{"seed": seed} for seed in range(16)]}))
            plant.client.post("/v1/studies", json=body | {"variants": [{}] * 200})
            alone = _time_to_end(plant, "jobs", {"line": _LINE, "cycle_time": 200})
            print(f"{workers} workers: 16 variants in {seconds[-1]:.1f} s; a job behind 200 more in {alone:.1f} s")
    print(f"Two are {seconds[0] / seconds[1]:.2f} times as fast as one")


def _time_to_end(plant: Plant, kind: str, body: dict[str, object]) -> float:
    began = time.monotonic()
    assert plant.client.post(f"/v1/{kind}", json=body, headers={"Prefer": "wait=55"}).json()["status"] == "completed"
    return time.monotonic() - began


def load(setup: Setup) -> None:
    """Two services hold the same jobs. One is then crowded or filled, and timed against the other."""
    for mode in ("sqlite", "postgresql"):
        with throwaway(mode) as plant, throwaway(mode) as other:
            (_, plain), (job_id, loaded) = _stocked(plant), _stocked(other)
            print(
                f"{mode}: polling {_rate(plain[0], 2):.0f}/s, {_beside_a_bare_read(plant, plain[0]):.2f} of a bare read"
            )
            with _waiting_clients(other):
                print(f"{mode}: beside 500 waiting clients, {_ratio(loaded[0], plain[0]):.2f} of the rate")
            _copy_job(other, job_id, range(1000, 100_000))
            for many, few in zip(loaded, plain, strict=True):
                print(f"{mode}: {few.raw_path.decode()[:26]:26} with 100,000 jobs, {_ratio(many, few):.2f} of the rate")


def _stocked(plant: Plant) -> tuple[str, list[httpx.URL]]:
    """With 1,000 jobs. Returns the id of one, and the addresses that poll it and that list them."""
    job_id = plant.ended(plant.submit({"line": _LINE, "cycle_time": 200}))["id"]
    plant.api.stop()
    plant.api.command[-1] = "0"  # no workers, so that a job stays queued to be waited for
    plant.start()
    _copy_job(plant, job_id, range(1, 1000))
    ends = (f"/{job_id}", "", "?status=completed", "?external_id=7")
    return job_id, [httpx.URL(f"{plant.url}/v1/jobs{end}") for end in ends]


@contextmanager
def _waiting_clients(plant: Plant) -> Iterator[None]:
    queued = plant.submit({"line": _LINE, "cycle_time": 200})
    with ExitStack() as stack:
        address = "127.0.0.1", httpx.URL(plant.url).port
        clients = [stack.enter_context(socket.create_connection(address)) for _ in range(500)]
        for client in clients:
            client.sendall(f"GET /v1/jobs/{queued} HTTP/1.1\r\nHost: localhost\r\nPrefer: wait=55\r\n\r\n".encode())
        yield
        plant.client.post(f"/v1/jobs/{queued}/stop")
        assert all(b'"stopped"' in _until_a_status(client) for client in clients), "a client had ceased to wait"


def _until_a_status(client: socket.socket) -> bytes:
    reply = b""
    while b'"name"' not in reply and (more := client.recv(65536)):
        reply += more
    return reply


def _copy_job(plant: Plant, job_id: str, numbers: range) -> None:
    """Twenty jobs share each external id."""
    with plant.database.write() as connection:
        job = connection.execute(select(tables.jobs).where(tables.jobs.c.id == job_id)).one()._asdict()
        result = connection.execute(select(tables.results).where(tables.results.c.job_id == job_id)).one()._asdict()
        connection.execute(
            insert(tables.jobs), [job | {"id": f"{n:032x}", "external_id": str(n // 20)} for n in numbers]
        )
        connection.execute(insert(tables.results), [result | {"job_id": f"{n:032x}"} for n in numbers])
    with plant.database.read() as connection:
        if plant.postgres:  # as autovacuum soon would, but not in the middle of a measurement
            connection.exec_driver_sql("VACUUM ANALYZE")


def _beside_a_bare_read(plant: Plant, polled: httpx.URL) -> float:
    port, database = free_port(), plant.database_url.replace("postgresql:", "postgresql+psycopg:")
    command = [BIN / "uvicorn", "benchmarks.bare_api:app", "--app-dir", ROOT, "--port", port, "--no-access-log"]
    with closing(Process(command, plant.api.folder, {"DATABASE": database}).start()):
        bare = polled.copy_with(port=port)
        until(lambda: httpx.get(bare, trust_env=False).is_success, ignoring=[httpx.TransportError])
        return _ratio(polled, bare)


def _ratio(one: httpx.URL, other: httpx.URL) -> float:
    """Of their rates. In short turns, since a machine's speed drifts."""
    return median(_rate(one) / _rate(other) for _ in range(_TURNS))


def _rate(url: httpx.URL, seconds: float = _SECONDS_A_TURN) -> float:
    """Replies a second. The client is bare sockets, so that it is not what is measured."""

    async def poll(deadline: float) -> int:
        (reader, writer), replies = await asyncio.open_connection("127.0.0.1", url.port), 0
        while time.monotonic() < deadline:
            writer.write(b"GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n" % url.raw_path)
            head = await reader.readuntil(b"\r\n\r\n")
            assert head.startswith(b"HTTP/1.1 200"), head
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
            replies += 1
        writer.close()
        return replies

    async def measure() -> float:
        began = time.monotonic()
        replies = await asyncio.gather(*(poll(began + seconds) for _ in range(_CONNECTIONS)))
        return sum(replies) / (time.monotonic() - began)

    return asyncio.run(measure())
