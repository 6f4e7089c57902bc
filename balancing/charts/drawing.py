"""This module holds what all charts share: template rendering, number formats, colours, labels and axis ticks.

The templates are Jinja files in `templates/`. They escape whatever users wrote, so that a task's name stays text and
never becomes markup. Lengths are in pixels.
"""

import math
import re
import unicodedata
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from balancing.model.balance import Balance
from balancing.model.line import Line
from balancing.model.quantities import briefly_at_least

_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NO_STATION_COLOUR = "#ffffff"
_STATION_COLOURS = (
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

# A number is shown with a fixed count of decimals if it is large, and of significant digits if it is small.
_LARGE_NUMBER = 10
_DECIMALS = 2
_SIGNIFICANT_DIGITS = 4

# The font is not known in advance, so the width of a text is estimated from that of an average character.
_AVERAGE_WIDTH_PER_FONT_SIZE = 0.58
_EAST_ASIAN_WIDTH = 1.75  # This width and the next two are multiples of the average.
_UPPER_CASE_WIDTH = 1.15
_OTHER_WIDTH = 0.95
_MIN_CHARACTERS_SHOWN = 2

_ROUND_STEP_FACTORS = (1, 2, 5, 10, 20)


def format_number(value: float) -> str:
    """Format a number with enough digits to tell loads apart, and without trailing zeros."""
    if abs(value) >= _LARGE_NUMBER:
        return f"{value:.{_DECIMALS}f}".rstrip("0").rstrip(".")
    return f"{value:.{_SIGNIFICANT_DIGITS}g}"


def format_load(value: float) -> str:
    """Format a load like any number, but round it up, so that it still fits when it is typed in as the cycle time."""
    if value >= _LARGE_NUMBER:
        whole_digits = len(str(int(value)))
        return briefly_at_least(value, whole_digits + _DECIMALS)
    return briefly_at_least(value, _SIGNIFICANT_DIGITS)


def station_colour(station: int | None) -> str:
    """Return a station's fill colour from a palette that repeats, or white if there is no station."""
    if not station:
        return _NO_STATION_COLOUR
    return _STATION_COLOURS[(station - 1) % len(_STATION_COLOURS)]


def shorten_to_fit(text: str, width: float, font_size: float) -> str:
    """Return the text, cut short with an ellipsis if it is likely to exceed `width`, or "" if too little of it fits."""
    space_left = width / (_AVERAGE_WIDTH_PER_FONT_SIZE * font_size)  # This is counted in average characters.
    for index, character in enumerate(text):
        if unicodedata.east_asian_width(character) in ("W", "F"):  # These stand for wide and full-width.
            space_left -= _EAST_ASIAN_WIDTH
        elif character.isupper():
            space_left -= _UPPER_CASE_WIDTH
        else:
            space_left -= _OTHER_WIDTH
        if space_left < 0:
            shown = index - 1  # The last character that fits makes way for the ellipsis.
            return text[:shown] + "…" if shown >= _MIN_CHARACTERS_SHOWN else ""
    return text


def task_times(line: Line, balance: Balance | None) -> dict[str, float]:
    """Return the time that each task takes the person whom the balance gives it to, or else its planning time."""
    exact = line.exact
    times = {task.id: float(ticks * exact.tick) for task, ticks in zip(line.tasks, exact.planning, strict=True)}
    if balance is None:
        return times
    person_by_name = {person.name: person for person in line.roster}
    for station in balance.stations:
        if station.operator not in person_by_name:
            continue
        person = person_by_name[station.operator]
        for task_id in station.tasks:
            time_at_pace = times[task_id] / float(person.pace)
            times[task_id] = float(person.times.get(task_id, time_at_pace))
    return times


def _finalize_output(value: object) -> object:
    """Prepare a value that a template is about to print: round a float, and blank the characters that XML forbids."""
    if isinstance(value, float):
        # A bare float is a coordinate, because times go through the `number` or `load` filter first.
        return f"{value:.1f}".removesuffix(".0")
    if isinstance(value, str) and not isinstance(value, Markup):
        return _FORBIDDEN_IN_XML.sub(" ", value)
    return value


@cache
def _template_environment() -> Environment:
    """Return the Jinja environment that all charts share, with the filters that their templates use."""
    environment = Environment(
        loader=PackageLoader("balancing.charts"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_finalize_output,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "number": format_number,
        "load": format_load,
        "shorten_to_fit": shorten_to_fit,
        "percent": "{:.1%}".format,
    }
    return environment


def render(template: str, **values: object) -> Markup:
    """Fill in the template with this file name. The result can be put into another template without being escaped."""
    return Markup(_template_environment().get_template(template).render(values))


def axis_ticks(max_value: float, max_intervals: int) -> list[float]:
    """Return evenly spaced round numbers from 0 up to `max_value`, which divide it into at most `max_intervals`."""
    power_of_ten = 10.0 ** math.floor(math.log10(max_value) - math.log10(max_intervals))
    factor = next(factor for factor in _ROUND_STEP_FACTORS if max_value <= max_intervals * factor * power_of_ten)
    step = factor * power_of_ten
    return [count * step for count in range(int(max_value / step) + 1)]
