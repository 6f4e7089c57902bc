"""This module restates a capped sum of very long numbers in 64-bit numbers, as faithfully as possible.

Whatever fits a cap in the exact numbers also fits in the restated ones, so no balance is lost and bounds still hold.

Each value is split into whole steps of its rounding grid and a remainder. Where the remainders of a station add up to
less than a step, they matter only if the station has exactly as many whole steps as its cap. A much shorter step then
decides every case in the same way, and makes the numbers far smaller. If they are still too large, they are divided and
rounded down.

The capped sums of a problem are its *columns*: the task times first, and then each amount that a rule caps.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from balancing.core.problem import Array, Ints, Problem
from balancing.core.rounding_grid import RoundingGrids
from balancing.formulations.small_weights import small_weights

_MAX_COLUMN_TOTAL = 2**52  # It may be this large because no search squares the sum of a rule's amounts.
_MAX_TIME_AXIS = 2**56  # This limits the total time, multiplied by the operator slots of all the stations.


class CappedSum(NamedTuple):
    """An amount for each task, and the caps on the sum of those amounts in a station."""

    amounts: Ints
    limits: Ints  # There is one for each row of `Network.limit`, such as one for each staffing option.


class _SplitValue(NamedTuple):
    """A value as whole steps and a remainder, which is counted in parts of one over the step's denominator."""

    steps: int
    remainder: int


def caps_by_column(exact: Problem) -> list[Array]:
    """Return the caps on each column: first the capacity of each staffing option, and then each rule's limits."""
    if exact.staffing_options:
        capacities = exact.staffing_options.capacities(exact.capacity)
    else:
        capacities = np.array([exact.capacity], object)
    return [capacities, *exact.network.limit.T]


def tightest_sum(values: list[int], caps: list[int], step: Fraction) -> CappedSum:
    """Restate a capped sum with the shortest step that loses no balance, because that gives the tightest bounds.

    A station with one step fewer than its cap must still fit. So the step must make up for whatever the station's
    remainders can exceed the cap's remainder by.
    """
    split_values = _split(values, step)
    split_caps = _split(caps, step)
    excesses = [_max_remainders(split_values, cap.steps) - cap.remainder for cap in set(split_caps)]
    short_step = min(step.numerator, max(1, *excesses))
    return _recombine(split_values, split_caps, short_step, _MAX_COLUMN_TOTAL)


def finest_multi_manned_problem(grids: RoundingGrids, exact: Problem, is_wanted: Callable[[], bool]) -> Problem:
    """Return a multi-manned problem in which a sum keeps to a cap whenever it does in the exact one.

    On a long line a few more sums may fit. On a short one, just the same sets of tasks do. A schedule ends with the sum
    of some chain of tasks, so the two problems then have the same schedules. The search for such an exact match is
    given up once `is_wanted()` turns false.
    """
    assert exact.multi_manning
    max_total = _MAX_TIME_AXIS // (exact.stations * exact.multi_manning.operator_slots)
    columns = []
    for values, caps, grid in zip(grids.columns, caps_by_column(exact), grids.grids, strict=True):
        restated = _equivalent_sum(values, caps.tolist(), exact.multi_manning.max_headcount, is_wanted)
        if restated is None:
            restated = _order_preserving_sum(values, caps.tolist(), grid.below, max_total)
        columns.append(restated)
    times, *rule_sums = columns
    (capacity,) = times.limits

    rounded_down = grids.rounded(exact)
    amount = rounded_down.network.amount.copy()
    limit = rounded_down.network.limit.copy()
    for column, rule_sum in enumerate(rule_sums):
        amount[:, column] = rule_sum.amounts
        limit[:, column] = rule_sum.limits
    network = rounded_down.network._replace(time=times.amounts, amount=amount, limit=limit)
    return replace(rounded_down, network=network, capacity=max(1, int(capacity)))


def _equivalent_sum(
    values: list[int], caps: list[int], max_headcount: int, is_wanted: Callable[[], bool]
) -> CappedSum | None:
    """Restate a capped sum in small numbers that fit in exactly the same sets. Return None if none are found.

    Only the tightest cap is matched. A looser one is a whole station's, which follows from the cap on each of its
    `max_headcount` operators.
    """
    tightest = min(caps)
    equivalent = small_weights(values, tightest, is_wanted)
    if equivalent is None:
        return None
    weights, weight_cap = equivalent
    limits = [weight_cap if cap == tightest else max_headcount * weight_cap for cap in caps]
    return CappedSum(weights, np.array(limits))


def _order_preserving_sum(values: list[int], caps: list[int], step: Fraction, max_total: int) -> CappedSum:
    """Restate a capped sum so that the sums which fit a cap keep their order, as nearly as `max_total` allows.

    For that, the step need only be longer than all the remainders that can come together within a cap.
    """
    split_values = _split(values, step)
    split_caps = _split(caps, step)
    max_remainders = max(_max_remainders(split_values, cap.steps) for cap in split_caps)
    short_step = min(step.numerator, max_remainders + 1)
    # A cap's own remainder must not grow into a further step.
    clipped_caps = [_SplitValue(cap.steps, min(cap.remainder, short_step - 1)) for cap in split_caps]
    return _recombine(split_values, clipped_caps, short_step, max_total)


def _split(values: list[int], step: Fraction) -> list[_SplitValue]:
    return [_SplitValue(*divmod(value * step.denominator, step.numerator)) for value in values]


def _recombine(values: list[_SplitValue], caps: list[_SplitValue], step: int, max_total: int) -> CappedSum:
    """Put split values and caps together again with this step, and scale them down to a total within `max_total`."""
    amounts = [value.steps * step + value.remainder for value in values]
    total = sum(amounts)
    limits = [min(cap.steps * step + cap.remainder, total) for cap in caps]
    divisor = total // max_total + 1
    scaled_amounts = [amount // divisor for amount in amounts]
    scaled_limits = [limit // divisor for limit in limits]
    return CappedSum(np.array(scaled_amounts), np.array(scaled_limits))


def _max_remainders(values: list[_SplitValue], max_steps: int) -> int:
    """Return an upper bound on the sum of the remainders of any values that have at most `max_steps` steps in all.

    This is the greedy bound of a knapsack. It takes the values with the most remainder per step first, up to and
    including the one that overfills it.
    """

    def greedy_order(value: _SplitValue) -> tuple[bool, float]:
        return value.steps > 0, -value.remainder / max(1, value.steps)

    remainders = 0
    steps_left = max_steps
    for value in sorted(values, key=greedy_order):
        remainders += value.remainder
        steps_left -= value.steps
        if steps_left < 0:
            break
    return remainders
