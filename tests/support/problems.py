"""Lines as the solvers see them, for the tests of one part of the engine."""

import time

import numpy as np
from hypothesis import assume

from balancing import InvalidInput, Request, parse_line
from balancing.core.search import Search
from balancing.core.translation import make_problem
from balancing.planning.resolution import make_plan
from tests.support.brute_force import every_balance


def plan_of(line, **request):
    return make_plan(parse_line(line, layout=request.get("layout", "straight")), Request.model_validate(request))


def problem_of(line, **request):
    return make_problem(plan_of(line, **request))


def search_of(problem, seconds=60, threads=1):
    return Search(problem, time.monotonic() + seconds, threads, seed=0)


def with_every_balance(line, request):
    """The problem on a fixed number of stations, and each of its balances as the solvers write them."""
    request = {"stations": 3} | request
    try:
        plan = plan_of(line, **request)
    except InvalidInput:
        assume(False)
    return make_problem(plan), [
        np.array([at[plan.line.tasks[group[0]].id] - 1 for group in plan.groups.members])
        for at, _, _ in every_balance(line, request, plan.terms.stations)
    ]
