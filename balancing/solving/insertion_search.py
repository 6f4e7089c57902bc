"""This module searches for the places of new stations that let a running line be rebalanced with the fewest moves.

The number of stations is given. An `Insertion` is one choice of places for the new ones, and is an ordinary rebalancing
problem on a renumbered line. Insertions are tried in rounds of short searches, those nearest to the best one first.

If there are few insertions, all are listed, each with its own bound on the moves, and the least of those is the bound
of the whole. If there are too many, random neighbours of the best are tried, and the only bound is the number of moves
that overloaded stations force.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from balancing.core.objectives import Solution
from balancing.core.problem import Ints, Problem
from balancing.core.search import Search
from balancing.core.translation import make_problem
from balancing.engine.strategies.move_annealing import slide_new_stations
from balancing.methods import auto
from balancing.model.insertion import Insertion
from balancing.planning.options import AutoOptions
from balancing.planning.plan import Plan
from balancing.planning.resolution import arithmetic_faults
from balancing.solving.insertion_places import (
    all_insertions,
    count_forced_moves,
    count_insertions,
    insertion_for_assignment,
    insertion_near_overloads,
    random_neighbour,
)
from balancing.solving.reporting import Reporter
from balancing.solving.rounding import run_descent, run_exactly
from balancing.solving.starts import offer_starts

_MAX_LISTED_INSERTIONS = 400
_MAX_CACHED_INSERTIONS = 64
_NEIGHBOURS_PER_ROUND = 8
_SHARE_FOR_SLIDING = 0.9
_SHARE_FOR_SLIDING_IF_LISTED = 0.2
_SHARE_FOR_THE_BEST_INSERTION = 0.1  # It is kept for the best insertion alone, and for evening out its loads.
# The first trials are short, because that rules out most insertions cheaply.
_FIRST_TRIAL_SECONDS = 0.01
_FIRST_TRIAL_SECONDS_PER_TASK = 2e-4
_TRIAL_GROWTH = 3


def renumbered_plan(plan: Plan, insertion: Insertion, stations: int) -> Plan:
    """Return the plan for the line with the new stations in place, which then has `stations` in all."""
    current_stations = insertion.renumber_assignment(plan.terms.current_stations)
    line = insertion.renumber_line(plan.line)
    return plan.with_terms(current_stations=current_stations, stations=stations).with_line(line)


@dataclass(frozen=True)
class _RenumberedLine:
    """An insertion, with the ordinary plan and problem that it leads to."""

    insertion: Insertion
    plan: Plan
    problem: Problem


class InsertionSearch:
    """Looks for the best places to insert stations, so that a line with `existing` stations has `stations` in all.

    `search` is the outermost search, which lends its time and threads. The reporter is switched to each better balance.
    """

    def __init__(self, reporter: Reporter, plan: Plan, search: Search, existing: int, stations: int) -> None:
        self._reporter = reporter
        self._plan = plan
        self._search = search
        self._existing = existing
        self._stations = stations
        self._new = max(0, stations - existing)
        self._random = np.random.default_rng(search.seed)
        self._first_guess = insertion_near_overloads(plan, existing, self._new)
        self._are_all_listed = count_insertions(existing, self._new) <= _MAX_LISTED_INSERTIONS
        self._forced_moves = count_forced_moves(plan)
        # This has the bound of each insertion that may yet do better. It stays empty if there are too many to list.
        self._open_bounds: dict[Insertion, int] = {}
        if self._are_all_listed:
            self._open_bounds = dict.fromkeys(all_insertions(existing, self._new), self._forced_moves)
        trial_seconds = _FIRST_TRIAL_SECONDS + _FIRST_TRIAL_SECONDS_PER_TASK * len(plan.line.tasks)
        self._trial_seconds = trial_seconds * search.slowdown
        self._line_for = lru_cache(_MAX_CACHED_INSERTIONS)(self._renumber_line)
        self._best_line: _RenumberedLine | None = None
        # No method runs on this search. It holds the best line's balance, under the bound over all insertions.
        self._reported: Search | None = None

    @property
    def is_settled(self) -> bool:
        """Whether it is proved that no insertion does better than the best balance, or, without one, has any."""
        if self._reported and self._reported.is_optimal:
            return True
        return self._are_all_listed and not self._open_bounds

    def find_first_balance(self, starts: list[Mapping[str, int]], time_share: float) -> bool:
        """Try the starts, and then search for up to this share of the time left. Return whether there is a balance."""
        reserved_seconds = self._search.seconds_left * (1 - time_share)
        for start in starts:
            self._offer_assignment(start)
        while not self._reported and self._should_continue(reserved_seconds):
            self._run_round(reserved_seconds, stop_at_first_balance=True)
        return self._reported is not None

    def minimise_moves(self) -> None:
        """Spend the rest of the time on better places, and finally on the best ones. A balance must be known."""
        reserved_seconds = self._search.seconds_left * _SHARE_FOR_THE_BEST_INSERTION
        if self._new and not self.is_settled:
            self._slide_new_stations()
        while self._new and self._should_continue(reserved_seconds):
            self._run_round(reserved_seconds)
        self._solve_best_line()

    def _solve_best_line(self) -> None:
        """Run the full method `auto` on the best insertion, which also breaks ties between its balances."""
        line = self._best_line
        reported = self._reported
        assert line and reported and reported.best
        with self._search.stage(line.problem, self._search.seconds_left) as stage:

            def relay_progress() -> None:
                if stage.best:
                    reported.offer_solution(stage.best)
                self._record_bound(line.insertion, stage.bound[0])

            stage.offer_solution(reported.best)
            stage.raise_bound(*reported.bound)
            stage.listeners.append(relay_progress)
            run_exactly(stage, lambda inner: auto.run(inner, AutoOptions()))

    def _should_continue(self, reserved_seconds: float) -> bool:
        """Return whether there is something left to find or prove, and more time left than is reserved for later."""
        if self.is_settled or self._search.is_ended:
            return False
        return self._search.seconds_left > reserved_seconds

    def _renumber_line(self, insertion: Insertion) -> _RenumberedLine | None:
        """Build the problem for an insertion. Return None if arithmetic alone shows that it has no balance."""
        plan = renumbered_plan(self._plan, insertion, self._stations)
        if any(arithmetic_faults(plan)):
            return None
        return _RenumberedLine(insertion, plan, make_problem(plan))

    def _run_round(self, reserved_seconds: float, stop_at_first_balance: bool = False) -> None:
        """Give a short trial to the insertions around the best one so far, and a longer trial to that one itself."""
        centre = self._best_line.insertion if self._best_line else self._first_guess
        for insertion in self._insertions_around(centre):
            is_ruled_out = self._are_all_listed and insertion not in self._open_bounds
            if not is_ruled_out and self._should_continue(reserved_seconds):
                seconds = self._trial_seconds * _TRIAL_GROWTH if insertion == centre else self._trial_seconds
                self._run_trial(insertion, min(seconds, self._search.seconds_left - reserved_seconds))
            if stop_at_first_balance and self._reported:
                return
        # Trials grow longer with each round, except while random neighbours still lead to better places.
        has_moved_on = self._best_line is not None and self._best_line.insertion != centre
        if self._are_all_listed or not has_moved_on:
            self._trial_seconds *= _TRIAL_GROWTH

    def _insertions_around(self, centre: Insertion) -> list[Insertion]:
        """Return the insertions for a round: all open ones, nearest first, or else the centre and random neighbours."""
        if self._are_all_listed:
            return sorted(self._open_bounds, key=lambda insertion: _distance(insertion, centre))
        neighbours = [random_neighbour(centre, self._random) for _ in range(_NEIGHBOURS_PER_ROUND)]
        return [centre, *neighbours]

    def _run_trial(self, insertion: Insertion, seconds: float) -> None:
        """Search one insertion for a balance with fewer moves than the best, and record what that finds and proves."""
        line = self._line_for(insertion)
        if line is None:
            self._rule_out(insertion)
            return
        move_limit = line.problem.move_limit
        if self._reported:
            move_limit = min(move_limit, self._reported.cutoff - 1)
        with self._search.stage(replace(line.problem, move_limit=move_limit), seconds) as stage:
            stage.raise_bound(self._open_bounds.get(insertion, self._forced_moves))
            if not stage.is_infeasible:
                run_descent(stage)
        if stage.best:
            self._keep_if_better(line, stage.best)
        if stage.is_infeasible:
            self._rule_out(insertion)
        else:
            self._record_bound(insertion, stage.bound[0])

    def _rule_out(self, insertion: Insertion) -> None:
        """Record a proof that this insertion has no balance that beats the best one."""
        self._open_bounds.pop(insertion, None)
        self._update_overall_bound()

    def _record_bound(self, insertion: Insertion, min_moves: int) -> None:
        """Record a proof that this insertion needs at least `min_moves`."""
        if insertion in self._open_bounds:
            self._open_bounds[insertion] = max(min_moves, self._open_bounds[insertion])
        self._update_overall_bound()

    def _update_overall_bound(self) -> None:
        """Close the insertions that cannot beat the best balance, and report the bound that holds for all of them."""
        reported = self._reported
        if not reported:
            return
        cutoff = reported.cutoff
        self._open_bounds = {insertion: bound for insertion, bound in self._open_bounds.items() if bound < cutoff}
        if self._are_all_listed:
            reported.raise_bound(min(self._open_bounds.values(), default=reported.cutoff))
        else:
            reported.raise_bound(self._forced_moves)

    def _keep_if_better(self, line: _RenumberedLine, solution: Solution) -> None:
        """Make this the reported balance if it has fewer moves than the best so far."""
        if self._reported and solution.key[0] >= self._reported.cutoff:
            return
        # The bound starts at 0, because the problem's own first bound would hold for this insertion only.
        reported = Search(line.problem, self._search.deadline, self._search.threads, self._search.seed, bound=(0,))
        reported.warnings = self._search.warnings
        if self._reported:
            reported.history = list(self._reported.history)
        reported.offer_solution(solution)
        self._best_line = line
        self._reported = reported
        self._record_bound(line.insertion, self._forced_moves)
        self._reporter.switch_to(line.plan, reported, line.insertion)

    def _offer_assignment(self, assignment: Mapping[str, int]) -> None:
        """Keep an assignment, under the insertion that suits it best, if it is valid and beats the best balance."""
        line = self._line_for(insertion_for_assignment(self._plan, self._existing, self._new, assignment))
        if line is None:
            return
        # This search only serves to check the assignment and to turn it into a solution.
        scratch = Search(line.problem, self._search.deadline, threads=1, seed=0, bound=(0,))
        offer_starts(line.plan, scratch, [assignment])
        if scratch.best:
            self._keep_if_better(line, scratch.best)

    def _slide_new_stations(self) -> None:
        """Let annealing move the new stations along with the tasks, on the lines where it can."""
        line = self._line_for(self._first_guess)
        if line is None:
            return
        task_ids = [task.id for task in self._plan.line.tasks]
        group_of = self._plan.groups.group_of

        # The annealer works on merged `together` groups, and counts stations from 0.
        def offer(station_of_group: Ints) -> None:
            station_numbers = (station_of_group[group_of] + 1).tolist()
            self._offer_assignment(dict(zip(task_ids, station_numbers, strict=True)))
            if self.is_settled:
                stage.end()

        time_share = _SHARE_FOR_SLIDING_IF_LISTED if self._are_all_listed else _SHARE_FOR_SLIDING
        with self._search.stage(line.problem, self._search.seconds_left * time_share) as stage:
            slide_new_stations(stage, np.array(line.insertion.new_numbers) - 1, offer)


def _distance(first: Insertion, second: Insertion) -> int:
    """Return by how many places in all the new stations of two insertions lie apart."""
    return int(np.abs(np.subtract(first.after, second.after)).sum())
