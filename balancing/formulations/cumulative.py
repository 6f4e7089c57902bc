"""The assignment model with a binary for "this task is done by that station", in which precedence is implications."""

from collections.abc import Sequence
from functools import cached_property

from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import Terms


class CumulativeModel(AssignmentModel):
    """It is larger, but a SAT solver learns far more from each conflict in it."""

    @cached_property
    def _never(self) -> int:
        return self.variable(0, 0)

    @cached_property
    def _always(self) -> int:
        return self.variable(1, 1)

    @cached_property
    def _is_done(self) -> list[list[int]]:
        """By task, and then by station."""
        return [self._accumulate(choices) for choices in self.at]

    def _accumulate(self, choices: dict[int, int]) -> list[int]:
        is_done, so_far, last = [], self._never, max(choices, default=-1)
        for station in range(self.stations):
            if station in choices:
                before, so_far = so_far, self._always if station == last else self.variable(0, 1)
                self._join(before, choices[station], so_far)
            is_done.append(so_far)
        return is_done

    def _join(self, before: int, here: int, by_now: int) -> None:
        """`before + here == by_now`, as four clauses: given the equation, the solver's bounds rise more slowly."""
        self.require([(before, 1), (by_now, -1)], high=0)
        self.require([(here, 1), (by_now, -1)], high=0)
        self.require([(before, 1), (here, 1)], high=1)
        self.require([(before, 1), (here, 1), (by_now, -1)], low=0)

    def _cap_loads(self) -> list[int]:
        self.share_out(self.time, self.capacity)
        return []  # variables for the loads would slow the solver

    def _no_later(self, one: int, other: int, unless: Terms = (), offset: int = 0) -> None:
        freed = [(binary, -sign) for binary, sign in unless]
        for first, second in zip(self._is_done[one], self._is_done[other], strict=True):
            if first != self._always and second != self._never:
                self.require([(second, 1), (first, -1), *freed], high=offset)

    def share_out(self, weights: Sequence[int], room: int) -> None:
        """No station holds more than `room` of these weights. So no boundary has too much before it, or after."""
        total, stations = sum(weights), self.stations
        for station, choices in enumerate(self.held):
            here = ((choice, weights[task]) for task, choice in choices.items())
            self.require(here, total - (stations - 1) * room, room)
            done = [(is_done[station], weight) for is_done, weight in zip(self._is_done, weights, strict=True)]
            certain = sum(weight for binary, weight in done if binary == self._always)
            self.require(
                (term for term in done if term[0] not in (self._never, self._always)),
                total - (stations - 1 - station) * room - certain,
                (station + 1) * room - certain,
            )
