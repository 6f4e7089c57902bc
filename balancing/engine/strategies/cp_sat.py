"""The CP-SAT arm, for teams and for rules. The beam works from the ends, so a conflict in the middle can escape it."""

import threading
from collections.abc import Iterator
from importlib import import_module

from balancing.core.objectives import worst_score
from balancing.core.problem import INFINITE, Problem
from balancing.core.search import Search
from balancing.engine.strategies.targets import Query, QueryWithWindows, Targets
from balancing.engine.strategies.time_sharing import idle
from balancing.formulations.assignment import AssignmentModel, essential_arcs
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import offering

_MOST_CHOICES = 8000  # pairs of a task and a station; a larger model takes longer to build than its turn
_MOST_TERMS_FOR_ARCS = 120_000
_FIRST_SECONDS = 0.25
_LONGER = 3  # it starts afresh each time, so its turns must grow quickly


def loading_cp_sat() -> Iterator[bool]:
    """It is slow to import, and most searches end without it. An arm that did so itself could not check the clock."""
    loading = threading.Thread(target=import_module, args=["balancing.formulations.cpsat"])
    loading.start()
    while loading.is_alive():
        yield idle()


def ask_cp_sat(targets: Targets[Query]) -> Iterator[bool]:
    """Ask whether any balance beats the best, allowing more time whenever there is no answer."""
    search, problem, seconds = targets.search, targets.problem, _FIRST_SECONDS
    if not (problem.is_restricted or problem.multi_manning):
        return
    yield from loading_cp_sat()
    from balancing.formulations import cpsat

    while problem.multi_manning or not (problem.counts_moves and search.best):  # from then on, cores do better
        cutoff = search.cutoff
        if (query := targets.make_query(cutoff - 1)) is None:
            yield True
            continue
        if search.best is None and cpsat.refutes_positions(search, query.earliest, query.latest, seconds):
            search.raise_bound(cutoff)
        elif is_too_large(problem, query):
            return
        else:
            try:
                is_of_use = _solve(search, query, search.problem.capped(targets.caps(cutoff - 1)), seconds)
            except (cpsat.TooLarge, OutOfTime):
                is_of_use = False
            if not is_of_use:  # the other arms go on
                return
        seconds *= 1 if search.cutoff < cutoff else _LONGER
        yield search.cutoff < cutoff


def is_too_large(problem: Problem, query: QueryWithWindows) -> bool:
    windows: list[int] = (query.latest - query.earliest + 1).tolist()
    choices = sum(windows) * (1 + (problem.multi_manning.operator_slots if problem.multi_manning else 0))
    choices += query.caps.stations * (len(problem.staffing_options.rates) if problem.staffing_options else 0)
    if choices > _MOST_CHOICES:
        return True
    terms = sum(windows[before] + windows[after] for before, after in essential_arcs(problem))
    return terms * (1 + problem.network.is_u) > _MOST_TERMS_FOR_ARCS


def _solve(search: Search, query: QueryWithWindows, capped: Problem, seconds: float) -> bool:
    """False if it found only what the model allows and the line does not: it states the risk no more than nearly."""
    from balancing.formulations import cpsat

    cutoff, is_rebalancing = worst_score(capped) + 1, capped.objective == "rebalance"
    stations, capacity, *_ = query.caps
    model = AssignmentModel(capped, stations, capacity, query.earliest, query.latest, lambda: search.is_running)
    if is_rebalancing:
        model.minimise_moves()
        model.start_from(search.best)
    bound = cpsat.solve(model, search, seconds, offering(search, model), workers=1)
    if bound is not None and (bound == INFINITE or is_rebalancing):
        search.raise_bound(cutoff if bound == INFINITE else min(bound, cutoff))
    return bound is None or bound == INFINITE or search.cutoff < cutoff or not len(capped.network.variance)
