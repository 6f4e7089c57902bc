"""This module merges the tasks that must share a station, so that the solvers can treat them as one task.

A task is known here by its index in `line.tasks`. Two terms name sets of tasks:

- A *bundle* is a set of tasks that must share a station. Overlapping `together` groups form one bundle. Except on a
  U-line, a bundle also takes in every task that precedence puts between two of its tasks. Every other task is a bundle
  on its own.
- A *group* is what the solvers treat as one task. On a straight line with no multi-manned stations, the groups are the
  bundles. Elsewhere each task is a group on its own, because the tasks of a bundle may lie on both legs of a U-line, or
  go to several operators.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from balancing.model.graphs import strong_components, topological_order
from balancing.model.line import Line
from balancing.model.request import Layout


@dataclass(frozen=True)
class Groups:
    """These are a line's tasks as the solvers take them: in groups that are numbered in precedence order."""

    members: list[list[int]]  # [group]: its tasks
    group_of: list[int]  # [task]: its group
    successors: list[list[int]]  # [group]: the groups that directly follow it
    allowed: list[set[int] | None]  # [group]: the stations that suit every task of its bundle, or None for any station
    bundles: list[list[int]]  # [bundle]: its tasks. Where bundles are merged, this is the very list `members`.

    def sums(self, values: Sequence[int]) -> list[int]:
        """Return each group's total of `values`, which has an entry for each task."""
        return sums_over(self.members, values)


def sums_over(task_sets: list[list[int]], values: Sequence[int]) -> list[int]:
    """Return each set's total of `values`, which has an entry for each task."""
    totals = []
    for tasks in task_sets:
        if len(tasks) == 1:  # Most sets have one task, and a look-up is much quicker than a sum.
            totals.append(values[tasks[0]])
        else:
            totals.append(sum(values[task] for task in tasks))
    return totals


def group_tasks(line: Line, layout: Layout = "straight", is_multi_manned: bool = False) -> Groups:
    """Find the bundles of a line, and merge each into one group if this kind of line allows that."""
    single_tasks = [[task] for task in range(len(line.tasks))]
    bundles = _find_bundles(line, layout) if line.together else single_tasks
    merges_bundles = layout == "straight" and not is_multi_manned
    members = _in_precedence_order(bundles if merges_bundles else single_tasks, line)
    group_of = _group_of_each_task(members, line)
    zone_of_task = _bundle_zone_of_each_task(bundles, line)
    return Groups(
        members=members,
        group_of=group_of,
        successors=_successors_of_groups(members, group_of, line),
        allowed=[zone_of_task[tasks[0]] for tasks in members],
        bundles=members if merges_bundles else bundles,
    )


def _find_bundles(line: Line, layout: Layout) -> list[list[int]]:
    """Return the sets of tasks that must share a station.

    Arcs in both directions are added between the tasks of each `together` group, so the bundles are the strongly
    connected components. A task that precedence puts between two tasks of a group lies on a cycle with them, and joins
    them. On a U-line such a task may be at a later station, so the precedence arcs are left out there.
    """
    successors: list[list[int]] = [[] for _ in line.tasks]
    if layout != "u":
        for task, followers in enumerate(line.successors):
            successors[task].extend(followers)
    for task_ids in line.together:
        for first, second in pairwise(line.position[task_id] for task_id in task_ids):
            successors[first].append(second)
            successors[second].append(first)
    return strong_components(successors)


def _in_precedence_order(groups: list[list[int]], line: Line) -> list[list[int]]:
    """Sort the groups so that every arc between two of them points forward."""
    group_of = _group_of_each_task(groups, line)
    successors = _successors_of_groups(groups, group_of, line)
    return [groups[group] for group in topological_order(successors)]


def _group_of_each_task(groups: list[list[int]], line: Line) -> list[int]:
    group_of = [0] * len(line.tasks)
    for group, tasks in enumerate(groups):
        for task in tasks:
            group_of[task] = group
    return group_of


def _successors_of_groups(groups: list[list[int]], group_of: list[int], line: Line) -> list[list[int]]:
    """Return, for each group, the other groups that hold a direct successor of one of its tasks."""
    successors = []
    for group, tasks in enumerate(groups):
        following_groups = set()
        for task in tasks:
            for follower in line.successors[task]:
                following_groups.add(group_of[follower])
        following_groups.discard(group)
        successors.append(sorted(following_groups))
    return successors


def _bundle_zone_of_each_task(bundles: list[list[int]], line: Line) -> dict[int, set[int] | None]:
    """Return, for each task, the stations that suit every task of its bundle. None stands for any station."""
    own_zones = line.zones()
    zone_of_task = {}
    for bundle in bundles:
        zones = []
        for task in bundle:
            zone = own_zones[task]
            if zone is not None:
                zones.append(zone)
        shared_zone = set.intersection(*zones) if zones else None
        for task in bundle:
            zone_of_task[task] = shared_zone
    return zone_of_task
