"""Laying out precedence in layers, so that no arrow passes behind a box.

An arc that skips layers takes a lane of its own through each of them. The arcs from one task share theirs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean

from balancing.model.graphs import topological_order

_SWEEPS = 9  # an odd number, so that the last goes forward
_MOST_LANES = 60_000  # past this a picture is of no use anyway, and the further arcs are drawn straight
_LANE_BREADTH = 12


@dataclass
class Layers:
    """Nodes are the tasks, by place, and after them the lanes."""

    successors: list[list[int]]  # without the arcs that others imply
    depth: list[int]
    lanes: list[list[int]]  # by task: one for each layer that its arcs skip
    members: list[list[int]]  # by layer

    def last_before(self, task: int, follower: int) -> int:
        """The node from which the arc enters the follower."""
        return [task, *self.lanes[task]][: self.depth[follower] - self.depth[task]][-1]


def layers_of(successors: Sequence[Sequence[int]]) -> Layers:
    order = topological_order(successors)
    needed = _without_implied(successors, order)
    depth, lanes = _depths(needed, order), [list[int]() for _ in order]
    members = [list[int]() for _ in range(max(depth) + 1)]
    for task in order:
        members[depth[task]].append(task)
        skipped = range(depth[task] + 1, max((depth[one] for one in needed[task]), default=0))
        for layer in skipped if len(depth) + len(skipped) <= len(order) + _MOST_LANES else ():
            lanes[task].append(len(depth))
            members[layer].append(len(depth))
            depth.append(layer)
    return Layers(needed, depth, lanes, members)


def _without_implied(successors: Sequence[Sequence[int]], order: list[int]) -> list[list[int]]:
    reach, needed = [0] * len(order), [list[int]() for _ in order]
    for task in reversed(order):
        for follower in successors[task]:
            reach[task] |= reach[follower]
        needed[task] = [follower for follower in successors[task] if not reach[task] >> follower & 1]
        reach[task] |= sum(1 << follower for follower in needed[task])
    return needed


def _depths(successors: list[list[int]], order: list[int]) -> list[int]:
    """A task stands as early as it can, unless standing next to its followers shortens more arcs."""
    depth, leaders = [0] * len(order), [0] * len(order)
    for task in order:
        for follower in successors[task]:
            depth[follower], leaders[follower] = max(depth[follower], depth[task] + 1), leaders[follower] + 1
    for task in reversed(order):
        if len(successors[task]) > leaders[task]:
            depth[task] = min(depth[follower] for follower in successors[task]) - 1
    return depth


def positions_across(layers: Layers, task_breadth: float) -> list[float]:
    """Each node's middle. Sweeps go back and forth, and draw each node towards its neighbours in the layer before."""
    tasks, nodes = len(layers.lanes), range(len(layers.depth))
    before, after = [list[int]() for _ in nodes], [list[int]() for _ in nodes]
    for task, followers in enumerate(layers.successors):
        entries = ((layers.last_before(task, one), one) for one in followers)
        for first, second in (*pairwise([task, *layers.lanes[task]]), *entries):
            after[first].append(second)
            before[second].append(first)
    breadth, middle = [task_breadth if node < tasks else _LANE_BREADTH for node in nodes], [0.0 for _ in nodes]
    for sweep in range(_SWEEPS):
        neighbours = after if sweep % 2 else before
        for members in layers.members[:: -1 if sweep % 2 else 1]:
            wanted = {node: fmean([middle[one] for one in neighbours[node]] or [middle[node]]) for node in members}
            members.sort(key=wanted.__getitem__)
            placed = _side_by_side([wanted[node] for node in members], [breadth[node] for node in members])
            for node, position in zip(members, placed, strict=True):
                middle[node] = position
    edge = min(middle[node] - breadth[node] / 2 for node in nodes)
    return [position - edge for position in middle]


def _side_by_side(wanted: list[float], breadths: list[float]) -> list[float]:
    """As near to where they want to be as they can without overlapping: those that collide move as a block."""
    offsets = [end - breadth / 2 for end, breadth in zip(accumulate(breadths), breadths, strict=True)]
    blocks = list[tuple[float, int]]()  # the sum of their shifts, and how many they are
    for position, offset in zip(wanted, offsets, strict=True):
        total, count = position - offset, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            earlier, more = blocks.pop()
            total, count = total + earlier, count + more
        blocks.append((total, count))
    shifts = (total / count for total, count in blocks for _ in range(count))
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]
