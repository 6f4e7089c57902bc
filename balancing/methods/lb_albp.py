"""Pastor's models for the lexicographic bottleneck: minimise the heaviest load, then the second heaviest, and so on.

A load's *rank* is its place among the loads in falling order, from 0. A balance's `key` lists its loads by rank, and a
bound is the beginning of such a list. The global hierarchical model (GHM) is one MILP, in which each rank outweighs all
later ones. The successive hierarchical model (SHM) solves one MILP for each rank, with the earlier ranks' loads fixed.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from balancing.core.arithmetic import ceil_div
from balancing.core.bounds import classic_windows
from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.formulations import highs
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import accept_bound, offer_callback
from balancing.methods.milp import offer_heuristic_balance
from balancing.planning.options import LbAlbpOptions


def run(search: Search, options: LbAlbpOptions) -> None:
    """Offer a heuristic balance, and then solve the model that the options name."""
    prepared = PreparedLine(search.problem)
    # This is Pastor's preprocessing: the heuristic's cycle time narrows the tasks' windows.
    offer_heuristic_balance(search, prepared)
    with suppress(OutOfTime):
        if options.model == "shm":
            _solve_successive_models(search, prepared, halves_the_time=options.time_split == "h2")
        elif search.is_running:
            _solve_global_model(search, prepared)


def warm(search: Search) -> None:
    """Do nothing, since the method has no kernels of its own. Importing this module has loaded the solvers."""


def pastor_bound(times: Sequence[int], stations: int) -> list[int]:
    """Return loads by rank that no balance can beat: a bound on the cycle time, then the other work split evenly."""
    work = sum(times)
    heaviest = max(*times, ceil_div(work, stations))
    other_stations = stations - 1
    even_load, remainder = divmod(work - heaviest, max(1, other_stations))
    other_loads = [even_load + 1 if place < remainder else even_load for place in range(other_stations)]
    return [heaviest, *other_loads]


def _build_assignment_model(search: Search, prepared: PreparedLine) -> AssignmentModel:
    """Return a model without an objective, in which no load may exceed the best balance's heaviest."""
    problem = search.problem
    capacity = max(1, search.best.key[0]) if search.best else problem.capacity
    earliest, latest = classic_windows(prepared.closure.positional_weight, problem.stations, capacity)
    model = AssignmentModel(problem, problem.stations, capacity, earliest, latest, lambda: search.is_running)
    model.start_from(search.best)
    return model


def _solve_global_model(search: Search, prepared: PreparedLine) -> None:
    """Solve GHM, and record a proof if the solver shows that there is no balance or that the best one is optimal."""
    model = _build_assignment_model(search, prepared)
    min_loads = _min_load_by_rank(model)
    excesses = _add_ranked_loads(model, min_loads)
    _minimise_lexicographically(model, excesses)
    bound = highs.solve(model, search, search.seconds_left, offer_callback(search, model))
    if bound == INFINITE:
        accept_bound(search, INFINITE)
    elif bound is not None and search.best:
        loads = search.best.key
        best_objective = 0
        for rank, excess in enumerate(excesses):
            best_objective += model.objective[excess] * (loads[rank] - min_loads[rank])
        if bound == best_objective:
            search.raise_bound(*loads)


def _min_load_by_rank(model: AssignmentModel) -> list[int]:
    """Return a lower bound on each rank's load: an even share of the work left if all earlier ranks are full."""
    min_loads = [pastor_bound(model.time, model.stations)[0]]
    for rank in range(1, model.stations):
        work_left = model.problem.work - rank * model.capacity
        min_loads.append(max(0, ceil_div(work_left, model.stations - rank)))
    return min_loads


def _add_ranked_loads(model: AssignmentModel, min_loads: list[int]) -> list[int]:
    """Give each station a rank, and return for each rank a variable that caps its load's excess over `min_loads`.

    An excess has a smaller range than a load, which keeps the objective's weights small.
    """
    stations = model.stations
    capacity = model.capacity
    work = model.problem.work
    excesses = []
    for rank in range(stations):
        max_load = min(capacity, work // (rank + 1))
        excesses.append(model.variable(0, max_load - min_loads[rank]))

    has_rank = []  # binaries, by station and then by rank
    for _ in range(stations):
        has_rank.append([model.variable(0, 1) for _ in range(stations)])
    for index in range(stations):  # the station of this number has one rank, and the rank of this number one station
        model.require(((binary, 1) for binary in has_rank[index]), 1, 1)
        model.require(((binaries[index], 1) for binaries in has_rank), 1, 1)

    # A rank's load caps that of every station, unless the station has an earlier rank.
    lightest_possible = max(0, work - (stations - 1) * capacity)
    for load, binaries in zip(model.load, has_rank, strict=True):
        for rank in range(stations):
            big_m = capacity - min(lightest_possible, min_loads[rank])
            exemption = [(binary, -big_m) for binary in binaries[:rank]]
            model.require([(load, 1), (excesses[rank], -1), *exemption], high=min_loads[rank])
    return excesses


def _minimise_lexicographically(model: AssignmentModel, variables: list[int]) -> None:
    """Weight variables that start at 0 so that one unit of each costs more than all the later ones can together."""
    max_later_cost = 0
    for variable in reversed(variables):
        weight = max_later_cost + 1
        model.objective[variable] = weight
        _, max_value = model.domains[variable]
        max_later_cost += weight * max_value


def _solve_successive_models(search: Search, prepared: PreparedLine, halves_the_time: bool) -> None:
    """Solve SHM: minimise each rank's load in turn, keeping the best balance's loads at the earlier ranks.

    With `halves_the_time`, each rank but the last one solved gets only half of the time left. A rank's bound holds only
    if all earlier ranks were proved optimal, so once one was not, the rest only look for better balances.
    """
    problem = search.problem
    ranks_to_solve = max(1, problem.stations - 1)  # the last load is whatever work remains
    is_proved = True
    for rank in range(ranks_to_solve):
        if not search.is_running or (rank > 0 and search.best is None):
            return
        fixed_loads = search.best.key[:rank] if search.best else ()
        is_last = rank == ranks_to_solve - 1
        time_share = 0.5 if halves_the_time and not is_last else 1.0
        bound = _minimise_next_load(search, prepared, fixed_loads, time_share)
        if is_proved:
            is_proved = bound is not None and _record_bound(search, (*fixed_loads, bound))
    if is_proved and search.best:
        search.raise_bound(*search.best.key)


def _record_bound(search: Search, loads: tuple[int, ...]) -> bool:
    """Record a bound on the heaviest loads, and return whether the best balance has exactly those loads."""
    if not accept_bound(search, *loads):
        return False
    return search.best is not None and search.best.key[: len(loads)] == loads


def _minimise_next_load(
    search: Search, prepared: PreparedLine, fixed_loads: Sequence[int], time_share: float
) -> int | None:
    """Minimise the heaviest load after the fixed ones, in this share of the time left, and offer the balances found.

    Return a lower bound on that load, or None if the solver proved none.
    """
    problem = search.problem
    rank = len(fixed_loads)
    if rank == 0:
        min_load = pastor_bound(problem.network.time.tolist(), problem.stations)[0]
    else:
        min_load = ceil_div(problem.work - sum(fixed_loads), problem.stations - rank)
    if search.best is not None and search.best.key[rank] <= min_load:
        return min_load
    model = _build_assignment_model(search, prepared)
    next_load = _add_next_load(model, fixed_loads, min_load)
    model.objective = {next_load: 1}
    return highs.solve(model, search, search.seconds_left * time_share, offer_callback(search, model))


def _add_next_load(model: AssignmentModel, fixed_loads: Sequence[int], min_load: int) -> int:
    """Let one station carry up to each fixed load, and return a variable that caps the loads of all the others.

    These are Pastor's constraints 15 to 18. Ranks of equal load are interchangeable, so each station has one binary for
    each distinct fixed load, where he has one for each rank.
    """
    max_load = fixed_loads[-1] if fixed_loads else model.capacity
    min_load = min(min_load, max_load)
    next_load = model.variable(min_load, max_load)
    stations_with_load = Counter(fixed_loads)
    has_load = []  # binaries, by station and then by fixed load
    for _ in model.load:
        has_load.append({load: model.variable(0, 1) for load in stations_with_load})
    for load, count in stations_with_load.items():
        model.require(((binaries[load], 1) for binaries in has_load), count, count)

    for station_load, binaries in zip(model.load, has_load, strict=True):
        model.require(((binary, 1) for binary in binaries.values()), high=1)
        # A station that takes a fixed load is capped by that load, in place of `max_load` and `next_load`.
        allowance = [(binary, max_load - load) for load, binary in binaries.items()]
        model.require([(station_load, 1), *allowance], high=max_load)
        exemption = [(binary, min_load - load) for load, binary in binaries.items()]
        model.require([(station_load, 1), (next_load, -1), *exemption], high=0)
    return next_load
