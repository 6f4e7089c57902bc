"""`auto`, the default method. It lowers the objective, then its tie-breaks, and then evens out the loads.

This module only orders those stages and shares out the time. The line's kind (`search.kind`) says which tie-breaks
there are, and its `Portfolio` supplies the search strategies. A stage is a search within a search: with `relay` its
balances count for the outer search too, and a *delegated* stage passes its bounds up as well.
"""

from dataclasses import replace

import numpy as np

from balancing.core.kinds import kind_of
from balancing.core.objectives import EVEN_LOADS
from balancing.core.problem import Problem
from balancing.core.search import Search
from balancing.engine.heuristics.empty_stations import without_empty_stations
from balancing.engine.portfolios import Portfolio, portfolio_for
from balancing.engine.strategies.pareto import trace_front
from balancing.planning.options import AutoOptions

_SHARE_FOR_CYCLE_TIME = 0.3  # of a lexicographic search
_SHARE_FOR_EQUAL_PILES = 0.15  # of a mixed-model search
_SHARE_FOR_TIE_BREAKS = 0.1  # they save operators and stations, which matters more than even loads

# Smoothing after a proof is brief, because any longer would only keep the caller waiting.
_SMOOTHING_SECONDS = 0.05
_SMOOTHING_SECONDS_PER_TASK = 2e-4
_MAX_SHARE_FOR_SMOOTHING = 0.1

# For `efficiency`, short rounds rule out most station counts cheaply.
_FIRST_SECONDS_PER_COUNT = 0.02
_ROUND_GROWTH = 4


def run(search: Search, options: AutoOptions) -> None:
    """Solve the search's problem, whatever its objective and its kind of line."""
    problem = search.problem
    portfolio = portfolio_for(problem)
    if problem.objective == "mixed_model":
        find_any(search, portfolio)
        equal_piles = replace(problem, objective="equal_piles")
        with search.delegate(equal_piles, search.seconds_left * _SHARE_FOR_EQUAL_PILES) as stage:
            smooth(stage, portfolio)
        trace_front(search)
    elif problem.objective == "lexicographic":
        heaviest_load = replace(problem, objective="min_cycle_time")
        with search.delegate(heaviest_load, search.seconds_left * _SHARE_FOR_CYCLE_TIME) as stage:
            portfolio.descend(stage)
        smooth(search, portfolio)
    elif problem.objective in EVEN_LOADS:
        smooth(search, portfolio)
    else:
        _lower_then_smooth(search, portfolio)


def find_any(search: Search, portfolio: Portfolio) -> None:
    """Offer any balance within the problem's caps, or prove that there is none, unless the search knows already."""
    if search.best or search.is_infeasible:
        return
    problem = search.problem
    descent = replace(problem, objective="min_stations" if problem.is_capped else "min_cycle_time")
    with search.stage(descent, search.seconds_left, relay=True) as stage:
        portfolio.descend(stage, stops_at_first=True)
    if stage.is_infeasible:
        search.prove_infeasible()
    elif search.best and not problem.is_capped:  # without a cap all tasks may share one station, a poor start
        search.offer_solution(without_empty_stations(problem, search.best))


def smooth(search: Search, portfolio: Portfolio) -> None:
    """Find a balance if the search has none, and even out its loads."""
    find_any(search, portfolio)
    if search.best:
        portfolio.smooth(search)


def _lower_then_smooth(search: Search, portfolio: Portfolio) -> None:
    """Lower the objective, then each tie-break among the balances that are as good so far, and then smooth."""
    smoothing_seconds = _seconds_for_smoothing(search)
    tie_breaks = search.kind.tie_breaks()
    tie_seconds = search.seconds_left * _SHARE_FOR_TIE_BREAKS if tie_breaks else 0.0
    portfolio.find_start(search)
    kept_for_smoothing = portfolio.seconds_to_keep_for_smoothing(search, smoothing_seconds)
    _lower_objective(search, portfolio, seconds_to_leave=kept_for_smoothing + tie_seconds)

    tie_seconds = max(tie_seconds, (search.seconds_left - smoothing_seconds) * portfolio.share_for_tie_breaks)
    problem = search.problem
    for objective in tie_breaks:
        if search.best is None or search.is_ended:
            return
        problem = replace(kind_of(problem).no_worse_than(search.best), objective=objective)
        with search.stage(problem, tie_seconds / len(tie_breaks), relay=True) as stage:
            stage.offer_solution(search.best)
            portfolio.descend(stage)

    if search.best is None or search.is_ended:
        return
    smoothing_problem = kind_of(problem).smoothing_problem(search.best)
    seconds = smoothing_seconds if search.is_optimal else kept_for_smoothing
    with search.stage(smoothing_problem, seconds, relay=True) as stage:
        stage.offer_solution(search.best)
        portfolio.smooth(stage)


def _seconds_for_smoothing(search: Search) -> float:
    """Return how long to even out the loads once the objective is proved."""
    seconds = (_SMOOTHING_SECONDS + _SMOOTHING_SECONDS_PER_TASK * search.problem.size) * search.slowdown
    return min(seconds, _MAX_SHARE_FOR_SMOOTHING * search.seconds_left)


def _lower_objective(search: Search, portfolio: Portfolio, seconds_to_leave: float) -> None:
    """Lower the objective, and stop `seconds_to_leave` before the deadline unless there is still no balance then."""
    problem = search.problem
    if problem.objective == "efficiency":
        _try_station_counts(search, portfolio, seconds_to_leave)
        find_any(search, portfolio)
        return
    with search.delegate(problem, search.seconds_left - seconds_to_leave) as stage:
        portfolio.descend(stage)
    if search.best is None and search.is_running:
        with search.delegate(problem, search.seconds_left) as stage:
            portfolio.descend(stage)


def _try_station_counts(search: Search, portfolio: Portfolio, seconds_to_leave: float) -> None:
    """Minimise stations times cycle time, by lowering the cycle time for each station count that could still win.

    The counts take turns, the most promising first, and each count's turns get longer.
    """
    problem = search.problem
    counts = np.arange(problem.min_stations, problem.stations + 1)
    even_split = (problem.work + counts - 1) // counts
    cycle_bounds = np.maximum(even_split, problem.network.time.max())
    turns_taken = np.zeros(len(counts))
    while search.is_running and search.seconds_left > seconds_to_leave:
        is_impossible = cycle_bounds > problem.capacity
        score_bounds = np.where(is_impossible, search.worst_score + 1, counts * cycle_bounds)
        search.raise_bound(int(score_bounds.min()))
        if not search.is_running:
            return
        contenders = np.flatnonzero(score_bounds < search.cutoff)
        chosen = min(contenders.tolist(), key=lambda index: (turns_taken[index], score_bounds[index]))
        turn_seconds = _FIRST_SECONDS_PER_COUNT * _ROUND_GROWTH ** turns_taken[chosen]
        fixed_count = _cycle_time_problem(problem, int(counts[chosen]), search.cutoff)
        with search.stage(fixed_count, min(turn_seconds, search.seconds_left - seconds_to_leave), relay=True) as stage:
            stage.raise_bound(int(cycle_bounds[chosen]))
            portfolio.descend(stage)
        # The stage looked only at cycle times up to its capacity, so it proves nothing of longer ones.
        cycle_bounds[chosen] = min(stage.bound[0], fixed_count.capacity + 1)
        turns_taken[chosen] += 1


def _cycle_time_problem(problem: Problem, stations: int, cutoff: int) -> Problem:
    """Return the problem of the shortest cycle on so many stations, capped to where their product beats `cutoff`."""
    capacity = min(problem.capacity, (cutoff - 1) // stations)
    return replace(problem, objective="min_cycle_time", stations=stations, capacity=max(1, capacity))
