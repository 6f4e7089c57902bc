"""This module completes an assignment by making the choices that its author left open.

Depending on the kind of line, these are the number of parallel stations ("copies") at each station, the person of the
roster who works there, the tasks on the way back of a U-line, and the schedule of each multi-manned station. The
choices try to break no rule, but only the checker says whether they succeed.
"""

import heapq
import math
from collections.abc import Mapping
from dataclasses import replace

from balancing.model.graphs import topological_order
from balancing.model.line import Line
from balancing.model.request import Parallel
from balancing.scoring.case import Case, Choices, Terms
from balancing.scoring.scheduling.drafts import Drafts
from balancing.scoring.scheduling.staffing import choose_agendas
from balancing.scoring.staffing import copies_for_longest_task, load_at, peak_load_at

_DEFAULT_SEARCH_STEPS = 300_000  # Scheduling a whole line takes about a second at worst with this many.


def make_case(
    line: Line,
    assignment: Mapping[str, int],
    terms: Terms,
    choices: Choices | None = None,
    drafts: Drafts | None = None,
    steps: int = _DEFAULT_SEARCH_STEPS,
) -> Case:
    """Return a case that is ready to be checked, keeping the given `choices` and making those that are missing.

    `drafts` are the user's own, perhaps partial, schedules of multi-manned stations. `steps` limits the search for
    schedules, over all stations together.
    """
    case = Case(line, assignment, terms, choices or Choices())
    if terms.parallel:
        case.choices = replace(case.choices, copies=_choose_copies(case, terms.parallel))
    if line.roster:
        # The import is late because it loads NumPy, which scoring needs for no other kind of line.
        from balancing.scoring.matching import match_people

        case.choices = replace(case.choices, people=match_people(case))
    if terms.layout == "u" and case.choices.returning is None:
        case.choices = replace(case.choices, returning=_choose_returning_tasks(case))
    if terms.is_multi_manned and not case.choices.agendas:
        case.choices = replace(case.choices, agendas=choose_agendas(case, drafts or {}, steps))
    return case


def _choose_returning_tasks(case: Case) -> set[str]:
    """Return the tasks of a U-line that cannot be done on the way out, and so are done on the way back.

    Such a task has a predecessor at a later station or on the way back. If any choice of legs respects precedence,
    this one does.
    """
    assignment = case.assignment
    returning: set[str] = set()
    for index in topological_order(case.line.successors):
        task = case.line.tasks[index]
        station = assignment.get(task.id)
        if station is None:
            continue
        for predecessor in task.predecessors:
            if predecessor in returning or assignment.get(predecessor, 0) > station:
                returning.add(task.id)
                break
    return returning


def _choose_copies(case: Case, parallel: Parallel) -> dict[int, int]:
    """Return the number of parallel stations at each station, keeping the numbers that the case already gives.

    Each other station gets the fewest that meet the caps, as far as it is allowed that many. If the request gives a
    number of operators and no cycle time, the spare operators are then used to shorten the cycle time.
    """
    copies = dict(case.choices.copies)
    max_copies: dict[int, int] = {}
    for station in case.tasks_by_station.keys() - copies.keys():
        max_copies[station] = _allowed_copies(case, station, parallel)
        copies[station] = min(max_copies[station], _needed_copies(case, station, parallel))
    if case.terms.cycle_time is None and case.terms.operators:
        extra_stations = sum(count - 1 for count in copies.values())
        spare_operators = case.terms.operators - case.station_count - extra_stations
        _add_copies_to_bottlenecks(case, copies, max_copies, spare_operators)
    return copies


def _allowed_copies(case: Case, station: int, parallel: Parallel) -> int:
    """Return the most parallel stations that both the request and all of a station's tasks allow."""
    task_caps = [case.line.tasks[index].max_parallel for index in case.task_indexes(station)]
    return min([parallel.max, *(cap for cap in task_caps if cap)])


def _needed_copies(case: Case, station: int, parallel: Parallel) -> int:
    """Return the fewest parallel stations with which a station meets the cycle time and the peak time.

    With `only_long_tasks`, the station's longest task alone decides the number.
    """
    terms = case.terms
    if parallel.only_long_tasks and terms.cycle_time:
        return copies_for_longest_task(case, station, terms.cycle_time)
    needed = 1
    if terms.cycle_time:
        needed = max(needed, math.ceil(load_at(case, station) / terms.cycle_time))
    if terms.peak_time:
        needed = max(needed, math.ceil(peak_load_at(case, station) / terms.peak_time))
    return needed


def _add_copies_to_bottlenecks(
    case: Case, copies: dict[int, int], max_copies: Mapping[int, int], spare_operators: int
) -> None:
    """Give the spare operators, one at a time, to the station with the longest cycle, by adding to `copies` in place.

    Stop as soon as that station cannot be sped up, since speeding up any other would not shorten the cycle time. A
    station that is missing from `max_copies` has a number that the user fixed.
    """
    # The cycles are negated so that the longest is at the top of the heap.
    heap = [(-load_at(case, station) / copies[station], station) for station in case.tasks_by_station]
    if not heap:
        return
    heapq.heapify(heap)
    for _ in range(spare_operators):
        negated_cycle, bottleneck = heap[0]
        if negated_cycle == 0 or copies[bottleneck] >= max_copies.get(bottleneck, 0):
            return
        copies[bottleneck] += 1
        cycle = load_at(case, bottleneck) / copies[bottleneck]
        heapq.heapreplace(heap, (-cycle, bottleneck))
