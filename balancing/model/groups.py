"""Tasks that must share a station, merged into groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from balancing.model.graphs import strong_components, topological_order
from balancing.model.line import Line


@dataclass(frozen=True)
class Groups:
    """A line with each `together` group contracted. A free task is a group of one. Groups are in precedence order."""

    members: list[list[int]]
    group_of: list[int]
    successors: list[list[int]]
    allowed: list[set[int] | None]

    def sums(self, values: Sequence[int]) -> list[int]:
        """Each group's total of a value that each task has."""
        return [
            values[group[0]] if len(group) == 1 else sum(values[place] for place in group) for group in self.members
        ]


def contract(line: Line) -> Groups:
    """Arcs both ways tie a group; whatever then lies on a cycle with it is between two members and joins it."""
    components = [[place] for place in range(len(line.tasks))]
    if line.together:
        tied = [list(followers) for followers in line.successors]
        for group in line.together:
            for one, other in pairwise(line.position[task] for task in group):
                tied[one].append(other)
                tied[other].append(one)
        components = strong_components(tied)
    _, successors = _arcs_between(components, line)
    members = [components[component] for component in topological_order(successors)]
    group_of, successors = _arcs_between(members, line)
    return Groups(members, group_of, successors, [_allowed(group, line) for group in members])


def _arcs_between(groups: list[list[int]], line: Line) -> tuple[list[int], list[list[int]]]:
    group_of = [0] * len(line.tasks)
    for number, group in enumerate(groups):
        for place in group:
            group_of[place] = number
    successors = [
        sorted({group_of[follower] for place in group for follower in line.successors[place]} - {number})
        for number, group in enumerate(groups)
    ]
    return group_of, successors


def _allowed(group: list[int], line: Line) -> set[int] | None:
    zones = [set(stations) for place in group if (stations := line.tasks[place].allowed_stations)]
    return set.intersection(*zones) if zones else None
