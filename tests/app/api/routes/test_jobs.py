from concurrent.futures import ThreadPoolExecutor

import pytest

from app.api.schemas import Job, JobPage
from tests.support.lines import HARD, IMAT, QUICK, line_of

REQUEST = {"line": IMAT, "cycle_time": 97, "stations": 4}
WAIT = {"Prefer": "wait=60"}


def test_a_job_is_accepted_polled_and_its_balance_read(client):
    reply = client.post("/v1/jobs", json=REQUEST | {"external_id": "order-7", "metadata": {"shift": [1, None, "\0"]}})
    assert (reply.status_code, reply.headers["Retry-After"]) == (202, "1")
    job = Job.model_validate(client.get(reply.headers["Location"], headers=WAIT).json())
    assert (job.status, job.attempts, job.error, job.external_id) == ("completed", 1, None, "order-7")
    assert job.request.model_dump()["metadata"] == {"shift": [1, None, "\0"]}
    assert job.created_at <= job.started_at <= job.finished_at
    assert (job.result.outcome, job.result.value) == ("optimal", 28566)
    assert client.get(f"/v1/balances/{job.result.balance.id}").json() == job.result.balance.model_dump()


def test_an_erp_can_read_stations_and_tasks_in_sql(plant):
    job = plant.client.post("/v1/jobs", json=REQUEST, headers=WAIT).json()
    query = """SELECT s.number, s.load, a.task_id FROM results r JOIN stations s ON s.balance_id = r.balance_id
        JOIN assignments a ON a.balance_id = s.balance_id AND a.station = s.number
        WHERE r.job_id = :job ORDER BY s.number, a.position"""
    stations = job["result"]["balance"]["stations"]
    assert plant.sql(query, job=job["id"]) == [
        (one["number"], one["load"], task) for one in stations for task in one["tasks"]
    ]


def test_every_method_is_reachable(client):
    line_id = client.post("/v1/lines", json=IMAT).json()["id"]
    methods = client.get("/v1/methods").json()["items"]
    assert len(methods) == 9
    for method in methods:
        reply = client.post(
            "/v1/jobs", json={"line_id": line_id, "stations": 4, "method": method["name"]}, headers=WAIT
        )
        result = reply.json()["result"]
        assert (reply.status_code, result["method"], result["balance"]["violations"]) == (200, method["name"], [])


def test_an_infeasible_line_completes(client):
    job = client.post(
        "/v1/jobs", json={"line": line_of([6, 6, 6]), "cycle_time": 10, "stations": 2}, headers=WAIT
    ).json()
    assert (job["status"], job["result"]["outcome"], job["result"]["balance"]) == ("completed", "infeasible", None)


def test_each_alternative_of_a_pareto_set_is_stored(client):
    line = line_of([{"y": 5}, 4, {"x": 5}, 6], models=[{"name": "x"}, {"name": "y"}])
    job = client.post("/v1/jobs", json={"line": line, "objective": "mixed_model", "stations": 2}, headers=WAIT).json()
    (alternative,) = job["result"]["alternatives"]
    assert client.get(f"/v1/balances/{alternative['id']}").json() == alternative


def test_stop_keeps_the_best_balance_and_a_queued_job_stops_at_once(plant):
    running, queued = (plant.submit(HARD | {"time_limit": 3600}) for _ in range(2))
    seen = plant.with_balance(running)
    assert plant.client.get(f"/v1/jobs/{running}", headers={"Prefer": "wait=0.05"}).json()["status"] == "running"
    never_run = plant.client.post(f"/v1/jobs/{queued}/stop").json()
    assert (never_run["status"], never_run["attempts"], never_run["result"]) == ("stopped", 0, None)
    plant.client.post(f"/v1/jobs/{running}/stop")
    job = plant.ended(running)
    assert job["status"] == "stopped"
    assert job["result"]["value"] <= seen["result"]["value"]
    assert plant.client.post(f"/v1/jobs/{running}/stop").json() == job


def test_deleting_a_running_job_frees_its_worker(plant):
    job_id = plant.submit(HARD | {"time_limit": 3600})
    plant.with_balance(job_id)
    assert plant.client.delete(f"/v1/jobs/{job_id}").status_code == 204
    assert plant.client.get(f"/v1/jobs/{job_id}").status_code == 404
    assert plant.ended(plant.submit(REQUEST))["status"] == "completed"


def test_deleting_a_job_removes_its_balances_and_frees_its_line(client):
    job = client.post("/v1/jobs", json=REQUEST, headers=WAIT).json()
    assert client.delete(f"/v1/lines/{job['line_id']}").status_code == 409
    client.delete(f"/v1/jobs/{job['id']}")
    assert client.get(f"/v1/balances/{job['result']['balance']['id']}").status_code == 404
    assert client.delete(f"/v1/lines/{job['line_id']}").status_code == 204


def test_an_unchanged_job_is_304(client_with):
    client = client_with()
    reply = client.post("/v1/jobs", json=REQUEST)
    known = {"If-None-Match": reply.headers["ETag"], "Prefer": "wait=0.05"}
    assert client.get(reply.headers["Location"], headers=known).status_code == 304
    client.post(f"{reply.headers['Location']}/stop")
    assert client.get(reply.headers["Location"], headers=known).json()["status"] == "stopped"


def test_one_key_sent_many_times_at_once_gives_one_job(plant):
    lines_before = plant.sql("SELECT count(*) FROM lines")[0][0]
    with ThreadPoolExecutor(20) as pool:
        ids = set(pool.map(lambda _: plant.submit(REQUEST, **{"Idempotency-Key": "once"}), range(40)))
    assert len(ids) == 1
    assert plant.sql("SELECT count(*) FROM lines") == [(lines_before + 1,)]
    reply = plant.client.post("/v1/jobs", json=REQUEST | {"seed": 1}, headers={"Idempotency-Key": "once"})
    assert (reply.status_code, reply.json()["errors"][0]["code"]) == (422, "idempotency_key_reused")


def test_a_full_queue_is_429_but_a_retry_still_finds_its_job(client_with):
    client = client_with(max_queued_jobs=1)
    first, again = (client.post("/v1/jobs", json=REQUEST, headers={"Idempotency-Key": "k"}) for _ in range(2))
    assert (again.status_code, again.json()["id"]) == (202, first.json()["id"])
    refused = client.post("/v1/jobs", json=REQUEST)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "10")


def test_lists_filter_and_page_newest_first(client_with):
    client = client_with()
    jobs = [client.post("/v1/jobs", json=REQUEST | {"external_id": f"' OR {n % 2}"}).json() for n in range(5)]
    client.post(f"/v1/jobs/{jobs[0]['id']}/stop")
    job_ids = [job["id"] for job in jobs]

    def listed(**query):
        page = JobPage.model_validate(client.get("/v1/jobs", params=query).json())
        rest = listed(**query | {"cursor": page.next_cursor}) if page.next_cursor else []
        return [job_ids.index(item.id) for item in page.items] + rest

    assert listed(limit=2) == [4, 3, 2, 1, 0]
    assert listed(status="stopped") == [0]
    assert listed(external_id="' OR 1", limit=1) == [3, 1]
    assert listed(line_id=jobs[2]["line_id"]) == [2]


def test_list_items_leave_out_the_stations(client):
    client.post("/v1/jobs", json=REQUEST, headers=WAIT)
    balance = client.get("/v1/jobs?limit=1").json()["items"][0]["result"]["balance"]
    assert ("stations" in balance, balance["metrics"]["max_load"]) == (False, 86)


def test_one_422_lists_the_faults_of_line_and_request_and_stores_nothing(client_with):
    client = client_with()
    request = {"line": line_of([50, -1, 3], "1-3 3-1"), "cycle_time": 10, "method": "mlp", "sead": 1}
    reply = client.post("/v1/jobs", json=request)
    assert (reply.status_code, reply.headers["Content-Type"]) == (422, "application/problem+json")
    assert {error["code"]: error["pointer"] for error in reply.json()["errors"]} == {
        "negative": "/line/tasks/1/time",
        "precedence_cycle": "/line/tasks/0/predecessors",
        "task_too_long": "/cycle_time",
        "unknown_method": "/method",
        "unknown_field": "/sead",
    }
    assert client.get("/v1/lines").json()["items"] == client.get("/v1/jobs").json()["items"] == []


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ('{"stations": 2}', "missing_field"),
        ('{"stations": 2, "line_id": {"id": null}}', "missing_field"),
        ('{"stations": 2, "line_id": ["x"]}', "wrong_type"),
        ('{"stations": 2, "line_id": "nope"}', "unknown_line"),
        ('{"stations": 2, "line_id": "x", "line": {"tasks": []}}', "conflicting_fields"),
        ('{"stations": 2, "line": {"tasks": [{"id": 1, "time": Infinity}]}}', "not_finite"),
        ('{"stations": 2, "line": {"tasks": [{"id": 1, "time": 1}]}, "metadata": {"a": NaN}}', "invalid_metadata"),
        ('{"stations": "two", "line": {"tasks": [{"id": 1, "time": 1}]}}', "wrong_type"),
        ("[]", "wrong_type"),
        ("", "invalid_json"),
    ],
)
def test_a_bad_body_has_one_clear_cause(client, body, code):
    assert [error["code"] for error in client.post("/v1/jobs", content=body).json()["errors"]] == [code]


def test_a_misspelt_filter_is_refused_rather_than_ignored(client):
    assert client.get("/v1/jobs?state=queued").json()["detail"] == "unknown field 'state'; did you mean 'status'?"


def test_if_match_guards_a_job_that_has_changed(client_with):
    client = client_with()
    queued = client.post("/v1/jobs", json=QUICK)
    path, stale = queued.headers["Location"], {"If-Match": queued.headers["ETag"]}
    fresh = {"If-Match": '"other", W/' + client.post(f"{path}/stop", headers=stale).headers["ETag"]}
    assert client.post(f"{path}/stop", headers=stale).status_code == 412
    assert [client.delete(path, headers=tags).status_code for tags in (stale, fresh, fresh)] == [412, 204, 404]
    assert client.delete(f"/v1/lines/{queued.json()['line_id']}", headers=stale).status_code == 412
