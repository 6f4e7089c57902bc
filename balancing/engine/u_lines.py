"""Treating a U-line as a straight one.

On a U-line each task is done on one *leg*: the way out, where stations come in rising order, or the way back, where
they come in falling order. Once each task has its leg, the arcs of the way back are reversed, and the arcs between the
legs bind nothing. What is left is a straight line, which every kernel can improve. Only the beam chooses the legs
itself, so only it can prove anything. Tasks are numbered so that every arc points to a higher number.
"""

import numpy as np

from balancing.core.jit import kernel
from balancing.core.problem import BACKWARD, FORWARD, Array, Ints, Network


@kernel
def legs(network: Network, station: Ints) -> Array:
    """Return two rows by task: whether it must be on the way back, and whether it must be on the way out.

    A task must be on the way back if a predecessor stands at a later station, or must be on the way back itself. The
    way out is the same with successors. In a valid balance, no task must be on both.
    """
    size = len(station)
    is_forced = np.zeros((2, size), np.bool_)
    for side in range(2):
        behind = 1 - side
        for rank in range(size):
            task = rank if side == FORWARD else size - 1 - rank
            for link in range(network.link_start[behind, task], network.link_start[behind, task + 1]):
                neighbour = network.link[behind, link]
                if is_forced[side, neighbour] or station[neighbour] > station[task]:
                    is_forced[side, task] = True
    return is_forced


def is_ordered(network: Network, station: Ints) -> bool:
    """Tell whether an assignment keeps to precedence, `together` groups and zones, which no local search repairs."""
    must_be_back, must_be_out = legs(network, station)
    breaks_precedence = must_be_back & must_be_out if network.is_u else must_be_back
    if breaks_precedence.any():
        return False
    if len(network.together_next) and (station[network.together_next] != station).any():
        return False
    return _keeps_to_zones(network, station)


def _keeps_to_zones(network: Network, station: Ints) -> bool:
    """Tell whether every task stands at one of its allowed stations."""
    if ((station < network.first_allowed) | (station > network.last_allowed)).any():
        return False
    # A zone with gaps is a row of bits, 64 stations to a word.
    with_gaps = np.flatnonzero(network.zone_row >= 0)
    word, place = np.divmod(station[with_gaps], 64)
    is_allowed = (network.zone[network.zone_row[with_gaps], word] >> place.astype(np.uint64)) & np.uint64(1)
    return bool(is_allowed.all())


def as_straight_line(network: Network, station: Ints, random: np.random.Generator, ties_groups: bool = True) -> Network:
    """Return a straight line on which this assignment is valid, and whose balances are all valid on the U-line.

    Where the assignment leaves a task's leg open, it is drawn at random. With `ties_groups`, the tasks of each
    `together` group get a circle of arcs, which holds the group at its station. A straight line is returned as it is.
    """
    if not network.is_u:
        return network
    size = len(station)
    must_be_back, must_be_out = legs(network, station)
    bend = random.integers(-size // 2, size + size // 2)  # often beyond the ends, so that all free tasks share a leg
    is_back = must_be_back | (~must_be_out & (np.arange(size) >= bend))

    tails = np.repeat(np.arange(size), np.diff(network.link_start[FORWARD]))
    heads = network.link[FORWARD]
    on_way_out = ~is_back[heads]
    on_way_back = is_back[tails]
    new_tails = np.append(tails[on_way_out], heads[on_way_back])
    new_heads = np.append(heads[on_way_out], tails[on_way_back])
    if ties_groups:
        grouped = np.flatnonzero(network.together_next != np.arange(len(network.together_next)))
        new_tails = np.append(new_tails, grouped)
        new_heads = np.append(new_heads, network.together_next[grouped])
    return _with_arcs(network, new_tails, new_heads)._replace(is_u=False)


def _with_arcs(network: Network, tails: Ints, heads: Ints) -> Network:
    """Return the network with these arcs in place of its own."""
    size = len(network.time)
    link_start = np.zeros((2, size + 1), np.int64)
    link = np.empty((2, len(tails)), np.int64)
    for side, owners, neighbours in ((FORWARD, tails, heads), (BACKWARD, heads, tails)):
        link_start[side, 1:] = np.cumsum(np.bincount(owners, minlength=size))
        link[side] = neighbours[np.argsort(owners, kind="stable")]
    return network._replace(link_start=link_start, link=link)
