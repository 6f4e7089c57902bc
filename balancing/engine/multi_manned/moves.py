"""A lower bound on the moves that a cycle time forces on a running multi-manned line.

A *move* is a task that leaves its current station. A *workload* is work of which a station can have only so many
*lanes* in progress at once: all its work, or that of one side of the product or one work area.
"""

from collections import defaultdict
from itertools import accumulate

import numpy as np

from balancing.core.multi_manned_bounds import Workload
from balancing.core.problem import Ints, Problem


def forced_moves(problem: Problem, workloads: list[Workload], earliest: Ints, latest: Ints, capacity: int) -> int:
    """Return a number of moves that no balance can go below, given each task's earliest and latest station.

    A task must move if its window leaves out its current station. Of the others, enough must leave each station for
    the rest to fit.
    """
    network = problem.network
    existing_tasks = np.flatnonzero(np.diff(network.current_station_start))
    current_station = network.current_station
    may_stay = (earliest[existing_tasks] <= current_station) & (current_station <= latest[existing_tasks])
    tasks_at = defaultdict(list)
    for task, station in zip(existing_tasks[may_stay].tolist(), current_station[may_stay].tolist(), strict=True):
        tasks_at[station].append(task)

    moves = int((~may_stay).sum())
    for tasks in tasks_at.values():
        must_leave = max(_count_overflow(network.time, tasks, workload, capacity) for workload in workloads)
        if _longest_chain(problem, tasks) > capacity:
            must_leave = max(must_leave, 1)
        moves += must_leave
    return moves


def _count_overflow(time: Ints, tasks: list[int], workload: Workload, capacity: int) -> int:
    """Return how many of a station's tasks must leave for this workload to fit, if those with the least work stay."""
    works = sorted((time[tasks] * workload.headcount[tasks]).tolist())
    return sum(total > workload.lanes * capacity for total in accumulate(works))


def _longest_chain(problem: Problem, tasks: list[int]) -> int:
    """Return the time of the longest path of arcs among these tasks, which must be listed with predecessors first."""
    end: dict[int, int] = {}
    for task in tasks:
        ready = max((end.get(predecessor, 0) for predecessor in problem.predecessors[task]), default=0)
        end[task] = ready + int(problem.network.time[task])
    return max(end.values())
