"""This module holds the formulas that measure a balance, such as its efficiency and the evenness of its loads.

The measures of loads are computed in exact fractions and rounded only once, at the end. `plain` rounds to the nearest
JSON number. `at_least` never rounds down, so that a reported load still fits when it is sent back as a cycle time.
"""

import math
from fractions import Fraction
from itertools import accumulate
from operator import itemgetter, mul

from balancing.model.balance import Metrics
from balancing.model.quantities import Number, at_least, plain


def _square_root(value: Fraction) -> Number:
    """Return the square root of a fraction, computed exactly if the root is rational."""
    rational_root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
    if rational_root**2 == value:
        return plain(rational_root)
    return math.sqrt(value)


def balance_index(sum_of_squares: Fraction | int, total: Fraction | int, stations: int) -> Number:
    """Return Rekiek's balance index, sqrt(sum((load - mean)^2)) / mean, from the sums of the loads and their squares.

    The index is 0 if all loads are equal, or if there is no work.
    """
    if not total:
        return 0
    squared_index = Fraction(stations**2 * sum_of_squares) / total**2 - stations
    # A solver's lower bound on the sum of squares may lie below that of equal loads, which would make this negative.
    return _square_root(max(Fraction(0), squared_index))


def spread_between_models(loads: list[Number], shares: list[float]) -> float:
    """Return the standard deviation of a load over the models, given each model's load and its share of the units."""
    if len(set(loads)) <= 1:
        return 0.0  # The formula below could give rounding noise instead.
    mean = math.fsum(map(mul, loads, shares))
    variance = math.fsum(share * (load - mean) ** 2 for load, share in zip(loads, shares, strict=True))
    return math.sqrt(variance)


def overrun_probability(idle: Fraction, deviation: float) -> float:
    """Return the probability that a normally distributed load exceeds its mean by more than the idle time.

    `deviation` is the load's standard deviation.
    """
    if deviation == 0:
        return 1.0 if idle < 0 else 0.0
    return math.erfc(idle / (deviation * math.sqrt(2))) / 2


def probability_of_any(probabilities: list[float]) -> float:
    """Return the probability that at least one of several independent events happens."""
    if max(probabilities) >= 1:
        return 1.0
    # This is 1 - product(1 - p), in a form that keeps the digits of tiny probabilities. `abs` avoids a result of -0.0.
    log_probability_of_none = math.fsum(math.log1p(-probability) for probability in probabilities)
    return abs(math.expm1(log_probability_of_none))


def metrics_from_loads(loads: list[Fraction], stations: int, cycle_time: Fraction) -> Metrics:
    """Return the metrics that follow from `loads`, which holds each operator's work per unit, in the line's order.

    The result describes a single-model line without equipment or waiting. The caller corrects it for anything else.
    """
    # Sums over all operators are taken in whole ticks, because adding fractions is slow.
    ticks_per_time_unit = math.lcm(*{load.denominator for load in loads})
    tick = Fraction(1, ticks_per_time_unit)
    load_ticks = [load.numerator * (ticks_per_time_unit // load.denominator) for load in loads]
    total_ticks = sum(load_ticks)
    operators = len(loads)
    # Each deviation from the mean load is multiplied by the number of operators, so that it stays a whole number.
    scaled_deviations = [operators * ticks - total_ticks for ticks in load_ticks]
    deviation_unit = tick / operators
    heaviest_first = sorted(zip(load_ticks, loads, strict=True), key=itemgetter(0), reverse=True)

    total = total_ticks * tick
    mean_load = total / operators
    max_load = max(load_ticks) * tick
    min_load = min(load_ticks) * tick
    sum_of_squares = sum(ticks * ticks for ticks in load_ticks) * tick**2
    efficiency = total / (operators * cycle_time) if cycle_time else Fraction(1)

    def sum_of_squared_gaps(level: Fraction) -> Fraction:
        """Return the sum of (level - load)^2 over the operators, without another pass over the loads."""
        return operators * level**2 - 2 * level * total + sum_of_squares

    return Metrics(
        stations=stations,
        operators=operators,
        total_time=plain(total),
        max_load=at_least(max_load),
        min_load=at_least(min_load),
        mean_load=plain(mean_load),
        efficiency=plain(efficiency),
        balance_delay=plain(1 - efficiency),
        idle_time=plain(operators * cycle_time - total),
        sum_squared_loads=plain(sum_of_squares),
        squared_idle_time=plain(sum_of_squared_gaps(cycle_time)),
        smoothness_index=_square_root(sum_of_squared_gaps(max_load)),
        mad=plain(sum(map(abs, scaled_deviations)) * deviation_unit / operators),
        variance=plain(sum_of_squares / operators - mean_load**2),
        range=plain(max_load - min_load),
        cumulative_difference=plain(sum(map(abs, accumulate(scaled_deviations))) * deviation_unit),
        balance_index=balance_index(sum_of_squares, total, operators),
        sorted_loads=[at_least(load) for _, load in heaviest_first],
        model_spread=0,
        peak_load=at_least(max_load),
    )
