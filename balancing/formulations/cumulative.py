"""This module extends the assignment model with a binary for "this task is done at or before that station".

Precedence then becomes a set of implications between binaries. The model is larger, but a SAT solver learns far more
from each conflict in it. The base model has a binary that puts a task at a station, and lists those both by task and by
station. A row keeps a sum of (variable, coefficient) terms between two limits.
"""

from collections.abc import Sequence
from functools import cached_property

from balancing.formulations.assignment import AssignmentModel
from balancing.formulations.integer_model import Term, station_sum


class CumulativeModel(AssignmentModel):
    """An assignment model that states precedence and loads by what is done up to each station."""

    # These three are created on first use, because the constructor of the base class already needs them.
    @cached_property
    def _never(self) -> int:
        """A variable that is fixed at 0."""
        return self.variable(0, 0)

    @cached_property
    def _always(self) -> int:
        """A variable that is fixed at 1."""
        return self.variable(1, 1)

    @cached_property
    def _is_done(self) -> list[list[int]]:
        """By task and then by station, the binary that says that the task is done at or before that station."""
        return [self._add_done_binaries(binary_of_station) for binary_of_station in self.choices]

    def _add_done_binaries(self, binary_of_station: dict[int, int]) -> list[int]:
        """Return one task's "done" binary for each station. A station that it cannot take reuses the previous one."""
        last_station = max(binary_of_station, default=-1)
        is_done = []
        done_so_far = self._never
        for station in range(self.stations):
            if station in binary_of_station:
                done_before = done_so_far
                done_so_far = self._always if station == last_station else self.variable(0, 1)
                self._link(done_before, binary_of_station[station], done_so_far)
            is_done.append(done_so_far)
        return is_done

    def _link(self, done_before: int, done_here: int, done_by_now: int) -> None:
        """Require `done_before + done_here == done_by_now`.

        It is stated as four clauses, because the solver's bounds rise more slowly if it is given the equation.
        """
        self.require([(done_before, 1), (done_by_now, -1)], high=0)
        self.require([(done_here, 1), (done_by_now, -1)], high=0)
        self.require([(done_before, 1), (done_here, 1)], high=1)
        self.require([(done_before, 1), (done_here, 1), (done_by_now, -1)], low=0)

    def _cap_loads(self) -> list[int]:
        """Cap the loads, and return no variables for them, because those would slow the solver."""
        self.add_weight_cap(self.time, self.capacity)
        return []

    def _require_no_later(self, first: int, second: int, unless: Sequence[Term] = (), unless_offset: int = 0) -> None:
        """Require task `first` to be done wherever `second` is, unless `unless` and `unless_offset` add up to 1."""
        exemption = [(binary, -sign) for binary, sign in unless]
        for is_first_done, is_second_done in zip(self._is_done[first], self._is_done[second], strict=True):
            holds_anyway = is_first_done == self._always or is_second_done == self._never
            if not holds_anyway:
                self.require([(is_second_done, 1), (is_first_done, -1), *exemption], high=unless_offset)

    def add_weight_cap(self, weights: Sequence[int], max_weight: int) -> None:
        """Let no station hold more than `max_weight` of these task weights, and state what follows from that.

        Each station must hold what the others cannot. The same goes for all the stations up to each one, taken
        together: they hold no more than their capacity, and at least what the later stations cannot.
        """
        total = sum(weights)
        min_weight = total - (self.stations - 1) * max_weight
        for station, binary_of_task in enumerate(self.held):
            self.require(station_sum(binary_of_task, weights), low=min_weight, high=max_weight)
            later_stations = self.stations - 1 - station
            self._limit_weight_done(station, weights, total - later_stations * max_weight, (station + 1) * max_weight)

    def _limit_weight_done(self, station: int, weights: Sequence[int], low: int, high: int) -> None:
        """Keep the weight of the tasks that are done at or before this station between `low` and `high`."""
        certain_weight = 0
        undecided = []
        for is_done, weight in zip(self._is_done, weights, strict=True):
            if is_done[station] == self._always:
                certain_weight += weight
            elif is_done[station] != self._never:
                undecided.append((is_done[station], weight))
        self.require(undecided, low - certain_weight, high - certain_weight)
