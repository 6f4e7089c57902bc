"""The measures of a balance, computed exactly and rounded once."""

import math
from fractions import Fraction
from itertools import accumulate
from operator import mul

from balancing.model.balance import Metrics
from balancing.model.quantities import Number, at_least, plain


def root(value: Fraction) -> Number:
    numerator, denominator = math.isqrt(value.numerator), math.isqrt(value.denominator)
    rational = Fraction(numerator, denominator)
    return plain(rational) if rational**2 == value else math.sqrt(value)


def balance_index(squares: Fraction | int, total: Fraction | int, stations: int) -> Number:
    """Rekiek's index from the sum of squared loads."""
    return root(max(Fraction(0), Fraction(stations**2 * squares) / total**2 - stations)) if total else 0


def spread_between_models(loads: list[Number], shares: list[float]) -> float:
    """The share-weighted standard deviation of one station's load."""
    if len(set(loads)) < 2:
        return 0.0
    mean = math.fsum(map(mul, loads, shares))
    return math.sqrt(math.fsum(share * (load - mean) ** 2 for load, share in zip(loads, shares, strict=True)))


def overrun_probability(idle: Fraction, deviation: float) -> float:
    """The chance that a normal time with this standard deviation uses up more than `idle`."""
    if deviation == 0:
        return float(idle < 0)
    return math.erfc(idle / (deviation * math.sqrt(2))) / 2


def any_overrun(probabilities: list[float]) -> float:
    if max(probabilities) >= 1:
        return 1.0
    return abs(math.expm1(math.fsum(math.log1p(-probability) for probability in probabilities)))


def load_metrics(cycles: list[Fraction], stations: int, cycle_time: Fraction) -> Metrics:
    """Every measure that follows from each operator's time per unit."""
    parts = math.lcm(*{cycle.denominator for cycle in cycles})
    loads, tick = [cycle.numerator * (parts // cycle.denominator) for cycle in cycles], Fraction(1, parts)
    count, work, heaviest = len(loads), sum(loads), max(loads)
    total, squares = work * tick, sum(load * load for load in loads) * tick**2
    efficiency = total / (count * cycle_time) if cycle_time else Fraction(1)
    deviations = [count * load - work for load in loads]  # times the count, to stay whole
    return Metrics(
        stations=stations,
        operators=count,
        total_time=plain(total),
        max_load=at_least(heaviest * tick),
        min_load=at_least(min(loads) * tick),
        mean_load=plain(total / count),
        efficiency=plain(efficiency),
        balance_delay=plain(1 - efficiency),
        idle_time=plain(count * cycle_time - total),
        sum_squared_loads=plain(squares),
        squared_idle_time=plain(count * cycle_time**2 - 2 * cycle_time * total + squares),
        smoothness_index=root(count * (heaviest * tick) ** 2 - 2 * heaviest * tick * total + squares),
        mad=plain(sum(map(abs, deviations)) * tick / count**2),
        variance=plain(squares / count - (total / count) ** 2),
        range=plain((heaviest - min(loads)) * tick),
        cumulative_difference=plain(sum(map(abs, accumulate(deviations))) * tick / count),
        balance_index=balance_index(squares, total, count),
        sorted_loads=[
            at_least(cycle) for _, cycle in sorted(zip(loads, cycles, strict=True), key=lambda pair: -pair[0])
        ],
        model_spread=0,
        peak_load=at_least(heaviest * tick),
    )
