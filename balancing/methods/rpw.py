"""Helgeson and Birnie's ranked positional weights."""

from balancing.incumbent import Search
from balancing.methods.options import NoOptions
from balancing.methods.sweeps import Sweep, solve_by_sweeps
from balancing.problem import FORWARD
from balancing.search.engine import Engine


def run(search: Search, options: NoOptions) -> None:
    solve_by_sweeps(search, by_positional_weight(Engine(search.problem), search.problem.stations))


def by_positional_weight(engine: Engine, stations: int) -> Sweep:
    return lambda capacity: engine.filled(engine.closure.weight[FORWARD], FORWARD, stations, capacity)


def warm(search: Search) -> None:
    by_positional_weight(Engine(search.problem), search.problem.stations)(search.problem.capacity)
