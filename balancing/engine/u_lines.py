"""A U-line as a straight one.

Once each task has its leg, the arcs of the way back point the other way and those between the legs bind nothing. What
is left is a straight line, which every kernel can improve. Only the beam chooses the legs itself, and so proves.
"""

import numpy as np

from balancing.core.jit import kernel
from balancing.core.problem import BACKWARD, FORWARD, Array, Ints, Network


@kernel
def legs(network: Network, station: Ints) -> Array:
    """By task: whether it must be on the way back, and whether it must be on the way out. No balance has both."""
    size = len(station)
    must = np.zeros((2, size), np.bool_)
    for side in range(2):
        for rank in range(size):
            task = rank if side == FORWARD else size - 1 - rank
            for link in range(network.link_start[1 - side, task], network.link_start[1 - side, task + 1]):
                before = network.link[1 - side, link]
                if must[side, before] or station[before] > station[task]:
                    must[side, task] = True
    return must


def is_ordered(network: Network, station: Ints) -> bool:
    """Whether it keeps to precedence, zones and a U's groups. Those are never broken by local search."""
    is_back, is_out = legs(network, station)
    if (is_back & is_out if network.is_u else is_back).any() or (
        len(network.together_next) and (station[network.together_next] != station).any()
    ):
        return False
    if ((station < network.first_allowed) | (station > network.last_allowed)).any():
        return False
    gapped = np.flatnonzero(network.zone_row >= 0)
    words = network.zone[network.zone_row[gapped], station[gapped] >> 6]
    return bool((words >> (station[gapped] & 63).astype(np.uint64) & np.uint64(1)).all())


def as_straight_line(network: Network, station: Ints, random: np.random.Generator, ties_mates: bool = True) -> Network:
    """With legs that suit this balance, drawn where it leaves a choice. Arcs both ways hold a group where it is."""
    if not network.is_u:
        return network
    size, (is_back, is_out) = len(station), legs(network, station)
    is_back = is_back | (~is_out & (np.arange(size) >= random.integers(-size // 2, size + size // 2)))
    tail, head = np.repeat(np.arange(size), np.diff(network.link_start[FORWARD])), network.link[FORWARD]
    out, back = ~is_back[head], is_back[tail]
    ends = np.array([np.append(tail[out], head[back]), np.append(head[out], tail[back])])
    if ties_mates and len(tied := np.flatnonzero(network.together_next != np.arange(len(network.together_next)))):
        ends = np.hstack([ends, [tied, network.together_next[tied]]])
    link = [ends[1 - side][np.argsort(ends[side], kind="stable")] for side in (FORWARD, BACKWARD)]
    start = [np.append(0, np.cumsum(np.bincount(ends[side], minlength=size))) for side in (FORWARD, BACKWARD)]
    return network._replace(link_start=np.array(start), link=np.array(link), is_u=False)
