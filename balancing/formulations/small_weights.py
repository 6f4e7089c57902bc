"""This module finds small whole numbers that fit a cap in exactly the same sets as some very long ones.

Such weights exist for any few values, since only so many sets must be told apart. A linear model looks for them, and
gains rows for the sets that its last answer got most wrong. Each answer is checked against every set in exact
arithmetic, so nothing rests on the solver's tolerances. A set is a whole number with a bit for each member.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from balancing.core.problem import Array, Ints

MAX_VALUES = 16  # Every subset of the values is listed, so there must be few.
_NEW_ROWS_PER_SIDE = 20
_MAX_ROUNDS = 200


def small_weights(values: Sequence[int], cap: int, is_wanted: Callable[[], bool]) -> tuple[Ints, int] | None:
    """Return weights and a cap for them, such that a set of weights fits if and only if the same set of values does.

    Return None if there are too many values, if `is_wanted()` turns false first, or if the solver finds no weights.
    """
    if len(values) > MAX_VALUES:
        return None
    fits = _sums_of_all_sets(np.array(values, object)) <= cap
    highs = _empty_model(len(values))
    weights = np.zeros(len(values), np.int64)
    for _ in range(_MAX_ROUNDS):
        sums = _sums_of_all_sets(weights)
        new_cap = int(sums[fits].max())
        if (sums[~fits] > new_cap).all():
            return weights, new_cap
        if not is_wanted():
            return None
        for subset in _most_wrong_sets(sums, fits):
            _add_row(highs, len(values), subset, fits[subset])
        highs.run()
        if highs.getModelStatus().name != "kOptimal":
            return None
        weights = np.rint(highs.getSolution().col_value[: len(values)]).astype(np.int64)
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
    heaviest_fitting = by_sum[fits[by_sum]][-_NEW_ROWS_PER_SIDE:]
    lightest_too_long = by_sum[~fits[by_sum]][:_NEW_ROWS_PER_SIDE]
    return [*heaviest_fitting.tolist(), *lightest_too_long.tolist()]


def _empty_model(count: int) -> Any:
    """Return a linear model with a column for each of `count` weights and a last for the cap. All cost 1."""
    import highspy  # It is slow to import, and few lines need it.

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    for _ in range(count + 1):
        highs.addCol(1.0, 0, np.inf, 0, np.empty(0, np.int32), np.empty(0))
    return highs


def _add_row(highs: Any, count: int, subset: int, must_fit: bool) -> None:
    """Require the weights of a subset to stay within the cap if it must fit, and otherwise to exceed it clearly."""
    members = [member for member in range(count) if (subset >> member) & 1]
    cap_column = count
    columns = np.array([*members, cap_column], np.int32)
    coefficients = np.append(np.ones(len(members)), -1.0)
    # Rounding each weight shifts a sum by half their number at most, so this margin keeps the two kinds of set apart.
    margin = count + 1
    low, high = (-np.inf, 0) if must_fit else (margin, np.inf)
    highs.addRow(low, high, len(columns), columns, coefficients)
