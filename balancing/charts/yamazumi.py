"""The load chart: tasks stacked by station under the cycle time. A long line wraps into bands."""

import math
from typing import NamedTuple

from markupsafe import Markup

from balancing.charts.drawing import render, task_times, ticks
from balancing.model.balance import Balance, Station
from balancing.model.line import Line, Task
from balancing.model.quantities import SMALLEST_POSITIVE

_WIDTH, _LEFT, _RIGHT = 1100, 60, 20
_HEADING = 70
_CAPTION = 14
_MOST_IN_A_BAND = 25
_MOST_IN_A_LANE = 8  # tasks


class _Block(NamedTuple):
    task: Task
    time: float
    top: float
    height: float
    is_returning: bool


class _Bar(NamedTuple):
    station: Station
    left: float
    blocks: list[_Block]
    peak: float | None  # the heaviest model's load
    captions: list[str]


def load_chart(line: Line, balance: Balance) -> Markup:
    stations, times = balance.stations, task_times(line, balance)
    band_count = math.ceil(len(stations) / _MOST_IN_A_BAND)
    per_band = math.ceil(len(stations) / band_count)
    height = 400 if band_count == 1 else 250 if band_count == 2 else 170
    highest = max(balance.cycle_time, balance.metrics.max_load, balance.metrics.peak_load, SMALLEST_POSITIVE)
    scale, pitch = height / highest, (_WIDTH - _LEFT - _RIGHT) / per_band

    captions = max(len(_captions(station)) for station in stations)

    def bar(place: int, station: Station) -> _Bar:
        """A bar is one operator's time for each unit, so copies share their station's work."""
        blocks, top, copies, back = [], 0.0, max(1, station.operators), set(station.return_tasks or ())
        for task in station.tasks:
            tall = times[task] * scale / copies
            top -= tall
            blocks.append(_Block(line.tasks[line.position[task]], times[task], top, tall, task in back))
        peak = max(station.model_loads.values()) / copies if station.model_loads else None
        return _Bar(station, _LEFT + place * pitch, blocks, peak, _captions(station))

    return render(
        "yamazumi.svg",
        line=line,
        balance=balance,
        bands=[
            [bar(place, station) for place, station in enumerate(stations[first : first + per_band])]
            for first in range(0, len(stations), per_band)
        ],
        width=_WIDTH,
        left=_LEFT,
        right=_WIDTH - _RIGHT,
        heading=_HEADING,
        band_height=height + 64 + _CAPTION * captions,
        footing=48 + _CAPTION * captions,
        lane=_lane(stations),
        scale=scale,
        pitch=pitch,
        bar_width=min(0.88 * pitch, 190.0),
        ticks=ticks(highest, 6 if band_count == 1 else 4),
        troubled={rule.station for rule in balance.violations},
    )


def _captions(station: Station) -> list[str]:
    people = f"{station.operators} operators" if station.operators > 1 else station.operator
    return [text for text in (people, ", ".join(station.equipment)) if text]


def _lane(stations: list[Station]) -> int:
    """The lines of text in each leg of a U; 0 on a straight line."""
    if stations[0].return_tasks is None:
        return 0
    legs = ((len(station.return_tasks or ()), len(station.tasks)) for station in stations)
    return min(_MOST_IN_A_LANE, max(max(1, back, every - back) for back, every in legs))
