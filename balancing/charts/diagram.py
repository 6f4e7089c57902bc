"""The precedence diagram, coloured by station. A deep line runs down the page, since pages scroll that way."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from balancing.charts.drawing import render, station_colour, task_times
from balancing.charts.layering import Layers, layers_of, positions_across
from balancing.model.balance import Balance
from balancing.model.line import Line

_NODE_HEIGHT, _BETWEEN_NODES, _BETWEEN_LAYERS = 40, 16, 44
_MARGIN, _HEADING = 24, 64
_WIDEST_ACROSS_THE_PAGE, _NARROWEST = 1500, 640


class _Arc(NamedTuple):
    path: str
    before: str
    after: str | None  # none for the trunk that a task's long arcs share
    is_broken: bool = False


class _Plan:
    """Where things stand: along the flow of work, and across it."""

    def __init__(self, layers: Layers, node_width: int) -> None:
        self.layers, pitch = layers, node_width + _BETWEEN_LAYERS
        broadest = max(sum(node < len(layers.lanes) for node in members) for members in layers.members)
        self.runs_down = len(layers.members) * pitch > max(_WIDEST_ACROSS_THE_PAGE, broadest * pitch)
        self.length, self.breadth = (_NODE_HEIGHT, node_width) if self.runs_down else (node_width, _NODE_HEIGHT)
        self.across = positions_across(layers, self.breadth + _BETWEEN_NODES)

    def point(self, node: int, along: float, across: float = 0) -> tuple[int, int]:
        """So far from the middle of the side by which arrows enter the node."""
        along += self.layers.depth[node] * (self.length + _BETWEEN_LAYERS)
        x, y = (self.across[node] + across, along) if self.runs_down else (along, self.across[node] + across)
        return round(_MARGIN + x), round(_HEADING + y)

    def path(self, nodes: list[int]) -> str:
        """It bends only between layers, where there is no box."""
        points = ["M{} {}".format(*self.point(nodes[0], self.length))]
        for node, following in pairwise(nodes):
            bend = (*self.point(node, self.length + _BETWEEN_LAYERS / 2), *self.point(following, -_BETWEEN_LAYERS / 2))
            points.append("C{} {} {} {} {} {}".format(*bend, *self.point(following, 0)))
            if following >= len(self.layers.lanes):
                points.append("L{} {}".format(*self.point(following, self.length)))
        return "".join(points)


def precedence_diagram(line: Line, balance: Balance | None = None) -> Markup:
    node_width = 170 if any(task.name for task in line.tasks) else 92
    plan = _Plan(layers_of(line.successors), node_width)
    assignment, times = balance.assignment if balance else line.current_stations(), task_times(line, balance)
    corners = [plan.point(node, plan.length, plan.breadth / 2) for node in range(len(line.tasks))]
    corners += (plan.point(node, 0) for node in range(len(line.tasks), len(plan.across)))
    return render(
        "diagram.svg",
        line=line,
        nodes=[
            (task, times[task.id], station, station_colour(station), *plan.point(place, 0, -plan.breadth / 2))
            for place, task in enumerate(line.tasks)
            for station in [assignment.get(task.id)]
        ],
        arcs=list(_arcs(line, plan, balance)),
        has_stations=bool(assignment),
        returning=balance.returning if balance else (),
        node_width=node_width,
        node_height=_NODE_HEIGHT,
        width=max(_NARROWEST, max(x for x, _ in corners) + _MARGIN),
        height=max(y for _, y in corners) + _MARGIN,
    )


def _arcs(line: Line, plan: _Plan, balance: Balance | None) -> Iterator[_Arc]:
    layers, rules = plan.layers, balance.violations if balance else []
    broken = {tuple(rule.tasks) for rule in rules if rule.code == "precedence"}
    for place, task in enumerate(line.tasks):
        if layers.lanes[place]:
            yield _Arc(plan.path([place, *layers.lanes[place]]), task.id, None)
        for follower in layers.successors[place]:
            after = line.tasks[follower].id
            yield _Arc(
                plan.path([layers.last_before(place, follower), follower]), task.id, after, (task.id, after) in broken
            )
