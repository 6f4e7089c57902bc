"""Choosing what a balance leaves unsaid: its copies, who stands where, its way back and its schedule."""

import heapq
import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate

from balancing.model.graphs import topological_order
from balancing.model.line import Line
from balancing.scoring.case import Case, Choices, Terms
from balancing.scoring.staffing import copies_for_longest, load_at, peak_at
from balancing.scoring.timing.drafts import Drafts
from balancing.scoring.timing.staffing import choose_agendas

_STEPS_FOR_A_SCHEDULE = 300_000  # of the whole line: about a second at worst

Cost = tuple[bool, bool, float]  # cannot do it; over a cap; the load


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
        case.choices = replace(case.choices, people=_people(case))
    if terms.layout == "u" and case.choices.returning is None:
        case.choices = replace(case.choices, returning=_returning(case))
    if terms.is_at_once and not case.choices.agendas:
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


def _people(case: Case) -> dict[int, int]:
    """The matching whose worst station is the least bad."""
    given = dict(case.choices.people)
    free = sorted(set(range(len(case.line.roster))) - set(given.values()))
    stations = [station for station in case.stations if station not in given][: len(free)]
    if not stations:
        return given
    ranked = [sorted((_cost(case, station, person), person) for person in free) for station in stations]
    costs = [[cost for cost, _ in row] for row in ranked]
    sets = [[0, *accumulate(1 << person for _, person in row)] for row in ranked]

    def matching(worst: Cost) -> dict[int, int] | None:
        return _matching([people[bisect_right(row, worst)] for row, people in zip(costs, sets, strict=True)])

    levels = sorted({cost for row in costs for cost in row})
    best = matching(levels[bisect_left(levels, True, key=lambda worst: matching(worst) is not None)])
    return given | {stations[row]: person for person, row in (best or {}).items()}


def _cost(case: Case, station: int, person: int) -> Cost:
    roster, terms, places = case.roster, case.terms, case.places(station)
    (pace, parts), work = roster.pace[person].as_integer_ratio(), roster.work(person, places)
    top, bottom = work * parts, roster.tick.denominator * pace
    is_over = terms.cycle_time is not None and top * terms.cycle_time.denominator > terms.cycle_time.numerator * bottom
    if terms.peak_time and not is_over:
        is_over = peak_at(case, station, person) > terms.peak_time
    return not roster.cannot[person].isdisjoint(places), is_over, top / bottom


def _matching(suitable: list[int]) -> dict[int, int] | None:
    """The row of each person, given each row's people as a set of bits. None if some row must go without."""
    row_of, person_of, unmatched = dict[int, int](), dict[int, int](), -1
    for start in range(len(suitable)):
        reached_from, unseen, rows = dict[int, int](), -1, [start]
        for row in rows:
            if found := suitable[row] & unmatched:
                break
            new, unseen = suitable[row] & unseen, unseen & ~suitable[row]
            while new:
                person, new = (new & -new).bit_length() - 1, new & new - 1
                reached_from[person] = row
                rows.append(row_of[person])
        else:
            return None
        taken: int | None = (found & -found).bit_length() - 1
        unmatched ^= found & -found
        while taken is not None:  # each row on the path takes the next one's person
            row_of[taken], given_up, person_of[row] = row, person_of.get(row), taken
            taken, row = given_up, reached_from.get(given_up, row) if given_up is not None else row
    return row_of
