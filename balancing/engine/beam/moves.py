"""Counting the tasks that a state has moved from their stations of today, and those that it must yet move."""

from balancing.core.jit import inline
from balancing.core.primitives import has
from balancing.core.problem import FORWARD
from balancing.engine.beam.arrays import Beam
from balancing.engine.costs import FEW_MOVES
from balancing.engine.rules import count_current_within


@inline
def moves_into_station(beam: Beam, task: int) -> int:
    """The moves that taking `task` adds: those whose home has closed are counted already."""
    network, cursor = beam.network, beam.space.cursor[0]
    if len(network.current_station) == 0:
        return 0
    here = count_current_within(network, task, cursor.station, cursor.station)
    return count_current_within(network, task, cursor.first, cursor.last) - here


@inline
def is_within_moves(beam: Beam, moves: int) -> bool:
    """Moves only add up, so a load past the cap stays past it. One past the loss limit is merely held back."""
    cursor = beam.space.cursor[0]
    if moves > beam.query.move_limit:
        return False
    if beam.cost.kind == FEW_MOVES and moves > cursor.loss_limit:
        cursor.held_back = 0
        return False
    return True


@inline
def count_moves(beam: Beam) -> int:
    """Count the tasks that the new child leaves behind at its station. Returns the fewest moves it can end with."""
    children, space = beam.children, beam.space
    cursor, new = space.cursor[0], len(children.state) - 1
    for entry in range(cursor.residents):
        if not has(children.done, new, space.residents[entry]):
            children.state[new].moves += 1
    first, last = (cursor.first + 1, cursor.last) if cursor.side == FORWARD else (cursor.first, cursor.last - 1)
    return children.state[new].moves + _forced_moves(beam, new, first, last)  # type: ignore[no-any-return]


@inline
def _forced_moves(beam: Beam, child: int, first: int, last: int) -> int:
    """The fewest tasks that must yet leave overloaded homes from `first` to `last`: at best, the shortest stay."""
    network, query = beam.network, beam.query
    moves, station, load = 0, -1, 0
    for task in query.crowded:
        current_station = network.current_station[network.current_station_start[task]]
        if first <= current_station <= last and not has(beam.children.done, child, task):
            load = network.time[task] + (load if current_station == station else 0)
            station = current_station
            moves += load > query.capacity
    return moves
