"""This module lays out a precedence graph in layers, so that no arrow passes behind a task's box.

It follows Sugiyama's method. Each task gets a layer, so that every arc points to a later layer. An arc that skips
layers passes through a waypoint (a dummy node) in each of them, which keeps a gap free between the boxes. All arcs from
one task share their waypoints. Finally each node is placed across its layer, near its neighbours.

Nodes are numbered: first the tasks, by their index in the line, and then the waypoints. Breadths and positions are in
pixels, measured across the direction in which work flows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

from balancing.model.graphs import topological_order

_SWEEPS = 9  # The number is odd, so that the last sweep goes forward.
_MAX_WAYPOINTS = 60_000  # A picture with more is of no use anyway, so further arcs are drawn without waypoints.
_WAYPOINT_BREADTH = 12


@dataclass
class LayeredGraph:
    """A precedence graph whose tasks and waypoints have been assigned to layers."""

    successors: list[list[int]]  # Each task's successors, without the arcs that other arcs imply.
    layer_of: list[int]  # Each node's layer.
    waypoints: list[list[int]]  # Each task's waypoints, one for each layer that its longest arc skips.
    layers: list[list[int]]  # Each layer's nodes.

    @property
    def task_count(self) -> int:
        """Return the number of tasks. The nodes from this number onwards are waypoints."""
        return len(self.successors)

    def trunk(self, task: int) -> list[int]:
        """Return the chain of nodes from which a task's arcs branch off: the task itself, and then its waypoints."""
        return [task, *self.waypoints[task]]

    def branch_node(self, task: int, successor: int) -> int:
        """Return where the arc to a successor leaves a task's trunk: at the last node before the successor's layer."""
        layers_spanned = self.layer_of[successor] - self.layer_of[task]
        return self.trunk(task)[:layers_spanned][-1]


def build_layered_graph(successors: Sequence[Sequence[int]]) -> LayeredGraph:
    """Drop the implied arcs of a precedence graph, give each task a layer, and add the waypoints of the long arcs."""
    order = topological_order(successors)
    direct_successors = _transitive_reduction(successors, order)
    layer_of = _assign_layers(direct_successors, order)
    waypoints: list[list[int]] = [[] for _ in order]
    layers: list[list[int]] = [[] for _ in range(max(layer_of) + 1)]
    max_nodes = len(order) + _MAX_WAYPOINTS
    for task in order:
        layers[layer_of[task]].append(task)
        farthest_layer = max((layer_of[successor] for successor in direct_successors[task]), default=0)
        skipped_layers = range(layer_of[task] + 1, farthest_layer)
        if len(layer_of) + len(skipped_layers) > max_nodes:
            continue
        for layer in skipped_layers:
            waypoint = len(layer_of)
            layer_of.append(layer)
            waypoints[task].append(waypoint)
            layers[layer].append(waypoint)
    return LayeredGraph(direct_successors, layer_of, waypoints, layers)


def _transitive_reduction(successors: Sequence[Sequence[int]], order: list[int]) -> list[list[int]]:
    """Return each task's successors without those that a longer path also reaches. `order` is a topological order."""
    reachable = [0] * len(order)  # For each task, this is a bitset of all the tasks that follow it.
    direct_successors: list[list[int]] = [[] for _ in order]
    for task in reversed(order):
        reached_indirectly = 0
        for successor in successors[task]:
            reached_indirectly |= reachable[successor]
        direct = [successor for successor in successors[task] if not (reached_indirectly >> successor) & 1]
        direct_successors[task] = direct
        reachable[task] = reached_indirectly | sum(1 << successor for successor in direct)
    return direct_successors


def _assign_layers(successors: list[list[int]], order: list[int]) -> list[int]:
    """Return each task's layer, given a topological order.

    A task takes the earliest layer that it can. If it has more successors than predecessors, it then moves up to the
    layer just before its first successor, since that shortens more arcs than it lengthens.
    """
    layer_of = [0] * len(order)
    predecessor_count = [0] * len(order)
    for task in order:
        for successor in successors[task]:
            layer_of[successor] = max(layer_of[successor], layer_of[task] + 1)
            predecessor_count[successor] += 1
    for task in reversed(order):
        if len(successors[task]) > predecessor_count[task]:
            layer_of[task] = min(layer_of[successor] for successor in successors[task]) - 1
    return layer_of


def positions_across(graph: LayeredGraph, task_breadth: float) -> list[float]:
    """Return the position of each node's centre across its layer, measured from the edge of the drawing.

    Sweeps go forward and backward over the layers, and pull each node towards its neighbours in the layer that the
    sweep has just left. The nodes of each of `graph.layers` are sorted in place as they move.
    """
    nodes = range(len(graph.layer_of))
    predecessors, successors = _node_neighbours(graph)
    breadths = [task_breadth if node < graph.task_count else _WAYPOINT_BREADTH for node in nodes]
    centres = [0.0] * len(nodes)
    for sweep in range(_SWEEPS):
        if sweep % 2 == 0:
            for layer in graph.layers:
                _align_layer(layer, predecessors, breadths, centres)
        else:
            for layer in reversed(graph.layers):
                _align_layer(layer, successors, breadths, centres)
    edge = min(centres[node] - breadths[node] / 2 for node in nodes)
    return [centre - edge for centre in centres]


def _node_neighbours(graph: LayeredGraph) -> tuple[list[list[int]], list[list[int]]]:
    """Return each node's predecessors and each node's successors, when the arcs are routed through the waypoints."""
    predecessors: list[list[int]] = [[] for _ in graph.layer_of]
    successors: list[list[int]] = [[] for _ in graph.layer_of]
    for task, task_successors in enumerate(graph.successors):
        links = list(pairwise(graph.trunk(task)))
        links += [(graph.branch_node(task, successor), successor) for successor in task_successors]
        for source, target in links:
            successors[source].append(target)
            predecessors[target].append(source)
    return predecessors, successors


def _align_layer(layer: list[int], neighbours: list[list[int]], breadths: list[float], centres: list[float]) -> None:
    """Move each node of a layer as near as it can get to the mean position of its neighbours, if it has any.

    `layer` is sorted and `centres` is updated in place. The last three arguments are indexed by node.
    """
    ideal_centre = {}
    for node in layer:
        neighbour_centres = [centres[neighbour] for neighbour in neighbours[node]]
        ideal_centre[node] = fmean(neighbour_centres) if neighbour_centres else centres[node]
    layer.sort(key=ideal_centre.__getitem__)
    new_centres = _remove_overlaps([ideal_centre[node] for node in layer], [breadths[node] for node in layer])
    for node, centre in zip(layer, new_centres, strict=True):
        centres[node] = centre


class _NodeCluster(NamedTuple):
    """Consecutive nodes that touch each other, and so are all shifted by the mean of their ideal shifts."""

    total_shift: float
    size: int

    @property
    def shift(self) -> float:
        return self.total_shift / self.size


def _remove_overlaps(ideal_centres: list[float], breadths: list[float]) -> list[float]:
    """Return centres as near to the ideal ones as possible, such that the nodes keep their order and do not overlap.

    Start from the nodes packed side by side, and shift each towards its ideal. Two nodes would overlap if the earlier
    were shifted further than the later, so such nodes are merged and move together (pooling adjacent violators).
    """
    packed_centres = [end - breadth / 2 for end, breadth in zip(accumulate(breadths), breadths, strict=True)]
    clusters: list[_NodeCluster] = []
    for ideal_centre, packed_centre in zip(ideal_centres, packed_centres, strict=True):
        total_shift = ideal_centre - packed_centre
        size = 1
        while clusters and clusters[-1].shift > total_shift / size:
            previous = clusters.pop()
            total_shift += previous.total_shift
            size += previous.size
        clusters.append(_NodeCluster(total_shift, size))
    shifts: list[float] = []
    for cluster in clusters:
        shifts += [cluster.shift] * cluster.size
    return [shift + centre for shift, centre in zip(shifts, packed_centres, strict=True)]
