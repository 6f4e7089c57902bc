"""Solving a problem that is too fine for 64 bits, by its neighbours on a grid."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from balancing.core.alarms import alarm
from balancing.core.objectives import Solution
from balancing.core.problem import Problem
from balancing.core.rounding_grid import RoundingGrids, lifted
from balancing.core.search import Search
from balancing.engine.portfolios import portfolio_for
from balancing.methods import auto
from balancing.solving.cuts import Cuts, finest
from balancing.solving.enumeration import try_every_balance

Run = Callable[[Search], None]

_SHARE_FOR_A_FIRST_BALANCE = 0.05
_SHARE_FOR_FALSE_HOPE = 0.5  # a search whose best breaks a cap by a hair gives way after this share of the time
_WITHIN_ROUNDING = 10**5  # a gap below one part in this many is not worth the rest of the time limit
_SECONDS_FOR_A_HAIR = 0.5
_SECONDS_FOR_TIES = 0.1


def run_exactly(search: Search, run: Run, is_auto: bool = True) -> None:
    """Let `run` search the problem, or its neighbours. Only `auto` goes on to settle what they leave open."""
    if search.problem.is_too_fine:
        _Rounding(search, run).solve(is_auto)
    else:
        run(search)


def lower(search: Search) -> None:
    """The fewest stations or the shortest cycle, with no care for ties."""
    run_exactly(search, lambda stage: portfolio_for(stage.problem).descend(stage))


def find_any(search: Search) -> None:
    if search.best is None:
        with search.delegate(search.problem, search.seconds_left) as stage:
            stage.end_at_first_balance()
            run_exactly(stage, lambda inner: auto.find_any(inner, portfolio_for(inner.problem)))


class _Rounding:
    def __init__(self, search: Search, run: Run) -> None:
        self.search, self.run, self.exact = search, run, search.problem
        self.grids = RoundingGrids(self.exact)

    def solve(self, is_auto: bool) -> None:
        search, exact = self.search, self.exact
        above = self.grids.rounded(exact, is_upward=True)
        if is_auto and not search.best and (exact.is_capped or exact.is_restricted):
            with self._stage(search, above, search.seconds_left * _SHARE_FOR_A_FIRST_BALANCE) as first:
                auto.find_any(first, portfolio_for(above))
        below = self._solve_below()
        if not search.is_infeasible and not (below.best and _holds(exact, below.best)):
            with self._stage(search, above, search.seconds_left / (2 if is_auto else 1)) as stage:
                self._run(stage, below if exact.objective in ("min_stations", "min_operators", "rebalance") else None)
        if is_auto and search.is_running and exact.objective != "mixed_model":
            is_a_hair = search.best and (search.cutoff - search.bound[0]) * _WITHIN_ROUNDING < search.cutoff
            with search.delegate(exact, _SECONDS_FOR_A_HAIR if is_a_hair else search.seconds_left) as settling:
                self._solve_finely(settling) if exact.multi_manning else self._cut_and_solve(settling, below)
                try_every_balance(settling)
        if (
            is_auto
            and exact.objective == "min_cycle_time"
            and exact.kind_name == "single"
            and search.best
            and not _is_same(search.best, below.best)
        ):
            self._smooth_ties(search.best)

    def _smooth_ties(self, best: Solution) -> None:
        """The last digits chose this balance over the one whose loads were evened out."""
        ties = replace(self.exact, objective="smoothness", capacity=max(1, best.key[0]))
        with self.search.stage(ties, _SECONDS_FOR_TIES, relay=True) as stage:
            stage.offer_solution(best)
            run_exactly(stage, lambda inner: auto.smooth(inner, portfolio_for(inner.problem)))

    def _solve_below(self) -> Search:
        search = self.search
        with self._stage(search, self.grids.rounded(self.exact), search.seconds_left) as stage:

            def give_up_false_hope() -> None:
                if stage.best and not _holds(self.exact, stage.best):
                    stage.end()

            _pass_up_bounds(stage, search)
            with alarm(time.monotonic() + search.seconds_left * _SHARE_FOR_FALSE_HOPE, give_up_false_hope):
                self._run(stage)
        return stage

    def _cut_and_solve(self, search: Search, below: Search) -> None:
        """Forbid the stations that break a cap in the exact numbers, and solve again until none does.

        For the shortest cycle, the cap is a tick below the best balance's.
        """
        cuts, latest = Cuts(self.grids), below.best
        lowers_cap = self.exact.objective == "min_cycle_time"
        while latest and search.is_running:
            capped = replace(self.exact, capacity=max(1, search.cutoff - 1)) if lowers_cap else self.exact
            if not cuts.forbid(capped, latest):
                break
            with self._stage(search, cuts.applied_to(capped), search.seconds_left) as stage:
                _pass_up_bounds(stage, search)
                self._run(stage, below)
            latest = stage.best

    def _solve_finely(self, search: Search) -> None:
        """A set of tasks may have another schedule, so none can be forbidden. But teams can take far longer numbers."""
        lowers_cap = self.exact.objective == "min_cycle_time"
        while search.is_running:
            cutoff = search.cutoff
            capped = replace(self.exact, capacity=cutoff - 1) if lowers_cap else self.exact
            fine = finest(self.grids, capped, lambda: search.is_running)
            with self._stage(search, fine, search.seconds_left) as stage:
                if not lowers_cap:
                    _pass_up_bounds(stage, search)
                self._run(stage)
            if lowers_cap and stage.is_infeasible:
                search.raise_bound(cutoff)
            if search.cutoff == cutoff or not lowers_cap:
                return

    def _run(self, stage: Search, looser: Search | None = None) -> None:
        if looser:
            stage.raise_bound(*looser.bound)
        if not stage.is_infeasible:
            self.run(stage)

    @contextmanager
    def _stage(self, search: Search, problem: Problem, seconds: float) -> Iterator[Search]:
        """It starts from the best balance so far, and hands up those of its own that hold in the exact numbers."""

        def pass_up_front() -> None:
            if stage.front:
                search.front = [station for station in stage.front if self.exact.fits(station)]

        with search.stage(problem, seconds, relay=True) as stage:
            if search.best and _holds(problem, search.best):
                stage.offer_solution(search.best)
            stage.listeners.append(pass_up_front)
            yield stage
            pass_up_front()


def _holds(problem: Problem, solution: Solution) -> bool:
    return problem.fits(solution.station, solution.option, solution.schedule)


def _is_same(one: Solution, other: Solution | None) -> bool:
    return other is not None and np.array_equal(one.station, other.station)


def _pass_up_bounds(stage: Search, search: Search) -> None:
    """The stage must allow every balance that beats the search's best of this moment."""
    cutoff = search.cutoff

    def pass_up() -> None:
        bound = (cutoff,) if stage.is_infeasible else lifted(stage.bound, stage.problem, search.problem)
        search.raise_bound(*((cutoff,) if bound[0] > cutoff else bound))

    stage.listeners.append(pass_up)
    pass_up()
