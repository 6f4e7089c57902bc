"""Which questions a descent puts to the bounds and to the beam, whatever the kind of line."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import partial
from typing import Generic

from balancing.core.problem import FORWARD, Ints
from balancing.engine.costs import FEW_MOVES
from balancing.engine.strategies.beam_widths import Sides, Widths
from balancing.engine.strategies.targets import Query, Targets

_FIRST_SLACK, _LOOSER, _MOST_SLACK = 0.1, 2.5, 100
_COUNTS = ("min_stations", "min_operators", "min_extra_stations")
_MOST_STATIONS_TO_BISECT = 3  # in a wider gap the bound is too weak to say where the optimum lies
_NARROWER = 3  # after a miss, a tighter question is only worth a cheaper pass


class BeamSearch(ABC, Generic[Query]):
    def __init__(self, targets: Targets[Query]) -> None:
        self.targets, self.search, self.problem, self.random = targets, targets.search, targets.problem, targets.random
        if targets.stops_at_first:
            self.search.listeners.append(lambda: targets.search.end() if targets.search.best else None)

    @abstractmethod
    def _run_pass(self, score: int, query: Query, side: int, width: int, halt: Ints) -> bool:
        """Offer what it finds, or note what it refutes. True if it found a balance."""

    def _use_narrow_passes(self) -> None:
        """Where a priority rule fails, or cannot know a U's groups, passes of width 1 at ever looser caps."""
        search = self.search
        slack = _FIRST_SLACK
        while not (search.best or search.is_infeasible or search.final_halt[0]):
            score = search.cutoff - 1
            if self.targets.cost.kind != FEW_MOVES:
                score = min(score, search.bound[0] + 1 + int(search.bound[0] * slack))
            is_loosest, slack = score == search.cutoff - 1, slack * _LOOSER
            if query := self.targets.make_query(score):
                self._run_pass(score, query, FORWARD, 1, search.final_halt)
            if is_loosest or slack > _MOST_SLACK:
                return

    def _refute_by_bounds(self) -> None:
        """Gallop up from the bound while the windows and weights alone refute it."""
        search, step = self.search, self.problem.next_score(0)
        stride = step
        while search.is_running and not self.targets.stops_at_first:
            if self.targets.make_query(min(search.bound[0] + stride, search.cutoff) - 1) is None:
                stride *= 2
            elif stride > step:
                stride = step
            else:
                return

    def _pass(self, score: int, side: int, width: int) -> bool | None:
        """Whether a balance was found; None if other threads made the question moot."""
        search, query = self.search, self.targets.make_query(score)
        if query is None:
            return False
        with search.halt_when(partial(self.targets.is_settled, score)) as halt:
            return self._run_pass(score, query, side, width, halt) or (None if halt[0] else False)

    def _beam(self, sides: Sides, widths: Widths, is_first: bool) -> Iterator[bool]:
        search = self.search
        while True:
            side, width = sides.draw(), widths.begin()
            # Only a forward pass can end early on a zoned line, so only it can afford the loosest question.
            score = search.cutoff - 1 if is_first else self.targets.next_target(self.random.random() ** 2)
            found = self._pass(score, side, width)
            widths.end(grow=found is False)
            if found:
                sides.reward(side, width)
            yield bool(found)
            gap = search.cutoff - search.bound[0]
            if self.targets.stops_at_first or (self.problem.objective in _COUNTS and gap > _MOST_STATIONS_TO_BISECT):
                continue
            # A tighter question is pruned harder, and a hit skips the steps between.
            low = search.bound[0]
            while low < search.cutoff - 1:
                score = (low + search.cutoff - 1) // 2
                bound = search.bound[0]
                hit = self._pass(score, side, width if found else max(1, width // _NARROWER))
                yield bool(hit)
                if not hit and not found and search.bound[0] == bound:
                    break
                low = max(search.bound[0], low if hit else self.problem.next_score(score))
