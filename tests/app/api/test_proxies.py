from contextlib import closing

import httpx
import pytest
from playwright.sync_api import expect

from tests.support.api import only_sqlite
from tests.support.browser import chromium
from tests.support.lines import QUICK
from tests.support.servers import nginx


@pytest.fixture(scope="module")
def proxy(plant_on):
    upstream = f"proxy_pass {plant_on('sqlite').url}/;"
    told = "proxy_set_header Host $host; proxy_set_header X-Forwarded-Prefix /told;"
    with closing(nginx(f"location /plain/ {{ {upstream} }} location /told/ {{ {upstream} {told} }}")) as server:
        yield f"http://127.0.0.1:{server.start().port}"


def test_a_location_leads_through_the_proxy_and_a_wait_ends_before_its_time_out(proxy):
    with httpx.Client(base_url=proxy, trust_env=False, timeout=90) as client:
        reply = client.post("/told/v1/jobs", json=QUICK, headers={"Prefer": "wait=60"})
        assert reply.headers["Preference-Applied"] == "wait=55"
        assert client.get(reply.headers["Location"]).json()["id"] == reply.json()["id"]
        assert client.get("/told/openapi.json").json()["servers"] == [{"url": "/told"}]


def test_the_page_and_the_docs_work_through_a_proxy_that_announces_no_prefix(proxy):
    """Under a name and plain HTTP, the browser does not say that a write is from the same site."""
    with chromium("--host-resolver-rules=MAP plant.test 127.0.0.1", "--no-proxy-server") as browser:
        page = browser.new_page()
        url = proxy.replace("127.0.0.1", "plant.test")
        page.goto(f"{url}/plain/")
        page.locator("input[type=file]").set_input_files(
            {"name": "a.csv", "mimeType": "text/csv", "buffer": b"id,time\na,2\nb,3"}
        )
        page.locator("#solve").click()
        expect(page.locator("#verdict")).to_have_text("Proved best", timeout=60_000)
        page.goto(f"{url}/plain/docs#/Jobs/submit_job")
        page.get_by_role("button", name="Try it out").click()
        with page.expect_response(f"{url}/plain/v1/jobs") as reply:
            page.get_by_role("button", name="Execute").click()
        assert reply.value.status == 202


@pytest.mark.parametrize("path", ["/v1/jobs", "/lines/v1/jobs"])
@only_sqlite
def test_a_root_path_works_whether_or_not_the_proxy_takes_it_off(client_with, path):
    assert client_with(root_path="/lines/").post(path, json=QUICK).headers["Location"].startswith("/lines/v1/jobs/")


@only_sqlite
def test_a_prefix_that_would_lead_elsewhere_is_ignored(client_with):
    reply = client_with().post("/v1/jobs", json=QUICK, headers={"X-Forwarded-Prefix": "//evil.example"})
    assert reply.headers["Location"].startswith("/v1/jobs/")


@pytest.mark.parametrize("path", ["/", "/healthz", "/readyz", "/v1/jobs", "/static/main.js"])
@only_sqlite
def test_head_is_get_without_the_body(client, path):
    reply = client.head(path)
    assert (reply.status_code, reply.content, int(reply.headers["Content-Length"]) > 0) == (200, b"", True)
