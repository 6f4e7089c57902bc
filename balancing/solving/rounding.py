"""This module runs a method on any problem, including one whose numbers are too fine for the kernels' 64 bits.

Such an *exact* problem is solved through two copies whose numbers are rounded to a coarser grid:

- Rounded down, it loses no balance, so its bounds hold. But its balances may break an exact cap by a tiny amount.
- Rounded up, its balances all hold, but its bounds mean nothing.

Each copy is searched in a *stage*, which is a search within the main one. The main search keeps only those balances
that fit the exact numbers. The method `auto` then goes on to close the gap that the rounding leaves.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from balancing.core.alarms import alarm
from balancing.core.objectives import Solution
from balancing.core.problem import Problem
from balancing.core.rounding_grid import RoundingGrids, to_exact_bound
from balancing.core.search import Search
from balancing.engine.portfolios import portfolio_for
from balancing.methods import auto
from balancing.solving.cuts import Cuts
from balancing.solving.enumeration import try_every_balance
from balancing.solving.fine_sums import finest_multi_manned_problem

RunMethod = Callable[[Search], None]

_SHARE_FOR_A_FIRST_BALANCE = 0.05
# After this share of the time, the rounded-down search gives way if its best balance breaks an exact cap.
_SHARE_FOR_AN_INVALID_BEST = 0.5
_TINY_GAP_PARTS = 10**5  # A gap below one part in this many is not worth the rest of the time limit.
_SECONDS_FOR_A_TINY_GAP = 0.5
_SECONDS_FOR_TIES = 0.1
_COUNTING_OBJECTIVES = ("min_stations", "min_operators", "rebalance")  # Their scores do not depend on the time unit.


def run_exactly(search: Search, run: RunMethod, is_auto: bool = True) -> None:
    """Call `run` on the search, or on stages with rounded numbers if its problem is too fine for 64 bits.

    A named method gets only the two rounded problems. With `is_auto`, the work also begins with a brief search for a
    balance that is sure to hold, and ends by closing the gap that rounding leaves and by smoothing tied balances.
    """
    if search.problem.is_too_fine:
        _RoundedSolver(search, run, is_auto).solve()
    else:
        run(search)


def run_descent(search: Search) -> None:
    """Lower the search's objective, such as the stations or the cycle time, by its portfolio's descent alone."""
    run_exactly(search, lambda stage: portfolio_for(stage.problem).descend(stage))


def find_any_balance(search: Search) -> None:
    """Search until there is a balance, a proof that there is none, or no time left."""
    if search.best is None:
        with search.delegate(search.problem, search.seconds_left) as stage:
            stage.end_at_first_balance()
            run_exactly(stage, lambda inner: auto.find_any(inner, portfolio_for(inner.problem)))


class _RoundedSolver:
    """Solves a problem that is too fine for 64 bits, by running a method on rounded copies of it."""

    def __init__(self, search: Search, run: RunMethod, is_auto: bool) -> None:
        self._search = search
        self._run = run
        self._is_auto = is_auto
        self._exact = search.problem
        self._grids = RoundingGrids(self._exact)

    def solve(self) -> None:
        """Search rounded down, then rounded up if that gave no valid best, and then close what gap is left."""
        search = self._search
        exact = self._exact
        rounded_up = self._grids.rounded(exact, is_upward=True)
        if self._is_auto and not search.best and (exact.is_capped or exact.is_restricted):
            self._find_first_balance(rounded_up)
        relaxation = self._solve_rounded_down()
        if not search.is_infeasible and not (relaxation.best and _fits(exact, relaxation.best)):
            self._solve_rounded_up(rounded_up, relaxation)
        if not self._is_auto:
            return
        if search.is_running and exact.objective != "mixed_model":
            self._close_gap(relaxation)
        has_load_ties = exact.objective == "min_cycle_time" and exact.kind_name == "single"
        if has_load_ties and search.best and not _is_same_assignment(search.best, relaxation.best):
            self._smooth_ties(search.best)

    def _find_first_balance(self, rounded_up: Problem) -> None:
        """Look briefly for a balance that is sure to hold, since those of the rounded-down problem may not."""
        seconds = self._search.seconds_left * _SHARE_FOR_A_FIRST_BALANCE
        with self._rounded_stage(self._search, rounded_up, seconds) as stage:
            auto.find_any(stage, portfolio_for(rounded_up))

    def _solve_rounded_down(self) -> Search:
        """Search the rounded-down problem, which is a relaxation of the exact one. Return the finished stage."""
        search = self._search
        with self._rounded_stage(search, self._grids.rounded(self._exact), search.seconds_left) as stage:

            def end_if_best_is_invalid() -> None:
                if stage.best and not _fits(self._exact, stage.best):
                    stage.end()

            _relay_bounds(stage, search)
            with alarm(time.monotonic() + search.seconds_left * _SHARE_FOR_AN_INVALID_BEST, end_if_best_is_invalid):
                self._run_stage(stage)
        return stage

    def _solve_rounded_up(self, rounded_up: Problem, relaxation: Search) -> None:
        """Search the rounded-up problem for valid balances. `auto` keeps half of the time for closing the gap."""
        seconds = self._search.seconds_left
        if self._is_auto:
            seconds /= 2
        shares_bound = self._exact.objective in _COUNTING_OBJECTIVES
        with self._rounded_stage(self._search, rounded_up, seconds) as stage:
            self._run_stage(stage, relaxation if shares_bound else None)

    def _close_gap(self, relaxation: Search) -> None:
        """Work on the gap between the best balance and the bound, in ways that tell the last digits apart."""
        search = self._search
        is_gap_tiny = search.best is not None and (search.cutoff - search.bound[0]) * _TINY_GAP_PARTS < search.cutoff
        seconds = _SECONDS_FOR_A_TINY_GAP if is_gap_tiny else search.seconds_left
        with search.delegate(self._exact, seconds) as stage:
            if self._exact.multi_manning:
                self._solve_in_finer_numbers(stage)
            else:
                self._solve_with_cuts(stage, relaxation)
            try_every_balance(stage)

    def _solve_with_cuts(self, search: Search, relaxation: Search) -> None:
        """Forbid the stations that break a cap in the exact numbers, and solve rounded down again until none does.

        For the shortest cycle time, the cap is one exact unit below the best balance's.
        """
        cuts = Cuts(self._grids)
        latest = relaxation.best
        lowers_capacity = self._exact.objective == "min_cycle_time"
        while latest and search.is_running:
            capped = replace(self._exact, capacity=max(1, search.cutoff - 1)) if lowers_capacity else self._exact
            if not cuts.forbid_violations(capped, latest):
                break
            with self._rounded_stage(search, cuts.rounded_problem(capped), search.seconds_left) as stage:
                _relay_bounds(stage, search)
                self._run_stage(stage, relaxation)
            latest = stage.best

    def _solve_in_finer_numbers(self, search: Search) -> None:
        """Solve a multi-manned line again in much larger whole numbers, which its kernels can take.

        Cuts would be wrong here: a set of tasks that overruns in one schedule may fit in another. For the shortest
        cycle time, each round asks for a balance below the best, until there is none or none is found.
        """
        lowers_capacity = self._exact.objective == "min_cycle_time"
        while search.is_running:
            cutoff = search.cutoff
            capped = replace(self._exact, capacity=cutoff - 1) if lowers_capacity else self._exact
            finer = finest_multi_manned_problem(self._grids, capped, lambda: search.is_running)
            with self._rounded_stage(search, finer, search.seconds_left) as stage:
                # The finer times are not in proportion to the exact ones, so a bound on a cycle time does not convert.
                if not lowers_capacity:
                    _relay_bounds(stage, search)
                self._run_stage(stage)
            if lowers_capacity and stage.is_infeasible:
                search.raise_bound(cutoff)
            if search.cutoff == cutoff or not lowers_capacity:
                return

    def _smooth_ties(self, best: Solution) -> None:
        """Even out the loads at the best cycle time.

        The rounded-down search has evened out its own best balance, but the last digits favoured another.
        """
        smoothing = replace(self._exact, objective="smoothness", capacity=max(1, best.key[0]))
        with self._search.stage(smoothing, _SECONDS_FOR_TIES, relay=True) as stage:
            stage.offer_solution(best)
            run_exactly(stage, lambda inner: auto.smooth(inner, portfolio_for(inner.problem)))

    def _run_stage(self, stage: Search, relaxation: Search | None = None) -> None:
        """Run the method on a stage that is not proved infeasible. It starts from the bound of `relaxation`, if any."""
        if relaxation:
            stage.raise_bound(*relaxation.bound)
        if not stage.is_infeasible:
            self._run(stage)

    @contextmanager
    def _rounded_stage(self, search: Search, problem: Problem, seconds: float) -> Iterator[Search]:
        """Open a stage for a rounded problem, which starts from the search's best balance if that fits it.

        The stage passes back those of its balances, and of its Pareto front, that hold in the exact numbers.
        """

        def relay_front() -> None:
            if stage.front:
                search.front = [station for station in stage.front if self._exact.fits(station)]

        with search.stage(problem, seconds, relay=True) as stage:
            if search.best and _fits(problem, search.best):
                stage.offer_solution(search.best)
            stage.listeners.append(relay_front)
            yield stage
            relay_front()


def _fits(problem: Problem, solution: Solution) -> bool:
    return problem.fits(solution.station, solution.option, solution.schedule)


def _is_same_assignment(first: Solution, second: Solution | None) -> bool:
    return second is not None and np.array_equal(first.station, second.station)


def _relay_bounds(stage: Search, search: Search) -> None:
    """Pass the bounds of a rounded-down stage on to the exact search, from now on and in the exact units.

    The stage must allow every balance that beats the search's best of this moment. It may exclude the others, so it
    can never prove more than that this best score is optimal.
    """
    cutoff = search.cutoff

    def relay_bound() -> None:
        """Raise the search's bound to the stage's, but no higher than the cutoff."""
        if stage.is_infeasible:
            search.raise_bound(cutoff)
            return
        bound = to_exact_bound(stage.bound, stage.problem, search.problem)
        if bound[0] > cutoff:
            search.raise_bound(cutoff)
        else:
            search.raise_bound(*bound)

    stage.listeners.append(relay_bound)
    relay_bound()
