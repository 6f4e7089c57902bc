import pytest

from balancing.methods import auto
from balancing.solving.reporting import InvalidBalance
from tests.support.lines import line_of, solve


def test_a_solver_that_breaks_a_rule_never_gets_its_balance_out(monkeypatch):
    monkeypatch.setattr(auto, "run", lambda search, _: search.offer(1 - search.problem.network.time // 3))
    with pytest.raises(InvalidBalance, match="2 at station 1 needs 1"):
        solve(line_of([2, 3], "1-2"), stations=2)


def test_people_at_empty_stations_and_a_misspelt_machine_are_warned_of():
    line = line_of([9, 3], "1-2", equipment={1: ["press"]}, stations=[{"equipment": ["Press"]}])
    misspelt, empty = solve(line, stations=5, operators=5, parallel={"max": 4}).warnings
    assert misspelt.startswith("No task needs Press")
    assert "Leave out stations" in empty
