import pytest

from tests.support.lines import CREW, EQUIPPED, IMAT, RUNNING, SIDED, line_of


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


def test_an_edited_balance_is_checked_without_being_stored(plant):
    body = {"line": EQUIPPED, "layout": "u", "cycle_time": 10, "parallel": {"max": 2}, "copies": {"2": 1}}
    counts = "SELECT (SELECT count(*) FROM balances), (SELECT count(*) FROM lines)"
    before = plant.sql(counts)
    reply = plant.client.post("/v1/balances?store=false", json=body)
    assert (reply.status_code, reply.json()["id"], plant.sql(counts)) == (200, None, before)
    assert [rule["code"] for rule in reply.json()["violations"]] == ["cycle_time"]


def test_people_equipment_and_legs_are_rows_to_query(plant):
    job = plant.ended(plant.submit({"line": EQUIPPED | {"roster": CREW}, "layout": "u"}))
    where = f"WHERE balance_id = '{job['result']['balance']['id']}' ORDER BY 1, 2"
    stations = plant.sql(f"SELECT number, name, operators, operator, cycle FROM stations {where}")
    assert stations == [(1, "=ST<010>", 1, "<B>", 9), (2, None, 1, "A", 10)]
    assert plant.sql(f"SELECT task_id, is_return FROM assignments {where}") == [("1", False), ("2", False), ("3", True)]
    assert plant.sql(f"SELECT station, kind FROM station_equipment {where}") == [(1, "press"), (1, "saw"), (2, "saw")]
    assert plant.sql(f"SELECT station, name, amount FROM station_uses {where}") == [(1, "space", 3.5)]
    assert plant.client.get(f"/v1/lines/{job['line_id']}").json()["roster"][1]["cannot"] == ["2"]
    assert plant.client.delete(f"/v1/jobs/{job['id']}").status_code == 204


def test_pins_that_only_a_u_allows_are_stored_for_a_u_and_refused_on_a_straight_line(client):
    line = line_of([3, 4], "1-2", allowed_stations={1: [2], 2: [1]})
    assert "with layout u" in client.post("/v1/lines", json=line).json()["detail"]
    body = {"line_id": client.post("/v1/lines?layout=u", json=line).json()["id"], "cycle_time": 5}
    assert client.post("/v1/jobs", json=body).json()["errors"][0]["code"] == "pin_before_predecessor"
    assert client.post("/v1/jobs", json=body | {"layout": "u"}).status_code == 202


def test_a_schedule_is_rows_to_query_and_can_be_edited_and_posted_back(plant):
    job = plant.ended(plant.submit({"line": SIDED, "layout": "two_sided", "cycle_time": 9}))
    balance = job["result"]["balance"]
    query = "SELECT task_id, operator, side, start_time, end_time FROM schedules WHERE balance_id = :id ORDER BY 1, 2"
    rows = [("1", 1, "left", 0, 2), ("1", 2, "right", 0, 2), ("2", 1, "left", 2, 6), ("3", 2, "right", 6, 9)]
    assert plant.sql(query, id=balance["id"]) == rows
    left, right = balance["stations"][0]["schedule"]
    schedule = {"1": [left, right | {"tasks": ["1"]}], "2": [{"tasks": ["3"]}]}
    body = {"line_id": job["line_id"], "layout": "two_sided", "schedule": schedule}
    edited = plant.client.post("/v1/balances", json=body).json()
    assert (edited["cycle_time"], edited["metrics"]["operators"], edited["violations"]) == (6, 3, [])


def test_a_lines_balances_are_listed_with_their_names(plant, client):
    job = plant.ended(plant.submit({"line": IMAT, "stations": 4, "name": "Solved"}))
    client.post("/v1/balances", json=job["result"]["balance"] | {"name": "By hand"})
    items = client.get(f"/v1/balances?line_id={job['line_id']}").json()["items"]
    assert [(one["name"], one["job_id"], one["metrics"]["max_load"]) for one in items] == [
        ("By hand", None, 86),
        ("Solved", job["id"], 86),
    ]
    assert client.get(f"/v1/balances?line_id={job['line_id']}&name=Solved").json()["items"] == items[1:]
