"""This module turns the state of a search into a result, and decides what that result may claim.

A search holds a best balance and a bound. Both are compared by *key*: a tuple of whole numbers that starts with the
objective's score, where lower is better. Every balance passes the independent checker here before it is reported.

The outcomes `optimal` and `infeasible`, and the lower bound, are proofs. `_is_proved_optimal`, `_is_proved_infeasible`
and `_lower_bound` hold all the conditions for them.

Some requests are solved in two phases: first the fewest stations, and then the requested objective on that many. During
the first phase the search has another objective than the request, so its bound says nothing about the requested one.
"""

import math
import threading
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.objectives import Solution, arithmetic_bound, measured_value, meets
from balancing.core.problem import Problem
from balancing.core.promethee import net_flows
from balancing.core.search import Search, SearchSnapshot
from balancing.core.translation import solvers_objective, to_case
from balancing.engine.heuristics.empty_stations import closed_up, without_empty_stations
from balancing.model.balance import Balance
from balancing.model.faults import listing
from balancing.model.insertion import Insertion
from balancing.model.quantities import Number
from balancing.model.result import Improvement, Result
from balancing.planning.options import Weights
from balancing.planning.plan import Plan
from balancing.scoring.comparison import moves_between
from balancing.scoring.measurement import build_balance
from balancing.solving.messages import describe_result, result_warnings

_MAX_HISTORY_STEPS = 200
_SPREAD_TOLERANCE = 1e-9  # Model spreads whose relative difference is below this count as equal.
_FLOW_DECIMALS = 12  # Net flows are rounded, so that floating-point noise does not break ties.
_TOO_FINE = (
    "The times, the shares or both have too many digits to search exactly, so balances that differ only in the last "
    "digits may not be told apart. The balance and the bound hold in your own numbers."
)


class InvalidBalance(RuntimeError):
    """A solver gave a balance that the checker refused. This is always a bug."""


class _ResultBasis(NamedTuple):
    """Everything that a result is based on. It is read just once, because the search goes on meanwhile."""

    plan: Plan
    problem: Problem
    search: SearchSnapshot
    fallback: Solution | None  # The balance of the first phase, where the method was not allowed to build on it.
    is_count_proved: bool

    @property
    def has_requested_objective(self) -> bool:
        """Whether the search works on the requested objective, rather than on the station count that comes first."""
        return self.problem.objective == solvers_objective(self.plan)

    @property
    def uses_fallback(self) -> bool:
        """Whether the fallback is reported, because the method has found nothing as good."""
        if self.fallback is None:
            return False
        return self.search.best is None or self.fallback.key < self.search.best.key

    @property
    def bound_value(self) -> Number:
        """The search's bound, as a value of its objective in the caller's units."""
        return kind_of(self.problem).objective_value(self.search.bound[0])


@dataclass
class Reporter:
    """Builds the result of a solve at any moment, while another thread searches and updates these fields.

    `started` is the solve's start on the monotonic clock, and `name` is given to each balance.
    """

    plan: Plan
    started: float
    search: Search
    name: str | None = None
    is_count_proved: bool = True  # It is False while the station count of the first phase has no proof.
    is_start_usable: bool = True
    insertion: Insertion | None = None  # The new stations for which the plan was renumbered, if any.
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def switch_to(self, plan: Plan, search: Search, insertion: Insertion) -> None:
        """Report on another way to insert stations from now on. No result mixes the previous way with this one."""
        with self._lock:
            self.plan = plan
            self.search = search
            self.insertion = insertion

    def result(self, now: float) -> Result:
        """Return the checked result as it stands. `now` is the time on the monotonic clock."""
        with self._lock:
            return self._build_result(now)

    def _build_result(self, now: float) -> Result:
        search = self.search
        is_count_proved = self.is_count_proved
        basis = _ResultBasis(self.plan, search.problem, search.snapshot(), search.fallback, is_count_proved)
        result = Result(
            outcome="unknown",
            objective=basis.plan.objective,
            method=basis.plan.method.name,
            seconds=round(now - self.started, 4),
            message="",
            warnings=list(search.warnings),
        )
        best = basis.fallback if basis.uses_fallback else basis.search.best
        if best is not None:
            self._add_balance(result, basis, without_empty_stations(basis.problem, best))
        elif _is_proved_infeasible(basis):
            result.outcome = "infeasible"
        elif basis.has_requested_objective:
            result.lower_bound = basis.bound_value if basis.is_count_proved else 0
        result.message = describe_result(result, basis.plan, basis.problem, basis.is_count_proved)
        return result

    def _add_balance(self, result: Result, basis: _ResultBasis, best: Solution) -> None:
        """Fill in the best balance, its alternatives, and all that is known about how good it is."""
        plan = basis.plan
        balance, *alternatives = _rank_non_dominated(plan, self._checked_balances(basis, best))
        value = measured_value(plan, balance)
        lower_bound = min(value, _lower_bound(basis, best, value))
        gap = 0 if lower_bound == value else (value - lower_bound) / value

        result.balance = balance
        result.alternatives = alternatives
        result.value = value
        result.lower_bound = lower_bound
        result.gap = gap
        result.outcome = "optimal" if _is_proved_optimal(basis, best, balance, gap) else "feasible"
        result.history = self._history(basis)
        if not result.history or result.history[-1].value != value:
            result.history.append(Improvement(seconds=result.seconds, value=value))
        result.warnings += _warnings(basis, balance, is_optimal=result.outcome == "optimal")
        if plan.terms.current_stations:
            result.moves = moves_between(plan.terms.current_stations, balance.assignment)
        if self.insertion:
            self.insertion.mark(balance)
            _restore_current_numbers(result, self.insertion)

    def _checked_balances(self, basis: _ResultBasis, best: Solution) -> list[Balance]:
        """Check and measure the Pareto front of a mixed-model search, if there is one, and then the best balance."""
        problem = basis.problem
        assignments = [closed_up(problem, station) for station in basis.search.front]
        assignments.append(best.station)
        return [self._checked_balance(problem, best._replace(station=station)) for station in assignments]

    def _checked_balance(self, problem: Problem, solution: Solution) -> Balance:
        """Return the solution as a measured balance, or raise `InvalidBalance` if it breaks a rule."""
        balance = build_balance(to_case(self.plan, problem, solution))
        if balance.violations or len(balance.stations) > self.plan.max_stations:
            broken = listing((violation.detail for violation in balance.violations), max_shown=3, separator="; ")
            raise InvalidBalance(f"{self.plan.method.name} gave an invalid balance: {broken or 'too many stations'}")
        balance.name = self.name
        return balance

    def _history(self, basis: _ResultBasis) -> list[Improvement]:
        """Return the search's improvements if they led to the reported balance. Thin a long list, but keep its ends."""
        if not basis.has_requested_objective or basis.uses_fallback or basis.plan.objective == "mixed_model":
            return []
        first, *later = basis.search.history
        stride = len(basis.search.history) // _MAX_HISTORY_STEPS + 1
        newest_first = later[::-stride]
        kind = kind_of(basis.problem)
        return [
            Improvement(seconds=round(moment - self.started, 5), value=kind.objective_value(score))
            for moment, score in (first, *reversed(newest_first))
        ]


def _is_proved_infeasible(basis: _ResultBasis) -> bool:
    """Return whether the bound exceeds every score that a balance could have, so that there is no balance."""
    return basis.search.bound[0] > kind_of(basis.problem).worst_score()


def _is_proved_optimal(basis: _ResultBasis, best: Solution, balance: Balance, gap: float) -> bool:
    """Return whether the bound proves that no balance is better for the request.

    `best` is the solver's best solution. `balance` is the one that is reported, and `gap` is its relative distance
    from the lower bound. Only a mixed-model search may report a balance other than `best`.
    """
    if not basis.has_requested_objective:
        return False  # The bound is one on the number of stations.
    if not basis.is_count_proved:
        return False  # The bound holds only for a number of stations that may not be the fewest.
    bound = basis.search.bound
    if basis.plan.objective == "mixed_model":
        # There are two criteria, and the key covers only the balance index. The model spread has no bound but zero.
        return best.key <= bound and gap == 0 and balance.metrics.model_spread == 0
    return meets(basis.problem, best.key, bound)


def _lower_bound(basis: _ResultBasis, best: Solution, value: Number) -> Number:
    """Return a value of the requested objective that no balance can beat. `value` is that of the reported balance."""
    plan = basis.plan
    if not basis.is_count_proved and plan.objective == "mad":
        return 0  # A balance with fewer stations can have any deviation.
    if not basis.has_requested_objective:
        return arithmetic_bound(plan, best.stations)
    if not basis.is_count_proved or plan.objective == "mixed_model":
        return basis.bound_value
    # Only the exact scores say whether the bound meets the value: they may differ in more digits than a double has.
    if best.key[0] <= basis.search.bound[0]:
        return value
    return min(basis.bound_value, math.nextafter(value, 0))


def _warnings(basis: _ResultBasis, balance: Balance, is_optimal: bool) -> list[str]:
    """Return the warnings about the reported balance and about how it was found."""
    plan = basis.plan
    warnings = list(balance.warnings)
    if basis.uses_fallback:
        warnings.append(f"{plan.method.name} found nothing better than the balance that set the station count.")
    warnings += result_warnings(plan, balance)
    # A cap on the risk marks a problem as too fine whatever its digits, so the warning would mislead there.
    has_risk_cap = basis.problem.is_safe is not None
    if basis.problem.is_too_fine and not has_risk_cap and not is_optimal:
        warnings.append(_TOO_FINE)
    return warnings


def _restore_current_numbers(result: Result, insertion: Insertion) -> None:
    """Name the station that each move leaves by its number on the running line, before any station is inserted."""
    for move in result.moves or ():
        if move.from_station:
            move.from_station = insertion.current_numbers[move.from_station]


def _rank_non_dominated(plan: Plan, balances: list[Balance]) -> list[Balance]:
    """Return the balances that no other beats on both balance index and model spread, best first by PROMETHEE II."""
    front: list[Balance] = []
    for balance in sorted(balances, key=_criteria):
        if not front or balance.metrics.model_spread < front[-1].metrics.model_spread * (1 - _SPREAD_TOLERANCE):
            front.append(balance)
    criteria = np.array([_criteria(balance) for balance in front], dtype=np.float64)
    flows = net_flows(criteria, getattr(plan.options, "weights", Weights()))
    ranking = np.argsort(-flows.round(_FLOW_DECIMALS), kind="stable")
    return [front[index] for index in ranking]


def _criteria(balance: Balance) -> tuple[float, float]:
    return balance.metrics.balance_index, balance.metrics.model_spread
