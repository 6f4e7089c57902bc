import pytest


@pytest.mark.parametrize(
    ("method", "path", "status"), [("GET", "/v2", 404), ("GET", "/v1/jobs/%00", 404), ("PUT", "/v1/jobs", 405)]
)
def test_every_error_is_a_problem(client, method, path, status):
    reply = client.request(method, path)
    assert (reply.status_code, reply.json()["status"]) == (status, status)
    assert reply.headers["Content-Type"] == "application/problem+json"
