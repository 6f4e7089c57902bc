"""Counting the tasks that a state of the beam has moved from their current stations, and those that it must yet move.

A move is counted as soon as it is certain: when the task's current station closes without it, or when the task is
taken while its current station is still to come. The stations from `cursor.first` to `cursor.last` are not closed yet.

A *move* is a task that is away from its *current station*, where a running line does it today.
"""

from balancing.core.jit import inline
from balancing.core.primitives import has
from balancing.core.problem import FORWARD
from balancing.engine.beam.arrays import Beam
from balancing.engine.beam.layer import spare_slot
from balancing.engine.costs import FEW_MOVES
from balancing.engine.rules import NO_STATION, count_current_within


@inline
def moves_into_station(beam: Beam, task: int) -> int:
    """Return the moves that taking this task into the open station adds to those counted already."""
    network = beam.network
    cursor = beam.scratch.cursor[0]
    if len(network.current_station) == 0:
        return 0
    not_yet_counted = count_current_within(network, task, cursor.first, cursor.last)
    staying = count_current_within(network, task, cursor.station, cursor.station)
    return not_yet_counted - staying


@inline
def is_within_moves(beam: Beam, moves: int) -> bool:
    """Tell whether a partial load with this many moves is worth extending, given that moves only ever add up.

    One that merely exceeds the layer's loss limit is noted as held back, since nothing is proved about it.
    """
    cursor = beam.scratch.cursor[0]
    if moves > beam.query.move_limit:
        return False
    if beam.cost.kind == FEW_MOVES and moves > cursor.loss_limit:
        cursor.held_back = 0
        return False
    return True


@inline
def settle_moves(beam: Beam) -> int:
    """Charge the new child for the tasks that its station closes without. Return the fewest moves it can end with."""
    children = beam.children
    cursor = beam.scratch.cursor[0]
    new = spare_slot(children)
    child = children.state[new]
    for entry in range(cursor.resident_count):
        if not has(children.done, new, beam.scratch.residents[entry]):
            child.moves += 1
    first = cursor.first
    last = cursor.last
    if cursor.side == FORWARD:
        first += 1
    else:
        last -= 1
    return child.moves + _forced_moves(beam, new, first, last)  # type: ignore[no-any-return]


@inline
def _forced_moves(beam: Beam, child: int, first: int, last: int) -> int:
    """Count the child's unfinished tasks that must leave the overloaded stations from `first` to `last`.

    At best the shortest tasks stay, and `query.crowded` lists each such station's tasks shortest first.
    """
    network = beam.network
    moves = 0
    previous_station = NO_STATION
    load = 0
    for task in beam.query.crowded:
        station = network.current_station[network.current_station_start[task]]
        if first <= station <= last and not has(beam.children.done, child, task):
            if station != previous_station:
                previous_station = station
                load = 0
            load += network.time[task]
            moves += load > beam.query.capacity
    return moves
