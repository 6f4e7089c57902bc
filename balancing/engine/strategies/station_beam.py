"""The beam search of a descent, on lines where a station is a set of tasks and needs no schedule.

A *score* is a value of the objective, such as a number of stations, and lower is better. The search's *bound* is the
lowest score still possible, and its *cutoff* is the score of the best balance so far. A *side* is the end of the line
from which stations are filled. An iterator is a search strategy: it runs one pass of the beam at a time, and yields
whether that pass found a balance.
"""

from collections.abc import Iterator

from balancing.core.problem import FORWARD, INFINITE, Floats, Ints
from balancing.engine.beam.passes import Pass
from balancing.engine.prepared import FeasibilityQuery
from balancing.engine.strategies.beam_search import BeamSearch
from balancing.engine.strategies.beam_widths import SideChooser, WidthSchedule
from balancing.engine.strategies.pass_settings import SMALL_TASK_SHARE, choose_settings, has_small_tasks
from balancing.engine.strategies.targets import NO_TARGET, StationTargets

_REACH_INTO_THE_GAP = 0.6  # random caps lie within this share of the way from the best balance down to the bound


class StationBeam(BeamSearch[FeasibilityQuery]):
    """First balances by priority rules, and strategies made of passes."""

    targets: StationTargets

    def __init__(self, targets: StationTargets) -> None:
        super().__init__(targets)
        self.prepared = targets.prepared

    def use_priority_rules(self, sides: tuple[int, ...]) -> None:
        """Offer greedy balances built from each of these sides, unless moves or a U-line's groups would defeat them."""
        problem = self.problem
        if problem.counts_moves or len(problem.network.together_next):
            return
        for side in sides:
            self._fill_by_priority(self._priority(side), side)

    def one_for_each_side(self, sides: tuple[int, ...]) -> list[Iterator[bool]]:
        """Return a widening beam for each side.

        On a line with zones only a forward pass can end early, so only it can afford the loosest query, which accepts
        any balance within the caps.
        """
        return [
            self.widening_beam(
                SideChooser((side,), self.random), WidthSchedule(self.search), asks_loosest=side == FORWARD
            )
            for side in sides
        ]

    def quick_and_slow_beams(self, sides: tuple[int, ...], slow_beam_count: int) -> list[Iterator[bool]]:
        """Return one beam that widens quickly and some that widen slowly. They learn together which side pays."""
        shared_sides = SideChooser(sides, self.random)
        beams = [self.widening_beam(shared_sides, WidthSchedule(self.search), asks_loosest=True)]
        for _ in range(slow_beam_count):
            beams.append(self.widening_beam(shared_sides, WidthSchedule(self.search, is_slow=True), asks_loosest=False))
        return beams

    def has_many_small_tasks(self) -> bool:
        """Tell whether so many tasks are tiny that they would fill a pass with states which hardly differ."""
        stations = self.search.best.stations if self.search.best else self.problem.stations
        mean_load = self.problem.work / stations
        return has_small_tasks(self.problem.network.time, SMALL_TASK_SHARE * mean_load)

    def narrow_passes_at_random_caps(self) -> Iterator[bool]:
        """Run slowly widening passes at caps drawn from the upper part of the gap. Each cap favours other loads."""
        search = self.search
        sides = SideChooser(self.prepared.sides(self.problem), self.random)
        widths = WidthSchedule(search, is_slow=True)
        while True:
            side = sides.draw()
            width = widths.begin()
            gap = search.cutoff - search.bound[0]
            score = search.cutoff - 1 - int(self.random.random() * _REACH_INTO_THE_GAP * gap)
            yield self._run_widening_pass(score, side, width, sides, widths)

    def _priority(self, side: int) -> Floats | Ints:
        """Return each task's priority: its positional weight or, with zones, the time that must still follow it."""
        if self.problem.is_zoned:
            query = self.targets.make_query(self.targets.next_target(0.0))
            if query is not None:
                return query.tail[side]  # type: ignore[no-any-return]
        return self.prepared.closure.positional_weight[side]  # type: ignore[no-any-return]

    def _fill_by_priority(self, priority: Floats | Ints, side: int) -> None:
        """Fill stations greedily at the loosest useful caps. For the cycle time, go on by bisection."""
        search = self.search
        lowers_cycle_time = self.problem.objective == "min_cycle_time"
        lowest = search.bound[0]
        highest = search.cutoff - 1
        while lowest <= highest and (search.is_running or search.best is None):
            score = (lowest + highest) // 2 if lowers_cycle_time and search.best else highest
            balance = self.prepared.fill_and_staff(priority, side, self.targets.caps(score))
            if balance is None:
                lowest = self.problem.next_score(score)
                continue
            self.targets.offer(*balance)
            if not lowers_cycle_time:
                return
            highest = search.cutoff - 1

    def _run_pass(self, score: int, query: FeasibilityQuery, side: int, width: int, halt: Ints) -> bool:
        """Run one pass, offer any balance and record any proof. Return whether it found a balance."""
        cost = self.targets.cost
        settings = choose_settings(self.prepared, query, cost, side, width, self.random)
        result = Pass(self.prepared.network, query.arrays, cost, NO_TARGET, settings).run(halt)
        if result.station is not None:
            self.targets.offer(result.station, result.option)
            return True
        if result.dropped == INFINITE:  # the pass gave up no state without a proof, so no such balance exists
            self.targets.refute(score)
        return False
