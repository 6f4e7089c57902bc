"""Why no balance exists: a small set of restrictions that conflict, and the caps that would work."""

from dataclasses import replace

from balancing.core.objectives import measured_value
from balancing.core.search import Search
from balancing.core.translation import make_problem, to_assignment
from balancing.model.faults import listing
from balancing.model.quantities import LARGEST_NUMBER, Number
from balancing.model.result import Conflict, Remedies, Result
from balancing.planning.plan import Plan
from balancing.scoring.evaluation import build_balance
from balancing.solving.rounding import find_any, lower
from balancing.solving.rules import restrictions_of, with_only

_SHARE_FOR_A_REMEDY = 0.2
_SHARE_FOR_A_TRIAL = 0.1


class Explanation:
    """It keeps what it has found so far, since the time limit may end it at any moment."""

    def __init__(self, plan: Plan, search: Search) -> None:
        self._plan, self._search = plan, search
        self._remedies = Remedies()
        self._conflicts: list[Conflict] = []

    def seek(self) -> None:
        plan, search = self._plan, self._search
        if plan.cycle_time:
            self._remedies.cycle_time = _least(replace(plan, objective="min_cycle_time", cycle_time=None), search)
        if plan.stations and (stations := _least(replace(plan, objective="min_stations", stations=None), search)):
            self._remedies.stations = int(stations)
        self._conflicts = _conflicts(plan, search)

    def add_to(self, result: Result) -> None:
        remedies, result.conflicts = self._remedies.model_copy(), self._conflicts
        if result.conflicts:
            result.message += f" These conflict: {listing((one.detail for one in result.conflicts), 5, '; ')}."
        ways = [f"a cycle time of {remedies.cycle_time}"] if remedies.cycle_time is not None else []
        ways += [f"{remedies.stations} stations"] if remedies.stations else []
        if ways:
            result.remedies = remedies
            by_whom = "It" if self._plan.method.name == "auto" else "By the method auto, it"
            result.message += f" {by_whom} works with {' or with '.join(ways)}."


def _least(plan: Plan, search: Search) -> Number | None:
    if _has_no_time(search):
        return None
    problem = make_problem(plan)
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_REMEDY) as stage:
        lower(stage)
    if stage.best is None:
        return None
    balance = build_balance(plan.line, to_assignment(plan, stage.best.station), plan.terms(stage.best.stations))
    value = measured_value(plan, balance)
    return None if balance.violations or value > LARGEST_NUMBER else value


def _has_no_time(search: Search) -> bool:
    return search.is_ended or search.seconds_left == 0


def _conflicts(plan: Plan, search: Search) -> list[Conflict]:
    """Drop restrictions, in ever smaller batches, for as long as the rest is still proved infeasible."""
    needed = restrictions_of(plan)
    everything, batch = len(needed), len(needed)
    while batch > 0 and not _has_no_time(search):
        place = 0
        while place < len(needed) and not _has_no_time(search):
            rest = needed[:place] + needed[place + batch :]
            if _is_infeasible(replace(with_only(plan, rest), objective="min_stations"), search):
                needed = rest
            else:
                place += batch
        batch = min(len(needed), (batch + 1) // 2) if batch > 1 else 0
    return [] if batch and len(needed) == everything else needed


def _is_infeasible(plan: Plan, search: Search) -> bool:
    problem = make_problem(plan)
    with search.stage(problem, search.seconds_left * _SHARE_FOR_A_TRIAL) as stage:
        find_any(stage)
    return stage.is_infeasible
