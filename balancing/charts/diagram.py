"""This module draws the precedence diagram, with a box for each task that is coloured by its station.

The tasks stand in layers, which `layering` works out. Work flows from left to right, unless the line has many layers.
Then it flows down the page, since pages scroll that way. Distances are therefore measured "along" the flow and "across"
it, in pixels. A node is a task, numbered by its index in the line, or a waypoint through which long arcs pass. A task's
trunk is the path through its waypoints, from which its long arcs branch off.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from balancing.charts.drawing import render, station_colour, task_times
from balancing.charts.layering import LayeredGraph, build_layered_graph, positions_across
from balancing.model.balance import Balance
from balancing.model.line import Line, Task

_BOX_HEIGHT = 40
_BOX_WIDTH_WITH_NAMES = 170
_BOX_WIDTH_WITHOUT_NAMES = 92
_GAP_BETWEEN_BOXES = 16
_GAP_BETWEEN_LAYERS = 44
_MARGIN = 24
_HEADING_HEIGHT = 64
_MIN_WIDTH = 640
_COMFORTABLE_WIDTH = 1500  # A wider diagram flows down the page, if that makes it narrower.


class _PagePoint(NamedTuple):
    """A point of the picture, in whole pixels from its top left corner."""

    x: int
    y: int

    def __str__(self) -> str:
        """Write the point as an SVG path needs it."""
        return f"{self.x} {self.y}"


class _TaskBox(NamedTuple):
    """What the template needs in order to draw one task."""

    task: Task
    time: float
    station: int | None
    colour: str
    top_left: _PagePoint


class _Arrow(NamedTuple):
    """An SVG path between two tasks, which are given by their ids."""

    path: str
    predecessor: str
    successor: str | None  # None marks a trunk, which has no arrowhead.
    is_broken: bool = False


class _DiagramGeometry:
    """Chooses the direction of flow, and converts positions along and across the flow to points of the picture."""

    def __init__(self, graph: LayeredGraph, box_width: int) -> None:
        self.graph = graph
        pitch = box_width + _GAP_BETWEEN_LAYERS
        width_if_flowing_right = len(graph.layers) * pitch
        width_if_flowing_down = max(self._count_tasks(layer) for layer in graph.layers) * pitch
        self._flows_down = width_if_flowing_right > max(_COMFORTABLE_WIDTH, width_if_flowing_down)
        # A box's length is along the flow, and its breadth is across it.
        self._box_length = _BOX_HEIGHT if self._flows_down else box_width
        self._box_breadth = box_width if self._flows_down else _BOX_HEIGHT
        self._centres = positions_across(graph, self._box_breadth + _GAP_BETWEEN_BOXES)

    def _count_tasks(self, layer: list[int]) -> int:
        task_count = self.graph.task_count
        return sum(node < task_count for node in layer)

    def _point(self, node: int, along: float, across: float = 0) -> _PagePoint:
        """Return the point at these distances from the middle of the edge where arrows enter a node."""
        along += self.graph.layer_of[node] * (self._box_length + _GAP_BETWEEN_LAYERS)
        across += self._centres[node]
        x, y = (across, along) if self._flows_down else (along, across)
        return _PagePoint(round(_MARGIN + x), round(_HEADING_HEIGHT + y))

    def top_left(self, task: int) -> _PagePoint:
        """Return the top left corner of a task's box."""
        return self._point(task, along=0, across=-self._box_breadth / 2)

    def picture_size(self) -> tuple[int, int]:
        """Return the width and height of a picture that holds every box and waypoint, with a margin."""
        tasks = range(self.graph.task_count)
        waypoints = range(self.graph.task_count, len(self._centres))
        points = [self._point(task, along=self._box_length, across=self._box_breadth / 2) for task in tasks]
        points += [self._point(waypoint, along=0) for waypoint in waypoints]
        width = max(point.x for point in points) + _MARGIN
        height = max(point.y for point in points) + _MARGIN
        return max(_MIN_WIDTH, width), height

    def path_through(self, nodes: list[int]) -> str:
        """Return an SVG path that leaves the first node and passes through the others.

        It curves only in the gaps between layers, where there is no box, and crosses a waypoint's layer straight.
        """
        half_gap = _GAP_BETWEEN_LAYERS / 2
        commands = [f"M{self._point(nodes[0], along=self._box_length)}"]
        for source, target in pairwise(nodes):
            first_control = self._point(source, along=self._box_length + half_gap)
            second_control = self._point(target, along=-half_gap)
            commands.append(f"C{first_control} {second_control} {self._point(target, along=0)}")
            is_waypoint = target >= self.graph.task_count
            if is_waypoint:
                commands.append(f"L{self._point(target, along=self._box_length)}")
        return "".join(commands)


def precedence_diagram(line: Line, balance: Balance | None = None) -> Markup:
    """Draw a line's precedence graph as SVG, with the stations of `balance`, or else the tasks' current stations."""
    has_names = any(task.name for task in line.tasks)
    box_width = _BOX_WIDTH_WITH_NAMES if has_names else _BOX_WIDTH_WITHOUT_NAMES
    geometry = _DiagramGeometry(build_layered_graph(line.successors), box_width)
    assignment = balance.assignment if balance else line.current_stations()
    width, height = geometry.picture_size()
    return render(
        "diagram.svg",
        line=line,
        boxes=list(_task_boxes(line, geometry, assignment, task_times(line, balance))),
        arrows=list(_arrows(line, geometry, balance)),
        has_stations=bool(assignment),
        returning=balance.returning if balance else (),
        box_width=box_width,
        box_height=_BOX_HEIGHT,
        width=width,
        height=height,
    )


def _task_boxes(
    line: Line, geometry: _DiagramGeometry, assignment: Mapping[str, int], times: Mapping[str, float]
) -> Iterator[_TaskBox]:
    """Yield each task's box, in the colour of its station."""
    for index, task in enumerate(line.tasks):
        station = assignment.get(task.id)
        yield _TaskBox(task, times[task.id], station, station_colour(station), geometry.top_left(index))


def _arrows(line: Line, geometry: _DiagramGeometry, balance: Balance | None) -> Iterator[_Arrow]:
    """Yield each task's trunk, if it has one, and an arrow for each of its arcs. Mark the broken arcs."""
    graph = geometry.graph
    violations = balance.violations if balance else []
    broken_arcs = {tuple(violation.tasks) for violation in violations if violation.code == "precedence"}
    for index, task in enumerate(line.tasks):
        if graph.waypoints[index]:
            yield _Arrow(geometry.path_through(graph.trunk(index)), task.id, successor=None)
        for successor in graph.successors[index]:
            successor_id = line.tasks[successor].id
            path = geometry.path_through([graph.branch_node(index, successor), successor])
            yield _Arrow(path, task.id, successor_id, is_broken=(task.id, successor_id) in broken_arcs)
