from datetime import timedelta

from app.store import retention
from tests.support.lines import IMAT, QUICK


def test_retention_takes_only_old_ended_jobs_and_their_inline_lines(database, client_with):
    """The queued job keeps its inline line, and a line that was posted by itself outlives its job."""
    client = client_with()
    posted = client.post("/v1/lines", json=IMAT).json()["id"]
    queued, *ended = (
        client.post("/v1/jobs", json=body).json() for body in (QUICK, QUICK, {"line_id": posted, "stations": 4})
    )
    for job in ended:
        client.post(f"/v1/jobs/{job['id']}/stop")
    assert retention.delete_old_jobs(database, timedelta(days=1)) == 0
    assert retention.delete_old_jobs(database, timedelta()) == 2
    assert [job["id"] for job in client.get("/v1/jobs").json()["items"]] == [queued["id"]]
    assert {line["id"] for line in client.get("/v1/lines").json()["items"]} == {posted, queued["line_id"]}


def test_a_study_goes_whole_and_only_once_it_has_ended(database, client_with):
    """A job that has ended is kept for as long as another job of its study has not."""
    client = client_with()
    study = client.post("/v1/studies", json=QUICK | {"variants": [{}, {}]}).json()
    client.post(f"/v1/jobs/{study['jobs'][0]['id']}/stop")
    assert retention.delete_old_jobs(database, timedelta()) == 0
    client.post(f"/v1/studies/{study['id']}/stop")
    assert retention.delete_old_jobs(database, timedelta()) == 1
    assert [client.get(f"/v1/{kind}").json()["items"] for kind in ("studies", "jobs", "lines")] == [[], [], []]
