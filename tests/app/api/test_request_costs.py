import io
import zipfile

import pytest

from app.api.admission import HEAVY_BYTES, Admission
from tests.support.lines import QUICK, line_of


@pytest.fixture
def is_heavy(monkeypatch):
    """Tell from a reply whether its request, which must be the latest, ran in the heavy lane."""
    costs = []
    run = Admission.run

    def record_cost(lanes, workspace, work, cost=0):
        costs.append(cost)
        return run(lanes, workspace, work, cost)

    monkeypatch.setattr(Admission, "run", record_cost)
    return lambda _reply: costs[-1] > HEAVY_BYTES


@pytest.mark.parametrize("is_long", [False, True])
def test_a_small_request_costs_as_much_as_the_stored_line_that_it_names(client_with, is_heavy, is_long):
    client = client_with()
    notes = dict.fromkeys("abcde", "x" * 30_000) if is_long else {}
    line = line_of([6, 5], current_station={1: 1, 2: 2}, attributes={1: notes})
    named = {"line_id": client.post("/v1/lines", json=line).json()["id"]}
    job = client.post("/v1/jobs", json=named | {"stations": 2})
    assert is_heavy(job) == is_long
    assert is_heavy(client.post("/v1/jobs", json=job.json())) == is_long
    assert is_heavy(client.get(f"/v1/lines/{named['line_id']}")) == is_long
    balance = client.post("/v1/balances", json=named)
    assert is_heavy(balance) == is_long
    assert is_heavy(client.get(f"{balance.headers['Location']}/export")) == is_long
    assert not is_heavy(client.get(balance.headers["Location"]))


def test_variants_and_a_workbooks_unpacked_size_count_too(client_with, is_heavy):
    client = client_with()
    assert not is_heavy(client.post("/v1/studies", json=QUICK | {"variants": [{}] * 5}))
    assert is_heavy(client.post("/v1/studies", json=QUICK | {"variants": [{}] * 200}))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("notes.txt", " " * 2 * HEAVY_BYTES)
    assert is_heavy(client.post("/v1/lines/preview", content=packed.getvalue()))
    assert not is_heavy(client.post("/v1/lines/preview", content=b"id,time\nA,4\n"))


def test_a_study_is_heavy_to_read_if_its_variants_share_nothing(client_with, is_heavy):
    client = client_with()
    large = {"metadata": {"note": "x" * 20_000}}
    sharing = client.post("/v1/studies", json=QUICK | large | {"variants": [{}] * 10})
    assert not is_heavy(client.get(sharing.headers["Location"]))
    not_sharing = client.post("/v1/studies", json=QUICK | {"variants": [large] * 10})
    assert is_heavy(client.get(not_sharing.headers["Location"]))
    assert not is_heavy(client.get(f"{not_sharing.headers['Location']}?view=summary"))


def test_a_page_costs_as_much_as_the_rows_on_it(client_with, is_heavy):
    client = client_with()
    large = QUICK | {"metadata": {"note": "x" * 50_000}}
    long_line = line_of([1] * 300, current_station={task: task for task in range(1, 301)})
    for _ in range(3):
        client.post("/v1/jobs", json=large)
        client.post("/v1/studies", json=large | {"variants": [{}]})
        client.post("/v1/balances", json={"line": long_line})
    for route in ("jobs", "studies", "balances"):
        assert is_heavy(client.get(f"/v1/{route}"))
        assert not is_heavy(client.get(f"/v1/{route}?limit=1"))
    assert not is_heavy(client.get("/v1/studies?view=summary"))
