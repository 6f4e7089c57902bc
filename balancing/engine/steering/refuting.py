"""The CP-SAT arm, for restricted lines. The beam works from the ends, so a conflict in the middle can escape it."""

from collections.abc import Callable, Iterator

from balancing.core.problem import INFINITE
from balancing.core.search import Search
from balancing.engine.prepared import Framed
from balancing.programmes.assignment import AssignmentModel
from balancing.programmes.verdicts import offering

_MOST_CHOICES = 8000  # pairs of a task and a station; a larger model takes longer to build than its turn
_FIRST_SECONDS = 0.25
_LONGER = 3  # it starts afresh each time, so its turns must grow quickly


def ask_cp_sat(search: Search, frame: Callable[[int], Framed | None]) -> Iterator[bool]:
    """Ask whether any balance beats the best, allowing more time whenever there is no answer."""
    problem, seconds = search.problem, _FIRST_SECONDS
    if not problem.is_restricted:
        return
    from balancing.programmes import cpsat  # slow to import, and most searches end before this arm's turn

    while True:
        cutoff = search.cutoff
        if (framed := frame(cutoff - 1)) is None:
            yield True
            continue
        if search.best is None and cpsat.refutes_positions(search, framed.earliest, framed.latest, seconds):
            search.raise_bound(cutoff)
        elif (framed.latest - framed.earliest + 1).sum() > _MOST_CHOICES:
            return
        else:
            try:
                _solve(search, framed, cutoff, seconds)
            except cpsat.TooLarge:  # the other arms go on
                return
        seconds *= 1 if search.cutoff < cutoff else _LONGER
        yield search.cutoff < cutoff


def _solve(search: Search, framed: Framed, cutoff: int, seconds: float) -> None:
    from balancing.programmes import cpsat

    problem, (stations, capacity, _) = search.problem, framed.caps
    model = AssignmentModel(problem, stations, capacity, framed.earliest, framed.latest)
    if problem.objective == "rebalance":
        model.minimise_moves()
        model.start_from(search.best)
    bound = cpsat.solve(model, search, seconds, offering(search, model), workers=1)
    if bound is not None and (bound == INFINITE or problem.objective == "rebalance"):
        search.raise_bound(min(bound, cutoff))
