"""İmat's branch and bound for the sum of squared loads."""

import numpy as np

from balancing.core.bounds import classic_windows
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.methods.branch_and_bound.start import improve
from balancing.methods.branch_and_bound.tree import EXHAUSTED, IMPROVED, advance, new_tree
from balancing.methods.rpw import by_positional_weight
from balancing.planning.options import BranchAndBoundOptions


def run(search: Search, options: BranchAndBoundOptions) -> None:
    problem, prepared = search.problem, PreparedLine(search.problem)
    # Splitting a station never raises the squares, so some optimum leaves none of this many stations empty.
    stations = min(problem.stations, problem.size)
    start = by_positional_weight(prepared, stations)(problem.capacity)
    if start is not None:
        search.offer(start)
        while search.is_running and improve(problem.network, stations, problem.capacity, start, search.halt):
            search.offer(start)
    _, latest = classic_windows(prepared.closure.positional_weight, stations, problem.capacity)
    tree, found = new_tree(problem, stations, latest, options.memory_mb), np.empty(problem.size, np.int64)
    while search.is_running:
        event = advance(problem.network, tree, search.cutoff, found, search.halt)
        if event == IMPROVED:
            search.offer(found)
        elif event == EXHAUSTED:
            search.raise_bound(search.cutoff)


def warm(search: Search) -> None:
    problem = search.problem
    station = np.zeros(problem.size, np.int64)
    improve(problem.network, problem.stations, problem.capacity, station, search.halt)
    advance(problem.network, new_tree(problem, problem.stations, station, 1), 0, station, search.halt)
