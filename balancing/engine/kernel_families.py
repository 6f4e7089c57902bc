"""The engine's kernels, grouped into families so that a request compiles and loads only those that it needs.

A kernel is compiled for the types of its arguments. So a family is defined by an example: a function that calls each of
its kernels once, on a tiny line, with arguments of the types that a real search passes. The values do not matter.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from balancing.core.multi_manning import BOTH_SIDES, NO_AREA, MultiManning
from balancing.core.problem import FORWARD, INFINITE, NO_LIMIT, Ints
from balancing.core.search import Search
from balancing.engine.beam.passes import Pass
from balancing.engine.bounds.station_sets import station_sets
from balancing.engine.costs import FIT, Cost
from balancing.engine.heuristics.annealing import AnnealingSettings, anneal, broken_stations
from balancing.engine.heuristics.cooling import Cooling
from balancing.engine.heuristics.move_annealing import MoveAnnealingSettings, anneal_moves
from balancing.engine.heuristics.pareto_annealing import TradeOff, anneal_trade_off
from balancing.engine.heuristics.pareto_archive import ParetoArchive
from balancing.engine.heuristics.staffing_annealing import StaffingAnnealingSettings, anneal_staffing
from balancing.engine.multi_manned.annealing import ScheduleAnnealingSettings, anneal_schedule
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.multi_manned.prepared import PreparedMultiManned
from balancing.engine.prepared import FeasibilityQuery, PreparedLine
from balancing.engine.staffing import STAFFING_OPTION
from balancing.engine.strategies.move_annealing import running_line
from balancing.engine.strategies.multi_manned import pass_settings
from balancing.engine.strategies.pass_settings import choose_settings
from balancing.engine.u_lines import legs
from balancing.formulations.knapsack import heaviest_sets, members
from balancing.planning.plan import Plan

_ONE_STEP = Cooling(steps=1, hot=1.0, cold=1.0, seed=0)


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
    annealing = AnnealingSettings(
        _ONE_STEP, penalty=1.0, penalty_growth=0.0, clash_weight=1.0, move_price=0.0, station_swaps=0
    )
    anneal(network, caps, cost, annealing, station.copy(), station.copy(), search.halt)
    _, is_taken = heaviest_sets(network.time, network.time, 1)
    members(network.time, is_taken, 0)
    station_sets(network.time, prepared.closure.reach[FORWARD], 1, 1)
    broken_stations(network, caps, station)
    legs(network, station)


def _call_rebalancing_kernels(search: Search) -> None:
    """Call the annealer for few moves."""
    problem = search.problem
    _, _, station = _example_start(search)
    line = running_line(problem.network, current_number=np.arange(problem.stations))
    settings = MoveAnnealingSettings(
        _ONE_STEP,
        first=0,
        last=0,
        penalty=1.0,
        penalty_growth=1.0,
        overload_surcharge=1.0,
        price_growth=1.0,
        typical_time=1.0,
        lean=1.0,
    )
    anneal_moves(problem.network, line, problem.caps, settings, station, line.current_number.copy(), search.halt)


def _call_staffing_kernels(search: Search) -> None:
    """Call the annealer for parallel stations and rosters."""
    problem = search.problem
    _, query, station = _example_start(search)
    staff = query.arrays.staff._replace(options=np.ones(2, STAFFING_OPTION), can=np.ones((2, problem.size), np.bool_))
    staff.options["row"] = 0
    settings = StaffingAnnealingSettings(
        _ONE_STEP,
        kind=FIT,
        move_limit=0,
        cycle_time=1.0,
        fault_weight=1.0,
        penalty_growth=0.0,
        move_price=0.0,
        squares_price=0.0,
    )
    anneal_staffing(problem.network, staff, settings, station, np.zeros(problem.stations, np.int64), search.halt)


def _call_mixed_model_kernels(search: Search) -> None:
    """Call the annealer that fills the Pareto archive."""
    problem = search.problem
    _, _, station = _example_start(search)
    trade_off = TradeOff(_ONE_STEP, imbalance_weight=1.0, spread_weight=1.0)
    archive = ParetoArchive.empty(problem)
    anneal_trade_off(problem.network, problem.caps, problem.model_offset, trade_off, station, archive, search.halt)


def _call_multi_manned_kernels(search: Search) -> None:
    """Call the bounds, the beam and the annealer that build schedules."""
    size = search.problem.size
    multi_manning = MultiManning(
        operator_slots=2,
        max_headcount=2,
        is_two_sided=False,
        crew=np.ones(size, np.int64),
        eligible_slots=np.full(size, BOTH_SIDES),
        area=np.full(size, NO_AREA),
        areas=0,
        has_peaks=False,
        max_total_operators=NO_LIMIT,
        is_count_fixed=False,
    )
    prepared = PreparedMultiManned(replace(search.problem, multi_manning=multi_manning))
    network = prepared.network
    query = prepared.make_query(prepared.problem.caps)
    assert query
    settings = pass_settings.choose_settings(
        prepared, query.arrays, FORWARD, 1, np.random.default_rng(0), is_thorough=False
    )
    station, schedule, _ = run_pass(network, multi_manning, query.arrays, settings, search.halt)
    assert schedule
    annealing = ScheduleAnnealingSettings(
        _ONE_STEP,
        kind=FIT,
        capacity=1,
        move_limit=0,
        squares_price=0.0,
        wait_price=0.0,
        move_price=0.0,
        fault_weight=1,
        reach=1,
    )
    usable_slots = np.full(query.caps.stations, BOTH_SIDES)
    anneal_schedule(network, multi_manning, annealing, station, schedule, usable_slots, search.halt)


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
