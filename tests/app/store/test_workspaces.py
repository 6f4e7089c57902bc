import re

import pytest
from sqlalchemy import select

from app.api.examples import EXAMPLE_LINE, EXAMPLES
from app.store import ReadOnly, Workspace, fair_scheduling, leases, lines, tables
from balancing import parse_line
from tests.support.lines import solve

KEYS = {"api_keys": "old", "workspace_keys": "north:n, north:viewer:read, south:s:1, default:d:read"}
SECRET = "north's own"


def key(text):
    return {"Authorization": f"Bearer {text}"}


def everything(database):
    with database.read() as connection:
        return {table.name: connection.execute(select(table)).all() for table in tables.metadata.sorted_tables}


@pytest.fixture
def north(database, client_with):
    """Return a client, and the ids of a line, a job, a study and a balance in the workspace north."""
    client = client_with(**KEYS)
    named = {"name": SECRET, "external_id": SECRET}
    line = client.post("/v1/lines", json=EXAMPLE_LINE | named, headers=key("n")).json()["id"]
    body = {"line_id": line, "stations": 2} | named
    job = client.post("/v1/jobs", json=body, headers=key("n") | {"Idempotency-Key": "1"}).json()["id"]
    leases.finish(
        database,
        leases.claim(database, fair_scheduling.next_job_in_turn(database).id, 30),
        "completed",
        solve(EXAMPLE_LINE, stations=2),
    )
    study = client.post("/v1/studies", json=body | {"variants": [{}]}, headers=key("n")).json()["id"]
    balance = client.get("/v1/balances", headers=key("n")).json()["items"][0]["id"]
    return client, {"line_id": line, "job_id": job, "study_id": study, "balance_id": balance, "other_id": balance}


def calls(client, ids):
    """Yield a call to each route with these ids in its path and its body, and one for each of its filters."""
    for path, item in client.get("/openapi.json").json()["paths"].items():
        for method, operation in item.items():
            body = EXAMPLES[operation["operationId"]].body
            if isinstance(body, dict) and "line" in body:
                body = body | {"line": None, "line_id": ids["line_id"]}
            url = path.format(**ids)
            values = ids | {"name": SECRET, "external_id": SECRET}
            filters = [parameter["name"] for parameter in operation.get("parameters", ()) if parameter["in"] == "query"]
            yield method, url, {"json" if isinstance(body, dict) else "content": body}
            for name in filters:
                if name in values and method == "get":
                    yield method, url, {"params": {name: values[name]}}


@pytest.mark.slow
@pytest.mark.parametrize("stranger", ["s:1", "old"])
def test_no_route_shows_or_changes_another_workspaces_data(database, north, stranger):
    """Every route is called with north's ids and another workspace's key, and the tables are then compared."""
    client, ids = north
    before = everything(database)
    walked = 0
    for method, url, arguments in calls(client, ids):
        reply = client.request(method, url, headers=key(stranger), **arguments)
        asked = f"{url} {arguments}"
        assert not [
            text for text in (SECRET, *ids.values()) if text in reply.text and (text not in asked or reply.is_success)
        ], url
        if re.search("[0-9a-f]{32}", url + str(arguments.get("json"))):
            assert reply.status_code == (422 if arguments.get("json") else 404), url
            walked += 1
    after = everything(database)
    assert walked >= 14
    assert all(row in after[name] for name, rows in before.items() for row in rows)
    assert {name for name in before if after[name] != before[name]} == {
        "lines",
        "tasks",
    }  # The stranger stored lines too.


def test_a_read_key_reads_its_workspace_and_changes_nothing(database, north):
    """Every route is called with a read-only key, and only those that store nothing may succeed."""
    client, ids = north
    before = everything(database)
    for method, url, arguments in calls(client, ids):
        stores_nothing = method == "get" or url in ("/v1/lines/check", "/v1/lines/preview", "/v1/lines/diagram")
        reply = client.request(method, url, headers=key("viewer"), **arguments)
        assert reply.status_code == (200 if stores_nothing else 403), url
    check = {"line_id": ids["line_id"], "assignment": {"OP10": 1}}
    assert client.post("/v1/balances?store=False", json=check, headers=key("viewer")).status_code == 200
    assert everything(database) == before


def test_idempotency_keys_do_not_collide_and_old_keys_are_in_default(north):
    client, ids = north
    mine = client.post(
        "/v1/jobs", json={"line": EXAMPLE_LINE, "stations": 3}, headers=key("old") | {"Idempotency-Key": "1"}
    )
    assert (mine.status_code, mine.json()["id"] == ids["job_id"]) == (202, False)
    assert [job["id"] for job in client.get("/v1/jobs", headers=key("d")).json()["items"]] == [mine.json()["id"]]


def test_the_store_itself_refuses_a_reader_and_a_table_without_a_workspace(database):
    with pytest.raises(ReadOnly):
        lines.add(Workspace(database, may_write=False), parse_line(EXAMPLE_LINE))
    with Workspace(database).read() as connection, pytest.raises(ValueError, match="workspace"):
        connection.execute(select(tables.results))
