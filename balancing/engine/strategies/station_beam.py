"""The objectives that lower a cap: stations, cycle time or moves. Each step asks whether any balance meets it."""

from collections.abc import Iterator

from balancing.core.problem import BACKWARD, FORWARD, INFINITE, Ints
from balancing.core.search import Search
from balancing.engine.beam.passes import Pass
from balancing.engine.prepared import FeasibilityQuery, Prepared
from balancing.engine.strategies.beam_search import BeamSearch
from balancing.engine.strategies.beam_widths import Sides, Widths
from balancing.engine.strategies.cores import bound_moves
from balancing.engine.strategies.cp_sat import ask_cp_sat
from balancing.engine.strategies.move_annealing import Moving
from balancing.engine.strategies.partitioning import partition_packing
from balancing.engine.strategies.pass_settings import USUAL_GRAIN, choose_settings, has_small_tasks
from balancing.engine.strategies.pricing import price_packing
from balancing.engine.strategies.repair import Repairing
from balancing.engine.strategies.staffing_annealing import anneal_with_staffing
from balancing.engine.strategies.targets import NO_TARGET, StationTargets
from balancing.engine.strategies.time_sharing import Share, Strategy, run_strategies

# Each arm's weight, where a beam has 1, and the seconds before its first turn: easy lines are proved by then.
_ANNEALING = Share(weight=0.6, delay=0.02)
_MENDING = Share(weight=0.4, delay=0.05)
_PRICING = Share(weight=1.0, delay=0.05)
_PARTITIONING = Share(weight=3.0, delay=0.4)
_AMONG_FILLER = Share(weight=2.0, delay=0.3)  # there many narrow passes find more than a few wide ones
_CP_SAT = Share(weight=0.4, delay=0.3)
# Where moves count, annealing from today's stations does far better than the beam, and cores give the best bounds.
_ANNEALING_FOR_MOVES = _ANNEALING._replace(weight=2.5)
_CORES = Share(weight=4.0, delay=0.2)  # by then the prices are known, which it builds on
_MOVING, _MOVING_ON_A_LONG_LINE = Share(weight=2.5, delay=0.005), Share(weight=20.0)
_REACH_INTO_THE_GAP = 0.6
_TOO_LONG_TO_PROVE = 200  # tasks


class Descent(BeamSearch[FeasibilityQuery]):
    targets: StationTargets

    def __init__(self, search: Search, prepared: Prepared, stops_at_first: bool = False) -> None:
        super().__init__(StationTargets(search, prepared, stops_at_first))
        self.prepared = prepared

    def run(self) -> None:
        search, repairing, counts_moves = self.search, Repairing(self.targets), self.problem.counts_moves
        self._use_priority_rules()
        if self.problem.staffing_options or len(self.problem.network.together_next):
            self._use_narrow_passes()
        self._refute_by_bounds()
        strategies = [Strategy(beam) for beam in self._beams()]
        if not counts_moves and self._has_filler():
            strategies.append(Strategy(self._roam(), _AMONG_FILLER))
        is_moving = self.problem.objective == "rebalance" and not self.problem.staffing_options
        if is_moving:
            moving = Moving(self.targets, self.targets.offer)
            share = _MOVING if self.problem.size < _TOO_LONG_TO_PROVE else _MOVING_ON_A_LONG_LINE
            strategies += [Strategy(moving.turns(), share) for _ in range(max(2, search.threads))]
        for _ in range(0 if is_moving else max(1, search.threads - 2) + counts_moves):
            turns = anneal_with_staffing(self.targets) if self.problem.staffing_options else repairing.anneal()
            strategies.append(Strategy(turns, _ANNEALING_FOR_MOVES if counts_moves else _ANNEALING))
        if not self.problem.staffing_options:
            strategies += [
                Strategy(repairing.mend(), _MENDING),
                Strategy(price_packing(search, self.prepared), _PRICING),
            ]
            strategies.append(Strategy(partition_packing(self.targets), _PARTITIONING))
        run_strategies(
            search,
            [*strategies, Strategy(bound_moves(self.targets), _CORES), Strategy(ask_cp_sat(self.targets), _CP_SAT)],
        )

    def _has_filler(self) -> bool:
        problem = self.problem
        full = problem.work / (self.search.best.stations if self.search.best else problem.stations)
        return not problem.staffing_options and has_small_tasks(problem.network.time, USUAL_GRAIN * full)

    def _use_priority_rules(self) -> None:
        problem, search = self.problem, self.search
        if problem.counts_moves or len(problem.network.together_next):
            return
        for side in (FORWARD,) if problem.staffing_options else (FORWARD, BACKWARD):
            priority = self.prepared.closure.weight[side]
            if problem.is_zoned and (query := self.targets.make_query(self.targets.next_target(0.0))):
                priority = query.tail[side]
            low, high = search.bound[0], search.cutoff - 1
            while low <= high and (search.is_running or search.best is None):
                score = (low + high) // 2 if problem.objective == "min_cycle_time" and search.best else high
                if (found := self.prepared.filled_and_staffed(priority, side, self.targets.caps(score))) is None:
                    low = problem.next_score(score)
                else:
                    self.targets.offer(*found)
                    high = search.cutoff - 1 if problem.objective == "min_cycle_time" else -1

    def _run_pass(self, score: int, query: FeasibilityQuery, side: int, width: int, halt: Ints) -> bool:
        settings = choose_settings(self.prepared, query, self.targets.cost, side, width, self.random)
        finding = Pass(self.prepared.network, query.arrays, self.targets.cost, NO_TARGET, settings).run(halt)
        if finding.station is not None:
            self.targets.offer(finding.station, finding.option)
        elif finding.dropped == INFINITE:
            self.targets.refute(score)
        return finding.station is not None

    def _roam(self) -> Iterator[bool]:
        """Passes at caps drawn from the upper part of the gap: each cap makes other loads look best."""
        search, sides = self.search, Sides(self.prepared.sides(self.problem), self.random)
        widths = Widths(search, is_slow=True)
        while True:
            side, width = sides.draw(), widths.begin()
            below = int(self.random.random() * _REACH_INTO_THE_GAP * (search.cutoff - search.bound[0]))
            found = self._pass(search.cutoff - 1 - below, side, width)
            widths.end(grow=found is False)
            if found:
                sides.reward(side, width)
            yield bool(found)

    def _beams(self) -> list[Iterator[bool]]:
        sides, search, staffing_options = self.prepared.sides(self.problem), self.search, self.problem.staffing_options
        if len(sides) > 1 and not (staffing_options and staffing_options.is_roster and not self.problem.is_zoned):
            return [self._beam(Sides((side,), self.random), Widths(search), side == FORWARD) for side in sides]
        shared = Sides(sides, self.random)
        slow = (self._beam(shared, Widths(search, is_slow=True), False) for _ in range(1 if staffing_options else 2))
        return [self._beam(shared, Widths(search), True), *slow]
