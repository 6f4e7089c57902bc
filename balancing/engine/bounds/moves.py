"""The moves that a cycle time forces on a running line.

A move is a task that leaves its current station. One task here may stand for several of the caller's, which must share
a station. `network.current_station` lists all their current stations, and `current_station_start` indexes it by task.
"""

import numpy as np

from balancing.core.problem import Ints, Network


def fewest_moves(network: Network, earliest: Ints, latest: Ints, crowded: Ints, capacity: int) -> int:
    """Return a lower bound on the moves, given each task's window of stations and the result of `crowded_tasks`.

    A task must move if its window leaves out its current station. Of the other tasks at an overloaded station, at best
    the shortest ones stay.
    """
    task_of_entry = np.repeat(np.arange(len(earliest)), np.diff(network.current_station_start))
    is_evicted = (network.current_station < earliest[task_of_entry]) | (network.current_station > latest[task_of_entry])
    remaining = crowded[~is_evicted[network.current_station_start[crowded]]]
    station = network.current_station[network.current_station_start[remaining]]
    time = network.time[remaining]

    work_through_task = np.cumsum(time)
    first_of_station = np.searchsorted(station, station)
    work_before_station = (work_through_task - time)[first_of_station]
    load_through_task = work_through_task - work_before_station
    return int(is_evicted.sum() + (load_through_task > capacity).sum())


def crowded_tasks(network: Network, capacity: int) -> Ints:
    """Return the tasks whose current station is overloaded, by station and then shortest first.

    That is the order in which the most can stay. A merged task whose parts stand at different stations is left out,
    since it causes a move wherever it goes.
    """
    tasks = np.flatnonzero(np.diff(network.current_station_start))
    if not len(tasks):
        return tasks
    starts = network.current_station_start[tasks]
    station = np.minimum.reduceat(network.current_station, starts)
    is_at_one_station = station == np.maximum.reduceat(network.current_station, starts)
    tasks = tasks[is_at_one_station]
    station = station[is_at_one_station]

    is_crowded = np.bincount(station, network.time[tasks])[station] > capacity
    tasks = tasks[is_crowded]
    station = station[is_crowded]
    crowded: Ints = tasks[np.lexsort((network.time[tasks], station))]
    return crowded
