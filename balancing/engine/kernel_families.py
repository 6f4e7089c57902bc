"""The engine's kernels, grouped into families so that a request compiles and loads only those that it needs.

A kernel is compiled for the types of its arguments. So a family is defined by an example: a function that calls each of
its kernels once, on a tiny line, with arguments of the types that a real search passes. The values do not matter.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from balancing.core.multi_manning import NO_AREA, MultiManning
from balancing.core.problem import FORWARD, INFINITE, NO_LIMIT, Ints
from balancing.core.search import Search
from balancing.engine.beam.passes import Pass
from balancing.engine.bounds.station_sets import station_sets
from balancing.engine.costs import FIT, Cost
from balancing.engine.heuristics.annealing import Schedule, anneal, broken_stations
from balancing.engine.heuristics.move_annealing import Course, anneal_moves
from balancing.engine.heuristics.pareto_annealing import Walk, walk
from balancing.engine.heuristics.pareto_archive import ParetoArchive
from balancing.engine.heuristics.staffing_annealing import Aim, anneal_staffing
from balancing.engine.multi_manned import annealing
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.multi_manned.prepared import PreparedMultiManned
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.staffing import STAFFING_OPTION
from balancing.engine.strategies.move_annealing import homes_of
from balancing.engine.strategies.multi_manned import pass_settings
from balancing.engine.strategies.pass_settings import choose_settings
from balancing.engine.u_lines import legs
from balancing.formulations.knapsack import heaviest_sets, members
from balancing.planning.plan import Plan


def families_for(plan: Plan) -> list[str]:
    """Return the engine's families that solving this plan may call.

    Every plan needs the plain family, since even a named method may use `auto` to count stations or explain a refusal.
    """
    families = ["plain"]
    if plan.staffing == "at_once":
        families.append("multi_manned")
    elif plan.staffing in ("parallel", "roster"):
        families.append("staffing_options")
    elif plan.objective == "rebalance" or plan.terms.max_moves is not None:
        families.append("rebalancing")
    if plan.objective == "mixed_model":
        families.append("mixed_model")
    return families


def _call_plain_kernels(search: Search) -> None:
    """Call the bounds, the greedy builders, the beam, the annealer and the kernels behind pricing."""
    problem = search.problem
    network = problem.network
    caps = problem.caps
    cost = Cost(FIT, problem.stations, problem.work)
    prepared, query, station = _example_start(search)
    prepared.fill_greedily(network.time, FORWARD, caps.stations, caps.capacity)
    settings = choose_settings(prepared, query, cost, FORWARD, 1, np.random.default_rng(0))
    Pass(network, query.arrays, cost, np.array([INFINITE]), settings).run(search.halt)
    schedule = Schedule(1, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0, 0)
    anneal(network, caps, cost, schedule, station.copy(), station.copy(), search.halt)
    _, is_taken = heaviest_sets(network.time, network.time, 1)
    members(network.time, is_taken, 0)
    station_sets(network.time, prepared.closure.reach[FORWARD], 1, 1)
    broken_stations(network, caps, station)
    legs(network, station)


def _call_rebalancing_kernels(search: Search) -> None:
    """Call the annealer for few moves."""
    problem = search.problem
    _, _, station = _example_start(search)
    today = np.arange(problem.stations)
    course = Course(0, 0, 1, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0)
    anneal_moves(
        problem.network, homes_of(problem.network, today), problem.caps, course, station, today.copy(), search.halt
    )


def _call_staffing_kernels(search: Search) -> None:
    """Call the annealer for parallel stations and rosters."""
    problem = search.problem
    _, query, station = _example_start(search)
    staff = query.arrays.staff._replace(options=np.ones(2, STAFFING_OPTION), can=np.ones((2, problem.size), np.bool_))
    staff.options["row"] = 0
    aim = Aim(FIT, 0, 0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0)
    anneal_staffing(problem.network, staff, aim, station, np.zeros(problem.stations, np.int64), search.halt)


def _call_mixed_model_kernels(search: Search) -> None:
    """Call the annealer that fills the Pareto archive."""
    problem = search.problem
    _, _, station = _example_start(search)
    settings = Walk(1, 1.0, 1.0, 1.0, 1.0, 0)
    walk(
        problem.network,
        problem.caps,
        problem.model_offset,
        settings,
        station,
        ParetoArchive.empty(problem),
        search.halt,
    )


def _call_multi_manned_kernels(search: Search) -> None:
    """Call the bounds, the beam and the annealer that build schedules."""
    ones = np.ones(search.problem.size, np.int64)
    multi_manning = MultiManning(2, 2, False, ones, 3 * ones, NO_AREA * ones, 0, False, NO_LIMIT, False)
    prepared = PreparedMultiManned(replace(search.problem, multi_manning=multi_manning))
    network = prepared.network
    query = prepared.make_query(prepared.problem.caps)
    assert query
    settings = pass_settings.choose_settings(
        prepared, query.arrays, FORWARD, 1, np.random.default_rng(0), is_thorough=False
    )
    station, schedule, _ = run_pass(network, multi_manning, query.arrays, settings, search.halt)
    assert schedule
    aim = annealing.Aim(FIT, 1, 0, 1, 1.0, 1.0, 0.0, 0.0, 0.0, 1, 1, 0)
    annealing.anneal_schedule(
        network, multi_manning, aim, station, schedule, np.full(query.caps.stations, 3), search.halt
    )


def _example_start(search: Search) -> tuple[PreparedLine, FeasibilityQuery, Ints]:
    """Prepare the example's line, and return it with its query and an assignment for an annealer to start from."""
    prepared = PreparedLine(search.problem)
    query = prepared.make_query(search.problem.caps)
    assert query
    return prepared, query, prepared.even_spread(query)


ENGINE_FAMILIES: dict[str, Callable[[Search], None]] = {
    "plain": _call_plain_kernels,
    "rebalancing": _call_rebalancing_kernels,
    "staffing_options": _call_staffing_kernels,
    "multi_manned": _call_multi_manned_kernels,
    "mixed_model": _call_mixed_model_kernels,
}
