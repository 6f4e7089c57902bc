"""Run as a script: records today's schema and surface in tests/data, for later releases to keep to."""

import json
import re
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from app.store.database import REVISION
from tests.support.compatibility import public_names
from tests.support.lines import CREW, EQUIPPED, SIDED, line_of
from tests.support.plant import running
from tests.support.servers import ROOT, installed

DATA = ROOT / "tests" / "data"
MIXED = line_of(
    [{"a": 6, "b": 2}, 5, 3, 2.5],
    "1-2",
    name="Łódź",
    models=[{"name": "a"}, {"name": "b", "share": 2}],
    time_sd={2: 1},
    current_station={1: 1, 2: 1, 3: 2},
)
JOBS = [
    {"line": MIXED, "objective": "rebalance", "cycle_time": 8},
    {"line": MIXED, "objective": "mixed_model", "stations": 2, "time_limit": 0.2},
    {"line": line_of([6, 6, 6]), "cycle_time": 10, "stations": 2},
    {"line": EQUIPPED, "layout": "u", "cycle_time": 10, "parallel": {"max": 2}, "limits": {"space": 4}},
    {"line": EQUIPPED | {"roster": CREW}},
    {"line": SIDED, "layout": "two_sided", "cycle_time": 9},
    {"line": MIXED, "objective": "rebalance", "cycle_time": 6, "insert_stations": True},
]
STUDY = {
    "name": "Options",
    "line": line_of([4, 5], external_id="L4", revision="C", category={1: "VA"}, attributes={1: {"Part": "007"}}),
    "start": {"1": 1, "2": 1},
    "metadata": {"order": "Łódź 7"},
    "variants": [{"stations": 1}, {"stations": 2, "metadata": None}],
}


def dump(plant, folder):
    if plant.postgres is None:
        with closing(sqlite3.connect(folder / "linebalance.db")) as connection:
            return "\n".join(connection.iterdump()) + "\n"
    command = [installed("pg_dump", "postgresql"), "--inserts", "--no-owner", "--no-privileges", plant.database_url]
    return re.sub(
        r"^(--.*|SET .*|SELECT pg_catalog.*|\\.*|)\n", "", subprocess.check_output(command, text=True), flags=re.M
    )


def record(mode, folder):
    with running(mode, folder) as plant:
        jobs = [plant.ended(plant.submit(job)) for job in JOBS]
        balances = [job["result"]["balance"] for job in jobs if job["result"]["balance"]]
        balances.append(plant.client.post("/v1/balances", json={"line_id": jobs[0]["line_id"], "stations": 3}).json())
        paths = [path for job in jobs for path in (f"/v1/jobs/{job['id']}", f"/v1/lines/{job['line_id']}")]
        study = plant.client.post("/v1/studies", json=STUDY, headers={"Prefer": "wait=50"}).json()
        paths += [f"/v1/studies/{study['id']}", f"/v1/lines/{study['line_id']}"]
        replies = {
            path: plant.client.get(path).json() for path in paths + [f"/v1/balances/{one['id']}" for one in balances]
        }
        surface = {"openapi": plant.client.get("/openapi.json").json(), "names": public_names()}
        plant.api.stop()
        plant.api.command[-1] = "0"  # no workers, so that a job stays queued
        request = {"line_id": jobs[0]["line_id"], "cycle_time": 9}
        queued = plant.start().submit(request, **{"Idempotency-Key": "first"})
        assignments = plant.sql("SELECT balance_id, task_id, station FROM assignments")
        expected = {"request": request, "queued": queued, "assignments": assignments, "replies": replies}
        (DATA / f"schema-{REVISION}.{mode}.sql").write_text(dump(plant, folder), encoding="utf-8")
        (DATA / f"schema-{REVISION}.{mode}.json").write_text(json.dumps(expected) + "\n")
        (DATA / f"surface-{REVISION}.json").write_text(json.dumps(surface) + "\n")


if __name__ == "__main__":
    for mode in ("sqlite", "postgresql"):
        with tempfile.TemporaryDirectory() as folder:
            record(mode, Path(folder))
