"""Helgeson and Birnie's ranked positional weights."""

from balancing.core.problem import FORWARD
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.methods.sweeps import Sweep, solve_by_sweeps
from balancing.planning.options import NoOptions


def run(search: Search, options: NoOptions) -> None:
    solve_by_sweeps(search, by_positional_weight(PreparedLine(search.problem), search.problem.stations))


def by_positional_weight(prepared: PreparedLine, stations: int) -> Sweep:
    return lambda capacity: prepared.fill_greedily(
        prepared.closure.positional_weight[FORWARD], FORWARD, stations, capacity
    )


def warm(search: Search) -> None:
    by_positional_weight(PreparedLine(search.problem), search.problem.stations)(search.problem.capacity)
