"""The beam search strategies of a descent on a multi-manned line.

A descent lowers a cap, such as the number of stations. For a target score, one *pass* of the beam either finds a
balance within the caps that the score sets, or proves that there is none, or is too narrow to tell. An ordinary pass
samples a few schedules for each station, so it seldom proves anything. A *thorough* pass tries them all. A strategy is
a generator that runs one pass in each turn, and yields whether it found a balance.
"""

from collections.abc import Iterator

from balancing.core.problem import BACKWARD, FORWARD, Ints
from balancing.core.search import Search
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.multi_manned.prepared import PreparedMultiManned, ScheduleQuery
from balancing.engine.strategies.beam_search import BeamSearch
from balancing.engine.strategies.beam_widths import SideChooser, WidthSchedule
from balancing.engine.strategies.multi_manned.pass_settings import choose_settings
from balancing.engine.strategies.targets import Targets

_MAX_TASKS_FOR_PROOFS = 120


class ScheduleBeamSearch(BeamSearch[ScheduleQuery]):
    """Runs passes of the beam that give each station a schedule. They are either all thorough, or all ordinary."""

    def __init__(
        self, targets: Targets[ScheduleQuery], prepared: PreparedMultiManned, is_thorough: bool = False
    ) -> None:
        super().__init__(targets)
        self.prepared = prepared
        self._is_thorough = is_thorough

    def begin(self) -> None:
        """Seek a first balance by narrow passes, and raise the bound as far as is possible without a pass."""
        self.use_narrow_passes()
        self.refute_by_bounds()

    def finding(self, is_slow: bool) -> Iterator[bool]:
        """Return a strategy that seeks better balances by ever wider passes, from either end of the line or from both.

        With `is_slow`, the passes widen slowly, and they aim near the bound until there is a first balance.
        """
        sides = SideChooser((FORWARD, BACKWARD, BOTH_ENDS), self.random)
        return self.widening_beam(sides, WidthSchedule(self.search, is_slow), asks_loosest=not is_slow)

    def proving(self) -> Iterator[bool]:
        """Run a strategy of thorough passes, which can raise the bound. It ends at once on a line with many tasks."""
        if self.problem.size > _MAX_TASKS_FOR_PROOFS:
            return
        thorough = ScheduleBeamSearch(self.targets, self.prepared, is_thorough=True)
        sides = SideChooser((FORWARD, BACKWARD), self.random)
        yield from thorough.widening_beam(sides, WidthSchedule(self.search), asks_loosest=True)

    def _run_pass(self, score: int, query: ScheduleQuery, side: int, width: int, halt: Ints) -> bool:
        """Run one pass, offer any balance and record any proof. Return whether it found a balance."""
        prepared = self.prepared
        settings = choose_settings(prepared, query.arrays, side, width, self.random, self._is_thorough)
        result = run_pass(prepared.network, prepared.multi_manning, query.arrays, settings, halt)
        if result.schedule is not None:
            self.targets.offer(result.station, schedule=result.schedule)
            return True
        if result.is_exhaustive:
            self.targets.refute(score)
        return False


def beams_for(search: Search, stops_at_first: bool = False) -> ScheduleBeamSearch:
    """Prepare the search's line, and return its beam search. With `stops_at_first`, any balance ends the search."""
    prepared = PreparedMultiManned(search.problem)
    targets = Targets(search, prepared.make_query, stops_at_first)
    return ScheduleBeamSearch(targets, prepared)
