"""Breeding one generation of the equal piles algorithm, with Falkenauer's grouping operators.

An individual is an assignment of tasks to stations. A child inherits whole stations from two parents, the boundary
stones place its other tasks, and the wheels, a local search, improve it. Its *breach* says how far it is from feasible.
It is judged by the *imbalance* of its loads and, for `mixed_model`, by the *spread* between the models' times.
"""

from typing import NamedTuple

import numpy as np

from balancing.core.jit import inline, kernel, step
from balancing.core.primitives import mix, peek, random_below
from balancing.core.problem import INFINITE, Caps, Floats, Ints, Network
from balancing.engine.heuristics.pareto_archive import ParetoArchive, add_to_archive, imbalance_of, measure_balance
from balancing.engine.heuristics.placement import (
    Placement,
    can_shift,
    copy_into,
    draw_target,
    new_placement,
    place_all,
    shift_task,
)
from balancing.engine.rules import NO_STATION
from balancing.methods.epal.boundary_stones import (
    LabelledLine,
    PartialBalance,
    complete_balance,
    new_partial_balance,
    place_task,
    unplace_all,
)
from balancing.methods.epal.wheels import total_breach, turn_wheels

IMBALANCE, SPREAD = range(2)  # the columns of `Population.criteria`

_MAX_MUTATED_STATIONS = 3
# These two apply to the objective `mixed_model` only.
_SKIP_WHEELS_ONE_IN = 3
_RANDOM_SHIFT_ONE_IN = 3


class Population(NamedTuple):
    """The individuals and their measures. Each array has a row for each individual."""

    station: Ints  # [row, task]
    breach: Ints
    criteria: Floats  # [row, IMBALANCE or SPREAD]
    fingerprint: Ints  # a hash of the assignment, by which duplicates are recognised

    @staticmethod
    def empty(individuals: int, tasks: int) -> "Population":
        """Return a population whose individuals have yet to be built, and count as infeasible until then."""
        return Population(
            station=np.zeros((individuals, tasks), np.int64),
            breach=np.full(individuals, INFINITE),
            criteria=np.zeros((individuals, 2)),
            fingerprint=np.zeros(individuals, np.int64),
        )


@kernel
def breed(
    network: Network,
    caps: Caps,
    line: LabelledLine,
    model_offset: Floats,
    population: Population,
    ranking: Ints,
    survivors: int,
    has_parents: bool,
    stream: Ints,
    archive: ParetoArchive,
    halt: Ints,
) -> None:
    """Replace all individuals but the first `survivors` of `ranking`, and offer the feasible new ones to the archive.

    `ranking` lists the population's rows, best first. With `has_parents`, the new individuals are the survivors'
    children. Without it, this is the first generation: they are built from nothing, and the survivors are starting
    balances, which are improved and measured too. `model_offset` has columns only for the objective `mixed_model`.
    """
    models = model_offset.shape[1]
    is_mixed_model = models > 0
    partial = new_partial_balance(len(network.time), caps.stations)
    placement = new_placement(network, partial.station, caps.stations)
    is_lost = np.zeros(caps.stations, np.int64)
    station_offset = np.empty((caps.stations, models))
    first_rank = survivors if has_parents else 0
    for rank in range(first_rank, len(ranking)):
        row = ranking[rank]
        individual = population.station[row]
        is_new = rank >= survivors
        if is_new:
            unplace_all(line, partial)
            if has_parents:
                mother, father = _draw_parents(ranking, survivors, stream)
                _inherit(network, partial, population.station[mother], population.station[father], is_lost, stream)
            complete_balance(network, line, partial, stream)
            copy_into(individual, partial.station)
        place_all(network, placement, individual)

        if _should_turn_wheels(network, caps, placement, is_mixed_model, stream):
            turn_wheels(network, caps, placement, individual, stream, halt)
            place_all(network, placement, individual)
        if is_mixed_model and is_new and random_below(stream, _RANDOM_SHIFT_ONE_IN) == 0:
            _shift_random_task(network, placement, stream)
            copy_into(individual, placement.station)

        _measure_individual(network, caps, model_offset, placement, station_offset, population, row)
        if population.breach[row] == 0:
            add_to_archive(archive, population.criteria[row, IMBALANCE], population.criteria[row, SPREAD], individual)
        if peek(halt):
            return


@inline
def _draw_parents(ranking: Ints, survivors: int, stream: Ints) -> tuple[int, int]:
    """Return the rows of a mother, who is the better of two random survivors, and of a father, who is any survivor."""
    first_rank = random_below(stream, survivors)
    second_rank = random_below(stream, survivors)
    father_rank = random_below(stream, survivors)
    return ranking[min(first_rank, second_rank)], ranking[father_rank]


@step
def _inherit(
    network: Network, partial: PartialBalance, mother: Ints, father: Ints, is_lost: Ints, stream: Ints
) -> None:
    """Fill an empty balance with a random run of the father's stations, and with those of the mother's that still fit.

    One of hers fits if all its tasks' windows still include it, which they do not if the father placed one elsewhere.
    As a mutation, a few consecutive stations are taken from neither parent. `is_lost` is scratch space, which marks the
    stations that the mother cannot pass on.
    """
    stations = len(is_lost)
    run_first = random_below(stream, stations)
    run_last = run_first + random_below(stream, stations - run_first)
    mutation_start = random_below(stream, stations)
    mutation_end = mutation_start + random_below(stream, _MAX_MUTATED_STATIONS + 1)
    for task in range(len(father)):
        station = father[task]
        if run_first <= station <= run_last and not mutation_start <= station < mutation_end:
            place_task(network, partial, task, station)

    for station in range(stations):
        is_lost[station] = run_first <= station <= run_last or mutation_start <= station < mutation_end
    for task in range(len(mother)):
        if not partial.earliest[task] <= mother[task] <= partial.latest[task]:
            is_lost[mother[task]] = 1
    for task in range(len(mother)):
        if partial.station[task] == NO_STATION and not is_lost[mother[task]]:
            place_task(network, partial, task, mother[task])


@inline
def _should_turn_wheels(network: Network, caps: Caps, placement: Placement, is_mixed_model: bool, stream: Ints) -> bool:
    """Decide whether the wheels improve this individual. For `mixed_model`, some feasible ones skip them.

    The wheels know only the loads, so they would pull every individual to the even end of the Pareto set.
    """
    if not is_mixed_model or total_breach(network, caps, placement) > 0:
        return True
    return random_below(stream, _SKIP_WHEELS_ONE_IN) != 0


@step
def _shift_random_task(network: Network, placement: Placement, stream: Ints) -> None:
    """Draw a task and a station of its window, and move the task there if its zone allows."""
    task = random_below(stream, len(network.time))
    target = draw_target(placement, task, stream)
    if target != placement.station[task] and can_shift(network, placement, task, target):
        shift_task(network, placement, task, target)


@inline
def _measure_individual(
    network: Network,
    caps: Caps,
    model_offset: Floats,
    placement: Placement,
    station_offset: Floats,
    population: Population,
    row: int,
) -> None:
    """Store the criteria, the breach and the fingerprint of the individual in this row.

    `placement` must hold that individual, and `station_offset` is scratch space.
    """
    individual = population.station[row]
    squares, spread = measure_balance(network.time, model_offset, individual, placement.load, station_offset)
    work = 0
    fingerprint = 0
    for task in range(len(individual)):
        work += network.time[task]
        fingerprint ^= mix(task * caps.stations + individual[task])
    population.criteria[row, IMBALANCE] = imbalance_of(squares, work, caps.stations)
    population.criteria[row, SPREAD] = spread
    population.breach[row] = total_breach(network, caps, placement)
    population.fingerprint[row] = fingerprint
