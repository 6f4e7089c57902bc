"""Taking an outside solver's word, but only as far as it agrees with what is known."""

from balancing.core.search import Search
from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import OnSolution


def offering(search: Search, model: AssignmentModel) -> OnSolution:
    """Offers each solution, unless it kept within the caps only by the solver's tolerance, or moves too much."""
    problem = search.problem

    def offer(values: object) -> None:
        station = model.read(values)  # type: ignore[arg-type]
        option = model.read_options(values)  # type: ignore[arg-type]
        schedule = model.scheduling.read(values) if model.scheduling else None  # type: ignore[arg-type]
        if problem.fits(station, option, schedule) and problem.moves(station) <= problem.move_limit:
            search.offer(station, option, schedule)

    return offer


def accept_bound(search: Search, *bound: int) -> bool:
    """Record a bound unless a known balance refutes it."""
    if search.best and search.best.key < bound:
        search.warn("The solver's bound was refuted by a known balance, so it was not used.")
        return False
    search.raise_bound(*bound)
    return True
