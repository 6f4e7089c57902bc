"""Which feasibility queries a descent puts to the beam search, whatever the kind of line.

A descent lowers a cap, such as the number of stations. For a target score, one *pass* of the beam either finds a
balance within the caps that the score sets, or proves that there is none, or is too narrow to tell. The search's
*bound* is the lowest score still possible, and its *cutoff* is the score of the best balance so far. A *side* is the
end of the line from which a pass fills stations.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import Enum, auto
from functools import partial
from typing import Generic

from balancing.core.problem import FORWARD, Ints
from balancing.engine.costs import FEW_MOVES
from balancing.engine.strategies.beam_widths import SideChooser, WidthSchedule
from balancing.engine.strategies.targets import Query, Targets

# The slack of the first narrow pass, as a share of the bound, and how it grows from pass to pass.
_FIRST_SLACK = 0.1
_SLACK_GROWTH = 2.5
_MAX_SLACK = 100

_COUNTING_OBJECTIVES = ("min_stations", "min_operators", "min_extra_stations")
_MAX_COUNT_GAP_TO_BISECT = 3  # in a wider gap, the bound is too weak to say where the optimum lies
_NARROWING_AFTER_A_MISS = 3  # after a miss, a tighter query is worth only a cheaper pass


class PassOutcome(Enum):
    """How a pass at one target score ended."""

    FOUND = auto()
    MISSED = auto()  # it found no balance, whether or not it proved that there is none
    OVERTAKEN = auto()  # it was halted, because another thread settled its query or the search ended


class BeamSearch(ABC, Generic[Query]):
    """Chooses the target score, the side and the width of each pass. A subclass runs the pass itself."""

    def __init__(self, targets: Targets[Query]) -> None:
        self.targets = targets
        self.search = targets.search
        self.problem = targets.problem
        self.random = targets.random

    @abstractmethod
    def _run_pass(self, score: int, query: Query, side: int, width: int, halt: Ints) -> bool:
        """Run one pass, offer any balance and record any proof. Return whether it found a balance."""

    def use_narrow_passes(self) -> None:
        """Seek a first balance by passes of width 1 at ever looser caps, for lines where priority rules can fail."""
        search = self.search
        slack = _FIRST_SLACK
        while not (search.best or search.is_infeasible or search.final_halt[0]):
            loosest_score = search.cutoff - 1
            score = loosest_score
            if self.targets.cost.kind != FEW_MOVES:
                score = min(score, search.bound[0] + 1 + int(search.bound[0] * slack))
            query = self.targets.make_query(score)
            if query is not None:
                self._run_pass(score, query, FORWARD, 1, search.final_halt)
            slack *= _SLACK_GROWTH
            if score == loosest_score or slack > _MAX_SLACK:
                return

    def refute_by_bounds(self) -> None:
        """Raise the bound as far as arithmetic alone allows, in steps that double while they succeed.

        Making a query is what does it: caps that the bounds refute give no query, and raise the search's bound.
        """
        search = self.search
        smallest_step = self.problem.next_score(0)
        step = smallest_step
        while search.is_running and not self.targets.stops_at_first:
            score = min(search.bound[0] + step, search.cutoff) - 1
            is_refuted = self.targets.make_query(score) is None
            if is_refuted:
                step *= 2
            elif step > smallest_step:
                step = smallest_step
            else:
                return

    def widening_beam(self, sides: SideChooser, widths: WidthSchedule, asks_loosest: bool) -> Iterator[bool]:
        """Run ever wider passes for as long as the caller goes on, and yield after each whether it found a balance.

        A pass asks for any score below the best balance's. `asks_loosest` matters only while there is no balance yet:
        with it a pass accepts anything within the problem's caps, and without it a pass aims a little above the bound.
        Between these passes, others of the same width may bisect the gap between the bound and the best balance.
        """
        while True:
            side = sides.draw()
            width = widths.begin()
            if asks_loosest:
                score = self.search.cutoff - 1
            else:
                score = self.targets.next_target(extra_slack=self.random.random() ** 2)  # squared, to be mostly small
            has_found = self._run_widening_pass(score, side, width, sides, widths)
            yield has_found
            if self._is_worth_bisecting():
                yield from self._bisect_gap(side, width, has_found)

    def _run_widening_pass(self, score: int, side: int, width: int, sides: SideChooser, widths: WidthSchedule) -> bool:
        """Run a pass and learn from it: a miss widens the next pass, and a find makes its side more likely."""
        outcome = self._try_score(score, side, width)
        widths.end(grow=outcome is PassOutcome.MISSED)
        if outcome is PassOutcome.FOUND:
            sides.reward(side, width)
        return outcome is PassOutcome.FOUND

    def _try_score(self, score: int, side: int, width: int) -> PassOutcome:
        """Ask the bounds, and then one pass, for a balance with this score or a better one."""
        query = self.targets.make_query(score)
        if query is None:
            return PassOutcome.MISSED
        with self.search.halt_when(partial(self.targets.is_settled, score)) as halt:
            if self._run_pass(score, query, side, width, halt):
                return PassOutcome.FOUND
            return PassOutcome.OVERTAKEN if halt[0] else PassOutcome.MISSED

    def _is_worth_bisecting(self) -> bool:
        if self.targets.stops_at_first:
            return False
        gap = self.search.cutoff - self.search.bound[0]
        return self.problem.objective not in _COUNTING_OBJECTIVES or gap <= _MAX_COUNT_GAP_TO_BISECT

    def _bisect_gap(self, side: int, width: int, follows_a_find: bool) -> Iterator[bool]:
        """Try scores halfway between the bound and the best, since they prune harder and a find skips many steps.

        After a miss the passes are narrower, and they stop at the first one that neither finds nor proves anything.
        """
        search = self.search
        if not follows_a_find:
            width = max(1, width // _NARROWING_AFTER_A_MISS)
        lowest_untried = search.bound[0]
        while lowest_untried < search.cutoff - 1:
            score = (lowest_untried + search.cutoff - 1) // 2
            bound_before = search.bound[0]
            has_found = self._try_score(score, side, width) is PassOutcome.FOUND
            yield has_found
            if not has_found:
                if not follows_a_find and search.bound[0] == bound_before:
                    return
                lowest_untried = self.problem.next_score(score)
            lowest_untried = max(lowest_untried, search.bound[0])
