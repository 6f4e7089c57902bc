"""Set partitioning for lines of long tasks: prices rule out most possible stations, and CP-SAT picks from the rest.

A *pattern* is a set of tasks that could fill one station. A linear programme gives each task a *weight*, which is its
price times a `scale`, such that no pattern's weight exceeds its scaled cost by more than a `surplus`. That bounds the
cost of every balance. A pattern's *slack*, or reduced cost, is how far its weight falls short of that limit. The slacks
of a balance add up to its distance from the bound, so a balance near the bound holds only patterns of little slack.

A strategy is a generator that does a piece of work in each turn, and yields whether it helped. The search's *bound* is
the lowest score still possible, and its *cutoff* is the score of the best balance so far.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from balancing.core.problem import FORWARD, INFINITE, Ints
from balancing.core.search import Search
from balancing.engine.prepared import PreparedLine
from balancing.engine.strategies.cp_sat import loading_cp_sat
from balancing.engine.strategies.pricing import best_prices_by_turn, load_costs, patterns_of, unit_costs
from balancing.engine.strategies.targets import StationTargets
from balancing.formulations.integer_model import OutOfTime
from balancing.formulations.partition import PartitionModel
from balancing.formulations.patterns import ListedPatterns, Pricing

_MAX_PATTERNS = 2500  # in CP-SAT's model
_TARGETS_ACROSS_THE_GAP = 4  # from the bound up to the best score. A lower target is far quicker to settle
_FIRST_SECONDS = 5.0
_SECONDS_GROWTH = 4  # after a turn that settles nothing. It is steep, because CP-SAT starts afresh each time
_SLACK_STEPS = 1000  # slacks are rounded down to this many steps, to keep the model's coefficients small


class _PricedPatterns(NamedTuple):
    """The patterns of a line of so many stations, with the cost and the slack of each."""

    patterns: ListedPatterns
    stations: int
    cost: Ints  # by pattern, with a last entry for an empty station
    slack: Ints  # likewise, and times `scale`
    scaled_bound: int  # on the total cost of a balance, times `scale`
    scale: int

    @classmethod
    def from_pricing(
        cls, patterns: ListedPatterns, stations: int, cost_by_load: Ints, pricing: Pricing
    ) -> "_PricedPatterns":
        """Work out each pattern's cost and slack, and the bound, under these prices."""
        cost = np.append(cost_by_load[patterns.loads], cost_by_load[0])
        weight = np.append(patterns.totals(pricing.weights), 0)
        slack = pricing.surplus + cost * pricing.scale - weight
        scaled_bound = int(pricing.weights.sum()) - stations * pricing.surplus
        return cls(patterns, stations, cost, slack, scaled_bound, pricing.scale)

    def max_total_slack(self, max_cost: int) -> int:
        """Return the most slack that a balance of at most this cost can have. If it is negative, there is none."""
        return max_cost * self.scale - self.scaled_bound

    def usable(self, max_cost: int) -> Ints:
        """Return the numbers of the patterns that a balance of at most this cost could hold."""
        return np.flatnonzero(self.slack[:-1] <= self.max_total_slack(max_cost))


def partition_loads(search: Search, prepared: PreparedLine, capacity: int) -> Iterator[bool]:
    """Run the strategy that finds and proves the least sum of squared loads, or their least absolute deviation.

    Each turn asks for a balance with a score a little above the bound. The strategy ends once that leaves too many
    patterns. The caller must be sure that no balance as good as the best one has a load above `capacity`.
    """
    problem = search.problem
    patterns = _list_patterns(prepared, problem.stations, capacity)
    if patterns is None:
        return
    costs = load_costs(problem, capacity)
    pricing = yield from _find_prices(patterns, costs.by_load, problem.stations)
    priced = _PricedPatterns.from_pricing(patterns, problem.stations, costs.by_load, pricing)
    step = (search.cutoff - search.bound[0]) // _TARGETS_ACROSS_THE_GAP
    seconds = _FIRST_SECONDS
    while True:
        cutoff_before = search.cutoff
        target_score = min(search.cutoff - 1, search.bound[0] + step)
        max_cost = target_score - costs.offset
        usable = priced.usable(max_cost)
        if len(usable) > _MAX_PATTERNS:
            return
        yield from loading_cp_sat()
        min_cost = _solve_partition(search, prepared, priced, usable, max_cost, seconds)
        if min_cost is not None:  # the model says nothing of the balances that score above the target
            search.raise_bound(min(min_cost + costs.offset, target_score + 1))
        is_refuted = search.bound[0] > target_score
        if not is_refuted:
            seconds *= _SECONDS_GROWTH
        yield is_refuted or search.cutoff < cutoff_before


def partition_packing(targets: StationTargets) -> Iterator[bool]:
    """Run the strategy that finds a balance with fewer stations or a shorter cycle time, or proves that there is none.

    It ends once the prices leave too many patterns.
    """
    search = targets.search
    prepared = targets.prepared
    seconds = _FIRST_SECONDS
    while True:
        target_score = search.cutoff - 1
        caps = targets.caps(target_score)
        patterns = _list_patterns(prepared, caps.stations, caps.capacity)
        if patterns is None:
            return
        pricing = yield from _find_prices(patterns, unit_costs(caps.capacity), stations=None)
        # With the number of stations given, a station costs nothing, so its cost of 1 goes into the surplus.
        pricing = pricing._replace(surplus=pricing.surplus + pricing.scale)
        zero_costs = np.zeros(caps.capacity + 1, np.int64)
        priced = _PricedPatterns.from_pricing(patterns, caps.stations, zero_costs, pricing)
        usable = priced.usable(max_cost=0)
        if len(usable) > _MAX_PATTERNS:
            return
        yield from loading_cp_sat()
        if targets.is_settled(target_score):  # by another strategy, in the meantime
            continue
        if _solve_partition(search, prepared, priced, usable, max_cost=0, seconds=seconds) == INFINITE:
            targets.refute(target_score)
        is_settled = targets.is_settled(target_score)
        if not is_settled:
            seconds *= _SECONDS_GROWTH
        yield is_settled


def _list_patterns(prepared: PreparedLine, stations: int, capacity: int) -> ListedPatterns | None:
    """Return every pattern, or None if they cannot be listed or the line has rules, which the model does not state."""
    if prepared.problem.is_restricted:
        return None
    patterns = patterns_of(prepared, stations, capacity)
    return patterns if isinstance(patterns, ListedPatterns) else None


def _find_prices(patterns: ListedPatterns, cost_by_load: Ints, stations: int | None) -> Generator[bool, None, Pricing]:
    """Solve the linear programme over several turns, none of which counts as progress, and return the best prices."""
    for pricing, _ in best_prices_by_turn(patterns, cost_by_load, stations):  # noqa: B007
        yield False
    return pricing


def _solve_partition(
    search: Search, prepared: PreparedLine, priced: _PricedPatterns, usable: Ints, max_cost: int, seconds: float
) -> int | None:
    """Let CP-SAT seek balances of the `usable` patterns that cost at most `max_cost`, and offer each to the search.

    Return a lower bound on the cost of such balances, or INFINITE if there are none, or None if nothing was proved.
    """
    from balancing.formulations import cpsat  # slow to import, so it is loaded only on need

    if priced.max_total_slack(max_cost) < 0:
        return INFINITE
    try:
        model = _build_model(search, prepared, priced, usable, max_cost)
        return cpsat.solve(
            model, search, seconds, lambda values: search.offer(model.read(values)), workers=1, **cpsat.WITHOUT_PROBING
        )
    except OutOfTime:
        return None


def _build_model(
    search: Search, prepared: PreparedLine, priced: _PricedPatterns, usable: Ints, max_cost: int
) -> PartitionModel:
    """Build the model of the balances that hold only the `usable` patterns, and cost at most `max_cost`."""
    problem = prepared.problem
    patterns = [priced.patterns[number] for number in usable]
    model = PartitionModel(problem, priced.stations, patterns, lambda: search.is_running)
    followers_as_bytes = prepared.closure.reach[FORWARD].astype("<u8").view(np.uint8)
    model.forbid_crossings(np.unpackbits(followers_as_bytes, axis=1, count=problem.size, bitorder="little"))

    # The model's first variables are one for each usable pattern, and then the number of empty stations.
    entry_of_variable = np.append(usable, -1)
    max_slack = priced.max_total_slack(max_cost)
    slack_step = max_slack // _SLACK_STEPS + 1
    rounded_slacks = (priced.slack[entry_of_variable] // slack_step).tolist()
    model.require(enumerate(rounded_slacks), high=max_slack // slack_step)
    costs = priced.cost[entry_of_variable].tolist()
    model.objective = {variable: cost for variable, cost in enumerate(costs) if cost}
    model.require(model.objective.items(), high=max_cost)
    return model
