"""This module draws the load chart, or yamazumi, which stacks each station's tasks under a line for the cycle time.

Each station is a bar, and each of its tasks is a block of that bar. A long line wraps into several rows of bars, called
bands. For a U-line, a floor plan below the bands shows each station's tasks on the two legs: the way out and the way
back. Lengths are in pixels, and `scale` is the number of pixels per unit of time.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup

from balancing.charts.drawing import axis_ticks, render, task_times
from balancing.model.balance import Balance, Station
from balancing.model.line import Line, Task
from balancing.model.quantities import SMALLEST_POSITIVE

_WIDTH = 1100
_LEFT_MARGIN = 60
_RIGHT_MARGIN = 20
_HEADING_HEIGHT = 70
_GAP_ABOVE_BAND = 16
_LABELS_HEIGHT = 48  # Each bar has its station's name and cycle below it.
_CAPTION_HEIGHT = 14
_MAX_BAR_WIDTH = 190.0
_BAR_SHARE_OF_PITCH = 0.88  # The pitch is the distance from one bar to the next.
_MAX_BARS_PER_BAND = 25
_MAX_TEXT_LINES_PER_LEG = 8


class _TimeAxis(NamedTuple):
    """The size of each band's vertical axis."""

    height: int
    max_intervals: int


# The more bands there are, the lower each one is.
_AXIS_BY_BAND_COUNT = {1: _TimeAxis(height=400, max_intervals=6), 2: _TimeAxis(height=250, max_intervals=4)}
_AXIS_FOR_MANY_BANDS = _TimeAxis(height=170, max_intervals=4)


class _TaskBlock(NamedTuple):
    """One task's part of a bar."""

    task: Task
    time: float
    top: float  # It is measured from the foot of the bar, and is negative because SVG's y axis points down.
    height: float
    is_returning: bool  # The task is on the way back of a U-line.


class _StationBar(NamedTuple):
    """One station's bar."""

    station: Station
    left: float  # The left edge of the space, one pitch wide, in which the bar is centred.
    blocks: list[_TaskBlock]
    peak_load: float | None  # The heaviest model's load per operator, on a mixed-model line.
    captions: list[str]


def load_chart(line: Line, balance: Balance) -> Markup:
    """Draw the load chart of a balance as SVG."""
    stations = balance.stations
    band_count = math.ceil(len(stations) / _MAX_BARS_PER_BAND)
    bars_per_band = math.ceil(len(stations) / band_count)
    pitch = (_WIDTH - _LEFT_MARGIN - _RIGHT_MARGIN) / bars_per_band
    axis = _AXIS_BY_BAND_COUNT.get(band_count, _AXIS_FOR_MANY_BANDS)
    axis_end = max(balance.cycle_time, balance.metrics.max_load, balance.metrics.peak_load, SMALLEST_POSITIVE)
    scale = axis.height / axis_end

    times = task_times(line, balance)
    bars = []
    for index, station in enumerate(stations):
        column = index % bars_per_band
        bars.append(_build_bar(line, station, times, left=_LEFT_MARGIN + column * pitch, scale=scale))
    footer_height = _LABELS_HEIGHT + _CAPTION_HEIGHT * max(len(bar.captions) for bar in bars)

    return render(
        "yamazumi.svg",
        line=line,
        balance=balance,
        bands=[bars[first : first + bars_per_band] for first in range(0, len(bars), bars_per_band)],
        width=_WIDTH,
        left=_LEFT_MARGIN,
        right=_WIDTH - _RIGHT_MARGIN,
        heading=_HEADING_HEIGHT,
        band_height=_GAP_ABOVE_BAND + axis.height + footer_height,
        footer_height=footer_height,
        lines_per_leg=_text_lines_per_leg(stations),
        scale=scale,
        pitch=pitch,
        bar_width=min(_BAR_SHARE_OF_PITCH * pitch, _MAX_BAR_WIDTH),
        ticks=axis_ticks(axis_end, axis.max_intervals),
        violating_stations={violation.station for violation in balance.violations},
    )


def _build_bar(line: Line, station: Station, times: Mapping[str, float], left: float, scale: float) -> _StationBar:
    """Stack a station's tasks into a bar.

    A bar shows one operator's time per unit, so its height is divided by the number of parallel stations.
    """
    copies = max(1, station.operators)
    returning = set(station.return_tasks or ())
    blocks = []
    top = 0.0
    for task_id in station.tasks:
        task = line.tasks[line.position[task_id]]
        height = times[task_id] * scale / copies
        top -= height
        blocks.append(_TaskBlock(task, times[task_id], top, height, is_returning=task_id in returning))
    peak_load = max(station.model_loads.values()) / copies if station.model_loads else None
    return _StationBar(station, left, blocks, peak_load, _captions(station))


def _captions(station: Station) -> list[str]:
    """Return the extra lines of text below a station's bar: its headcount or person, and its equipment."""
    captions = []
    if station.operators > 1:
        captions.append(f"{station.operators} operators")
    elif station.operator:
        captions.append(station.operator)
    if station.equipment:
        captions.append(", ".join(station.equipment))
    return captions


def _text_lines_per_leg(stations: list[Station]) -> int:
    """Return how many lines of text each box of a U-line's floor plan holds, or 0 if the line is not a U-line.

    A box lists one station's tasks on one leg, and all boxes are as high as the fullest needs, up to a limit.
    """
    if stations[0].return_tasks is None:
        return 0
    max_tasks = 1
    for station in stations:
        tasks_back = len(station.return_tasks or ())
        tasks_out = len(station.tasks) - tasks_back
        max_tasks = max(max_tasks, tasks_out, tasks_back)
    return min(max_tasks, _MAX_TEXT_LINES_PER_LEG)
