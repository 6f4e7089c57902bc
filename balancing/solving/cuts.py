"""Sums that every true balance keeps to, and that one which fits only by rounding breaks."""

from dataclasses import replace

import numpy as np

from balancing.core.grid import Grids, caps_of
from balancing.core.problem import Ints, Problem, sums_by_station

_MOST_TOTAL = 2**52  # of a column, which no search squares
_CUTS_BEFORE_A_FINE_COLUMN = 4  # it binds every task, which turns dominance off, so a few single cuts are better


class Cuts:
    def __init__(self, grids: Grids) -> None:
        self._grids = grids
        self._forbidden: list[list[Ints]] = [[] for _ in grids.columns]  # sets of tasks, by the column they overfill

    def forbid(self, exact: Problem, station: Ints) -> bool:
        """Note each station of this balance that breaks a cap. False if none does."""
        is_broken = False
        for values, cap, forbidden in zip(self._grids.columns, caps_of(exact), self._forbidden, strict=True):
            column = np.array(values, object)
            for here in np.flatnonzero(sums_by_station(column, station, 1) > cap):
                forbidden.append(((station == here) & (column > 0)).astype(np.int64))
                is_broken = True
        return is_broken

    def applied_to(self, exact: Problem) -> Problem:
        """The problem rounded down, in which no station holds the whole of a forbidden set."""
        below = self._grids.rounded(exact)
        cuts = [(tasks.tolist(), int(tasks.sum()) - 1) for forbidden in self._forbidden for tasks in forbidden]
        for column, (cap, forbidden) in enumerate(zip(caps_of(exact), self._forbidden, strict=True)):
            if len(forbidden) > _CUTS_BEFORE_A_FINE_COLUMN:
                cuts.append(self._fine_column(column, cap))
        amount = np.column_stack([below.network.amount, *(values for values, _ in cuts)])
        limit = np.append(below.network.limit, [cap for _, cap in cuts])
        return replace(below, network=below.network._replace(amount=amount, limit=limit))

    def _fine_column(self, column: int, cap: int) -> tuple[list[int], int]:
        """The exact sum, as nearly as 64 bits allow.

        Each value is some whole steps and a rest. Where all the rests together are less than a step, they matter only
        in a station of exactly the cap's steps. Any shorter step that still outweighs them then says the same.
        """
        step, parts = self._grids.grids[column].below.as_integer_ratio()
        split = [divmod(value * parts, step) for value in self._grids.columns[column]]
        shorter = min(step, sum(rest for _, rest in split) + 1)
        values = [whole * shorter + rest for whole, rest in split]
        whole, rest = divmod(cap * parts, step)
        divisor = sum(values) // _MOST_TOTAL + 1
        return [value // divisor for value in values], (whole * shorter + min(rest, shorter - 1)) // divisor
