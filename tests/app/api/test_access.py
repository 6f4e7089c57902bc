import re

import pytest

from app.api.examples import EXAMPLE_LINE
from tests.support.api import only_sqlite

pytestmark = only_sqlite


@pytest.mark.slow
def test_with_keys_every_route_but_the_probes_needs_one(client_with):
    client = client_with(api_keys="first, second")
    operations = [
        (method, path) for path, item in client.get("/openapi.json").json()["paths"].items() for method in item
    ]
    assert len(operations) >= 19
    for method, path in operations:
        path = re.sub("{.*?}", "x", path)
        for authorization in ("", "Bearer", "Bearer firs", "Bearer first, second", "Basic first", "Bearer ü".encode()):
            status = client.request(method, path, headers={"Authorization": authorization}).status_code
            assert status == (200 if path in ("/healthz", "/readyz") else 401)
        assert client.request(method, path, headers={"Authorization": "bearer second"}).status_code != 401
    assert [client.get(path).status_code for path in ("/", "/docs", "/static/page.css")] == [200] * 3


@pytest.mark.parametrize(
    ("settings", "host", "status"),
    [
        ({}, "localhost:8000", 200),
        ({}, "[::1]:8000", 200),
        ({}, "evil.example", 403),
        ({}, "127.0.0.1.evil.example", 403),
        ({}, "192.0.2.7", 403),
        ({"allow_open_access": True}, "192.0.2.7:8000", 200),
        ({"allow_open_access": True}, "evil.example", 403),
        ({"allowed_hosts": "Plant.example"}, "plant.example:8000", 200),
        ({"api_keys": "k"}, "plant.example", 200),
    ],
)
def test_a_foreign_host_is_refused(client_with, settings, host, status):
    assert client_with(**settings).get("/healthz", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://127.0.0.1:8000", "Sec-Fetch-Site": "same-origin"}, 201),
        ({"Origin": "http://evil.example"}, 403),
        ({"Origin": "http://127.0.0.1:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "https://plant.example", "Sec-Fetch-Site": "same-origin"}, 201),
        ({"Origin": "http://plant.example", "X-Forwarded-Host": "plant.example"}, 201),
        ({"Origin": "http://plant.example", "X-Requested-With": "fetch"}, 201),
        ({"Origin": "http://evil.example", "X-Forwarded-Host": "plant.example"}, 403),
        ({"Sec-Fetch-Site": "same-site", "X-Requested-With": "fetch"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_another_sites_page_cannot_write(client_with, headers, status):
    assert client_with().post("/v1/lines", json=EXAMPLE_LINE, headers=headers).status_code == status
