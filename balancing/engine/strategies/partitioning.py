"""Arms for lines of long tasks: prices rule out most possible stations, and CP-SAT picks from the rest.

A set's slack is how far its weight falls short of the most that its cost allows. The slacks of any balance add up to
its distance from the prices' bound, so a balance near that bound holds only sets of little slack.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from balancing.core.problem import FORWARD, INFINITE, Ints
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.cp_sat import loading_cp_sat
from balancing.engine.strategies.pricing import best_of, load_costs, patterns_of
from balancing.engine.strategies.targets import StationTargets
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.partition import PartitionModel
from balancing.formulations.patterns import Listed, Pricing, price_rounds

_MOST_SETS = 2500
_RUNGS = 4  # from the bound to the best: a lower one is far quicker to settle
_FIRST_SECONDS, _LONGER = 5.0, 4  # it starts afresh each time
_SLACK_STEPS = 1000


class _Priced(NamedTuple):
    """Each array has a last entry for an empty station."""

    sets: Listed
    stations: int
    cost: Ints
    slack: Ints
    least: int  # the bound on the total cost. It and the slacks are times `scale`
    scale: int

    @classmethod
    def of(cls, sets: Listed, stations: int, cost: Ints, pricing: Pricing) -> "_Priced":
        weights, surplus, scale = pricing
        costs = np.append(cost[sets.loads], cost[0])
        slack = surplus + costs * scale - np.append(sets.totals(weights), 0)
        return cls(sets, stations, costs, slack, int(weights.sum()) - stations * surplus, scale)

    def kept(self, most: int) -> Ints:
        """The sets that a balance of at most this cost could hold."""
        return np.flatnonzero(self.slack[:-1] <= most * self.scale - self.least)


def _listed(prepared: PreparedLine, stations: int, capacity: int) -> Listed | None:
    sets = None if prepared.problem.is_restricted else patterns_of(prepared, stations, capacity)
    return sets if isinstance(sets, Listed) else None


def _priced(sets: Listed, cost: Ints, stations: int | None) -> Generator[bool, None, Pricing]:
    for pricing, _ in best_of(price_rounds(sets, cost, stations)):  # noqa: B007
        yield False
    return pricing


def _choose(
    search: Search, prepared: PreparedLine, priced: _Priced, kept: Ints, most: int, seconds: float
) -> int | None:
    """Offers balances of these sets that cost at most so much. Returns a bound on their cost, as `cpsat.solve` does."""
    from balancing.formulations import cpsat

    if most * priced.scale < priced.least:
        return INFINITE
    try:
        model = _model(search, prepared, priced, kept, most)
        return cpsat.solve(
            model, search, seconds, lambda values: search.offer(model.read(values)), 1, **cpsat.WITHOUT_PROBING
        )
    except OutOfTime:
        return None


def _model(search: Search, prepared: PreparedLine, priced: _Priced, kept: Ints, most: int) -> PartitionModel:
    """Build the model of the balances that hold only the kept sets, and cost at most so much."""
    problem = prepared.problem
    sets = [priced.sets[number] for number in kept]
    model = PartitionModel(problem, priced.stations, sets, lambda: search.is_running)
    follows = np.unpackbits(prepared.closure.reach[FORWARD].astype("<u8").view(np.uint8), 1, problem.size, "little")
    model.forbid_crossings(follows)
    entries = np.append(kept, -1)
    spare = most * priced.scale - priced.least
    step = spare // _SLACK_STEPS + 1
    model.require(enumerate((priced.slack[entries] // step).tolist()), high=spare // step)
    model.objective = {entry: cost for entry, cost in enumerate(priced.cost[entries].tolist()) if cost}
    model.require(model.objective.items(), high=most)
    return model


def partition_loads(search: Search, prepared: PreparedLine, capacity: int) -> Iterator[bool]:
    """For the squares or the deviation. No balance as good as the best may have a load above `capacity`."""
    problem, seconds = search.problem, _FIRST_SECONDS
    if not (sets := _listed(prepared, problem.stations, capacity)):
        return
    cost, _, offset = load_costs(problem, capacity)
    priced = _Priced.of(sets, problem.stations, cost, (yield from _priced(sets, cost, problem.stations)))
    stride = (search.cutoff - search.bound[0]) // _RUNGS
    while True:
        cutoff, score = search.cutoff, min(search.cutoff - 1, search.bound[0] + stride)
        if len(kept := priced.kept(score - offset)) > _MOST_SETS:
            return
        yield from loading_cp_sat()
        if (bound := _choose(search, prepared, priced, kept, score - offset, seconds)) is not None:
            search.raise_bound(min(bound + offset, score + 1))
        seconds *= 1 if search.bound[0] > score else _LONGER
        yield search.bound[0] > score or search.cutoff < cutoff


def partition_packing(targets: StationTargets) -> Iterator[bool]:
    """For types 1 and 2: whether any balance beats the best."""
    search, prepared, seconds = targets.search, targets.prepared, _FIRST_SECONDS
    while True:
        score = search.cutoff - 1
        stations, capacity, *_ = targets.caps(score)
        if not (sets := _listed(prepared, stations, capacity)):
            return
        weights, surplus, scale = yield from _priced(sets, np.ones(capacity + 1, np.int64), None)
        # With the count given, a station costs nothing.
        priced = _Priced.of(sets, stations, np.zeros(capacity + 1, np.int64), Pricing(weights, surplus + scale, scale))
        if len(kept := priced.kept(0)) > _MOST_SETS:
            return
        yield from loading_cp_sat()
        if targets.is_settled(score):
            continue
        if _choose(search, prepared, priced, kept, 0, seconds) == INFINITE:
            targets.refute(score)
        seconds *= 1 if targets.is_settled(score) else _LONGER
        yield targets.is_settled(score)
