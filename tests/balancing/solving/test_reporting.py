import pytest

from balancing.methods import auto
from balancing.solving.reporting import InvalidBalance
from tests.support.lines import line_of, solve


def test_a_solver_that_breaks_a_rule_never_gets_its_balance_out(monkeypatch):
    monkeypatch.setattr(auto, "run", lambda search, _: search.offer(1 - search.problem.network.time // 3))
    with pytest.raises(InvalidBalance, match="2 at station 1 needs 1"):
        solve(line_of([2, 3], "1-2"), stations=2)
