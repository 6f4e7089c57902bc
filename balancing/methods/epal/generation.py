"""One generation, with Falkenauer's grouping operators: children inherit whole stations, and the rest is rebuilt."""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import kernel, step
from balancing.core.primitives import mix, peek, random_below
from balancing.core.problem import INFINITE, Caps, Floats, Ints, Network
from balancing.engine.heuristics.pareto_archive import ParetoArchive, add_to_archive, imbalance_of, measure_balance
from balancing.engine.heuristics.placement import Placement, can_shift, copy_into, new_placement, place_all, shift_task
from balancing.methods.epal.boundary_stones import UNPLACED, Course, Draft, clear, complete, place
from balancing.methods.epal.wheels import breach_of, turn_wheels


class Population(NamedTuple):
    station: Ints  # a row for each individual
    breach: Ints
    criteria: Floats  # imbalance and spread
    fingerprint: Ints

    @staticmethod
    def empty(count: int, size: int) -> "Population":
        station = np.zeros((count, size), np.int64)
        return Population(station, np.full(count, INFINITE), np.zeros((count, 2)), np.zeros(count, np.int64))


@kernel
def breed(
    network: Network,
    caps: Caps,
    course: Course,
    offset: Floats,
    population: Population,
    ranking: Ints,
    survivors: int,
    has_parents: bool,
    stream: Ints,
    archive: ParetoArchive,
    halt: Ints,
) -> None:
    """Replace all but the first `survivors` of `ranking`, by their children or by new individuals."""
    size = len(network.time)
    rows, by_station = np.zeros((6, size), np.int64), np.zeros((3, caps.stations), np.int64)
    draft = Draft(rows[0], by_station[0], rows[1], rows[2], by_station[1], rows[3], rows[4], rows[5])
    placement, between = (
        new_placement(network, draft.station, caps.stations),
        np.empty((caps.stations, offset.shape[1])),
    )
    for rank in range(survivors if has_parents else 0, len(ranking)):
        child = population.station[ranking[rank]]
        if rank >= survivors:
            clear(course, draft)
            if has_parents:
                mother = population.station[
                    ranking[min(random_below(stream, survivors), random_below(stream, survivors))]
                ]
                father = population.station[ranking[random_below(stream, survivors)]]
                _inherit(network, draft, mother, father, by_station[2], stream)
            complete(network, course, draft, stream)
            copy_into(child, draft.station)
        place_all(network, placement, child)
        # The wheels know only the loads, so on a mixed-model line they would pull every child to one end of the set.
        if offset.shape[1] == 0 or breach_of(network, caps, placement) > 0 or random_below(stream, 3) > 0:
            turn_wheels(network, caps, placement, child, stream, halt)
            place_all(network, placement, child)
        if offset.shape[1] > 0 and rank >= survivors and random_below(stream, 3) == 0:
            _move_any_task(network, placement, stream)
            copy_into(child, placement.station)
        squares, spread = measure_balance(network.time, offset, child, placement.load, between)
        work = fingerprint = 0
        for task in range(size):
            work += network.time[task]
            fingerprint ^= mix(task * caps.stations + child[task])
        imbalance, slot = imbalance_of(squares, work, caps.stations), ranking[rank]
        population.criteria[slot, 0], population.criteria[slot, 1] = imbalance, spread
        population.breach[slot], population.fingerprint[slot] = breach_of(network, caps, placement), fingerprint
        if population.breach[slot] == 0:
            add_to_archive(archive, imbalance, spread, child)
        if peek(halt):
            return


@step
def _move_any_task(network: Network, placement: Placement, stream: Ints) -> None:
    task = random_below(stream, len(network.time))
    target = placement.earliest[task] + random_below(stream, placement.latest[task] - placement.earliest[task] + 1)
    if target != placement.station[task] and can_shift(network, placement, task, target):
        shift_task(network, placement, task, target)


@step
def _inherit(network: Network, draft: Draft, mother: Ints, father: Ints, is_lost: Ints, stream: Ints) -> None:
    """Take a run of the father's stations, then those of the mother's that still fit. Mutation loses a few more."""
    stations = len(is_lost)
    first = random_below(stream, stations)
    last = first + random_below(stream, stations - first)
    mutated = random_below(stream, stations)
    beyond_mutated = mutated + random_below(stream, 4)
    for task in range(len(father)):
        if first <= father[task] <= last and not mutated <= father[task] < beyond_mutated:
            place(network, draft, task, father[task])
    for here in range(stations):
        is_lost[here] = first <= here <= last or mutated <= here < beyond_mutated
    for task in range(len(mother)):
        if not draft.earliest[task] <= mother[task] <= draft.latest[task]:
            is_lost[mother[task]] = 1
    for task in range(len(mother)):
        if draft.station[task] == UNPLACED and not is_lost[mother[task]]:
            place(network, draft, task, mother[task])
