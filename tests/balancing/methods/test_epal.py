"""The examples that the papers work through."""

from fractions import Fraction

import pytest

from balancing import Proposal, Request, evaluate, parse_line
from balancing.core.translation import make_problem
from balancing.engine.bounding.precedence import transitive_closure
from balancing.methods.branch_and_bound.tree import node_bound
from balancing.methods.epal.stones import boundary_stones, labels
from balancing.methods.lb_albp import pastor_bound
from balancing.planning.resolving import make_plan
from balancing.scoring.comparison import pastor_delta
from tests.support.lines import IMAT, line_of, solve

FIGURE_6_9 = line_of([{"x": 0, "y": 5}, 4, {"x": 5, "y": 0}, 6], models=[{"name": "x"}, {"name": "y"}])


@pytest.mark.parametrize(
    ("method", "options"),
    [("auto", {}), ("branch_and_bound", {})]
    + [("milp", {"formulation": formulation}) for formulation in ("compact", "pairwise", "quadratic")],
)
def test_imats_ten_tasks_have_a_squared_idle_time_of_630(method, options):
    result = solve(IMAT, cycle_time=97, stations=4, method=method, options=options)
    assert (result.outcome, result.value, result.lower_bound, result.gap) == ("optimal", 28566, 28566, 0)
    assert result.balance.metrics.sorted_loads == [86, 85, 84, 83]
    assert result.balance.metrics.squared_idle_time == 630


def test_the_corrected_node_bound_is_417_where_the_thesis_has_578():
    assert node_bound(0, 14, 35, 3) == 14**2 + 11**2 + 10**2 == 417
    assert node_bound(0, 0, 35, 3) == 409  # 408.33, rounded up


def test_pastors_delta_and_bound():
    assert pastor_delta([50, 48, 46, 44], [50, 47, 46, 45]) == Fraction(100**3 - 100, 50 * 100**3)
    assert round(float(pastor_delta([50, 48, 46, 44], [50, 47, 46, 45])), 2) == 0.02
    assert pastor_bound([26, *[10] * 9, 6], stations=6) == [26, 20, 19, 19, 19, 19]


def test_rekieks_labels_and_stones():
    line = parse_line(line_of([1] * 6, "1-3 1-4 2-4 3-5 4-5 5-6"))
    network = make_problem(make_plan(line, Request(stations=3))).network
    label = labels(network, transitive_closure(network))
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
