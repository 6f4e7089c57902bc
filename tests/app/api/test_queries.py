import pytest

from tests.support.lines import IMAT, QUICK, RUNNING


def listed(client, path, field):
    return [item[field] for item in client.get(path).json()["items"]]


def test_a_repeated_filter_matches_any_of_its_values_and_different_filters_all_hold(client_with):
    client = client_with()
    for name in "abc":
        job = client.post("/v1/jobs", json=QUICK | {"external_id": name}).json()
        client.post("/v1/studies", json=QUICK | {"external_id": name, "variants": [{"external_id": None}]})
        client.post("/v1/lines", json=IMAT | {"revision": name})
        client.post("/v1/balances", json={"line": RUNNING, "name": name})
    client.post(f"/v1/jobs/{job['id']}/stop")
    assert listed(client, "/v1/studies?external_id=a&external_id=c", "external_id") == ["c", "a"]
    assert listed(client, "/v1/lines?revision=a&revision=c", "revision") == ["c", "a"]
    assert listed(client, "/v1/balances?name=a&name=c", "name") == ["c", "a"]
    jobs = "/v1/jobs?external_id=b&external_id=c&status=stopped"
    assert listed(client, jobs, "external_id") == ["c"]
    assert listed(client, f"{jobs}&status=queued", "external_id") == ["c", "b"]


@pytest.mark.parametrize("query", ["status=done&status=failed", "status=", "external_id=a&external_id="])
def test_each_value_of_a_filter_is_checked(client_with, query):
    (error,) = client_with().get(f"/v1/jobs?{query}").json()["errors"]
    assert error["pointer"] == "/" + query.partition("=")[0]
