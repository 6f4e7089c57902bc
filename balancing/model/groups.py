"""Tasks that must share a station, merged into groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from balancing.model.graphs import strong_components, topological_order
from balancing.model.line import Line
from balancing.model.request import Layout


@dataclass(frozen=True)
class Groups:
    """A line's tasks as the solvers take them, in precedence order. A free task is a group of one.

    Each `together` group is merged, unless its tasks may lie on both legs of a U, or go to several operators.
    """

    members: list[list[int]]
    group_of: list[int]
    successors: list[list[int]]
    allowed: list[set[int] | None]
    bundles: list[list[int]]  # the tasks that must share a station, whether they are merged or not

    def sums(self, values: Sequence[int]) -> list[int]:
        return sums_over(self.members, values)


def sums_over(groups: list[list[int]], values: Sequence[int]) -> list[int]:
    """Each group's total of a value that each task has."""
    return [values[group[0]] if len(group) == 1 else sum(values[place] for place in group) for group in groups]


def contract(line: Line, layout: Layout = "straight", is_multi_manned: bool = False) -> Groups:
    """Arcs both ways tie a group. On a straight line, whatever then lies on a cycle with it is between two members."""
    components = bundles = [[place] for place in range(len(line.tasks))]
    is_merged = layout == "straight" and not is_multi_manned
    if line.together:
        tied = [list(followers) if layout != "u" else [] for followers in line.successors]
        for group in line.together:
            for one, other in pairwise(line.position[task] for task in group):
                tied[one].append(other)
                tied[other].append(one)
        bundles = strong_components(tied)
        components = bundles if is_merged else components
    _, successors = _arcs_between(components, line)
    members = [components[component] for component in topological_order(successors)]
    group_of, successors = _arcs_between(members, line)
    zones = line.zones()
    allowed = {place: zone for bundle in bundles for zone in [_shared(bundle, zones)] for place in bundle}
    bundles = members if is_merged else bundles
    return Groups(members, group_of, successors, [allowed[group[0]] for group in members], bundles)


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


def _shared(bundle: list[int], zones: list[set[int] | None]) -> set[int] | None:
    given = [zone for place in bundle if (zone := zones[place]) is not None]
    return set.intersection(*given) if given else None
