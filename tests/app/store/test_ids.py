import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.store import Workspace, ids, lines
from app.store.lookup import Listing
from balancing import parse_line
from tests.support.lines import IMAT, QUICK, RUNNING


def listed_lines(workspace):
    return [line.id for line in lines.list_page(workspace, Listing({}, 500, None))[0]]


def test_a_line_that_is_slow_to_prepare_is_listed_above_those_stored_meanwhile(database, monkeypatch):
    """A second line is stored while the first is being summarised, so the first must get the higher id."""
    workspace = Workspace(database)
    summarise = lines.summarise
    quick = []

    def summarise_slowly(line):
        monkeypatch.setattr(lines, "summarise", summarise)
        quick.append(lines.add(workspace, line).id)
        return summarise(line)

    monkeypatch.setattr(lines, "summarise", summarise_slowly)
    slow = lines.add(workspace, parse_line(IMAT)).id
    assert listed_lines(workspace) == [slow, *quick]


def test_no_later_line_is_listed_while_an_earlier_one_is_uncommitted(database):
    """A second writer must wait for its id until the first has committed."""
    workspace = Workspace(database)
    line = parse_line(IMAT)
    with ThreadPoolExecutor(1) as pool:
        with workspace.write() as connection:
            earlier = lines.insert_line(connection, lines.NewLine.of(line), is_inline=False)
            later = pool.submit(lines.add, workspace, line)
            threading.Event().wait(0.3)  # This gives the later line its chance to overtake.
            assert listed_lines(workspace) == []
        later_id = later.result().id
    assert listed_lines(workspace) == [later_id, earlier.id]


@pytest.mark.parametrize(
    ("route", "body"),
    [("lines", IMAT), ("jobs", QUICK), ("studies", QUICK | {"variants": [{}]}), ("balances", {"line": RUNNING})],
)
def test_ids_rise_though_the_clock_goes_back(client_with, monkeypatch, route, body):
    client = client_with()
    first = client.post(f"/v1/{route}", json=body).json()["id"]
    monkeypatch.setattr(ids, "new_id", lambda: "0" * 32)
    second = client.post(f"/v1/{route}", json=body).json()["id"]
    assert [item["id"] for item in client.get(f"/v1/{route}").json()["items"]] == [second, first]
