import pytest

from tests.support.lines import IMAT, RUNNING


def test_todays_line_is_scored_and_compared_with_a_proposal(client):
    line_id = client.post("/v1/lines", json=RUNNING).json()["id"]
    today = client.post("/v1/balances", json={"line_id": line_id, "cycle_time": 9})
    assert (today.status_code, [rule["code"] for rule in today.json()["violations"]]) == (201, ["cycle_time"])
    proposal = client.post("/v1/balances", json={"line_id": line_id, "assignment": {"1": 1, "2": 2, "3": 2}}).json()
    comparison = client.get(f"{today.headers['Location']}/compare/{proposal['id']}").json()
    assert comparison["metrics"]["max_load"]["difference"] == -3
    assert comparison["moves"] == [{"task": "2", "from_station": 1, "to_station": 2}]


def test_an_assignment_of_an_unknown_task_is_refused(client):
    reply = client.post("/v1/balances", json={"line": IMAT, "assignment": {"a/b": 1}})
    assert [(error["code"], error["pointer"]) for error in reply.json()["errors"]] == [
        ("unknown_task", "/assignment/a~1b")
    ]


@pytest.mark.parametrize(
    ("format", "media_type", "filename"),
    [
        ("csv", "text/csv", "balance.csv"),
        ("xlsx", "application/vnd.openxmlformats", "balance.xlsx"),
        ("svg", "image/svg+xml", "balance.svg"),
        ("diagram", "image/svg+xml", "precedence.svg"),
        ("html", "text/html", "balance.html"),
    ],
)
def test_exports_put_nothing_raw_in_a_header(client, format, media_type, filename):
    reply = client.get(
        client.post("/v1/balances", json={"line": RUNNING}).headers["Location"] + f"/export?format={format}"
    )
    assert reply.headers["Content-Type"].startswith(media_type)
    assert reply.headers["Content-Disposition"].endswith(f'filename="olpumpe-7-x-evil-1-{filename}"')
