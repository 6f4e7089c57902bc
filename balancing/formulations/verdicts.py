"""This module passes an outside solver's solutions and bounds to a search, as far as they agree with what is known."""

from collections.abc import Sequence

from balancing.core.search import Search
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OnSolution


def offer_callback(search: Search, model: AssignmentModel) -> OnSolution:
    """Return a callback that offers the search each solution of the model that is a valid balance.

    A solution may not be one: it may keep within a cap only by the solver's tolerance, or break a cap on the risk or on
    moves that the model relaxes or leaves out.
    """
    problem = search.problem

    def offer(values: Sequence[float]) -> None:
        station = model.read(values)
        option = model.read_options(values)
        schedule = model.schedule.read(values) if model.schedule else None
        if problem.fits(station, option, schedule) and problem.moves(station) <= problem.move_limit:
            search.offer(station, option, schedule)

    return offer


def accept_bound(search: Search, *bound: int) -> bool:
    """Raise the search's bound and return True. If a known balance refutes the bound, warn and return False instead."""
    if search.best and search.best.key < bound:
        search.warn("The solver's bound was refuted by a known balance, so it was not used.")
        return False
    search.raise_bound(*bound)
    return True
