"""Running one strategy alone, with every balance that it offers shown to the independent checker."""

from itertools import islice

from balancing.core.rounding_grid import RoundingGrids
from balancing.core.translation import make_problem, to_case
from balancing.scoring.checker import find_violations
from tests.support.problems import plan_of, search_of


class CheckedSearch:
    """A search that keeps each of its best balances, so that the independent checker can be shown them all."""

    def __init__(self, line, **request):
        self.plan = plan_of(line, **request)
        self.problem = make_problem(self.plan)
        if self.problem.is_too_fine:  # rounded up, every balance holds in the exact numbers too
            self.problem = RoundingGrids(self.problem).rounded(self.problem, is_upward=True)
        self.search = search_of(self.problem)
        self.balances = []
        self.search.listeners.append(lambda: self.balances.append(self.search.best))

    def take_turns(self, strategy, count):
        for _ in islice(strategy, count):
            if not self.search.is_running:
                break

    def violations(self):
        cases = [to_case(self.plan, self.problem, balance) for balance in self.balances if balance]
        return [violation for case in cases for violation in find_violations(case)]
