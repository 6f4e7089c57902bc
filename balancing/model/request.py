"""This module defines a request, which says what to optimise on a line, under which caps, and by which method."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag

from balancing.model.limits import MAX_OPERATORS_PER_STATION, MAX_USES
from balancing.model.quantities import WITHOUT_BLANKS, Count, Input, Label, Name, Positive, TaskId, Time, Whole

Objective = Literal[
    "min_stations",
    "min_cycle_time",
    "smoothness",
    "mad",
    "lexicographic",
    "equal_piles",
    "efficiency",
    "mixed_model",
    "rebalance",
    "min_operators",
]
Layout = Literal["straight", "u", "two_sided"]
Assignment = Annotated[dict[TaskId, Count], WITHOUT_BLANKS]  # It gives a station number for each task id.

MAX_PARALLEL_STATIONS = 20  # Parallel stations that share the same tasks.


class StationRange(Input):
    """The station counts that `efficiency` may choose from."""

    min: Count
    max: Count


class Demand(Input):
    """The demand on a line, which gives the takt: available time x efficiency / units."""

    units: Positive
    available_time: Positive = Field(description="In the line's time unit.")
    efficiency: Positive = Field(Decimal(1), description="The share of that time the line runs, up to 1.")

    @property
    def takt(self) -> Fraction:
        """The cycle time that this demand requires."""
        return Fraction(self.available_time) * Fraction(self.efficiency) / Fraction(self.units)


class Parallel(Input):
    """Copies of a station take units in turn, so k copies carry k cycle times of work."""

    max: Annotated[Count, Field(le=MAX_PARALLEL_STATIONS)] = Field(description="The most copies of one station.")
    only_long_tasks: bool = Field(
        False, strict=True, description="A station has just the copies that its longest task needs."
    )


class Conditions(Input):
    """The kind of line, and the caps that a request and a caller's own balance share."""

    layout: Layout = Field(
        "straight",
        description="On a `u`, a station may also do tasks on the way back. "
        "On a `two_sided` line it may have a left and a right operator.",
    )
    parallel: Parallel | None = None
    max_operators: Annotated[Count, Field(le=MAX_OPERATORS_PER_STATION)] | None = Field(
        None,
        description="Operators who may work on one unit at once in a station. "
        "The default is the largest `crew`, or 2 on a two-sided line.",
    )
    operators: Count | None = Field(None, description="A cap on the people on the whole line.")
    limits: Annotated[dict[Name, Time], WITHOUT_BLANKS] = Field(
        {}, max_length=MAX_USES, description="A cap on each station's sum of `uses`."
    )
    max_equipment: Count | None = Field(None, description="A cap on the kinds of equipment in a station.")
    max_overrun_probability: Positive | None = Field(
        None, description="A cap on each station's `overrun_probability`. It needs a cycle time and `time_sd`."
    )


def _tag_of_stations(value: object) -> str:
    """Say whether `stations` is meant as a range or as a count, so that Pydantic reports the errors of that form only.

    The tags end up in the paths of those errors, from which `parsing.py` removes them.
    """
    return "[range]" if isinstance(value, dict | StationRange) else "[count]"


Stations = Annotated[
    Annotated[Count, Tag("[count]")] | Annotated[StationRange, Tag("[range]")],
    Discriminator(_tag_of_stations),
]


class Request(Conditions):
    """What to optimise, under which caps, and by which method."""

    name: Label | None = Field(None, description="A label, which its balances get too.")
    objective: Objective | None = Field(None, description="Left out, it follows from the method and the fields given.")
    cycle_time: Positive | None = Field(None, description="A hard cap on every station's load.")
    demand: Demand | None = Field(None, description="In place of `cycle_time`.")
    stations: Stations | None = Field(None, description="A count; a range for `efficiency`; a cap for `min_stations`.")
    method: Name = "auto"
    options: dict[Name, Any] = Field({}, description="The method's own options.")
    time_limit: Positive = Field(Decimal(10), description="Seconds of solving.")
    seed: Whole = 0
    threads: Count | None = Field(None, description="At most the processors at hand. The default is up to four.")
    start: Assignment | None = Field(None, description="Station by task id: the balance to improve on.")
    max_moves: Whole | None = Field(None, description="Tasks that may leave their `start` or `current_station`.")
    insert_stations: bool = Field(
        False, strict=True, description="For `rebalance`: a new station may go anywhere, and not only at the end."
    )
    peak_time: Positive | None = Field(None, description="A cap on any one model's load, for each operator.")
