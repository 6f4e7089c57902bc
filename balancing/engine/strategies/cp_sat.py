"""The strategy that puts a descent's feasibility queries to CP-SAT.

A query asks whether any balance scores below the *cutoff*, which is the score of the best balance so far. The beam
works from the ends of the line, so a conflict between rules in the middle can escape it. CP-SAT sees the whole line at
once. Importing it is slow, and most searches end without it, so it is imported only where it is used.
"""

import threading
from collections.abc import Iterator
from importlib import import_module

from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.engine.strategies.targets import Query, QueryWithWindows, Targets
from balancing.engine.strategies.time_sharing import idle
from balancing.formulations.assignment import AssignmentModel, essential_arcs
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.verdicts import offer_callback

# A larger model takes longer to build than its turn lasts.
_MAX_CHOICES = 8000
_MAX_TERMS_FOR_ARCS = 120_000

_FIRST_SECONDS = 0.25
_SECONDS_GROWTH = 3  # CP-SAT starts afresh each time, so its turns must grow quickly


def loading_cp_sat() -> Iterator[bool]:
    """Import CP-SAT on another thread and yield idle turns meanwhile, since an import cannot check the clock."""
    loader = threading.Thread(target=import_module, args=["balancing.formulations.cpsat"])
    loader.start()
    while loader.is_alive():
        yield idle()


def ask_cp_sat(targets: Targets[Query], gives_way_to_cores: bool = False) -> Iterator[bool]:
    """Ask CP-SAT again and again whether any balance beats the best, with more time after each fruitless turn.

    With `gives_way_to_cores`, the strategy ends once a line on which moves count has a balance, because the search for
    cores then gives better bounds. It also ends when CP-SAT turns out to be of no use on this line.
    """
    search = targets.search
    seconds = _FIRST_SECONDS
    yield from loading_cp_sat()
    while not (gives_way_to_cores and search.problem.counts_moves and search.best):
        cutoff = search.cutoff
        query = targets.make_query(cutoff - 1)
        if query is None:  # the bounds alone refuted it, which is progress too
            yield True
            continue
        if not _try_query(search, query, cutoff, seconds):
            return
        has_improved = search.cutoff < cutoff
        if not has_improved:
            seconds *= _SECONDS_GROWTH
        yield has_improved


def is_too_large(search: Search, query: QueryWithWindows) -> bool:
    """Tell whether the query's integer model would take too long to build."""
    problem = search.problem
    window_sizes: list[int] = (query.latest - query.earliest + 1).tolist()
    if search.kind.count_model_choices(sum(window_sizes), query.caps.stations) > _MAX_CHOICES:
        return True
    terms = sum(window_sizes[before] + window_sizes[after] for before, after in essential_arcs(problem))
    if problem.network.is_u:  # each arc is stated for both legs
        terms *= 2
    return terms > _MAX_TERMS_FOR_ARCS


def _try_query(search: Search, query: QueryWithWindows, cutoff: int, seconds: float) -> bool:
    """Seek a balance that scores below `cutoff`, or a proof that there is none. Return whether to go on asking."""
    from balancing.formulations import cpsat

    # This smaller model only places the tasks, and ignores their times. It finds contradictions between rules quickly.
    if search.best is None and cpsat.refutes_positions(search, query.earliest, query.latest, seconds):
        search.raise_bound(cutoff)
        return True
    if is_too_large(search, query):
        return False
    try:
        return _solve_model(search, query, cutoff, seconds)
    except (cpsat.TooLarge, OutOfTime):
        return False


def _solve_model(search: Search, query: QueryWithWindows, cutoff: int, seconds: float) -> bool:
    """Solve the query's full model, and pass its balances and its bound to the search.

    Return False if asking again is useless. The model states a cap on the overrun risk only approximately, so CP-SAT
    may finish with a solution that is no valid balance, and would find the same one next time.
    """
    from balancing.formulations import cpsat

    capped = search.problem.capped(search.problem.caps_for_score(cutoff - 1))
    is_rebalancing = capped.objective == "rebalance"
    model = AssignmentModel(
        capped, query.caps.stations, query.caps.capacity, query.earliest, query.latest, lambda: search.is_running
    )
    if is_rebalancing:
        model.minimise_moves()
        model.start_from(search.best)
    bound = cpsat.solve(model, search, seconds, offer_callback(search, model), workers=1)
    if bound is None:  # it has no answer yet
        return True
    if bound == INFINITE:
        search.raise_bound(cutoff)
        return True
    if is_rebalancing:
        search.raise_bound(min(bound, cutoff))
    has_risk_cap = len(capped.network.variance) > 0
    return search.cutoff < cutoff or not has_risk_cap
