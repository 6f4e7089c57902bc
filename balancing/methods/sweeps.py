"""Using a one-sweep heuristic for type 1, and for type 2 by trying cycle times."""

from collections.abc import Callable

from balancing.core.problem import Ints
from balancing.core.search import Search

Sweep = Callable[[int], Ints | None]  # from a capacity to a balance within the problem's stations

_MOST_TRIALS = 2000


def solve_by_sweeps(search: Search, sweep: Sweep) -> None:
    if search.problem.objective == "min_cycle_time":
        least_cycle_time(search, sweep)
    elif (station := sweep(search.problem.capacity)) is not None:
        search.offer(station)


def least_cycle_time(search: Search, sweep: Sweep) -> Ints | None:
    """Offer and return the sweep's balance at the first cycle time, counting up from the bound, that gives one.

    A sweep can fail above a cycle time that worked, so bisection only provides an early balance.
    """
    problem = search.problem
    longest = int(problem.network.time.max())
    least = max(1, longest, -(-problem.work // problem.stations))
    best, failed, worked = None, least - 1, problem.capacity + 1

    def attempt(capacity: int) -> bool:
        nonlocal best, worked
        if (station := sweep(capacity)) is not None:
            best, worked = station, int(problem.loads(station, problem.stations).max())
            search.offer(station)
        return station is not None

    # Without restrictions a sweep cannot fail at the first of these: it leaves less idle than the longest task.
    if not attempt(min(problem.capacity, least + longest)):
        attempt(problem.capacity)
    while worked - failed > 1 and search.is_running:
        if not attempt(middle := (failed + worked) // 2):
            failed = middle
    for capacity in range(least, worked, (worked - least) // _MOST_TRIALS + 1 if worked > least else 1):
        if not search.is_running or attempt(capacity):
            break
    return best
