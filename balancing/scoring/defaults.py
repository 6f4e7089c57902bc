"""Choosing what a balance leaves unsaid: its copies, who stands where, its way back and its schedule."""

import heapq
import math
from collections.abc import Mapping
from dataclasses import replace

from balancing.model.graphs import topological_order
from balancing.model.line import Line
from balancing.scoring.case import Case, Choices, Terms
from balancing.scoring.scheduling.drafts import Drafts
from balancing.scoring.scheduling.staffing import choose_agendas
from balancing.scoring.staffing import copies_for_longest, load_at, peak_at

_STEPS_FOR_A_SCHEDULE = 300_000  # of the whole line: about a second at worst


def make_case(
    line: Line,
    assignment: Mapping[str, int],
    terms: Terms,
    choices: Choices | None = None,
    drafts: Drafts | None = None,
    steps: int = _STEPS_FOR_A_SCHEDULE,
) -> Case:
    case = Case(line, assignment, terms, choices or Choices())
    if terms.parallel:
        case.choices = replace(case.choices, copies=_copies(case, terms.parallel.max, terms.parallel.only_long_tasks))
    if line.roster:
        from balancing.scoring.matching import match_people  # it loads NumPy, which no other line needs here

        case.choices = replace(case.choices, people=match_people(case))
    if terms.layout == "u" and case.choices.returning is None:
        case.choices = replace(case.choices, returning=_returning(case))
    if terms.is_multi_manned and not case.choices.agendas:
        case.choices = replace(case.choices, agendas=choose_agendas(case, drafts or {}, steps))
    return case


def _returning(case: Case) -> set[str]:
    """Those that cannot be done on the way out. If any choice keeps precedence, this one does."""
    returning, at = set[str](), case.assignment
    for task in (case.line.tasks[place] for place in topological_order(case.line.successors)):
        if task.id in at and any(other in returning or at.get(other, 0) > at[task.id] for other in task.predecessors):
            returning.add(task.id)
    return returning


def _copies(case: Case, most: int, is_tight: bool) -> dict[int, int]:
    """The fewest that keep to the caps. With no cycle time, spare operators go to the longest cycle."""
    terms, copies, ceiling = case.terms, dict(case.choices.copies), dict[int, int]()
    for station in case.stations.keys() - copies.keys():
        ceiling[station] = min(most, *(case.line.tasks[place].max_parallel or most for place in case.places(station)))
        needed = [math.ceil(load_at(case, station) / terms.cycle_time)] if terms.cycle_time else []
        needed += [math.ceil(peak_at(case, station) / terms.peak_time)] if terms.peak_time else []
        if is_tight and terms.cycle_time:
            needed = [copies_for_longest(case, station, terms.cycle_time)]
        copies[station] = min(ceiling[station], max([1, *needed]))
    if terms.cycle_time is None and terms.operators:
        spare = terms.operators - case.count - sum(count - 1 for count in copies.values())
        longest = [(-load_at(case, station) / copies[station], station) for station in case.stations]
        heapq.heapify(longest)
        while spare > 0 and longest and longest[0][0] and copies[station := longest[0][1]] < ceiling.get(station, 0):
            copies[station], spare = copies[station] + 1, spare - 1
            heapq.heapreplace(longest, (-load_at(case, station) / copies[station], station))
    return copies
