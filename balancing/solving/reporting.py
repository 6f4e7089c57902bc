"""From the state of a search to a result. Every balance passes the checker here, and proofs are kept honest."""

import math
import threading
from dataclasses import dataclass, field

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.objectives import Solution, arithmetic_bound, measured_value, meets
from balancing.core.problem import Problem
from balancing.core.promethee import net_flows
from balancing.core.search import Search, Standing
from balancing.core.translation import solvers_objective, to_case
from balancing.engine.heuristics.empty_stations import closed_up, without_empty_stations
from balancing.model.balance import Balance
from balancing.model.faults import listing
from balancing.model.insertion import Insertion
from balancing.model.result import Improvement, Result
from balancing.planning.options import Weights
from balancing.planning.plan import Plan
from balancing.scoring.comparison import moves_between
from balancing.scoring.measurement import build_balance
from balancing.solving.messages import hints, message

_MOST_STEPS = 200
_TOO_FINE = (
    "The times, the shares or both have too many digits to search exactly, so balances that differ only in the last "
    "digits may not be told apart. The balance and the bound hold in your own numbers."
)


class InvalidBalance(RuntimeError):
    """A solver gave a balance that the checker refused. This is always a bug."""


@dataclass
class Reporter:
    plan: Plan
    started: float
    search: Search
    name: str | None = None
    is_count_proved: bool = True  # False while the fewest stations, found first, have no proof
    is_start_usable: bool = True
    insertion: Insertion | None = None  # for which the plan was renumbered
    _turning: threading.Lock = field(default_factory=threading.Lock)

    def turn_to(self, plan: Plan, search: Search, insertion: Insertion) -> None:
        with self._turning:
            self.plan, self.search, self.insertion = plan, search, insertion

    def result(self, now: float) -> Result:
        with self._turning:
            return self._result(now)

    def _result(self, now: float) -> Result:
        """The search goes on meanwhile, so it is read just once."""
        plan, search, is_count_proved = self.plan, self.search, self.is_count_proved
        problem, standing, fallback = search.problem, search.standing(), search.fallback
        is_fallback = fallback is not None and (standing.best is None or fallback.key < standing.best.key)
        best = fallback if is_fallback else standing.best
        is_own_search = problem.objective == solvers_objective(plan)
        result = Result(
            outcome="unknown",
            objective=plan.objective,
            method=plan.method.name,
            seconds=round(now - self.started, 4),
            message="",
            warnings=list(search.warnings),
        )
        if best is None:
            if standing.bound[0] > kind_of(problem).worst_score():
                result.outcome = "infeasible"
            elif is_own_search:
                result.lower_bound = kind_of(problem).objective_value(standing.bound[0]) if is_count_proved else 0
            result.message = message(result, plan, problem, is_count_proved)
            return result
        best, front = without_empty_stations(problem, best), [closed_up(problem, station) for station in standing.front]
        balances = [self._checked(problem, best._replace(station=station)) for station in (*front, best.station)]
        result.balance, *result.alternatives = self._ranked(balances)
        value = result.value = measured_value(plan, result.balance)
        bound = (
            kind_of(problem).objective_value(standing.bound[0])
            if is_own_search
            else arithmetic_bound(plan, best.stations)
        )
        if not is_count_proved and plan.objective == "mad":  # fewer stations can have any deviation
            bound = 0
        if is_own_search and is_count_proved and plan.objective != "mixed_model":
            # Only the exact numbers say whether the two meet: they may differ in more digits than a double has.
            bound = value if best.key[0] <= standing.bound[0] else min(bound, math.nextafter(value, 0))
        result.lower_bound = min(value, bound)
        result.gap = 0 if result.lower_bound == value else (value - result.lower_bound) / value
        is_proved = meets(problem, best.key, standing.bound)
        if plan.objective == "mixed_model":
            is_proved = best.key <= standing.bound and result.gap == 0 and result.balance.metrics.model_spread == 0
        result.outcome = "optimal" if is_proved and is_own_search and is_count_proved else "feasible"
        has_steps = is_own_search and not is_fallback and plan.objective != "mixed_model"
        result.history = self._history(problem, standing) if has_steps else []
        if not result.history or result.history[-1].value != value:
            result.history.append(Improvement(seconds=result.seconds, value=value))
        result.warnings += result.balance.warnings
        if is_fallback:
            result.warnings.append(
                f"{plan.method.name} found nothing better than the balance that set the station count."
            )
        result.warnings += hints(plan, result.balance)
        if problem.is_too_fine and not problem.is_safe and result.outcome != "optimal":
            result.warnings.append(_TOO_FINE)
        if plan.terms.current_stations:
            result.moves = moves_between(plan.terms.current_stations, result.balance.assignment)
        if self.insertion:
            self.insertion.mark(result.balance)
            for move in result.moves or ():
                move.from_station = move.from_station and self.insertion.current_numbers[move.from_station]
        result.message = message(result, plan, problem, is_count_proved)
        return result

    def _checked(self, problem: Problem, solution: Solution) -> Balance:
        balance = build_balance(to_case(self.plan, problem, solution))
        if balance.violations or len(balance.stations) > self.plan.most_stations:
            broken = listing((rule.detail for rule in balance.violations), most=3, separator="; ")
            raise InvalidBalance(f"{self.plan.method.name} gave an invalid balance: {broken or 'too many stations'}")
        balance.name = self.name
        return balance

    def _ranked(self, balances: list[Balance]) -> list[Balance]:
        """The balances that no other dominates, in PROMETHEE II's order."""
        front: list[Balance] = []
        for balance in sorted(balances, key=lambda one: (one.metrics.balance_index, one.metrics.model_spread)):
            if not front or balance.metrics.model_spread < front[-1].metrics.model_spread * (1 - 1e-9):
                front.append(balance)
        criteria = np.array([(one.metrics.balance_index, one.metrics.model_spread) for one in front], dtype=np.float64)
        flows = net_flows(criteria, getattr(self.plan.options, "weights", Weights()))
        return [front[place] for place in np.argsort(-flows.round(12), kind="stable")]

    def _history(self, problem: Problem, standing: Standing) -> list[Improvement]:
        """A long one is thinned out, keeping both its ends."""
        steps = standing.history[::-1]
        return [
            Improvement(seconds=round(moment - self.started, 5), value=kind_of(problem).objective_value(points))
            for moment, points in reversed([*steps[: -1 : len(steps) // _MOST_STEPS + 1], steps[-1]])
        ]
