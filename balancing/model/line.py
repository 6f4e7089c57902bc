"""The line: tasks, their times and precedence, and the restrictions on where they may go."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from balancing.model.limits import MOST_AT_ONCE
from balancing.model.quantities import (
    WITHOUT_BLANKS,
    WITHOUT_NULLS,
    Attribute,
    Count,
    Input,
    Label,
    Name,
    Positive,
    TaskId,
    Text,
    Time,
)

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")


class Task(Input):
    """An indivisible piece of work."""

    id: TaskId
    name: Text | None = None
    time: Time | None = Field(None, description="The same time for every model. Give this or `times`.")
    times: Annotated[dict[Name, Time], WITHOUT_BLANKS] | None = Field(
        None, description="Time by model name. A missing model takes 0."
    )
    predecessors: Annotated[list[TaskId], WITHOUT_BLANKS] = Field([], description="Tasks that must be done first.")
    allowed_stations: list[Count] | None = Field(
        None, fail_fast=True, description="One station pins the task. None allows any."
    )
    current_station: Count | None = Field(None, description="Where the task is done today.")
    time_sd: Time | None = Field(None, description="Standard deviation of the time.")
    equipment: Annotated[list[Label], WITHOUT_BLANKS] = Field(
        [], description="What it needs. A kind that some station lists is found only there."
    )
    uses: Annotated[dict[Name, Time], WITHOUT_BLANKS] = Field(
        {}, description="Amounts that add up in a station, such as floor space."
    )
    max_parallel: Count | None = Field(None, description="The most copies of the station that holds it.")
    side: Literal[Side, "either"] = Field("either", description="Of the product. Only a two-sided line heeds it.")
    area: Label | None = Field(None, description="A place on the product, where one task is in progress at a time.")
    crew: Annotated[Count, Field(le=MOST_AT_ONCE)] = Field(
        1, description="Operators who do it together, each for its whole time."
    )
    category: Label | None = Field(None, description="Your own, such as value added. It never changes a balance.")
    attributes: Annotated[dict[Name, Attribute], WITHOUT_NULLS] = Field(
        {}, description="Your own columns. They come back in exports."
    )

    @field_validator("times")
    @classmethod
    def _none_beside_a_time(cls, times: dict[str, Decimal] | None, known: ValidationInfo) -> dict[str, Decimal] | None:
        return None if not times and known.data.get("time") is not None else times

    @field_validator("allowed_stations")
    @classmethod
    def _no_station_is_no_pin(cls, stations: list[int] | None) -> list[int] | None:
        return stations or None


class Model(Input):
    """One product built on a mixed-model line."""

    name: Label
    share: Positive = Field(Decimal(1), description="Relative demand.")


class Workplace(Input):
    """What is known of a station before any task is put there."""

    name: Label | None = None
    equipment: Annotated[list[Label], WITHOUT_BLANKS] = Field([], description="The kinds that are fixed here.")


class Person(Input):
    """One of a roster. Each takes at most one station."""

    name: Label
    pace: Positive = Field(Decimal(1), description="A task takes its planning time over this: 0.9 is slower.")
    times: Annotated[dict[TaskId, Time], WITHOUT_BLANKS] = Field(
        {}, description="This person's own time for a task, whatever the model."
    )
    cannot: Annotated[list[TaskId], WITHOUT_BLANKS] = Field([], description="Tasks that this person does not do.")


@dataclass(frozen=True)
class ExactTimes:
    """A line's times as whole numbers of a tick, so that sums are exact and quick."""

    planning: list[int]
    tick: Fraction
    by_model: list[list[int]]  # one row a task; the rows are empty on a single-model line
    model_tick: Fraction
    shares: list[Fraction]  # they sum to one

    @property
    def total(self) -> Fraction:
        return sum(self.planning) * self.tick


class Line(Input):
    """An assembly line's work. Tasks come in any order; stations count from 1."""

    name: Text | None = None
    external_id: TaskId | None = Field(None, description="Your own reference. Lines can be listed by it.")
    revision: TaskId | None = Field(None, description="Your own too.")
    time_unit: Name | None = Field(None, description="A label such as `s` or `min`. Nothing is converted.")
    tasks: list[Task]
    models: list[Model] = []
    together: list[list[TaskId]] = Field([], description="Each group shares a station.")
    apart: list[list[TaskId]] = Field([], description="No two tasks of a group share a station.")
    stations: list[Workplace] = Field([], description="Describes stations 1, 2, ... It does not set their number.")
    roster: list[Person] = Field([], description="People who differ. With it, each station with work needs one.")

    @cached_property
    def position(self) -> dict[str, int]:
        """Each task's place in `tasks`."""
        return {task.id: place for place, task in enumerate(self.tasks)}

    @cached_property
    def successors(self) -> list[list[int]]:
        """Each task's direct successors by place, without repeats."""
        successors: list[list[int]] = [[] for _ in self.tasks]
        for place, task in enumerate(self.tasks):
            for predecessor in dict.fromkeys(task.predecessors):
                if predecessor in self.position:
                    successors[self.position[predecessor]].append(place)
        return successors

    @cached_property
    def exact(self) -> ExactTimes:
        """A task's planning time is the share-weighted mean over the models."""
        names = [model.name for model in self.models] or [""]
        rows = [
            [task.times.get(name, _ZERO) for name in names] if task.times else [task.time or _ZERO] * len(names)
            for task in self.tasks
        ]
        ticks, tick = _whole_ticks(rows)
        (weights,), _ = _whole_ticks([[model.share for model in self.models] or [Decimal(1)]])
        all_weights = sum(weights)
        return ExactTimes(
            planning=[sum(map(int.__mul__, row, weights)) for row in ticks],
            tick=tick / all_weights,
            by_model=ticks if self.models else [[] for _ in ticks],
            model_tick=tick,
            shares=[Fraction(weight, all_weights) for weight in weights[: len(self.models)]],
        )

    @cached_property
    def exact_work(self) -> list[int]:
        """Each task's planning time for all of its crew, in the same ticks."""
        return [time * task.crew for time, task in zip(self.exact.planning, self.tasks, strict=True)]

    @cached_property
    def largest_crew(self) -> int:
        """The most operators that any one task needs."""
        return max(task.crew for task in self.tasks)

    def uses(self, name: str) -> tuple[list[int], Fraction]:
        """Each task's amount in whole ticks, and the tick."""
        (ticks,), tick = _whole_ticks([[task.uses.get(name, _ZERO) for task in self.tasks]])
        return ticks, tick

    def fixed_equipment(self) -> dict[str, set[int]]:
        """The stations that have each fixed kind."""
        fixed: dict[str, set[int]] = {}
        for number, station in enumerate(self.stations, start=1):
            for kind in station.equipment:
                fixed.setdefault(kind, set()).add(number)
        return fixed

    def zones(self) -> list[set[int] | None]:
        """Where each task may go, by its allowed stations and its fixed equipment. None is anywhere."""
        fixed, zones = self.fixed_equipment(), list[set[int] | None]()
        for task in self.tasks:
            places = [fixed[kind] for kind in task.equipment if kind in fixed]
            places += [set(task.allowed_stations)] if task.allowed_stations else []
            zones.append(set.intersection(*places) if places else None)
        return zones

    def current_stations(self) -> dict[str, int]:
        return {task.id: task.current_station for task in self.tasks if task.current_station}


_ZERO = Decimal(0)


def _whole_ticks(rows: list[list[Decimal]]) -> tuple[list[list[int]], Fraction]:
    ratios = {value: value.as_integer_ratio() for value in {value for row in rows for value in row}}
    scale = math.lcm(*{denominator for _, denominator in ratios.values()})
    ticks = {value: numerator * (scale // denominator) for value, (numerator, denominator) in ratios.items()}
    return [[ticks[value] for value in row] for row in rows], Fraction(1, scale)
