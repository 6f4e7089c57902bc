"""The strategies for lines with staffing options: parallel stations, or a roster."""

from collections.abc import Iterator
from functools import partial

from balancing.core.problem import FORWARD
from balancing.core.search import Search
from balancing.engine.portfolios import shares
from balancing.engine.portfolios.base import Portfolio
from balancing.engine.strategies.cores import bound_moves
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.staffing_annealing import anneal_with_staffing, smooth_staffed_line
from balancing.engine.strategies.station_beam import StationBeam
from balancing.engine.strategies.targets import StationTargets
from balancing.engine.strategies.time_sharing import Strategy


class StaffedPortfolio(Portfolio):
    """Beam search, CP-SAT, and an annealer that also changes the stations' staffing options."""

    def begin_descent(self, search: Search, stops_at_first: bool) -> list[Strategy]:
        """Build a first balance by a priority rule or by narrow passes, and return the strategies that improve it."""
        targets = StationTargets(search, self.prepared, stops_at_first)
        beam = StationBeam(targets)
        beam.use_priority_rules(sides=(FORWARD,))
        beam.use_narrow_passes()
        beam.refute_by_bounds()

        strategies = [Strategy(turns) for turns in self._beams(beam)]
        strategies += shares.annealers(search, partial(anneal_with_staffing, targets))
        strategies.append(Strategy(bound_moves(targets), shares.CORES))
        if search.problem.is_restricted:
            strategies.append(Strategy(ask_cp_sat(targets, gives_way_to_cores=True), shares.CP_SAT))
        return strategies

    def smooth(self, search: Search) -> None:
        """Even out the operators' times by annealing. This proves nothing."""
        smooth_staffed_line(search, self.prepared)

    def _beams(self, beam: StationBeam) -> list[Iterator[bool]]:
        """Return a beam for each side from which passes may start, or two beams where there is only one such side."""
        sides = self.prepared.sides(beam.problem)
        if len(sides) > 1:
            return beam.one_for_each_side(sides)
        return beam.quick_and_slow_beams(sides, slow_beam_count=1)


class RosterPortfolio(StaffedPortfolio):
    """The same strategies, with beams that learn from which end of the line a roster is best placed."""

    def _beams(self, beam: StationBeam) -> list[Iterator[bool]]:
        if beam.problem.is_zoned:
            return super()._beams(beam)
        return beam.quick_and_slow_beams(self.prepared.sides(beam.problem), slow_beam_count=1)
