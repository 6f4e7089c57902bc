"""Pastor's lexicographic bottleneck: one weighted programme (GHM), or one programme for each rank (SHM)."""

from collections.abc import Sequence
from contextlib import suppress

from balancing.core.bounds import classic_windows
from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.formulations import highs
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import accept_bound, offering
from balancing.methods.milp import offer_positional_weights
from balancing.planning.options import LbAlbpOptions


def run(search: Search, options: LbAlbpOptions) -> None:
    prepared = PreparedLine(search.problem)
    offer_positional_weights(search, prepared)  # his preprocessing: its cycle time gives the windows
    with suppress(OutOfTime):
        if options.model == "shm":
            _successive(search, prepared, halves_the_time=options.time_split == "h2")
        elif search.is_running:
            _global(search, prepared)


def pastor_bound(times: Sequence[int], stations: int) -> list[int]:
    """The least cycle time for the heaviest station, and the rest of the work split evenly."""
    heaviest = max(*times, -(-sum(times) // stations))
    level, heavier = divmod(sum(times) - heaviest, max(1, stations - 1))
    return [heaviest, *(level + (rank < heavier) for rank in range(stations - 1))]


def _model(search: Search, prepared: PreparedLine) -> AssignmentModel:
    problem = search.problem
    capacity = max(1, search.best.key[0]) if search.best else problem.capacity
    windows = classic_windows(prepared.closure.positional_weight, problem.stations, capacity)
    model = AssignmentModel(problem, problem.stations, capacity, *windows, lambda: search.is_running)
    model.start_from(search.best)
    return model


def _global(search: Search, prepared: PreparedLine) -> None:
    model = _model(search, prepared)
    stations, capacity, work = model.stations, model.capacity, search.problem.work
    lightest = max(0, work - (stations - 1) * capacity)
    # Each ranked load is its least possible value plus a variable, which keeps the weights small.
    least = [max(0, -((rank * capacity - work) // (stations - rank))) for rank in range(stations)]
    least[0] = pastor_bound(model.time, stations)[0]
    above = [model.variable(0, min(capacity, work // (rank + 1)) - least[rank]) for rank in range(stations)]
    has_rank = [[model.variable(0, 1) for _ in range(stations)] for _ in range(stations)]
    for index in range(stations):
        model.require(((variable, 1) for variable in has_rank[index]), 1, 1)
        model.require(((row[index], 1) for row in has_rank), 1, 1)
    for load, ranks in zip(model.load, has_rank, strict=True):
        for rank in range(stations):
            excused = ((variable, min(lightest, least[rank]) - capacity) for variable in ranks[:rank])
            model.require([(load, 1), (above[rank], -1), *excused], high=least[rank])
    outweighed = 0
    for variable in reversed(above):
        model.objective[variable] = outweighed + 1
        outweighed += model.objective[variable] * model.domains[variable][1]
    bound = highs.solve(model, search, search.seconds_left, offering(search, model))
    if bound == INFINITE:
        accept_bound(search, INFINITE)
    elif bound is not None and search.best:
        loads = search.best.key
        if bound == sum(model.objective[above[rank]] * (loads[rank] - least[rank]) for rank in range(stations)):
            search.raise_bound(*loads)


def _successive(search: Search, prepared: PreparedLine, halves_the_time: bool) -> None:
    problem, is_proved = search.problem, True
    for rank in range(max(1, problem.stations - 1)):
        if not search.is_running or (rank and search.best is None):
            return
        settled = search.best.key[:rank] if search.best else ()
        least = -((sum(settled) - problem.work) // (problem.stations - rank))
        if rank == 0:
            least = pastor_bound(problem.network.time.tolist(), problem.stations)[0]
        bound: int | None = least
        if search.best is None or search.best.key[rank] > least:
            model = _model(search, prepared)
            _minimise_next_load(model, settled, least)
            is_last = rank >= problem.stations - 2
            seconds = search.seconds_left / (2 if halves_the_time and not is_last else 1)
            bound = highs.solve(model, search, seconds, offering(search, model))
        is_proved = is_proved and bound is not None and accept_bound(search, *settled, bound)
        is_proved = is_proved and search.best is not None and search.best.key[: rank + 1] == (*settled, bound)
    if is_proved and search.best:
        search.raise_bound(*search.best.key)  # the last load is whatever remains


def _minimise_next_load(model: AssignmentModel, settled: Sequence[int], least: int) -> None:
    """Constraints 15 to 18. Ranks of equal load are interchangeable, so they share one binary a station."""
    ceiling = settled[-1] if settled else model.capacity
    next_load = model.variable(min(least, ceiling), ceiling)
    has_load = [{load: model.variable(0, 1) for load in dict.fromkeys(settled)} for _ in model.load]
    for load in dict.fromkeys(settled):
        model.require(((ranks[load], 1) for ranks in has_load), settled.count(load), settled.count(load))
    for station_load, ranks in zip(model.load, has_load, strict=True):
        model.require(((variable, 1) for variable in ranks.values()), high=1)
        model.require(
            [(station_load, 1), *((variable, ceiling - load) for load, variable in ranks.items())], high=ceiling
        )
        excused = ((variable, min(least, ceiling) - load) for load, variable in ranks.items())
        model.require([(station_load, 1), (next_load, -1), *excused], high=0)
    model.objective = {next_load: 1}


def warm(search: Search) -> None:
    """It has no kernels of its own; importing this module loads the solvers."""
