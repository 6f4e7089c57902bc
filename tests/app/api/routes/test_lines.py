import json
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.support.lines import IMAT
from tests.support.servers import ROOT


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


def test_a_choice_sent_back_settles_its_question(client):
    content = "id,Manual time,Machine time,Part\nA,2,3,0041\nB,4,1,\n"
    refused = client.post("/v1/lines/import", content=content)
    (question,) = refused.json()["questions"]
    added = next(one["options"] for one in question["choices"] if one["options"].get("combine") == "sum")
    line = client.post("/v1/lines/import", content=content, params=added).json()
    assert (refused.status_code, line["questions"], line["reading"]["recipe"]) == (
        422,
        [],
        "(Manual time + Machine time)",
    )
    assert [(task["time"], task["attributes"]) for task in line["tasks"]] == [(5, {"Part": "0041"}), (5, {})]


def test_several_files_make_one_line(client):
    files = [("file", ("arcs.csv", "from,to\nA,B\n")), ("file", ("times.csv", "id,time\nA,1\nB,2\n"))]
    line = client.post("/v1/lines/import", files=files).json()
    assert (line["name"], line["tasks"][1]["predecessors"], line["warnings"]) == ("times", ["A"], [])


def test_lines_are_found_by_the_callers_own_references(client_with):
    client = client_with()
    for name, external_id, revision in (("Pump", "L4", 1), ("Pump", "L4", 2), ("Fan", "L5", 2)):
        client.post("/v1/lines", json=IMAT | {"name": name, "external_id": external_id, "revision": revision})

    def found(query):
        return [line["external_id"] + line["revision"] for line in client.get(f"/v1/lines?{query}").json()["items"]]

    assert [found(query) for query in ("external_id=L4", "external_id=L4&revision=1", "name=Fan")] == [
        ["L42", "L41"],
        ["L41"],
        ["L52"],
    ]
    assert client.get("/v1/lines?external_id=").status_code == 422


def test_category_and_attributes_reach_sql(plant):
    task = {"id": "A", "name": "Fit", "time": 1, "category": "VA", "attributes": {"Part": "007", "Torque": 2.5}}
    line = plant.client.post("/v1/lines", json={"tasks": [task]}).json()["id"]
    query = "SELECT t.name, t.category, a.name, a.value FROM tasks t JOIN task_attributes a USING (line_id, task_id)"
    assert sorted(plant.sql(f"{query} WHERE line_id = :line", line=line)) == [
        ("Fit", "VA", "Part", "007"),
        ("Fit", "VA", "Torque", "2.5"),
    ]


def test_a_preview_a_check_and_a_diagram_store_nothing(client_with):
    client = client_with()
    table = "Pump\nid,time,Part\nA,1,07\nB,{}\nTotal,3\n"
    good, bad = (client.post("/v1/lines/preview", content=table.format(time)).json() for time in (2, "x"))
    assert [row["kind"] for row in good["grid"]["rows"]] == ["note", "header", "task", "task", "total"]
    assert [column["role"] for column in bad["grid"]["columns"]] == ["id", "time", None]
    assert (bad["line"], [error["row"] for error in bad["errors"]]) == (None, [4])
    assert client.post("/v1/lines/check", json=good["line"]).json()["summary"]["total_time"] == 3
    assert 'data-task="B"' in client.post("/v1/lines/diagram", json=good["line"]).text
    assert client.get("/v1/lines").json()["items"] == []


@pytest.mark.parametrize("route", ["import", "preview"])
def test_a_table_may_be_sent_as_text_csv(client, route):
    reply = client.post(f"/v1/lines/{route}", content="id,time\nA,4\n", headers={"Content-Type": "text/csv"})
    assert (reply.is_success, reply.json()["reading"]["format"]) == (True, "csv")


def test_a_url_that_is_too_long_is_a_problem_like_any_other(plant):
    with closing(HTTPConnection(plant.url.removeprefix("http://"))) as connection:
        connection.request("POST", "/v1/lines/import?name=" + "x" * 66_000)
        reply = connection.getresponse()
        assert (reply.status, reply.headers["Content-Type"]) == (400, "application/problem+json")
        assert json.load(reply)["code"] == "malformed_request"
