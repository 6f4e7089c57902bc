"""The files in tests/data record what was released. Add to them; never change what they hold."""

import copy
import json
import sqlite3
from contextlib import closing

import psycopg
import pytest

from app.api.application import create_app
from app.api.service import Service
from app.settings import Settings
from tests.support.compatibility import breaking_changes, public_names
from tests.support.plant import Plant
from tests.support.servers import ROOT

DATA = ROOT / "tests" / "data"
RELEASED = json.loads((DATA / "openapi.json").read_text())


def test_the_api_breaks_nothing_that_was_released():
    today = create_app(Service(Settings(), None, None, lambda: None)).openapi()
    assert list(breaking_changes(RELEASED, today)) == []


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
    assert [name for name in released if not any(f"{now},".startswith(f"{name},") for now in today)] == []


def holds(now, then):
    """Later releases may add fields."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("mode", ["sqlite", "postgresql"])
def test_a_database_of_the_first_schema_opens_whole(mode, tmp_path):
    dump = (DATA / f"schema-0001.{mode}.sql").read_text(encoding="utf-8")
    expected = json.loads((DATA / f"schema-0001.{mode}.json").read_text(encoding="utf-8"))
    with closing(Plant(mode, tmp_path)) as plant:
        if plant.postgres:
            with psycopg.connect(plant.database_url) as connection:
                connection.execute(dump)
        else:
            with closing(sqlite3.connect(tmp_path / "linebalance.db")) as connection:
                connection.executescript(dump)
        plant.start()
        assert [
            path for path, reply in expected["replies"].items() if not holds(plant.client.get(path).json(), reply)
        ] == []
        assert plant.submit(expected["request"], **{"Idempotency-Key": "first"}) == expected["queued"]
        assert plant.ended(expected["queued"])["result"]["outcome"] == "optimal"
        assert set(map(tuple, expected["assignments"])) <= set(
            plant.sql("SELECT balance_id, task_id, station FROM assignments")
        )
