import pytest

from tests.balancing.solving.test_station_insertion import INSERTING, RUNNING
from tests.support.lines import CREW, EQUIPPED, IMAT, QUICK, SIDED

WAIT = {"Prefer": "wait=50"}
REQUESTS = {
    "plain": QUICK,
    "parallel": {"line": EQUIPPED, "layout": "u", "cycle_time": 10, "parallel": {"max": 2}},
    "roster": {"line": EQUIPPED | {"roster": CREW}},
    "sides": {"line": SIDED, "layout": "two_sided", "cycle_time": 9},
    "inserted": {"line": RUNNING, **INSERTING, "cycle_time": 10},
    "multi-manned": {"line": SIDED, "max_operators": 2, "cycle_time": 9},
}


@pytest.fixture
def client(plant_on):
    return plant_on("sqlite").client


def test_a_fetched_line_is_a_line_everywhere(client):
    fetched = client.post("/v1/lines/import?external_id=L4&revision=C", content="id,time,Part\nA,1,07\n").json()
    again = client.post("/v1/lines", json=fetched | {"revision": "D"}).json()
    assert (again["tasks"], again["external_id"], again["id"] == fetched["id"]) == (fetched["tasks"], "L4", False)
    assert client.post("/v1/lines/import", json=again).json()["tasks"] == fetched["tasks"]
    assert client.post("/v1/jobs", json={"line": again, "stations": 1}).status_code == 202


def test_an_id_of_the_callers_own_is_not_dropped(client):
    (error,) = client.post("/v1/lines", json=IMAT | {"id": "LINE-4"}).json()["errors"]
    assert "did you mean 'external_id'" in error["detail"]


@pytest.mark.parametrize("kind", REQUESTS)
def test_a_fetched_job_runs_again_and_its_balance_checks_the_same(client, kind):
    job = client.post("/v1/jobs", json=REQUESTS[kind] | {"name": kind}, headers=WAIT).json()
    for body in (job, job["request"]):
        assert client.post("/v1/jobs", json=body).json()["request"] == job["request"]
    balance = job["result"]["balance"]
    assert client.post("/v1/balances?store=false", json=balance).json() == balance | {"id": None}


def test_a_fetched_study_runs_again(client):
    study = client.post("/v1/studies", json=QUICK | {"variants": [{"stations": None, "cycle_time": 90}]}).json()
    assert client.post("/v1/studies", json=study).json()["jobs"][0]["request"] == study["jobs"][0]["request"]


def test_a_task_that_an_edit_left_in_two_stations_is_refused(client):
    balance = client.post("/v1/jobs", json=QUICK, headers=WAIT).json()["result"]["balance"]
    balance["stations"][1]["tasks"].append(balance["stations"][0]["tasks"][0])
    assert client.post("/v1/balances", json=balance).json()["errors"][0]["pointer"] == "/stations/1"


@pytest.mark.parametrize(
    ("edit", "pointer"),
    [
        (lambda balance: balance["stations"][0]["tasks"].pop(), "/stations/0"),
        (lambda balance: balance["stations"][0].update(operators=1), "/stations/0"),
        (lambda balance: balance["stations"][0].update(Operators=2), "/stations/0/Operators"),
        (lambda balance: balance["stations"].append({"number": 1}), "/stations/1"),
        (lambda balance: balance["stations"].append({"number": 2, "tasks": ["9"]}), "/stations"),
        (lambda balance: balance.update(assignment={"1": 2}), "/assignment"),
        (lambda balance: balance.pop("stations"), "/stations"),
    ],
)
def test_no_edit_is_silently_ignored(client, edit, pointer):
    balance = client.post("/v1/jobs", json=REQUESTS["sides"], headers=WAIT).json()["result"]["balance"]
    edit(balance)
    assert [error["pointer"] for error in client.post("/v1/balances", json=balance).json()["errors"]] == [pointer]
