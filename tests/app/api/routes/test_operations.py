from app.store import leases
from tests.support.lines import IMAT, QUICK, solve


def test_metrics_show_the_queue_the_times_and_the_outcomes(database, client_with):
    client = client_with()
    ids = [client.post("/v1/jobs", json=QUICK).json()["id"] for _ in range(3)]
    leases.finish(database, leases.claim(database, ids[0], 30), "completed", solve(IMAT, stations=4))
    assert {
        "linebalance_jobs_queued 2.0",
        'linebalance_jobs_ended_total{outcome="optimal",status="completed"} 1.0',
        "linebalance_job_waiting_seconds_count 1.0",
        'linebalance_job_solving_seconds_bucket{le="+Inf"} 1.0',
        'linebalance_http_replies_total{operation="submit_job",status="202"} 3.0',
    } <= set(client.get("/metrics").text.splitlines())


def test_a_reply_without_a_body_names_no_media_type(client_with):
    """A client that goes by the media type would try to parse nothing as JSON."""
    client = client_with()
    bodies = {"lines": QUICK["line"], "jobs": QUICK, "studies": QUICK | {"variants": [{}]}}
    for route, body in bodies.items():
        reply = client.delete(client.post(f"/v1/{route}", json=body).headers["Location"])
        assert (reply.status_code, reply.headers.get("Content-Type")) == (204, None)
