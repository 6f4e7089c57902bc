"""What a kernel is asked to minimise, and the convex costs of a station's load.

There are two costs. The *exact* cost is the objective's own, in whole numbers, and proofs rest on it. The *guide* cost
is a smooth function of the load that only steers a search, so it may be tuned freely.
"""

from typing import NamedTuple

from balancing.core.jit import inline

# The kinds of cost. The first two seek a balance within the caps, and the others seek the cheapest loads.
FIT = 0  # any balance will do
FEW_MOVES = 1  # the fewer tasks leave their current stations, the better
SQUARES = 2  # the sum of the squared loads
DEVIATION = 3  # the sum of the loads' distances from their mean
LEXICOGRAPHIC = 4  # the heaviest load first, then the second heaviest, and so on


class Cost(NamedTuple):
    """A kind of cost, with the line's size and the weights of the guide cost's terms."""

    kind: int
    stations: int  # of the whole line, as is `work`, so that a segment keeps the whole line's mean load
    work: int
    centre: float = 0.0  # the load at which the guide cost is zero
    quadratic: float = 1.0
    absolute: float = 0.0
    quartic: float = 0.0  # applies only above the centre


@inline
def is_cost_of_loads(cost: Cost) -> bool:
    """Tell whether the cheapest loads are sought, and not merely a balance that fits the caps."""
    return cost.kind > FEW_MOVES


@inline
def exact_cost(cost: Cost, load: int) -> int:
    """Return what a station with this load adds to the objective. A deviation is scaled by the number of stations."""
    if cost.kind == DEVIATION:
        return abs(cost.stations * load - cost.work)
    return load * load


@inline
def guide_cost(cost: Cost, load: int) -> float:
    """Return the smooth cost of a station with this load, which grows with its distance from the centre."""
    distance = load - cost.centre
    above = max(distance, 0.0)
    return (
        cost.quadratic * distance * distance
        + cost.absolute * abs(distance)
        + cost.quartic * above * above * above * above
    )


@inline
def even_split(cost: Cost, work: int, stations: int) -> tuple[int, float]:
    """Return the exact and the guide cost of spreading `work` evenly over `stations`, which no other spread beats."""
    if stations == 0:
        return 0, 0.0
    load = work // stations
    heavier = work - load * stations  # so many stations take one unit more
    lighter = stations - heavier
    exact = heavier * exact_cost(cost, load + 1) + lighter * exact_cost(cost, load)
    guide = heavier * guide_cost(cost, load + 1) + lighter * guide_cost(cost, load)
    return exact, guide
