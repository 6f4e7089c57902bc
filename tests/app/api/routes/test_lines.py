import pytest

from tests.support.lines import IMAT, line_of
from tests.support.servers import ROOT

RUNNING = line_of([6, 5, 3], "1-2", current_station={1: 1, 2: 1, 3: 2}, name='Ölpumpe "7"\r\nX-Evil: 1')


def test_a_line_is_stored_summarised_listed_and_deleted(client):
    reply = client.post("/v1/lines", json=IMAT)
    line = reply.json()
    assert (reply.status_code, line["warnings"]) == (201, [])
    assert [line["summary"][name] for name in ("tasks", "arcs", "total_time")] == [10, 11, 338]
    assert client.get(reply.headers["Location"]).json() == line
    assert client.get("/v1/lines?limit=1").json()["items"][0]["id"] == line["id"]
    assert client.delete(reply.headers["Location"]).status_code == 204
    assert client.get(reply.headers["Location"]).json()["code"] == "not_found"


def test_a_file_imports_raw_or_from_a_form(client):
    content = (ROOT / "examples" / "e-bike.csv").read_bytes()
    raw = client.post("/v1/lines/import", content=content).json()
    form = client.post("/v1/lines/import", files={"file": ("bike.xlsx", content)}).json()
    assert raw["tasks"] == form["tasks"]
    assert (form["name"], form["reading"]["format"], form["suggested"]["cycle_time"]) == ("bike", "csv", 160)


def test_import_options_come_as_parameters_or_form_fields(client):
    content, options = "VORNR,VGW01,VGW02\n10,2,3\n", {"time_column": ["VGW01", "VGW02"]}
    assert client.post("/v1/lines/import", content=content).json()["errors"][0]["code"] == "ambiguous_column"
    for line in (
        client.post("/v1/lines/import", content=content, params=options).json(),
        client.post("/v1/lines/import", files={"file": ("a.csv", content)}, data=options).json(),
    ):
        assert line["tasks"][0]["times"] == {"VGW01": 2, "VGW02": 3}


def test_a_file_without_precedence_gets_a_warning(client):
    assert "no precedence" in client.post("/v1/lines/import", content="id,time\nA,1\nB,2\n").json()["warnings"][0]


def test_an_import_error_names_row_and_column(client):
    (error,) = client.post("/v1/lines/import", content="id,time\nA,1\nB,x\n").json()["errors"]
    assert error == {"code": "not_a_number", "detail": "task B: 'x' is not a time", "row": 3, "column": "time"}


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


@pytest.mark.parametrize(
    ("method", "path", "status"), [("GET", "/v2", 404), ("GET", "/v1/jobs/%00", 404), ("PUT", "/v1/jobs", 405)]
)
def test_every_error_is_a_problem(client, method, path, status):
    reply = client.request(method, path)
    assert (reply.status_code, reply.json()["status"]) == (status, status)
    assert reply.headers["Content-Type"] == "application/problem+json"
