import pytest

from tests.support.api import only_sqlite
from tests.support.lines import HARD, IMAT, QUICK, line_of

WAIT = {"Prefer": "wait=50"}


def test_variants_override_the_body_and_keep_their_order(client):
    variants = [{}, {"stations": 2, "name": "Two"}, {"stations": None, "cycle_time": 90}]
    reply = client.post("/v1/studies", json=QUICK | {"name": "Options", "variants": variants}, headers=WAIT)
    study = reply.json()
    assert (reply.status_code, study["status"], study["job_counts"]["completed"]) == (200, "completed", 3)
    told = [(job["name"], job["result"]["balance"]["name"], job["result"]["value"]) for job in study["jobs"]]
    assert told == [("Options", "Options", 86), ("Two", "Two", 169), ("Options", "Options", 4)]
    assert client.get(f"/v1/jobs?study_id={study['id']}").json()["items"] == sorted(
        study["jobs"], key=lambda job: job["id"], reverse=True
    )
    assert client.get(f"/v1/studies?line_id={study['line_id']}").json()["items"] == [
        {name: study[name] for name in study if name != "jobs"}
    ]
    assert client.get(reply.headers["Location"], headers={"If-None-Match": reply.headers["ETag"]}).status_code == 304
    assert client.delete(f"/v1/lines/{study['line_id']}").status_code == 409
    assert client.delete(reply.headers["Location"], headers={"If-Match": f'"{study["id"]}-1"'}).status_code == 412
    assert client.delete(reply.headers["Location"], headers={"If-Match": reply.headers["ETag"]}).status_code == 204
    assert client.get(f"/v1/jobs/{study['jobs'][0]['id']}").status_code == 404


def test_stopping_keeps_what_was_found_and_starts_no_more(plant, client):
    study = client.post("/v1/studies", json=HARD | {"time_limit": 600, "variants": [{}, {}, {}]}).json()
    plant.with_balance(study["jobs"][0]["id"])
    assert client.get(f"/v1/studies/{study['id']}").json()["status"] == "running"
    client.post(f"/v1/studies/{study['id']}/stop")
    study = client.get(f"/v1/studies/{study['id']}", headers=WAIT).json()
    assert (study["status"], [bool(job["result"]) for job in study["jobs"]]) == ("stopped", [True, False, False])


def test_deleting_its_last_open_job_ends_a_study(client_with):
    client = client_with()
    reply = client.post("/v1/studies", json=QUICK | {"variants": [{}]})
    client.delete(f"/v1/jobs/{reply.json()['jobs'][0]['id']}")
    after = client.get(reply.headers["Location"], headers={"If-None-Match": reply.headers["ETag"]}).json()
    assert (after["status"], after["jobs"]) == ("stopped", [])


def test_a_key_gives_the_same_study_and_a_full_queue_takes_none_of_it(client_with):
    client = client_with(max_queued_jobs=3)
    body = QUICK | {"variants": [{}, {}]}
    key = {"Idempotency-Key": "k"}
    first, again = (client.post("/v1/studies", json=body, headers=key) for _ in range(2))
    assert (again.json()["id"], again.headers["Idempotent-Replayed"]) == (first.json()["id"], "true")
    assert client.post("/v1/studies", json=body).status_code == 429
    assert len(client.get("/v1/jobs").json()["items"]) == 2


PINNED = line_of([1, 1, 1], "1-2 2-3", allowed_stations={1: [1], 2: [2], 3: [1]})


@pytest.mark.parametrize(
    ("body", "pointers"),
    [
        (QUICK, ["/variants"]),
        (QUICK | {"variants": [{}] * 201}, ["/variants"]),
        (QUICK | {"variants": [{}, {"takt": 5}, {"stations": 0}]}, ["/variants/1/takt", "/variants/2/stations"]),
        (QUICK | {"variants": [{"line": IMAT}]}, ["/variants/0/line"]),
        (QUICK | {"method": "guess", "variants": [{}, {"seed": 1}]}, ["/method"]),
        (QUICK | {"method": "guess", "variants": [{"method": "auto"}, {"seed": 1}]}, ["/variants/1"]),
        ({"line": PINNED, "stations": 2, "variants": [{"layout": "u"}, {}]}, ["/variants/1"]),
    ],
)
@only_sqlite
def test_nothing_is_queued_unless_all_is_valid(client_with, body, pointers):
    client = client_with()
    assert sorted({error["pointer"] for error in client.post("/v1/studies", json=body).json()["errors"]}) == pointers
    assert client.get("/v1/jobs").json()["items"] == client.get("/v1/lines").json()["items"] == []
