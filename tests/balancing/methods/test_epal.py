import pytest
from hypothesis import given
from hypothesis import strategies as st

from balancing import Proposal, Request, evaluate, parse_line
from balancing.core.translation import make_problem
from balancing.engine.bounds.precedence import transitive_closure
from balancing.methods.epal.boundary_stones import boundary_stones, task_labels
from balancing.planning.resolution import make_plan
from tests.support.brute_force import check
from tests.support.lines import LINES, line_of, random_line, solve
from tests.support.requests import cases

FIGURE_6_9 = line_of([{"x": 0, "y": 5}, 4, {"x": 5, "y": 0}, 6], models=[{"name": "x"}, {"name": "y"}])


def test_rekieks_labels_and_stones():
    line = parse_line(line_of([1] * 6, "1-3 1-4 2-4 3-5 4-5 5-6"))
    network = make_problem(make_plan(line, Request(stations=3))).network
    label = task_labels(network, transitive_closure(network))
    assert label.tolist() == [-4, -3, 2, 3, 8, 11]
    assert boundary_stones(label, 3).tolist() == [-4, 1, 6]


def test_rekieks_two_groupings_trade_balance_for_spread():
    even, alike = (
        evaluate(parse_line(FIGURE_6_9), Proposal(assignment=dict(zip("1234", stations, strict=True))))
        for stations in ((1, 1, 2, 2), (1, 2, 1, 2))
    )
    assert [station.model_loads for station in even.stations] == [{"x": 4, "y": 9}, {"x": 11, "y": 6}]
    assert [station.model_loads for station in alike.stations] == [{"x": 5, "y": 5}, {"x": 10, "y": 10}]
    assert (even.metrics.model_spread, alike.metrics.model_spread) == (2.5, 0)
    assert even.metrics.balance_index < alike.metrics.balance_index


@pytest.mark.parametrize("method", ["epal", "auto"])
@pytest.mark.parametrize(("weights", "loads"), [({"imbalance": 9}, [8.5, 6.5]), ({"spread": 9}, [9, 6])])
def test_the_callers_weights_rank_figure_6_9(method, weights, loads):
    """Tasks 1 to 3 against task 4 have no spread either, and better the chapter's second grouping."""
    result = solve(FIGURE_6_9, objective="mixed_model", stations=2, method=method, options={"weights": weights})
    assert result.balance.metrics.sorted_loads == loads
    assert len(result.alternatives) == 1
    assert result.value == result.balance.metrics.balance_index


def test_epal_keeps_to_groups_on_a_longer_line():
    line = random_line(40) | {"together": [["10", "11"]], "apart": [["1", "2"], ["38", "39", "40"]]}
    station_of = solve(line, method="epal", stations=8, options={"generations": 30}).balance.assignment
    assert station_of["10"] == station_of["11"]
    assert station_of["1"] != station_of["2"]
    assert len({station_of["38"], station_of["39"], station_of["40"]}) == 3


@given(case=cases(st.one_of(*LINES.values()), "equal_piles", method="epal", options={"generations": 5}))
def test_it_claims_nothing_false(case):
    check(*case, is_exact=False)
