"""Helgeson and Birnie's ranked positional weights."""

from balancing.core.problem import FORWARD
from balancing.core.search import Search
from balancing.engine.prepared import Engine
from balancing.methods.sweeps import Sweep, solve_by_sweeps
from balancing.planning.options import NoOptions


def run(search: Search, options: NoOptions) -> None:
    solve_by_sweeps(search, by_positional_weight(Engine(search.problem), search.problem.stations))


def by_positional_weight(engine: Engine, stations: int) -> Sweep:
    return lambda capacity: engine.filled(engine.closure.weight[FORWARD], FORWARD, stations, capacity)


def warm(search: Search) -> None:
    by_positional_weight(Engine(search.problem), search.problem.stations)(search.problem.capacity)
