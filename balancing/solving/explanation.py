"""Why no balance exists: a small set of restrictions that conflict, and the caps that would work."""

from balancing.core.search import Search
from balancing.model.faults import listing
from balancing.model.result import Conflict, Remedies, Result
from balancing.planning.plan import Plan
from balancing.solving import remedies
from balancing.solving.rules import restrictions_of, with_only


class Explanation:
    """It keeps what it has found so far, since the time limit may end it at any moment."""

    def __init__(self, plan: Plan, search: Search) -> None:
        self._plan, self._search = plan, search
        self._remedies = Remedies()
        self._conflicts: list[Conflict] = []

    def seek(self, names_conflicts: bool) -> None:
        """Trials add stations only at the end. What works so works with insertion too, but not so what fails."""
        plan, search = self._plan, self._search
        if plan.terms.cycle_time:
            self._remedies.cycle_time = remedies.cycle_time(plan, search)
        if plan.terms.stations:
            self._remedies.stations = remedies.stations(plan, search)
        if plan.terms.operators:
            self._remedies.operators = remedies.operators(plan, search)
        self._conflicts = _conflicts(plan, search) if names_conflicts else []

    def add_to(self, result: Result) -> None:
        found, result.conflicts = self._remedies.model_copy(), self._conflicts
        if result.conflicts:
            result.message += f" These conflict: {listing((one.detail for one in result.conflicts), 5, '; ')}."
        ways = [f"a cycle time of {found.cycle_time}"] if found.cycle_time is not None else []
        ways += [f"{found.stations} stations"] if found.stations else []
        ways += [f"{found.operators} operators"] if found.operators else []
        if ways:
            result.remedies = found
            by_whom = "It" if self._plan.method.name == "auto" else "By the method auto, it"
            result.message += f" {by_whom} works with {' or with '.join(ways)}."


def _conflicts(plan: Plan, search: Search) -> list[Conflict]:
    """Drop restrictions, in ever smaller batches, for as long as the rest is still proved infeasible."""
    needed = restrictions_of(plan)
    everything, batch = len(needed), len(needed)
    while batch > 0 and not remedies.has_no_time(search):
        place = 0
        while place < len(needed) and not remedies.has_no_time(search):
            rest = needed[:place] + needed[place + batch :]
            if remedies.trial(with_only(plan, rest), search).is_infeasible:
                needed = rest
            else:
                place += batch
        batch = min(len(needed), (batch + 1) // 2) if batch > 1 else 0
    return [] if batch and len(needed) == everything else [restriction.conflict for restriction in needed]
