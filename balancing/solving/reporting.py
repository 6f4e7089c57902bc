"""From the state of a search to a result. Every balance passes the checker here, and proofs are kept honest."""

from dataclasses import dataclass

import numpy as np

from balancing.core.objectives import arithmetic_bound, in_callers_terms, measured_value
from balancing.core.problem import Ints
from balancing.core.promethee import net_flows
from balancing.core.search import Search
from balancing.core.translation import to_assignment
from balancing.model.balance import Balance
from balancing.model.faults import listing
from balancing.model.quantities import Number, plain
from balancing.model.result import Improvement, Outcome, Result
from balancing.planning.options import Weights
from balancing.planning.plan import Plan
from balancing.scoring.comparison import moves_between
from balancing.scoring.evaluation import build_balance


class InvalidBalance(RuntimeError):
    """A solver gave a balance that the checker refused. This is always a bug."""


@dataclass
class Reporter:
    plan: Plan
    started: float
    search: Search
    is_count_proved: bool = True  # False while the fewest stations, found first, have no proof

    def result(self, now: float) -> Result:
        search, plan = self.search, self.plan
        problem, best = search.problem, search.best
        is_fallback = search.fallback is not None and (best is None or search.fallback.key < best.key)
        if is_fallback:
            best = search.fallback
        is_own_search = problem.objective == plan.objective
        result = Result(
            outcome="unknown",
            objective=plan.objective,
            method=plan.method.name,
            seconds=round(now - self.started, 4),
            message="",
            warnings=[*self._rounding(), *search.warnings],
        )
        if best is None:
            if search.is_infeasible and problem.is_exact:
                result.outcome = "infeasible"
            elif is_own_search and not search.is_infeasible:
                result.lower_bound = self._bound(problem.stations)
            result.message = self._message(result)
            return result
        balances = [self.checked(station, best.stations) for station in (*search.front, best.station)]
        result.balance, *result.alternatives = self._ranked(balances)
        result.value = measured_value(plan, result.balance)
        result.lower_bound = min(result.value, self._bound(best.stations))
        result.gap = plain(0) if result.lower_bound == result.value else 1 - result.lower_bound / result.value
        result.outcome = self._outcome(result, result.balance)
        result.history = self._history(result, is_fallback)
        if is_fallback and problem.is_exact:
            result.warnings.append(
                f"{plan.method.name} found nothing better than the balance that set the station count."
            )
        if plan.homes:
            result.moves = moves_between(plan.homes, result.balance.assignment)
        result.message = self._message(result)
        return result

    def checked(self, station: Ints, stations: int) -> Balance:
        balance = build_balance(self.plan.line, to_assignment(self.plan, station), self.plan.terms(stations))
        if balance.violations or stations > (self.plan.stations or self.plan.station_limit):
            broken = listing((rule.detail for rule in balance.violations), most=3, separator="; ")
            raise InvalidBalance(f"{self.plan.method.name} gave an invalid balance: {broken or 'too many stations'}")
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

    def _bound(self, stations: int) -> Number:
        problem = self.search.problem
        if problem.objective != self.plan.objective or not problem.is_exact:
            return arithmetic_bound(self.plan, stations)
        if not self.is_count_proved and problem.objective == "mad":  # fewer stations can have any deviation
            return 0
        return in_callers_terms(problem, self.search.bound[0])

    def _outcome(self, result: Result, balance: Balance) -> Outcome:
        problem = self.search.problem
        if problem.objective != self.plan.objective or not self.is_count_proved:
            return "feasible"
        if problem.objective == "mixed_model":
            is_ideal = problem.is_exact and result.gap == 0 and balance.metrics.model_spread == 0
            return "optimal" if is_ideal else "feasible"
        if problem.is_exact:
            return "optimal" if self.search.is_optimal and result.gap == 0 else "feasible"
        # Rounded times can hide a better balance, so only a count that meets its exact bound is proved.
        return "optimal" if problem.objective in ("min_stations", "rebalance") and result.gap == 0 else "feasible"

    def _history(self, result: Result, is_fallback: bool) -> list[Improvement]:
        problem = self.search.problem
        assert result.value is not None
        if is_fallback or problem.objective != self.plan.objective or problem.objective == "mixed_model":
            return [Improvement(seconds=result.seconds, value=result.value)]
        steps = self.search.history[::-1]
        history = [
            Improvement(seconds=round(moment - self.started, 5), value=in_callers_terms(problem, points))
            for moment, points in reversed([*steps[: -1 : len(steps) // 200 + 1], steps[-1]])
        ]
        if not problem.is_exact:
            history[-1].value = result.value
        return history

    def _rounding(self) -> list[str]:
        problem = self.search.problem
        if problem.is_exact:
            return []
        return [
            "The times have too many digits to search exactly, so the search rounded them up "
            f"(to {float(problem.unit):.3g}). "
            "The balance is checked and measured in your own numbers, but the search gives no proofs. "
            "Round the times to get them."
        ]

    def _message(self, result: Result) -> str:
        plan = self.plan
        if result.outcome == "infeasible":
            within = "" if plan.stations else f" on up to {self.search.problem.stations} stations"
            return f"No balance exists{within}."
        if result.balance is None:
            other = "" if plan.method.name == "auto" else "the method auto, "
            ways = f"{other}a longer time limit, more stations or a longer cycle time"
            return f"No balance found, and none ruled out. Try {ways}."
        metrics = result.balance.metrics
        found = (
            f"{metrics.stations} station{'s' if metrics.stations > 1 else ''}, heaviest load {metrics.max_load:.10g}."
        )
        if result.outcome == "optimal":
            return f"{found} Proved optimal."
        if not self.is_count_proved:
            return f"{found} Fewer stations were not ruled out."
        if plan.objective == "mixed_model":
            return f"{found} Ranked first of {1 + len(result.alternatives)} non-dominated balances."
        if plan.objective == "lexicographic" and result.gap == 0:
            return f"{found} The heaviest load is optimal; the rest are not proved."
        return f"{found} At most {result.gap:.2%} from the optimum."
