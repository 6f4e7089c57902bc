import pytest
from sqlalchemy import func, select, update

from app.store import leases, tables, views
from tests.support.lines import line_of

IDS = [f"{number:03}" + "é" * 40 for number in range(200)]
START = dict.fromkeys(IDS, 1)
METADATA = {"order": 7, "start": "shared"}  # A caller's own text may look like the store's marker.
STUDY = {
    "line": {"tasks": [{"id": task, "time": 1} for task in IDS]},
    "stations": 2,
    "start": START,
    "metadata": METADATA,
}
VARIANTS = [{}, {"start": None}, {"start": {IDS[0]: 2}, "metadata": {"metadata": "shared"}}]
INHERITED = [(START, METADATA), (None, METADATA), ({IDS[0]: 2}, {"metadata": "shared"})]


def large_fields(request):
    return request.get("start"), request.get("metadata")


def test_callers_and_workers_see_what_each_job_inherits(database, client_with):
    """The study, the list of jobs, each job and each lease must all show the same large fields."""
    client = client_with()
    study = client.post("/v1/studies", json=STUDY | {"variants": VARIANTS}).json()
    ids = [job["id"] for job in study["jobs"]]
    assert large_fields(study["request"]) == (START, METADATA)
    for requests in (
        [job["request"] for job in study["jobs"]],
        [job["request"] for job in client.get("/v1/jobs").json()["items"][::-1]],
        [client.get(f"/v1/jobs/{job_id}").json()["request"] for job_id in ids],
        [leases.claim(database, job_id, 30).request for job_id in ids],
    ):
        assert list(map(large_fields, requests)) == INHERITED


def test_what_the_variants_share_is_stored_once_and_streamed_whole(database, client_with):
    reply = client_with().post("/v1/studies", json=STUDY | {"variants": [{}] * 50})
    assert int(reply.headers["Content-Length"]) == len(reply.content) > 2_000_000
    assert [job["request"]["start"] for job in reply.json()["jobs"]] == [START] * 50
    with database.read() as connection:
        assert connection.execute(select(func.max(func.length(tables.jobs.c.request)))).scalar() < 500


@pytest.mark.parametrize("is_stored_with_summaries", [True, False])
def test_a_summary_leaves_out_the_large_fields_and_nothing_else(database, client_with, is_stored_with_summaries):
    """Each reply in the summary view must equal the full reply with `start` and `metadata` removed."""
    client = client_with()
    posted = client.post("/v1/studies?view=summary", json=STUDY | {"variants": VARIANTS})
    job = client.post("/v1/jobs", json=STUDY).json()["id"]
    study = posted.headers["Location"]
    if not is_stored_with_summaries:  # An earlier release stored none.
        with database.write() as connection:
            connection.execute(update(tables.jobs).values(request_summary=None))
            connection.execute(update(tables.studies).values(request_summary=None))

    def without_large_fields(value):
        if isinstance(value, dict):
            return {name: without_large_fields(value[name]) for name in value.keys() - {"start", "metadata"}}
        return list(map(without_large_fields, value)) if isinstance(value, list) else value

    assert posted.json() == client.get(f"{study}?view=summary").json()
    for path in (study, "/v1/studies", "/v1/jobs", f"/v1/jobs/{job}"):
        full = client.get(path).json()
        assert client.get(f"{path}?view=summary").json() == without_large_fields(full) != full
    assert '"start"' not in client.post(f"{study}/stop?view=summary").text


def test_an_unknown_view_is_refused_before_anything_is_queued(client_with):
    client = client_with()
    (error,) = client.post("/v1/jobs?view=brief", json={"line": line_of([1]), "stations": 1}).json()["errors"]
    assert (error["pointer"], client.get("/v1/jobs").json()["items"]) == ("/view", [])


@pytest.mark.parametrize(("route", "more"), [("jobs", {}), ("studies", {"variants": [{}]})])
@pytest.mark.parametrize("wait", [{}, {"Prefer": "wait=0.05"}])
def test_a_304_builds_no_reply(client_with, monkeypatch, route, more, wait):
    client = client_with()
    posted = client.post(f"/v1/{route}", json=STUDY | more)
    monkeypatch.setattr(views, "_render_job", lambda *_: pytest.fail("a reply was built"))
    reply = client.get(posted.headers["Location"], headers={"If-None-Match": posted.headers["ETag"]} | wait)
    assert (reply.status_code, reply.headers["ETag"]) == (304, posted.headers["ETag"])
