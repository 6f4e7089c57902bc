"""The neighbours of a problem that is too fine for 64 bits.

Rounded down, it loses no balance, so its bounds hold, though its balances may break a cap by a hair. Rounded up, its
balances all hold, but its bounds mean nothing.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from balancing.core.objectives import Key
from balancing.core.problem import Problem
from balancing.core.rules import RISK_SLACK
from balancing.core.staffing import least_times
from balancing.core.station_sums import MOST_WORK

# How near a value must be to a multiple, and the most parts that the smallest is cut into: for doubles, and for
# numbers that were printed with eight or nine digits.
_NEARNESS = ((1e-13, 10**6), (1e-7, 10**3))


class RoundingGrid(NamedTuple):
    """A step to round down by, and one to round up by."""

    below: Fraction
    above: Fraction

    @classmethod
    def of(cls, values: list[int]) -> "RoundingGrid":
        """Formulas mostly give multiples of one step but for their last digits, such as seconds over 60.

        On that grid the numbers are small again, and the bounds know that a load is a whole number of steps.
        """
        total = sum(values)
        if total <= MOST_WORK:
            return cls(Fraction(1), Fraction(1))
        sizes = sorted(set(values) - {0})
        for nearness, most_parts in _NEARNESS:
            if (step := _near_divisor(sizes, nearness, most_parts)) and total / step <= MOST_WORK / 2:
                steps = [Fraction(size, round(size / step)) for size in sizes]
                return cls(min(steps), max(steps))
        least = total // (MOST_WORK - len(values)) + 1
        power = 10 ** (len(str(least)) - 1)
        step = Fraction(next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least))
        return cls(step, step)


def _near_divisor(sizes: list[int], nearness: float, most_parts: int) -> Fraction | None:
    parts = 1
    if sizes[-1] > MOST_WORK * sizes[0]:
        return None
    for size in sizes:
        ratio = size * parts / sizes[0]
        if abs(ratio - round(ratio)) > nearness * ratio:
            near = Fraction(ratio).limit_denominator(most_parts // parts)
            if abs(ratio - near) > nearness * ratio:
                return None
            parts *= near.denominator
    return Fraction(sizes[0], parts)


def on_grid(values: list[int], caps: list[int], step: Fraction, is_upward: bool) -> tuple[list[int], list[int]]:
    top, bottom = step.as_integer_ratio()
    rounded = [-(-value * bottom // top) if is_upward else value * bottom // top for value in values]
    total, rounded_total = sum(values), max(1, sum(rounded))
    capacities = [rounded_total if cap >= total else min(cap * bottom // top, rounded_total) for cap in caps]
    if is_upward and len(capacities) == 1 and capacities[0]:
        # A value that rounding alone pushed past the cap fills its station, which still keeps to the true cap.
        rounded = [min(value, capacities[0]) for value in rounded]
    return rounded, capacities


class RoundingGrids:
    def __init__(self, problem: Problem) -> None:
        time = problem.staffing_options.time.ravel() if problem.staffing_options else problem.network.time
        self.columns: list[list[int]] = [time.tolist(), *problem.network.amount.T.tolist()]
        self.grids = [RoundingGrid.of(values) for values in self.columns]

    def rounded(self, problem: Problem, is_upward: bool = False) -> Problem:
        network, staffing_options = problem.network, problem.staffing_options
        step, *steps = (grid.above if is_upward else grid.below for grid in self.grids)
        times, capacities = on_grid(self.columns[0], [] if staffing_options else [problem.capacity], step, is_upward)
        time, capacity = np.array(times, np.int64), max([1, *capacities])
        if staffing_options:
            cycle = max(
                room / rate
                for room, rate in zip(
                    staffing_options.capacities(problem.capacity), staffing_options.rates, strict=True
                )
                if rate
            )
            staffing_options = replace(staffing_options, time=time.reshape(staffing_options.time.shape))
            time, capacity = (
                least_times(staffing_options),
                staffing_options.score_within(cycle / step if problem.is_capped else None),
            )
        amount, limit = np.zeros(network.amount.shape, np.int64), np.zeros(network.limit.shape, np.int64)
        for column, values in enumerate(self.columns[1:]):
            caps = network.limit[:, column].tolist()
            amount[:, column], limit[:, column] = on_grid(values, caps, steps[column], is_upward)
        network = network._replace(time=time, amount=amount, limit=limit, risk_unit=float(problem.unit * step))
        if is_upward:
            network = network._replace(
                variance=network.variance + (network.variance > 0),
                risk_margin=network.risk_margin * (1 + 2 * RISK_SLACK),
                risk_limit=network.risk_limit * (1 - 2 * RISK_SLACK),
            )
        offset = problem.model_offset * float(1 / step)
        return replace(
            problem,
            network=network,
            capacity=capacity,
            unit=problem.unit * step,
            model_offset=offset,
            staffing_options=staffing_options,
            is_safe=None,
        )


def lifted(bound: Key, below: Problem, exact: Problem) -> Key:
    """What a bound on the problem rounded down proves of the exact one, where no load is any lighter."""
    step, stations = below.unit / exact.unit, exact.stations
    lost = math.ceil(exact.work - below.work * step)
    match exact.objective:
        case "min_stations" | "min_operators" | "rebalance":
            return bound
        case "min_cycle_time" if exact.staffing_options and below.staffing_options:
            return (
                exact.next_score(exact.staffing_options.score_of(below.staffing_options.cycle_of(bound[0]) * step) - 1),
            )
        case "min_cycle_time" | "efficiency" | "lexicographic":
            return tuple(math.ceil(points * step) for points in bound)
        case "mad":  # the work lost shifts the loads by that much in all, and their mean as much again
            return (math.ceil(bound[0] * step) - 2 * stations * lost,)
    # The squares are the even split's plus the loads' squared distance from it, and that falls by `lost` at most.
    distance = math.isqrt(math.floor(max(Fraction(0), bound[0] - Fraction(below.work**2, stations)) * step**2))
    by_distance = Fraction(exact.work**2, stations) + max(0, distance - lost) ** 2
    return (math.ceil(max(bound[0] * step**2, by_distance)),)
