"""What the pictures share: templates that keep users' text as text, numbers, colours and labels that fit."""

import math
import re
import unicodedata
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from balancing.model.balance import Balance
from balancing.model.line import Line
from balancing.model.quantities import briefly_at_least

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PALETTE = (
    "#a9cbe8",
    "#f6c98e",
    "#a8d8b4",
    "#e9b0b5",
    "#c9b8e4",
    "#f0e08a",
    "#9fd8d6",
    "#d8bfa6",
    "#efb9dc",
    "#c5d19a",
)


def number(value: float) -> str:
    """Enough digits to tell loads apart, and no more."""
    return f"{value:.2f}".rstrip("0").rstrip(".") if abs(value) >= 10 else f"{value:.4g}"


def load(value: float) -> str:
    """Rounded up, so that it still fits when it is typed in as the cycle time."""
    return briefly_at_least(value, len(str(int(value))) + 2 if value >= 10 else 4)


def station_colour(station: int | None) -> str:
    return _PALETTE[(station - 1) % len(_PALETTE)] if station else "#ffffff"


def fitted(text: str, pixels: float, font_size: float) -> str:
    """The text, cut to an estimate of its width."""
    room = pixels / (0.58 * font_size)
    for place, character in enumerate(text):
        room -= 1.75 if unicodedata.east_asian_width(character) in "WF" else 1.15 if character.isupper() else 0.95
        if room < 0:
            return text[: place - 1] + "…" if place > 2 else ""
    return text


def task_times(line: Line, balance: Balance | None) -> dict[str, float]:
    """As long as each takes the person who does it, or else its planning time."""
    times = {task.id: float(time * line.exact.tick) for task, time in zip(line.tasks, line.exact.planning, strict=True)}
    people = {person.name: person for person in line.roster}
    for station in balance.stations if balance else ():
        if station.operator and (person := people.get(station.operator)):
            times |= {task: float(person.times.get(task, times[task] / float(person.pace))) for task in station.tasks}
    return times


def _printable(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.1f}".removesuffix(".0")  # a coordinate: times go through `number`
    return _NOT_IN_XML.sub(" ", value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("balancing.charts"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": number, "load": load, "fitted": fitted, "percent": "{:.1%}".format}
    return environment


def render(template: str, **values: object) -> Markup:
    return Markup(_templates().get_template(template).render(values))


def ticks(highest: float, most: int) -> list[float]:
    """Round numbers for an axis."""
    power = 10.0 ** math.floor(math.log10(highest) - math.log10(most))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if highest <= most * factor * power)
    return [count * step for count in range(int(highest / step) + 1)]
