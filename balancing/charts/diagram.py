"""The precedence diagram: tasks in columns by depth, coloured by station."""

from statistics import fmean

from markupsafe import Markup

from balancing.charts.drawing import render, station_colour, task_times
from balancing.model.balance import Balance
from balancing.model.graphs import topological_order
from balancing.model.line import Line

_NODE_HEIGHT, _ROW, _GAP = 40, 56, 46
_MARGIN, _HEADING = 24, 64
_SWEEPS = 4


def precedence_diagram(line: Line, balance: Balance) -> Markup:
    predecessors = [[line.position[other] for other in dict.fromkeys(task.predecessors)] for task in line.tasks]
    columns = _columns(line, predecessors)
    row = _rows(columns, predecessors, line.successors)
    node_width = 150 if any(task.name for task in line.tasks) else 92
    corner = {
        place: (_MARGIN + depth * (node_width + _GAP), _HEADING + row[place] * _ROW)
        for depth, column in enumerate(columns)
        for place in column
    }
    assignment, times = balance.assignment, task_times(line, balance)
    stations = [assignment.get(task.id) for task in line.tasks]
    broken = {tuple(rule.tasks) for rule in balance.violations if rule.code == "precedence"}
    return render(
        "diagram.svg",
        line=line,
        nodes=[
            (task, times[task.id], stations[place], station_colour(stations[place]), *corner[place])
            for place, task in enumerate(line.tasks)
        ],
        arcs=[
            (_curve(corner[before], corner[after], node_width), (line.tasks[before].id, line.tasks[after].id) in broken)
            for after, leaders in enumerate(predecessors)
            for before in leaders
        ],
        returning=balance.returning,
        node_width=node_width,
        node_height=_NODE_HEIGHT,
        width=max(640, 2 * _MARGIN + len(columns) * (node_width + _GAP) - _GAP),
        height=_HEADING + (max(row) + 1) * _ROW + _MARGIN,
    )


def _columns(line: Line, predecessors: list[list[int]]) -> list[list[int]]:
    """A task stands as early as it can, unless standing next to its followers shortens more arcs."""
    order, depth = topological_order(line.successors), [0] * len(line.tasks)
    for place in order:
        depth[place] = max((depth[leader] + 1 for leader in predecessors[place]), default=0)
    for place in reversed(order):
        if len(line.successors[place]) > len(predecessors[place]):
            depth[place] = min(depth[follower] for follower in line.successors[place]) - 1
    columns: list[list[int]] = [[] for _ in range(max(depth) + 1)]
    for place in order:
        columns[depth[place]].append(place)
    return columns


def _rows(columns: list[list[int]], predecessors: list[list[int]], successors: list[list[int]]) -> list[float]:
    """Sweep back and forth, ordering each column by the mean height of its tasks' neighbours."""
    row, tallest = [0.0] * len(predecessors), max(map(len, columns))
    for sweep in range(2 * _SWEEPS + 1):
        neighbours = successors if sweep % 2 else predecessors
        for column in columns[:: -1 if sweep % 2 else 1]:
            column.sort(key=lambda place: fmean([row[other] for other in neighbours[place]] or [row[place]]))
            for rank, place in enumerate(column):
                row[place] = (rank + 0.5) * tallest / len(column) - 0.5
    return row


def _curve(start: tuple[int, float], end: tuple[int, float], node_width: int) -> str:
    left, right = start[0] + node_width, end[0] - 1
    top, bottom = start[1] + _NODE_HEIGHT / 2, end[1] + _NODE_HEIGHT / 2
    # A level arc that skips columns bows, or it would pass for a chain through the tasks between.
    bow = _ROW * 0.7 if right - left > _GAP and abs(top - bottom) < _ROW / 2 else 0
    reach = min((right - left) / 2, 2 * _GAP)
    points = (left, top, left + reach, top + bow, right - reach, bottom + bow, right, bottom)
    return "M{} {}C{} {} {} {} {} {}".format(*map(round, points))
