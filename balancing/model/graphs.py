"""Graph walks over successor lists. None recurses: a chain may be 10,000 tasks long."""

import heapq
from collections import deque
from collections.abc import Sequence

Successors = Sequence[Sequence[int]]


def topological_order(successors: Successors) -> list[int]:
    """Nodes with every arc pointing forward, keeping their given order wherever the arcs allow."""
    waiting = [0] * len(successors)
    for followers in successors:
        for follower in followers:
            waiting[follower] += 1
    ready = [node for node, count in enumerate(waiting) if count == 0]
    order = []
    while ready:
        node = heapq.heappop(ready)
        order.append(node)
        for follower in successors[node]:
            waiting[follower] -= 1
            if waiting[follower] == 0:
                heapq.heappush(ready, follower)
    return order


def strong_components(successors: Successors) -> list[list[int]]:
    """Sets of nodes that all reach each other (Kosaraju), each sorted, ordered by first node."""
    predecessors: list[list[int]] = [[] for _ in successors]
    for node, followers in enumerate(successors):
        for follower in followers:
            predecessors[follower].append(node)
    placed = [False] * len(successors)
    components = []
    for root in reversed(_finishing_order(successors)):
        if placed[root]:
            continue
        placed[root] = True
        component = [root]
        for node in component:
            for predecessor in predecessors[node]:
                if not placed[predecessor]:
                    placed[predecessor] = True
                    component.append(predecessor)
        components.append(sorted(component))
    return sorted(components)


def _finishing_order(successors: Successors) -> list[int]:
    seen = [False] * len(successors)
    finished = []
    for root, followers in enumerate(successors):
        if seen[root]:
            continue
        seen[root] = True
        path = [(root, iter(followers))]
        while path:
            for follower in path[-1][1]:
                if not seen[follower]:
                    seen[follower] = True
                    path.append((follower, iter(successors[follower])))
                    break
            else:
                finished.append(path.pop()[0])
    return finished


def cycles(successors: Successors) -> list[list[int]]:
    """One shortest cycle for each knot in the graph, as a path that ends where it began."""
    knots = (nodes for nodes in strong_components(successors) if len(nodes) > 1 or nodes[0] in successors[nodes[0]])
    return [_cycle_through(nodes[0], set(nodes), successors) for nodes in knots]


def _cycle_through(start: int, knot: set[int], successors: Successors) -> list[int]:
    came_from: dict[int, int] = {}
    queue = deque([start])
    while start not in came_from:
        node = queue.popleft()
        for follower in successors[node]:
            if follower in knot and follower not in came_from:
                came_from[follower] = node
                queue.append(follower)
    path = [start, came_from[start]]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]
