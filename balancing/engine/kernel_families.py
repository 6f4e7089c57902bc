"""Calling each kernel of the engine once, so that all are compiled or loaded before any clock starts."""

from dataclasses import replace

import numpy as np

from balancing.core.multi_manning import NO_AREA, MultiManning
from balancing.core.problem import FORWARD, INFINITE, NO_LIMIT
from balancing.core.search import Search
from balancing.engine.beam.passes import Pass
from balancing.engine.bounds.station_sets import station_sets
from balancing.engine.costs import FIT, Cost
from balancing.engine.heuristics.annealing import Schedule, anneal, broken_stations
from balancing.engine.heuristics.move_annealing import Course, anneal_moves
from balancing.engine.heuristics.pareto_annealing import Walk, walk
from balancing.engine.heuristics.pareto_archive import Archive
from balancing.engine.heuristics.staffing_annealing import Aim, anneal_staffing
from balancing.engine.multi_manned import annealing
from balancing.engine.multi_manned.passes import run_pass
from balancing.engine.multi_manned.prepared import PreparedMultiManned
from balancing.engine.prepared import Prepared
from balancing.engine.staffing import STAFFING_OPTION
from balancing.engine.strategies.move_annealing import homes_of
from balancing.engine.strategies.multi_manned import pass_settings
from balancing.engine.strategies.pass_settings import choose_settings
from balancing.engine.u_lines import legs
from balancing.formulations.knapsack import heaviest_sets, members


def run_every_kernel(search: Search) -> None:
    _without_teams(search)
    _with_teams(search)


def _with_teams(search: Search) -> None:
    ones = np.ones(search.problem.size, np.int64)
    multi_manning = MultiManning(2, 2, False, ones, 3 * ones, NO_AREA * ones, 0, False, NO_LIMIT, False)
    prepared = PreparedMultiManned(replace(search.problem, multi_manning=multi_manning))
    query, network = prepared.make_query(prepared.problem.caps), prepared.network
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


def _without_teams(search: Search) -> None:
    problem, prepared = search.problem, Prepared(search.problem)
    network, cost = problem.network, Cost(FIT, problem.stations, problem.work)
    caps = problem.caps
    query = prepared.make_query(caps)
    assert query
    station = prepared.spread(query)
    prepared.filled(network.time, FORWARD, caps.stations, caps.capacity)
    settings = choose_settings(prepared, query, cost, FORWARD, 1, np.random.default_rng(0))
    Pass(network, query.arrays, cost, np.array([INFINITE]), settings).run(search.halt)
    anneal(
        network,
        caps,
        cost,
        Schedule(1, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0, 0),
        station.copy(),
        station.copy(),
        search.halt,
    )
    today, course = np.arange(caps.stations), Course(0, 0, 1, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0)
    anneal_moves(network, homes_of(network, today), caps, course, station.copy(), today.copy(), search.halt)
    members(network.time, heaviest_sets(network.time, network.time, 1)[1], 0)
    station_sets(network.time, prepared.closure.reach[FORWARD], 1, 1)
    broken_stations(network, caps, station)
    legs(network, station)
    staff = query.arrays.staff._replace(options=np.ones(2, STAFFING_OPTION), can=np.ones((2, problem.size), np.bool_))
    staff.options["row"] = 0
    aim = Aim(FIT, 0, 0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0)
    anneal_staffing(network, staff, aim, station.copy(), np.zeros(caps.stations, np.int64), search.halt)
    walk(
        network,
        caps,
        problem.model_offset,
        Walk(1, 1.0, 1.0, 1.0, 1.0, 0),
        station,
        Archive.empty(problem),
        search.halt,
    )
