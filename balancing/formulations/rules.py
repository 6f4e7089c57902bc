"""This module states each rule of a line as rows of an assignment model.

`task_binaries[station][task]` is the binary that puts a task at a station, and it exists only where the task is
allowed. So zones need no rows. `options[station][option]` is the binary that chooses a station's staffing option, and
`options` is empty on a line that has none. A row keeps a sum of (variable, coefficient) terms between two limits.

Every function in `RULES` takes the same arguments, and adds nothing if its rule is not in use.
"""

import numpy as np

from balancing.core.bounds import risk_weights
from balancing.core.problem import Problem
from balancing.formulations.integer_model import IntegerModel, OptionBinaries, TaskBinaries, station_sum, sum_of

_BITS_PER_WORD = 64


def allowed_stations(problem: Problem, task: int, earliest: int, latest: int) -> list[int]:
    """Return the stations from `earliest` to `latest` inclusive that lie in the task's zone."""
    network = problem.network
    first = max(earliest, network.first_allowed[task])
    last = min(latest, network.last_allowed[task])
    zone_row = network.zone_row[task]
    if zone_row < 0:  # The zone has no gaps, so its ends say everything.
        return list(range(first, last + 1))
    allowed = []
    for station in range(first, last + 1):
        word, bit = divmod(station, _BITS_PER_WORD)
        if (int(network.zone[zone_row, word]) >> bit) & 1:
            allowed.append(station)
    return allowed


def stay_counts(problem: Problem, task_binaries: TaskBinaries) -> dict[int, int]:
    """Map each binary that keeps tasks at their current station to how many it keeps there.

    It can be more than one, because a task of the problem may be a merged group of the user's tasks.
    """
    network = problem.network
    task_of_entry = np.repeat(np.arange(problem.size), np.diff(network.current_station_start))
    counts: dict[int, int] = {}
    for task, current_station in zip(task_of_entry.tolist(), network.current_station.tolist(), strict=True):
        if current_station < len(task_binaries) and task in task_binaries[current_station]:
            binary = task_binaries[current_station][task]
            counts[binary] = counts.get(binary, 0) + 1
    return counts


def _add_apart_groups(
    model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, _options: OptionBinaries
) -> None:
    """Let each station hold at most one task of each `apart` group."""
    for members in problem.apart_groups():
        for binary_of_task in task_binaries:
            model.require(sum_of(binary_of_task[task] for task in members if task in binary_of_task), high=1)


def _add_limits(model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, options: OptionBinaries) -> None:
    """Keep each amount that adds up in a station within its limit, which may depend on the staffing option."""
    network = problem.network
    for amounts, limits in zip(network.amount.T.tolist(), network.limit.T.tolist(), strict=True):
        for station, binary_of_task in enumerate(task_binaries):
            total = station_sum(binary_of_task, amounts)
            if options:
                minus_limit = [(binary, -limit) for binary, limit in zip(options[station], limits, strict=True)]
                model.require([*total, *minus_limit], high=0)
            else:
                model.require(total, high=limits[0])  # The first limit is that of a whole station.


def _add_together_groups(
    model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, _options: OptionBinaries
) -> None:
    """Keep each `together` group in one station. A group is a ring, and each task brings the next one along."""
    for task, next_task in enumerate(problem.network.together_next.tolist()):
        if task == next_task:
            continue  # The task is in no group.
        for binary_of_task in task_binaries:
            if task not in binary_of_task:
                continue
            terms = [(binary_of_task[task], 1)]
            if next_task in binary_of_task:
                terms.append((binary_of_task[next_task], -1))
            model.require(terms, high=0)


def _add_equipment_cap(
    model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, _options: OptionBinaries
) -> None:
    """Cap the kinds of equipment in each station, with a binary for each kind that its tasks may need."""
    network = problem.network
    if not network.max_equipment:
        return
    for binary_of_task in task_binaries:
        is_installed = [model.variable(0, 1) for _ in range(network.equipment_count)]
        model.require(sum_of(is_installed), high=network.max_equipment)
        for task, binary in binary_of_task.items():
            for kind in network.equipment[network.equipment_start[task] : network.equipment_start[task + 1]]:
                model.require([(binary, 1), (is_installed[kind], -1)], high=0)


def _add_risk_cap(model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, _options: OptionBinaries) -> None:
    """State a linear relaxation of the cap on the overrun risk. A solution may therefore still be too risky."""
    if not len(problem.network.variance):
        return
    weights, max_weight = risk_weights(problem.network)
    weight_of_task = weights.tolist()
    for binary_of_task in task_binaries:
        model.require(station_sum(binary_of_task, weight_of_task), high=max_weight)


def _add_move_cap(model: IntegerModel, problem: Problem, task_binaries: TaskBinaries, _options: OptionBinaries) -> None:
    """Cap the moves, by requiring enough tasks to stay at their current stations."""
    min_stays = len(problem.network.current_station) - problem.move_limit
    if min_stays > 0:
        model.require(stay_counts(problem, task_binaries).items(), low=min_stays)


RULES = (_add_apart_groups, _add_limits, _add_together_groups, _add_equipment_cap, _add_risk_cap, _add_move_cap)
