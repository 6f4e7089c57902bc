"""The moves that a cycle time forces on a running line."""

import numpy as np

from balancing.core.problem import Ints, Network


def fewest_moves(network: Network, earliest: Ints, latest: Ints, crowded: Ints, capacity: int) -> int:
    """Tasks whose window leaves out their home, and the fewest others that must leave overloaded stations."""
    owner = np.repeat(np.arange(len(earliest)), np.diff(network.home_start))
    is_evicted = (network.home < earliest[owner]) | (network.home > latest[owner])
    crowded = crowded[~is_evicted[network.home_start[crowded]]]
    home, time = network.home[network.home_start[crowded]], network.time[crowded]
    total = np.cumsum(time)
    load = total - (total - time)[np.searchsorted(home, home)]
    return int(is_evicted.sum() + (load > capacity).sum())


def crowded_tasks(network: Network, capacity: int) -> Ints:
    """The tasks whose home is overloaded, by home and then shortest first: that is the order in which most can stay."""
    housed = np.flatnonzero(np.diff(network.home_start))
    if not len(housed):
        return housed
    starts = network.home_start[housed]
    home = np.minimum.reduceat(network.home, starts)
    is_whole = home == np.maximum.reduceat(network.home, starts)  # a group split today must move anyway
    housed, home = housed[is_whole], home[is_whole]
    is_crowded = np.bincount(home, network.time[housed])[home] > capacity
    housed, home = housed[is_crowded], home[is_crowded]
    crowded: Ints = housed[np.lexsort((network.time[housed], home))]
    return crowded
