"""The moves that a cycle time forces on a running line with teams."""

from collections import defaultdict
from itertools import accumulate

import numpy as np

from balancing.core.multi_manned_bounds import Workload
from balancing.core.problem import Ints, Problem


def forced_moves(problem: Problem, demands: list[Workload], earliest: Ints, latest: Ints, capacity: int) -> int:
    """Tasks whose window leaves out their home, and the fewest that must leave each station for the rest to fit."""
    network, at_home = problem.network, defaultdict(list)
    housed = np.flatnonzero(np.diff(network.current_station_start))
    may_stay = (earliest[housed] <= network.current_station) & (network.current_station <= latest[housed])
    for task, current_station in zip(
        housed[may_stay].tolist(), network.current_station[may_stay].tolist(), strict=True
    ):
        at_home[current_station].append(task)
    moves = int((~may_stay).sum())
    for tasks in at_home.values():
        works = ((sorted((network.time[tasks] * headcount[tasks]).tolist()), lanes) for headcount, lanes in demands)
        crowded = (sum(total > lanes * capacity for total in accumulate(work)) for work, lanes in works)
        moves += max(_longest_chain(problem, tasks) > capacity, *crowded)
    return moves


def _longest_chain(problem: Problem, tasks: list[int]) -> int:
    end: dict[int, int] = {}
    for task in tasks:
        ready = max((end.get(other, 0) for other in problem.predecessors[task]), default=0)
        end[task] = ready + int(problem.network.time[task])
    return max(end.values())
