"""The question asked of a line."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag

from balancing.model.quantities import Count, Input, Name, Positive, TaskId, Whole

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
]
Assignment = dict[TaskId, Count]


class StationRange(Input):
    """The station counts that `efficiency` may choose from."""

    min: Count
    max: Count


class Demand(Input):
    """Gives the takt: available time x efficiency / units."""

    units: Positive
    available_time: Positive = Field(description="In the line's time unit.")
    efficiency: Positive = Field(Decimal(1), description="The share of that time the line runs, up to 1.")

    @property
    def takt(self) -> Fraction:
        return Fraction(self.available_time) * Fraction(self.efficiency) / Fraction(self.units)


Stations = Annotated[
    Annotated[Count, Tag("[count]")] | Annotated[StationRange, Tag("[range]")],
    Discriminator(lambda value: "[range]" if isinstance(value, dict | StationRange) else "[count]"),
]


class Request(Input):
    """What to optimise, under which caps, and by which method."""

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
    peak_time: Positive | None = Field(None, description="A cap on any one model's load in a station.")
