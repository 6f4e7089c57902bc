"""Against a server whose memory and processor time are capped, so that going past either kills it."""

import json
import resource

import psutil
import pytest

from tests.support.lines import line_of, random_line
from tests.support.plant import running

KEY = "a-key-that-must-stay-secret"
MEGABYTE = 2**20


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    with running("sqlite", tmp_path_factory.mktemp("plant"), workers=0, api_keys=KEY, log_level="debug") as plant:
        server = psutil.Process(plant.api.popen.pid)
        server.rlimit(resource.RLIMIT_DATA, (1200 * MEGABYTE,) * 2)
        server.rlimit(resource.RLIMIT_CPU, (120, 120))
        yield plant


@pytest.mark.parametrize("path", ["/v1/lines", "/v1/lines/import", "/v1/jobs", "/v1/balances"])
@pytest.mark.parametrize("is_chunked", [False, True])
def test_a_body_past_the_limit_is_413(plant, path, is_chunked):
    chunks = (b" " * MEGABYTE for _ in range(17))
    reply = plant.client.post(path, content=chunks if is_chunked else b"".join(chunks))
    assert (reply.status_code, reply.json()["detail"]) == (413, "the body is past the limit of 16,777,216 bytes")


PAST = {
    "tasks": lambda: json.dumps(line_of([1] * 10_001)),
    "arcs": lambda: json.dumps({"tasks": [{"id": "a", "time": 1, "predecessors": ["b"] * 200_001}]}),
    "models": lambda: json.dumps(line_of([1], models=[{"name": str(number)} for number in range(101)])),
    "station": lambda: json.dumps(line_of([1], allowed_stations={1: [10_001]})),
    "nesting": lambda: "[" * 5_000_000,
    "too many to list": lambda: json.dumps(line_of([1]) | dict.fromkeys(map(str, range(1_000_000)), 0)),
}


@pytest.mark.parametrize("limit", PAST)
def test_past_a_limit_the_answer_names_it(plant, limit):
    (error,) = plant.client.post("/v1/lines", content=PAST[limit]()).json()["errors"]
    assert error["code"] == "limit_exceeded"
    assert limit in error["detail"]


def test_millions_of_wrong_values_get_a_short_answer(plant):
    body = json.dumps(line_of([1], allowed_stations={1: [0] * 7_000_000}), separators=(",", ":"))
    assert len(plant.client.post("/v1/lines", content=body).json()["errors"]) == 1


@pytest.mark.parametrize("shape", ["chain", "dense"])
def test_the_largest_lines_are_stored_scored_and_exported(plant, shape):
    chain = line_of([1] * 10_000, " ".join(f"{task}-{task + 1}" for task in range(1, 10_000)))
    line = chain if shape == "chain" else random_line(10_000, arcs_per_task=20, reach=2000)
    line_id = plant.client.post("/v1/lines", json=line).json()["id"]
    assert plant.client.post("/v1/jobs", json={"line_id": line_id, "cycle_time": 1000}).status_code == 202
    assignment = {str(task): (task + 9) // 10 for task in range(1, 10_001)}
    balance = plant.client.post("/v1/balances", json={"line_id": line_id, "assignment": assignment}).json()
    assert balance["violations"] == []
    for format in ("html", "diagram", "csv"):
        reply = plant.client.get(f"/v1/balances/{balance['id']}/export", params={"format": format})
        assert reply.is_success
    assert plant.client.post("/v1/lines/import", content=reply.content).json()["summary"]["tasks"] == 10_000


def test_a_cycle_of_ten_thousand_tasks_is_named(plant):
    line = line_of([1] * 10_000, " ".join(f"{task}-{task % 10_000 + 1}" for task in range(1, 10_001)))
    (error,) = plant.client.post("/v1/lines", json=line).json()["errors"]
    assert error["detail"].startswith("precedence cycle: 1 -> 2 -> 3")


def test_logs_carry_request_and_job_ids_and_never_a_key(plant):
    reply = plant.client.post(
        "/v1/jobs", json={"line": line_of([1]), "stations": 1}, headers={"X-Request-Id": "mes-42"}
    )
    plant.client.get(f"/v1/jobs/{KEY}?key={KEY}")
    plant.client.get("/v1/jobs", headers={"Authorization": f"Bearer {KEY}x"})
    assert reply.headers["X-Request-Id"] == "mes-42"
    assert ("mes-42", reply.json()["id"]) in [
        (one["request_id"], one["job_id"]) for one in plant.api.events("job_queued")
    ]
    assert KEY not in plant.api.log.read_text()
