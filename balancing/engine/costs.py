"""The convex costs of a station's load: the exact one that proofs use, and a smooth one that steers."""

from typing import NamedTuple

from balancing.core.jit import inline

# What a kernel is asked for. The first two seek any balance within the caps; the rest seek the cheapest.
FIT, FEW_MOVES, SQUARES, DEVIATION, LEXICOGRAPHIC = range(5)


class Cost(NamedTuple):
    kind: int
    stations: int  # of the whole line, as is `work`: a stretch of it keeps the line's mean
    work: int
    centre: float = 0.0
    quadratic: float = 1.0
    absolute: float = 0.0
    quartic: float = 0.0  # above the centre only


@inline
def exact_cost(cost: Cost, load: int) -> int:
    return abs(cost.stations * load - cost.work) if cost.kind == DEVIATION else load * load


@inline
def guide_cost(cost: Cost, load: int) -> float:
    off = load - cost.centre
    above = max(off, 0.0)
    return cost.quadratic * off * off + cost.absolute * abs(off) + cost.quartic * above * above * above * above


@inline
def even_split(cost: Cost, work: int, stations: int) -> tuple[int, float]:
    """The least exact and guiding cost of `work` spread over `stations`."""
    if stations == 0:
        return 0, 0.0
    load = work // stations
    heavier = work - load * stations
    lighter = stations - heavier
    return (
        heavier * exact_cost(cost, load + 1) + lighter * exact_cost(cost, load),
        heavier * guide_cost(cost, load + 1) + lighter * guide_cost(cost, load),
    )
