"""Helgeson and Birnie's heuristic of ranked positional weights.

A task's positional weight is its time plus the times of all its followers. Stations are filled one after another, each
time with the task of the highest weight that is available and still fits.
"""

from balancing.core.problem import FORWARD, Ints
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.methods.sweeps import Sweep, solve_by_sweeps
from balancing.planning.options import NoOptions


def run(search: Search, options: NoOptions) -> None:
    """Offer the search the heuristic's balance, for the fewest stations or for the shortest cycle time."""
    problem = search.problem
    solve_by_sweeps(search, positional_weight_sweep(PreparedLine(problem), problem.stations))


def positional_weight_sweep(prepared: PreparedLine, stations: int) -> Sweep:
    """Return the heuristic as a function from a capacity to each task's station, or to None if the stations run out."""

    def sweep(capacity: int) -> Ints | None:
        return prepared.fill_greedily(prepared.closure.positional_weight[FORWARD], FORWARD, stations, capacity)

    return sweep


def warm(search: Search) -> None:
    """Call the method's kernels on a tiny problem, so that they can be compiled ahead of a real one."""
    problem = search.problem
    sweep = positional_weight_sweep(PreparedLine(problem), problem.stations)
    sweep(problem.capacity)
