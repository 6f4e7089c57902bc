"""İmat's branch and bound, which minimises the sum of the squared loads.

Ranked positional weights give a first balance, which `start.py` improves by local search. The depth-first search in
`tree.py` then finds ever better balances, and proves the last one optimal by running out of nodes.
"""

import numpy as np

from balancing.core.bounds import classic_windows
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.methods.branch_and_bound.start import improve_balance
from balancing.methods.branch_and_bound.tree import EXHAUSTED, IMPROVED, find_better_balance, new_tree
from balancing.methods.rpw import positional_weight_sweep
from balancing.planning.options import BranchAndBoundOptions


def run(search: Search, options: BranchAndBoundOptions) -> None:
    """Offer ever better balances until the search halts, or the tree is exhausted and so proves the result."""
    problem = search.problem
    prepared = PreparedLine(problem)
    # Splitting a station never raises the squares, so some optimum leaves none of this many stations empty.
    stations = min(problem.stations, problem.size)
    _offer_start(search, prepared, stations)

    _, latest = classic_windows(prepared.closure.positional_weight, stations, problem.capacity)
    tree = new_tree(problem, stations, latest, options.memory_mb)
    station = np.empty(problem.size, np.int64)
    while search.is_running:
        outcome = find_better_balance(problem.network, tree, search.cutoff, station, search.halt)
        if outcome == IMPROVED:
            search.offer(station)
        elif outcome == EXHAUSTED:
            search.raise_bound(search.cutoff)  # this halts the search, as optimal or as infeasible


def warm(search: Search) -> None:
    """Call the method's kernels on a tiny problem, so that they can be compiled ahead of a real one."""
    problem = search.problem
    station = np.zeros(problem.size, np.int64)
    improve_balance(problem.network, problem.stations, problem.capacity, station, search.halt)
    tree = new_tree(problem, problem.stations, latest=station, memory_mb=1)
    cutoff = 0  # nothing beats it, so the search ends at once
    find_better_balance(problem.network, tree, cutoff, station, search.halt)


def _offer_start(search: Search, prepared: PreparedLine, stations: int) -> None:
    """Offer the balance of ranked positional weights, if it fits the stations, and then its local improvements."""
    problem = search.problem
    sweep = positional_weight_sweep(prepared, stations)
    station = sweep(problem.capacity)
    if station is None:
        return
    search.offer(station)
    while search.is_running and improve_balance(problem.network, stations, problem.capacity, station, search.halt):
        search.offer(station)
