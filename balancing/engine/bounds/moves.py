"""The moves that a cycle time forces on a running line."""

import numpy as np

from balancing.core.problem import Ints, Network


def fewest_moves(network: Network, earliest: Ints, latest: Ints, crowded: Ints, capacity: int) -> int:
    """Tasks whose window leaves out their home, and the fewest others that must leave overloaded stations."""
    owner = np.repeat(np.arange(len(earliest)), np.diff(network.current_station_start))
    is_evicted = (network.current_station < earliest[owner]) | (network.current_station > latest[owner])
    crowded = crowded[~is_evicted[network.current_station_start[crowded]]]
    current_station, time = network.current_station[network.current_station_start[crowded]], network.time[crowded]
    total = np.cumsum(time)
    load = total - (total - time)[np.searchsorted(current_station, current_station)]
    return int(is_evicted.sum() + (load > capacity).sum())


def crowded_tasks(network: Network, capacity: int) -> Ints:
    """The tasks whose home is overloaded, by home and then shortest first: that is the order in which most can stay."""
    housed = np.flatnonzero(np.diff(network.current_station_start))
    if not len(housed):
        return housed
    starts = network.current_station_start[housed]
    current_station = np.minimum.reduceat(network.current_station, starts)
    is_whole = current_station == np.maximum.reduceat(
        network.current_station, starts
    )  # a group split today must move anyway
    housed, current_station = housed[is_whole], current_station[is_whole]
    is_crowded = np.bincount(current_station, network.time[housed])[current_station] > capacity
    housed, current_station = housed[is_crowded], current_station[is_crowded]
    crowded: Ints = housed[np.lexsort((network.time[housed], current_station))]
    return crowded
