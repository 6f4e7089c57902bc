import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from balancing import InvalidInput, Request, parse_line
from balancing.core.kinds import kind_of
from balancing.core.search import Search
from balancing.core.translation import make_problem, to_case
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.move_annealing import MoveAnnealing
from balancing.engine.strategies.targets import StationTargets
from balancing.planning.resolution import make_plan
from balancing.scoring.checker import find_violations
from tests.support.plant_cases import plant_case


@given(seed=st.integers(0, 2**32), kind=st.sampled_from(["u", "pins", "groups", "equipment", "limits", "models"]))
def test_whatever_it_offers_passes_the_checker(seed, kind):
    line, request = plant_case(seed, kind, "groups", objectives=["rebalance"], tasks=9)
    try:
        plan = make_plan(parse_line(line, layout=request.get("layout", "straight")), Request(**request))
    except InvalidInput:
        return
    problem, offered = make_problem(plan), []
    turns = MoveAnnealing(
        StationTargets(Search(problem, np.inf, 1, seed), PreparedLine(problem), False), offered.append
    ).turns()
    for _ in range(2):
        next(turns)
    assert [find_violations(to_case(plan, problem, kind_of(problem).evaluate(station))) for station in offered] == [
        []
    ] * len(offered)
