"""This module explains why a request has no balance, in the time that is left after the proof.

An explanation has two parts. The *conflicts* are a small set of restrictions that cannot all hold. The *remedies* are
values of the cycle time, the stations or the operators, each of which would allow a balance on its own.
"""

from balancing.core.arithmetic import ceil_div
from balancing.core.search import Search
from balancing.model.faults import listing
from balancing.model.result import Conflict, Remedies, Result
from balancing.planning.plan import Plan
from balancing.solving.remedies import (
    find_cycle_time_remedy,
    find_operators_remedy,
    find_stations_remedy,
    is_out_of_time,
    run_trial,
)
from balancing.solving.rules import PlanRestriction, keep_only_restrictions, restrictions_of

_MAX_CONFLICTS_IN_MESSAGE = 5


class Explanation:
    """The remedies and conflicts of an infeasible plan.

    Each is stored as soon as it is found, because the time limit may end the work at any moment.
    """

    def __init__(self, plan: Plan, search: Search) -> None:
        self._plan = plan
        self._search = search
        self._remedies = Remedies()
        self._conflicts: list[Conflict] = []

    def investigate(self, with_conflicts: bool) -> None:
        """Look for a remedy for each cap that the plan sets, and then for conflicts if `with_conflicts` is set.

        Trials add stations only at the end of the line. A remedy that works so also works where stations may be
        inserted anywhere, but a conflict may not be one there. Such requests must therefore leave conflicts out.
        """
        plan = self._plan
        if plan.terms.cycle_time:
            self._remedies.cycle_time = find_cycle_time_remedy(plan, self._search)
        if plan.terms.stations:
            self._remedies.stations = find_stations_remedy(plan, self._search)
        if plan.terms.operators:
            self._remedies.operators = find_operators_remedy(plan, self._search)
        if with_conflicts:
            self._conflicts = _find_conflicts(plan, self._search)

    def add_to(self, result: Result) -> None:
        """Write what has been found so far into the result's fields and its message."""
        remedies = self._remedies.model_copy()  # A thread that was left behind may still change the original.
        result.conflicts = self._conflicts
        if result.conflicts:
            details = (conflict.detail for conflict in result.conflicts)
            result.message += f" These conflict: {listing(details, _MAX_CONFLICTS_IN_MESSAGE, '; ')}."
        descriptions = _describe_remedies(remedies)
        if descriptions:
            result.remedies = remedies
            opening = "It" if self._plan.method.name == "auto" else "By the method auto, it"
            result.message += f" {opening} works with {' or with '.join(descriptions)}."


def _describe_remedies(remedies: Remedies) -> list[str]:
    descriptions = []
    if remedies.cycle_time is not None:
        descriptions.append(f"a cycle time of {remedies.cycle_time}")
    if remedies.stations:
        descriptions.append(f"{remedies.stations} stations")
    if remedies.operators:
        descriptions.append(f"{remedies.operators} operators")
    return descriptions


def _find_conflicts(plan: Plan, search: Search) -> list[Conflict]:
    """Return a set of restrictions that is proved infeasible on its own, as small as the time allows.

    This is a deletion filter. It drops restrictions in ever smaller batches, down to one at a time, and a batch stays
    out if the rest is still proved infeasible.
    """
    needed = restrictions_of(plan)
    total = len(needed)
    batch_size = total
    while batch_size > 0 and not is_out_of_time(search):
        needed = _drop_needless_batches(plan, search, needed, batch_size)
        next_size = ceil_div(batch_size, 2) if batch_size > 1 else 0
        batch_size = min(len(needed), next_size)
    was_cut_short = batch_size > 0
    if was_cut_short and len(needed) == total:
        return []  # A list of all the restrictions would tell the user nothing.
    return [restriction.conflict for restriction in needed]


def _drop_needless_batches(
    plan: Plan, search: Search, needed: list[PlanRestriction], batch_size: int
) -> list[PlanRestriction]:
    """Go through the restrictions once, and drop each batch without which the plan is still proved infeasible."""
    start = 0
    while start < len(needed) and not is_out_of_time(search):
        rest = needed[:start] + needed[start + batch_size :]
        if run_trial(keep_only_restrictions(plan, rest), search).is_infeasible:
            needed = rest  # the next batch now begins at `start`
        else:
            start += batch_size
    return needed
