"""Small whole numbers that fit a cap in exactly the same sets as some very long ones.

Such weights exist for any few values, since only so many sets must be told apart. A linear programme looks for them,
and each answer is checked against every set in exact arithmetic, so nothing rests on the solver's tolerances.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from balancing.core.problem import Array, Ints

MOST_VALUES = 16  # every one of their sets is listed
_NEW_ROWS_A_ROUND = 20
_MOST_ROUNDS = 200


def small_weights(values: Sequence[int], cap: int, is_wanted: Callable[[], bool]) -> tuple[Ints, int] | None:
    """Return weights and a cap for them, such that a set of weights fits if and only if the same set of values does.

    Return None if there are too many values, or if `is_wanted()` turns false first.
    """
    if len(values) > MOST_VALUES:
        return None
    fits = _sums_of_all_sets(np.array(values, object)) <= cap
    highs = _empty_programme(len(values))
    weights = np.zeros(len(values), np.int64)
    for _ in range(_MOST_ROUNDS):
        sums = _sums_of_all_sets(weights)
        new_cap = int(sums[fits].max())
        if (sums[~fits] > new_cap).all():
            return weights, new_cap
        if not is_wanted():
            return None
        for tasks in _most_wrong_sets(sums, fits):
            _add_row(highs, len(values), tasks, fits[tasks])
        highs.run()
        if highs.getModelStatus().name != "kOptimal":
            return None
        weights = np.rint(highs.getSolution().col_value[:-1]).astype(np.int64)
    return None


def _sums_of_all_sets(values: Array) -> Array:
    """Return the sum of each set, at the index that has a bit for each of its members."""
    sums = np.zeros(1, values.dtype)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def _most_wrong_sets(sums: Ints, fits: Array) -> list[int]:
    """Pick the heaviest sets that must fit, and the lightest that must not."""
    by_sum = np.argsort(sums, kind="stable")
    heaviest_fitting = by_sum[fits[by_sum]][-_NEW_ROWS_A_ROUND:]
    lightest_too_long = by_sum[~fits[by_sum]][:_NEW_ROWS_A_ROUND]
    return [*heaviest_fitting.tolist(), *lightest_too_long.tolist()]


def _empty_programme(count: int) -> Any:
    """Make a programme with a column for each weight and a last one for the cap, which minimises their sum."""
    import highspy  # slow to import, and few lines need it

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    for _ in range(count + 1):
        highs.addCol(1.0, 0, np.inf, 0, np.empty(0, np.int32), np.empty(0))
    return highs


def _add_row(highs: Any, count: int, tasks: int, must_fit: bool) -> None:
    members = [member for member in range(count) if tasks >> member & 1]
    columns = np.array([*members, count], np.int32)
    coefficients = np.array([*[1.0] * len(members), -1.0])
    # Rounding each weight shifts a sum by half their number at most, so this margin keeps the two kinds of set apart.
    margin = count + 1
    low, high = (-np.inf, 0) if must_fit else (margin, np.inf)
    highs.addRow(low, high, len(columns), columns, coefficients)
