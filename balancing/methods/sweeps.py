"""Solving for the fewest stations or the shortest cycle time with a heuristic that fills the stations in one sweep.

A *sweep* takes a capacity, which is the cycle time in the problem's whole numbers, and fills one station after another.
One sweep answers the question of the fewest stations. For the shortest cycle time, many capacities are tried.
"""

from collections.abc import Callable

from balancing.core.arithmetic import ceil_div
from balancing.core.problem import Ints
from balancing.core.search import Search

# From a capacity to each task's station, or to None if the problem's stations run out.
Sweep = Callable[[int], Ints | None]

_MAX_SCANNED_CAPACITIES = 2000  # a wider range is scanned in steps of more than 1


def solve_by_sweeps(search: Search, sweep: Sweep) -> None:
    """Offer the search what the sweep finds for its objective: the shortest cycle time, or else the fewest stations."""
    if search.problem.objective == "min_cycle_time":
        find_shortest_cycle(search, sweep)
        return
    station = sweep(search.problem.capacity)
    if station is not None:
        search.offer(station)


def find_shortest_cycle(search: Search, sweep: Sweep) -> Ints | None:
    """Return the sweep's balance at the first capacity, counting up from a lower bound, that gives one. Else None.

    A sweep can fail above a capacity at which it worked, so bisection may miss that first capacity. It only provides
    an early balance, and an upper end for the scan that follows. Every balance found is offered to the search.
    """
    problem = search.problem
    longest_task = int(problem.network.time.max())
    lower_bound = max(1, longest_task, ceil_div(problem.work, problem.stations))
    best: Ints | None = None
    best_cycle = problem.capacity + 1  # the heaviest load of `best`

    def try_capacity(capacity: int) -> bool:
        """Sweep at this capacity, keep and offer the balance if there is one, and return whether there is."""
        nonlocal best, best_cycle
        station = sweep(capacity)
        if station is None:
            return False
        best = station
        best_cycle = int(problem.loads(station, problem.stations).max())
        search.offer(station)
        return True

    # Without rules, a sweep cannot fail at this sum, since it leaves a station less idle time than the longest task.
    if not try_capacity(min(problem.capacity, lower_bound + longest_task)):
        try_capacity(problem.capacity)

    highest_failure = lower_bound - 1
    while best_cycle - highest_failure > 1 and search.is_running:
        middle = (highest_failure + best_cycle) // 2
        if not try_capacity(middle):
            highest_failure = middle

    stride = max(0, best_cycle - lower_bound) // _MAX_SCANNED_CAPACITIES + 1
    for capacity in range(lower_bound, best_cycle, stride):
        if not search.is_running or try_capacity(capacity):
            break
    return best
