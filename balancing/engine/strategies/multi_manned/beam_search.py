"""The beam's arms on a line with teams."""

from collections.abc import Iterator

from balancing.core.problem import BACKWARD, FORWARD, Ints
from balancing.core.search import Search
from balancing.engine.beam.arrays import BOTH_ENDS
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.multi_manned.prepared import Framed, PreparedTeams
from balancing.engine.strategies.beam_search import Asking
from balancing.engine.strategies.beam_widths import Sides, Widths
from balancing.engine.strategies.multi_manned.pass_settings import steer
from balancing.engine.strategies.targets import Rungs

_MOST_TASKS_FOR_PROOFS = 120


class Beams(Asking[Framed]):
    def __init__(self, ladder: Rungs[Framed], prepared: PreparedTeams, is_thorough: bool = False) -> None:
        super().__init__(ladder)
        self.prepared, self._is_thorough = prepared, is_thorough

    def begin(self) -> None:
        """A first balance, and the bound that needs no pass."""
        self._use_narrow_passes()
        self._refute_by_bounds()

    def finding(self, is_slow: bool) -> Iterator[bool]:
        sides = Sides((FORWARD, BACKWARD, BOTH_ENDS), self.random)
        return self._beam(sides, Widths(self.search, is_slow), is_first=not is_slow)

    def proving(self) -> Iterator[bool]:
        """Passes that try every schedule of each station."""
        if self.problem.size <= _MOST_TASKS_FOR_PROOFS:
            thorough = Beams(self.ladder, self.prepared, is_thorough=True)
            yield from thorough._beam(Sides((FORWARD, BACKWARD), self.random), Widths(self.search), is_first=True)

    def _run_pass(self, score: int, framed: Framed, side: int, width: int, halt: Ints) -> bool:
        prepared = self.prepared
        steering = steer(prepared, framed.question, side, width, self.random, self._is_thorough)
        station, schedule, is_whole = run_pass(prepared.network, prepared.teams, framed.question, steering, halt)
        if schedule:
            self.ladder.offer(station, schedule=schedule)
        elif is_whole:
            self.ladder.refute(score)
        return schedule is not None


def beams_for(search: Search, any_will_do: bool = False) -> Beams:
    prepared = PreparedTeams(search.problem)
    return Beams(Rungs(search, prepared.frame, any_will_do), prepared)
