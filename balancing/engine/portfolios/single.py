"""The strategies for a line with one operator at each station."""

from dataclasses import replace

from balancing.core.problem import BACKWARD, FORWARD
from balancing.core.search import Search
from balancing.engine.portfolios import shares
from balancing.engine.portfolios.base import Portfolio
from balancing.engine.strategies.cores import bound_moves
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.move_annealing import MoveAnnealing
from balancing.engine.strategies.partitioning import partition_packing
from balancing.engine.strategies.pricing import price_packing
from balancing.engine.strategies.repair import Repair
from balancing.engine.strategies.smoothing import Smoothing
from balancing.engine.strategies.station_beam import StationBeam
from balancing.engine.strategies.targets import StationTargets
from balancing.engine.strategies.time_sharing import Share, Strategy

_SEGMENT_REPAIR = Share(weight=0.4, delay=0.05)
_PRICING = Share(weight=1.0, delay=0.05)
_PARTITIONING = Share(weight=3.0, delay=0.4)
_NARROW_PASSES = Share(weight=2.0, delay=0.3)  # among small tasks, many narrow passes find more than a few wide ones
# Where moves are the objective, annealing from the current stations does far better than the beam.
_MOVE_ANNEALING = Share(weight=2.5, delay=0.005)
_MOVE_ANNEALING_ON_A_LONG_LINE = Share(weight=20.0)
_TASKS_TOO_MANY_TO_PROVE = 200

_SHARE_FOR_A_START = 0.1  # of a rebalancing's time
_SHARE_FOR_SMOOTHING_A_REBALANCING = 0.05


class SingleMannedPortfolio(Portfolio):
    """Beam search, annealing, pricing, partitioning and CP-SAT, for the ordinary line."""

    def begin_descent(self, search: Search, stops_at_first: bool) -> list[Strategy]:
        """Build first balances by priority rules, and return the strategies that suit the objective and the rules."""
        problem = search.problem
        targets = StationTargets(search, self.prepared, stops_at_first)
        beam = StationBeam(targets)
        beam.use_priority_rules(sides=(FORWARD, BACKWARD))
        if len(problem.network.together_next):  # priority rules cannot keep a U-line's groups together
            beam.use_narrow_passes()
        beam.refute_by_bounds()

        sides = self.prepared.sides(problem)
        is_one_ended = len(sides) == 1  # as on a U-line, whose beams can then differ only in how fast they widen
        beams = beam.quick_and_slow_beams(sides, slow_beam_count=2) if is_one_ended else beam.one_for_each_side(sides)
        strategies = [Strategy(turns) for turns in beams]
        if not problem.counts_moves and beam.has_many_small_tasks():
            strategies.append(Strategy(beam.narrow_passes_at_random_caps(), _NARROW_PASSES))
        repair = Repair(targets)
        if problem.objective == "rebalance":
            strategies += _move_annealers(targets)
        else:
            strategies += shares.annealers(search, repair.by_annealing)
        strategies += [
            Strategy(repair.by_segments(), _SEGMENT_REPAIR),
            Strategy(price_packing(search, self.prepared), _PRICING),
            Strategy(partition_packing(targets), _PARTITIONING),
            Strategy(bound_moves(targets), shares.CORES),
        ]
        if problem.is_restricted:
            strategies.append(Strategy(ask_cp_sat(targets, gives_way_to_cores=True), shares.CP_SAT))
        return strategies

    def smooth(self, search: Search) -> None:
        """Lower a convex cost of the loads, with bounds, so that the result can be proved."""
        if search.is_running:
            Smoothing(search, self.prepared).run()

    def find_start(self, search: Search) -> None:
        """Begin a rebalancing with a search that ignores the current stations. On a tight line it is far quicker."""
        problem = search.problem
        may_move_every_task = problem.move_limit >= len(problem.network.current_station)
        if problem.objective != "rebalance" or search.best or not may_move_every_task:
            return
        unanchored = replace(problem.without_current_stations(), objective="min_stations")
        with search.stage(unanchored, search.seconds_left * _SHARE_FOR_A_START, relay=True) as stage:
            SingleMannedPortfolio(unanchored).descend(stage, stops_at_first=True)
        if stage.is_infeasible:
            search.prove_infeasible()

    def seconds_to_keep_for_smoothing(self, search: Search, usual_seconds: float) -> float:
        """Hold back a share of a rebalancing's time, since annealing for few moves leaves the loads uneven."""
        if search.problem.objective == "rebalance":
            return search.seconds_left * _SHARE_FOR_SMOOTHING_A_REBALANCING
        return usual_seconds


def _move_annealers(targets: StationTargets) -> list[Strategy]:
    """Return an annealer for few moves for each thread, and at least two. They share their best balance."""
    annealing = MoveAnnealing(targets, targets.offer)
    is_long = targets.problem.size >= _TASKS_TOO_MANY_TO_PROVE
    share = _MOVE_ANNEALING_ON_A_LONG_LINE if is_long else _MOVE_ANNEALING
    return [Strategy(annealing.turns(), share) for _ in range(max(2, targets.search.threads))]
