"""The files in tests/data record what was released. Add to them; never change what they hold."""

import copy
import json
import sqlite3
import threading
from contextlib import closing

import psycopg
import pytest

from app.api.application import create_app
from app.api.schemas import Job
from app.api.service import Service
from app.settings import Settings
from app.store import Database, fair_scheduling
from app.store.database import REVISION
from tests.support.api import client_of
from tests.support.compatibility import breaking_changes, public_names
from tests.support.servers import ROOT
from worker.job_runner import run_job

DATA = ROOT / "tests" / "data"
RELEASED = json.loads((DATA / "openapi.json").read_text())
SURFACES = [json.loads(file.read_text()) for file in sorted(DATA.glob("surface-*.json"))]

# The document no longer names these media types, at which client generators stumbled. The routes' own tests show that a
# body of text/csv is still read, and that a URL which is too long is still a 400.
CORRECTIONS = {
    f"post /v1/lines/{route} {change}"
    for route in ("import", "preview")
    for change in ("body: text/csv is gone", "400: text/plain is gone")
}


def test_the_api_breaks_nothing_that_was_released():
    today = create_app(Service(Settings(), None, None, lambda: None)).openapi()
    for released in (RELEASED, *(surface["openapi"] for surface in SURFACES)):
        assert set(breaking_changes(released, today)) - CORRECTIONS == set()


@pytest.mark.parametrize(
    "change",
    [
        lambda paths, _: paths["/v1/jobs/{job_id}"].pop("delete"),
        lambda paths, _: paths["/v1/jobs"]["get"]["parameters"].pop(),
        lambda _, schemas: schemas["Metrics"]["properties"].pop("mad"),
        lambda _, schemas: schemas["Station"]["properties"].update(number={"type": "string"}),
        lambda _, schemas: schemas["Station"]["properties"]["load"]["anyOf"].append({"type": "null"}),
        lambda _, schemas: schemas["JobRequest"].update(required=["seed"]),
        lambda _, schemas: schemas["JobRequest"]["properties"]["objective"]["anyOf"][0]["enum"].pop(),
        lambda _, schemas: schemas["JobRequest"]["properties"]["method"].update(maxLength=3),
        lambda _, schemas: schemas["JobRequest"]["properties"]["method"].update(default="rpw"),
    ],
)
def test_the_guard_notices_a_break(change):
    changed = copy.deepcopy(RELEASED)
    change(changed["paths"], changed["components"]["schemas"])
    assert list(breaking_changes(RELEASED, changed))


def test_no_released_flag_setting_option_or_function_is_gone():
    """A function is listed with its parameters, to which later ones may be appended."""
    today = public_names()
    released = (DATA / "public-names.txt").read_text().splitlines()
    released += [name for surface in SURFACES for name in surface["names"]]
    assert [name for name in released if not any(f"{now},".startswith(f"{name},") for now in today)] == []


def holds(now, then):
    """Later releases may add fields."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def restored(dump, mode, request, folder):
    """Return the URL of a new database that holds this dump."""
    if mode == "sqlite":
        with closing(sqlite3.connect(folder / "linebalance.db")) as connection:
            connection.executescript(dump)
        return f"sqlite:///{folder}/linebalance.db"
    url = request.getfixturevalue("postgres").new_database()
    with psycopg.connect(url) as connection:
        connection.execute(dump)
    return url


@pytest.mark.parametrize("mode", ["sqlite", "postgresql"])
@pytest.mark.parametrize("schema", [f"{number:04}" for number in range(1, int(REVISION) + 1)])
def test_a_database_of_each_schema_opens_whole(schema, mode, request, tmp_path):
    dump = (DATA / f"schema-{schema}.{mode}.sql").read_text(encoding="utf-8")
    expected = json.loads((DATA / f"schema-{schema}.{mode}.json").read_text(encoding="utf-8"))
    with closing(Database(restored(dump, mode, request, tmp_path))) as database:
        database.migrate()
        client = client_of(database)
        for path, reply in expected["replies"].items():
            served = client.get(path).json()
            assert holds(served, reply), path
            if path.startswith("/v1/jobs/"):  # with every field that today's document requires
                assert served["result"] == Job.model_validate(served).model_dump(mode="json")["result"]

        replayed = client.post("/v1/jobs", json=expected["request"], headers={"Idempotency-Key": "first"})
        assert replayed.json()["id"] == expected["queued"] == fair_scheduling.next_job_in_turn(database).id
        assert run_job(database, Settings(), expected["queued"], is_leaving=threading.Event())
        assert client.get(f"/v1/jobs/{expected['queued']}").json()["result"]["outcome"] == "optimal"

        with database.read() as connection:
            rows_of = connection.exec_driver_sql
            assert rows_of("SELECT task_id FROM assignments EXCEPT SELECT task_id FROM tasks").all() == []
            assignments = set(map(tuple, rows_of("SELECT balance_id, task_id, station FROM assignments")))
        assert set(map(tuple, expected["assignments"])) <= assignments
