"""Rounding a problem's numbers down or up to a coarser grid, so that sums of squares fit in 64 bits.

Rounded down, a problem loses no balance, so its bounds hold, though its balances may break a cap by a hair. Rounded up,
all its balances hold, but its bounds mean nothing.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from balancing.core.arithmetic import ceil_div
from balancing.core.objectives import Key
from balancing.core.problem import Ints, Network, Problem
from balancing.core.rules import RISK_SLACK
from balancing.core.staffing import min_task_times
from balancing.core.station_sums import MAX_WORK


class _Closeness(NamedTuple):
    """How closely values must be multiples of one step for that step to serve as their grid."""

    tolerance: float  # as a share of the value
    max_parts: int  # into which the step may divide the smallest value


_AS_DOUBLES = _Closeness(tolerance=1e-13, max_parts=10**6)
_AS_PRINTED = _Closeness(tolerance=1e-7, max_parts=10**3)  # with eight or nine digits


class RoundingGrid(NamedTuple):
    """The step to round one quantity down by, and the step to round it up by."""

    below: Fraction
    above: Fraction

    @classmethod
    def of(cls, values: list[int]) -> "RoundingGrid":
        """Choose the steps that bring the sum of these whole numbers within `MAX_WORK`.

        The numbers are the caller's decimals, scaled until they are whole. Those from a spreadsheet's formula are often
        multiples of one step but for their last digits: 20, 40 and 50 seconds in minutes become 333333333, 666666667
        and 833333333. With a step near 166666667 they are 2, 4 and 5, and the bounds know that a load is a whole number
        of steps. Where there is no such step, the first of 1, 2, 5, 10, 20 and so on that is coarse enough is taken.
        """
        total = sum(values)
        if total <= MAX_WORK:
            return cls(Fraction(1), Fraction(1))
        distinct_values = sorted(set(values) - {0})
        for closeness in (_AS_DOUBLES, _AS_PRINTED):
            step = _near_common_divisor(distinct_values, closeness)
            if step and total / step <= MAX_WORK / 2:  # half, to leave room for what rounding up adds
                # A value of about k steps has a step of its own that goes into it exactly k times. Rounding down by the
                # least of these steps, or up by the greatest, then turns every value into its k.
                exact_steps = [Fraction(value, round(value / step)) for value in distinct_values]
                return cls(min(exact_steps), max(exact_steps))
        min_step = total // (MAX_WORK - len(values)) + 1  # rounding up may add one step to each value
        step = Fraction(_round_number_from(min_step))
        return cls(step, step)


def _round_number_from(number: int) -> int:
    """Return the first of 1, 2, 5, 10, 20, 50 and so on that is at least this number."""
    power_of_ten: int = 10 ** (len(str(number)) - 1)
    return next(factor * power_of_ten for factor in (1, 2, 5, 10) if factor * power_of_ten >= number)


def _near_common_divisor(values: list[int], closeness: _Closeness) -> Fraction | None:
    """Return a fraction of the smallest value of which all these rising values are nearly multiples, or None."""
    smallest = values[0]
    if values[-1] > MAX_WORK * smallest:
        return None
    parts = 1
    for value in values:
        steps = value * parts / smallest
        tolerance = closeness.tolerance * steps
        if abs(steps - round(steps)) > tolerance:
            nearest_fraction = Fraction(steps).limit_denominator(closeness.max_parts // parts)
            if abs(steps - nearest_fraction) > tolerance:
                return None
            parts *= nearest_fraction.denominator
    return Fraction(smallest, parts)


def on_grid(values: list[int], caps: list[int], step: Fraction, is_upward: bool) -> tuple[list[int], list[int]]:
    """Return the values in whole steps, rounded up or down, and the caps on their sums, which are rounded down."""
    numerator, denominator = step.as_integer_ratio()
    if is_upward:
        rounded = [ceil_div(value * denominator, numerator) for value in values]
    else:
        rounded = [value * denominator // numerator for value in values]
    total = sum(values)
    rounded_total = max(1, sum(rounded))
    # A cap that all the values together keep to must not begin to bind because they were rounded.
    rounded_caps = [
        rounded_total if cap >= total else min(cap * denominator // numerator, rounded_total) for cap in caps
    ]
    if is_upward and len(rounded_caps) == 1 and rounded_caps[0]:
        # A value that rounding alone pushed past the cap fills its station, which still keeps to the true cap.
        rounded = [min(value, rounded_caps[0]) for value in rounded]
    return rounded, rounded_caps


class RoundingGrids:
    """The grids of one line. Its times come first in `columns` and `grids`, followed by each of its capped sums."""

    def __init__(self, problem: Problem) -> None:
        time = problem.staffing_options.time.ravel() if problem.staffing_options else problem.network.time
        self.columns: list[list[int]] = [time.tolist(), *problem.network.amount.T.tolist()]
        self.grids = [RoundingGrid.of(values) for values in self.columns]

    def rounded(self, problem: Problem, is_upward: bool = False) -> Problem:
        """Return a problem on this line with all its numbers rounded down, or up, so that kernels can take it."""
        time_step, *amount_steps = (grid.above if is_upward else grid.below for grid in self.grids)
        rounded = self._with_rounded_times(problem, time_step, is_upward)
        amount, limit = self._rounded_sums(problem.network, amount_steps, is_upward)
        unit = problem.unit * time_step
        network = rounded.network._replace(amount=amount, limit=limit, risk_unit=float(unit))
        if is_upward:  # the risk errs towards allowing more, so that is reversed
            network = network._replace(
                variance=network.variance + (network.variance > 0),
                risk_margin=network.risk_margin * (1 + 2 * RISK_SLACK),
                risk_limit=network.risk_limit * (1 - 2 * RISK_SLACK),
            )
        model_offset = problem.model_offset * float(1 / time_step)
        return replace(rounded, network=network, unit=unit, model_offset=model_offset, is_safe=None)

    def _with_rounded_times(self, problem: Problem, step: Fraction, is_upward: bool) -> Problem:
        """Return the problem with its task times and its capacity in whole steps, and all else as it is."""
        options = problem.staffing_options
        if options is None:
            times, (capacity,) = on_grid(self.columns[0], [problem.capacity], step, is_upward)
            network = problem.network._replace(time=np.array(times, np.int64))
            return replace(problem, network=network, capacity=max(1, capacity))
        times, _ = on_grid(self.columns[0], [], step, is_upward)
        exact_capacities = options.capacities(problem.capacity)
        cycle_time = max(work / rate for work, rate in zip(exact_capacities, options.rates, strict=True) if rate)
        options = replace(options, time=np.array(times, np.int64).reshape(options.time.shape))
        return replace(
            problem,
            network=problem.network._replace(time=min_task_times(options)),
            capacity=options.score_within(cycle_time / step if problem.is_capped else None),
            staffing_options=options,
        )

    def _rounded_sums(self, network: Network, steps: list[Fraction], is_upward: bool) -> tuple[Ints, Ints]:
        """Return the network's `amount` and `limit`, with each column in its own whole steps."""
        amount = np.zeros(network.amount.shape, np.int64)
        limit = np.zeros(network.limit.shape, np.int64)
        for column, values in enumerate(self.columns[1:]):
            caps = network.limit[:, column].tolist()
            amount[:, column], limit[:, column] = on_grid(values, caps, steps[column], is_upward)
        return amount, limit


def to_exact_bound(bound: Key, below: Problem, exact: Problem) -> Key:
    """Convert a bound on the problem rounded down into one on the exact problem, in which no load is any lighter."""
    step = below.unit / exact.unit
    work_lost = math.ceil(exact.work - below.work * step)
    match exact.objective:
        case "min_stations" | "min_operators" | "rebalance":
            return bound
        case "min_cycle_time" if exact.staffing_options and below.staffing_options:
            cycle_time = below.staffing_options.cycle_of(bound[0]) * step
            return (exact.next_score(exact.staffing_options.score_of(cycle_time) - 1),)
        case "min_cycle_time" | "efficiency" | "lexicographic":
            return tuple(math.ceil(entry * step) for entry in bound)
        case "mad":  # the lost work shifts the loads by that much in all, and their mean by as much again
            return (math.ceil(bound[0] * step) - 2 * exact.stations * work_lost,)
    # A sum of squares is that of the even split, plus the loads' squared distance from the even split. Restoring the
    # lost work shortens that distance by `work_lost` at most.
    squared_distance = max(Fraction(0), bound[0] - Fraction(below.work**2, exact.stations)) * step**2
    distance = max(0, math.isqrt(math.floor(squared_distance)) - work_lost)
    by_distance = Fraction(exact.work**2, exact.stations) + distance**2
    return (math.ceil(max(bound[0] * step**2, by_distance)),)
