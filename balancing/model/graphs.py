"""These algorithms order a directed graph, and find its strongly connected components and its cycles.

Nodes are numbered from 0, and `successors[node]` lists the nodes that its arcs point to. No function recurses, because
a chain may be 10,000 tasks long.
"""

import heapq
from collections import deque
from collections.abc import Sequence

Successors = Sequence[Sequence[int]]


def topological_order(successors: Successors) -> list[int]:
    """Order the nodes so that every arc points forward, taking the lowest number first wherever there is a choice.

    Nodes that lie on a cycle, or follow one, are left out.
    """
    predecessors_left = [0] * len(successors)
    for followers in successors:
        for follower in followers:
            predecessors_left[follower] += 1
    ready = [node for node, count in enumerate(predecessors_left) if count == 0]  # A sorted list is a valid heap.
    order = []
    while ready:
        node = heapq.heappop(ready)
        order.append(node)
        for follower in successors[node]:
            predecessors_left[follower] -= 1
            if predecessors_left[follower] == 0:
                heapq.heappush(ready, follower)
    return order


def strong_components(successors: Successors) -> list[list[int]]:
    """Return the strongly connected components, which are the largest sets of nodes that all reach each other.

    This is Kosaraju's algorithm. Each component is sorted, and the components are ordered by their first nodes.
    """
    predecessors: list[list[int]] = [[] for _ in successors]
    for node, followers in enumerate(successors):
        for follower in followers:
            predecessors[follower].append(node)
    has_component = [False] * len(successors)
    components = []
    for root in reversed(_finishing_order(successors)):
        if has_component[root]:
            continue
        has_component[root] = True
        component = [root]
        for node in component:  # The list grows during the loop, and so serves as the queue of a backward search.
            for predecessor in predecessors[node]:
                if not has_component[predecessor]:
                    has_component[predecessor] = True
                    component.append(predecessor)
        components.append(sorted(component))
    return sorted(components)


def _finishing_order(successors: Successors) -> list[int]:
    """Return the nodes in the order in which a depth-first search finishes with them."""
    is_visited = [False] * len(successors)
    finished = []
    for root, followers in enumerate(successors):
        if is_visited[root]:
            continue
        is_visited[root] = True
        stack = [(root, iter(followers))]
        while stack:
            node, untried_followers = stack[-1]
            for follower in untried_followers:
                if not is_visited[follower]:
                    is_visited[follower] = True
                    stack.append((follower, iter(successors[follower])))
                    break
            else:
                stack.pop()
                finished.append(node)
    return finished


def cycles(successors: Successors) -> list[list[int]]:
    """Return one cycle for each strongly connected component that has any, as a path that ends where it began.

    Each is a shortest cycle through its component's first node. An arc from a node to itself counts as a cycle.
    """
    paths = []
    for component in strong_components(successors):
        first = component[0]
        if len(component) > 1 or first in successors[first]:
            paths.append(_shortest_cycle_through(first, set(component), successors))
    return paths


def _shortest_cycle_through(start: int, component: set[int], successors: Successors) -> list[int]:
    """Search the component breadth first until `start` is reached again, and return the path from `start` to itself."""
    came_from: dict[int, int] = {}
    queue = deque([start])
    while start not in came_from:
        node = queue.popleft()
        for follower in successors[node]:
            if follower in component and follower not in came_from:
                came_from[follower] = node
                queue.append(follower)
    backward_path = [start, came_from[start]]
    while backward_path[-1] != start:
        backward_path.append(came_from[backward_path[-1]])
    return backward_path[::-1]
