"""The CP-SAT arm, for teams and for rules. The beam works from the ends, so a conflict in the middle can escape it."""

import threading
from collections.abc import Iterator
from importlib import import_module

from balancing.core.objectives import worst_score
from balancing.core.problem import INFINITE, Problem
from balancing.core.search import Search
from balancing.engine.strategies.portfolio import idle
from balancing.engine.strategies.targets import Frame, Rungs, Windowed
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


def ask_cp_sat(ladder: Rungs[Frame]) -> Iterator[bool]:
    """Ask whether any balance beats the best, allowing more time whenever there is no answer."""
    search, problem, seconds = ladder.search, ladder.problem, _FIRST_SECONDS
    if not (problem.is_restricted or problem.teams):
        return
    yield from loading_cp_sat()
    from balancing.formulations import cpsat

    while problem.teams or not (problem.counts_moves and search.best):  # from then on, cores do better
        cutoff = search.cutoff
        if (framed := ladder.frame(cutoff - 1)) is None:
            yield True
            continue
        if search.best is None and cpsat.refutes_positions(search, framed.earliest, framed.latest, seconds):
            search.raise_bound(cutoff)
        elif is_too_large(problem, framed):
            return
        else:
            try:
                is_of_use = _solve(search, framed, search.problem.capped(ladder.caps(cutoff - 1)), seconds)
            except (cpsat.TooLarge, OutOfTime):
                is_of_use = False
            if not is_of_use:  # the other arms go on
                return
        seconds *= 1 if search.cutoff < cutoff else _LONGER
        yield search.cutoff < cutoff


def is_too_large(problem: Problem, framed: Windowed) -> bool:
    windows: list[int] = (framed.latest - framed.earliest + 1).tolist()
    choices = sum(windows) * (1 + (problem.teams.seats if problem.teams else 0))
    choices += framed.caps.stations * (len(problem.crews.rates) if problem.crews else 0)
    if choices > _MOST_CHOICES:
        return True
    terms = sum(windows[before] + windows[after] for before, after in essential_arcs(problem))
    return terms * (1 + problem.network.is_u) > _MOST_TERMS_FOR_ARCS


def _solve(search: Search, framed: Windowed, capped: Problem, seconds: float) -> bool:
    """False if it found only what the model allows and the line does not: it states the risk no more than nearly."""
    from balancing.formulations import cpsat

    cutoff, is_rebalancing = worst_score(capped) + 1, capped.objective == "rebalance"
    stations, capacity, *_ = framed.caps
    model = AssignmentModel(capped, stations, capacity, framed.earliest, framed.latest, lambda: search.is_running)
    if is_rebalancing:
        model.minimise_moves()
        model.start_from(search.best)
    bound = cpsat.solve(model, search, seconds, offering(search, model), workers=1)
    if bound is not None and (bound == INFINITE or is_rebalancing):
        search.raise_bound(cutoff if bound == INFINITE else min(bound, cutoff))
    return bound is None or bound == INFINITE or search.cutoff < cutoff or not len(capped.network.variance)
