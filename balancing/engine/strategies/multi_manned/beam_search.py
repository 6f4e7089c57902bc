"""The beam's arms on a line with teams."""

from collections.abc import Iterator

from balancing.core.problem import BACKWARD, FORWARD, Ints
from balancing.core.search import Search
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.multi_manned.prepared import FeasibilityQuery, PreparedMultiManned
from balancing.engine.strategies.beam_search import BeamSearch
from balancing.engine.strategies.beam_widths import SideChooser, WidthSchedule
from balancing.engine.strategies.multi_manned.pass_settings import choose_settings
from balancing.engine.strategies.targets import Targets

_MOST_TASKS_FOR_PROOFS = 120


class Beams(BeamSearch[FeasibilityQuery]):
    def __init__(
        self, targets: Targets[FeasibilityQuery], prepared: PreparedMultiManned, is_thorough: bool = False
    ) -> None:
        super().__init__(targets)
        self.prepared, self._is_thorough = prepared, is_thorough

    def begin(self) -> None:
        """A first balance, and the bound that needs no pass."""
        self.use_narrow_passes()
        self.refute_by_bounds()

    def finding(self, is_slow: bool) -> Iterator[bool]:
        sides = SideChooser((FORWARD, BACKWARD, BOTH_ENDS), self.random)
        return self.widening_beam(sides, WidthSchedule(self.search, is_slow), asks_loosest=not is_slow)

    def proving(self) -> Iterator[bool]:
        """Passes that try every schedule of each station."""
        if self.problem.size <= _MOST_TASKS_FOR_PROOFS:
            thorough = Beams(self.targets, self.prepared, is_thorough=True)
            yield from thorough.widening_beam(
                SideChooser((FORWARD, BACKWARD), self.random), WidthSchedule(self.search), asks_loosest=True
            )

    def _run_pass(self, score: int, query: FeasibilityQuery, side: int, width: int, halt: Ints) -> bool:
        prepared = self.prepared
        settings = choose_settings(prepared, query.arrays, side, width, self.random, self._is_thorough)
        station, schedule, is_whole = run_pass(prepared.network, prepared.multi_manning, query.arrays, settings, halt)
        if schedule:
            self.targets.offer(station, schedule=schedule)
        elif is_whole:
            self.targets.refute(score)
        return schedule is not None


def beams_for(search: Search, stops_at_first: bool = False) -> Beams:
    prepared = PreparedMultiManned(search.problem)
    return Beams(Targets(search, prepared.make_query, stops_at_first), prepared)
