"""`auto`: hands each objective to the parts of the engine that serve it."""

import math
from dataclasses import replace

import numpy as np

from balancing.core import jit
from balancing.core.objectives import Solution, score
from balancing.core.problem import Goal, Problem
from balancing.core.search import Search
from balancing.engine.heuristics.empty_stations import without_gaps
from balancing.engine.kernel_families import run_every_kernel
from balancing.engine.prepared import Prepared
from balancing.engine.strategies.multi_manned.annealing import smooth_schedule
from balancing.engine.strategies.multi_manned.descent import descend_with_teams
from balancing.engine.strategies.pareto import trace_front
from balancing.engine.strategies.smoothing import Smoothing
from balancing.engine.strategies.staffing_annealing import smooth_staffed_line
from balancing.engine.strategies.station_beam import Descent
from balancing.engine.strategies.targets import CAPS
from balancing.planning.options import AutoOptions

_SHARE_FOR_CYCLE_TIME = 0.3  # of a lexicographic search
_SHARE_FOR_EVEN_PILES = 0.15  # of a mixed-model search
_SHARE_FOR_MOVES = 0.95  # of a rebalancing whose fewest moves stay unproved
_SHARE_FOR_A_FIRST_BALANCE = 0.1  # of a rebalancing
_SHARE_FOR_PEOPLE = 0.1  # for the ties that save operators and copies, which matter more than even loads
_SHARE_FOR_TEAMS = 0.3  # of the time after a proof with teams, where stations and operators both cost
_SECONDS_FOR_TIES, _SECONDS_FOR_TIES_A_TASK = 0.05, 2e-4  # smoothing after a proof: longer only keeps callers waiting
_MOST_SHARE_FOR_TIES = 0.1
_FIRST_SECONDS_A_COUNT, _LONGER_ROUNDS = 0.02, 4  # short rounds rule out most station counts cheaply


def run(search: Search, options: AutoOptions) -> None:
    problem, prepared = search.problem, Prepared(search.problem)
    match problem.objective:
        case _ if problem.staffing:
            _lower_with_staffing(search, prepared)
        case "min_stations" | "min_cycle_time" | "efficiency" | "rebalance":
            _lower_then_smooth(search, prepared)
        case "lexicographic":
            first = replace(problem, objective="min_cycle_time")
            with search.delegate(first, search.seconds_left * _SHARE_FOR_CYCLE_TIME) as stage:
                descend(stage, prepared)
            smooth(search, prepared)
        case "mixed_model":
            find_any(search, prepared)
            first = replace(problem, objective="equal_piles")
            with search.delegate(first, search.seconds_left * _SHARE_FOR_EVEN_PILES) as stage:
                smooth(stage, prepared)
            trace_front(search)
        case _:
            smooth(search, prepared)


def descend(search: Search, prepared: Prepared, stops_at_first: bool = False) -> None:
    """Even with no time left, the priority rules get their turn: they take milliseconds."""
    if search.is_running or not (search.best or search.is_infeasible):
        if search.problem.multi_manning:
            descend_with_teams(search, stops_at_first)
        else:
            Descent(search, prepared, stops_at_first).run()


def find_any(search: Search, prepared: Prepared) -> None:
    """Offer any balance within the problem's caps, or prove that there is none."""
    if search.best or search.is_infeasible:
        return
    problem = search.problem
    with search.stage(
        replace(problem, objective="min_stations" if problem.is_capped else "min_cycle_time"),
        search.seconds_left,
        relay=True,
    ) as stage:
        descend(stage, prepared, stops_at_first=True)
    if stage.is_infeasible:
        search.prove_infeasible()
    elif search.best and not (problem.is_capped or problem.staffing):  # all in one station is a poor start
        search.offer(without_gaps(problem, search.best).station)


def smooth(search: Search, prepared: Prepared) -> None:
    find_any(search, prepared)
    if search.best and search.is_running:
        Smoothing(search, prepared).run()


def _brief(search: Search) -> float:
    seconds = (_SECONDS_FOR_TIES + _SECONDS_FOR_TIES_A_TASK * search.problem.size) * jit.slowness()
    return min(seconds, _MOST_SHARE_FOR_TIES * search.seconds_left)


def _lower_with_staffing(search: Search, prepared: Prepared) -> None:
    """The objective; then each of its ties in turn, among the balances that are as good so far; then even loads."""
    problem, ties = search.problem, _ties_with_staffing(search.problem)
    brief, for_ties = _brief(search), search.seconds_left * _SHARE_FOR_PEOPLE * bool(ties)
    for seconds in (search.seconds_left - brief - for_ties, math.inf):
        if seconds < math.inf or (search.best is None and search.is_running):
            with search.delegate(problem, seconds) as stage:
                descend(stage, prepared)
    if problem.multi_manning:
        for_ties = max(for_ties, (search.seconds_left - brief) * _SHARE_FOR_TEAMS)
    for objective in (*ties, "smoothness"):
        if (best := search.best) is None or search.is_ended:
            return
        problem = replace(_no_worse_than(problem, best), objective=objective)
        is_last = objective == "smoothness"
        with search.stage(
            _with_room_to_level(problem, best) if is_last else problem,
            brief if is_last else for_ties / len(ties),
            relay=True,
        ) as stage:
            stage.offer_solution(best)
            if is_last:
                smooth_schedule(stage) if problem.multi_manning else smooth_staffed_line(stage, prepared)
            else:
                descend(stage, prepared)


def _ties_with_staffing(problem: Problem) -> list[Goal]:
    assert problem.staffing
    other: dict[Goal, Goal] = {"min_operators": "min_stations", "min_stations": "min_operators"}
    is_count_fixed = problem.staffing.is_count_fixed
    if problem.staffing_options is None:
        if problem.objective in other:
            return [other[problem.objective]]
        return ["min_operators"] if is_count_fixed else ["min_operators", "min_stations"]
    if problem.staffing_options.is_roster:  # stations and operators differ only by the gaps that pins force
        return [other[problem.objective]] if problem.is_anchored and problem.objective in other else []
    if problem.objective == "min_stations":
        return ["min_operators"]
    return (
        ["min_extra_stations"]
        if is_count_fixed or problem.objective == "min_operators"
        else ["min_operators", "min_extra_stations"]
    )


def _no_worse_than(problem: Problem, best: Solution) -> Problem:
    points = score(problem, best.station, best.option, best.schedule).key[0]
    return problem.capped(problem.caps._replace(**{CAPS[problem.objective]: points}))


def _with_room_to_level(problem: Problem, best: Solution) -> Problem:
    """The stations stay. But people who are on the roster anyway may as well share the work."""
    assert problem.staffing
    if (problem.staffing_options and problem.staffing_options.is_roster) or problem.staffing.is_count_fixed:
        return problem
    return replace(problem, stations=best.stations)


def _lower_then_smooth(search: Search, prepared: Prepared) -> None:
    problem = search.problem
    is_rebalancing = problem.objective == "rebalance"
    brief = _brief(search)
    if is_rebalancing and search.best is None and problem.move_limit >= len(problem.network.current_station):
        _find_any_whatever_moves(search)
    if problem.objective == "efficiency":
        _try_station_counts(search, prepared, search.deadline - brief)
        find_any(search, prepared)
    else:
        seconds = search.seconds_left * _SHARE_FOR_MOVES if is_rebalancing else search.seconds_left - brief
        with search.delegate(problem, seconds) as stage:
            descend(stage, prepared)
    if search.best is None and search.is_running and problem.objective != "efficiency":
        with search.delegate(problem, search.seconds_left) as stage:
            descend(stage, prepared)
    if search.best:
        seconds = search.seconds_left if is_rebalancing and not search.is_optimal else brief
        with search.stage(_ties(problem, search.best), seconds, relay=True) as stage:
            stage.offer(search.best.station)
            smooth(stage, prepared)


def _find_any_whatever_moves(search: Search) -> None:
    """On a tight line, a search that is free of today's stations finds a first balance far sooner."""
    free = replace(search.problem.without_current_stations(), objective="min_stations")
    with search.stage(free, search.seconds_left * _SHARE_FOR_A_FIRST_BALANCE, relay=True) as stage:
        descend(stage, Prepared(free), stops_at_first=True)
    if stage.is_infeasible:
        search.prove_infeasible()


def _ties(problem: Problem, best: Solution) -> Problem:
    """The problem of smoothing among the balances that score no worse than `best`."""
    ties = replace(problem, objective="smoothness", stations=best.stations)
    if problem.objective == "rebalance":
        return replace(ties, move_limit=best.key[0])
    if problem.objective == "min_stations":
        return ties
    return replace(ties, capacity=max(1, int(problem.loads(best.station, best.stations).max())))


def _try_station_counts(search: Search, prepared: Prepared, deadline: float) -> None:
    """Lower the cycle time for each station count that could still win, in rounds that get longer."""
    problem = search.problem
    counts = np.arange(problem.least_stations, problem.stations + 1)
    least_cycle = np.maximum(-(-problem.work // counts), problem.network.time.max())
    tries = np.zeros(len(counts))
    while search.is_running and (seconds := search.seconds_left - (search.deadline - deadline)) > 0:
        least = np.where(least_cycle > problem.capacity, problem.stations * problem.capacity + 1, counts * least_cycle)
        search.raise_bound(int(least.min()))
        if not search.is_running:
            return
        open_counts = np.flatnonzero(least < search.cutoff)
        chosen = open_counts[np.lexsort((least[open_counts], tries[open_counts]))[0]]
        stations = int(counts[chosen])
        capacity = min(problem.capacity, (search.cutoff - 1) // stations)
        fixed = replace(problem, objective="min_cycle_time", stations=stations, capacity=max(1, capacity))
        with search.stage(
            fixed, min(seconds, _FIRST_SECONDS_A_COUNT * _LONGER_ROUNDS ** tries[chosen]), relay=True
        ) as stage:
            stage.raise_bound(int(least_cycle[chosen]))
            descend(stage, prepared)
        least_cycle[chosen] = min(stage.bound[0], fixed.capacity + 1)
        tries[chosen] += 1


def warm(search: Search) -> None:
    """Run each kernel once, whichever of them a small line happens to need."""
    run_every_kernel(search)
