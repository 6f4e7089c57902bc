"""Calling each kernel of the engine once, so that all are compiled or loaded before any clock starts."""

import numpy as np

from balancing.core.problem import FORWARD, INFINITE
from balancing.core.search import Search
from balancing.engine.beam.passes import Pass
from balancing.engine.building.annealing import Schedule, anneal, broken_stations
from balancing.engine.building.archive import Archive
from balancing.engine.building.restaffing import Aim, anneal_crews
from balancing.engine.building.tradeoffs import Walk, walk
from balancing.engine.costs import FIT, Cost
from balancing.engine.folding import legs
from balancing.engine.prepared import Prepared
from balancing.engine.staffing import CREW
from balancing.engine.steering.preferences import steer
from balancing.programmes.knapsack import heaviest_sets, members


def run_every_kernel(search: Search) -> None:
    problem, prepared = search.problem, Prepared(search.problem)
    network, cost = problem.network, Cost(FIT, problem.stations, problem.work)
    caps = problem.caps
    framed = prepared.frame(caps)
    assert framed
    station = prepared.spread(framed)
    prepared.filled(network.time, FORWARD, caps.stations, caps.capacity)
    steering = steer(prepared, framed, cost, FORWARD, 1, np.random.default_rng(0))
    Pass(network, framed.question, cost, np.array([INFINITE]), steering).run(search.halt)
    anneal(
        network,
        caps,
        cost,
        Schedule(1, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0, 0),
        station.copy(),
        station.copy(),
        search.halt,
    )
    members(network.time, heaviest_sets(network.time, network.time, 1)[1], 0)
    broken_stations(network, caps, station)
    legs(network, station)
    staff = framed.question.staff._replace(crew=np.ones(2, CREW), can=np.ones((2, problem.size), np.bool_))
    staff.crew["row"] = 0
    aim = Aim(FIT, 0, 0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0)
    anneal_crews(network, staff, aim, station.copy(), np.zeros(caps.stations, np.int64), search.halt)
    walk(
        network,
        caps,
        problem.model_offset,
        Walk(1, 1.0, 1.0, 1.0, 1.0, 0),
        station,
        Archive.empty(problem),
        search.halt,
    )
