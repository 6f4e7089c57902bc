"""This module defines a line: its tasks, their times and precedence, and the rules on where they may go.

Times arrive as decimals. For arithmetic they are counted in whole *ticks*, where a tick is a fraction of the line's
time unit that is fine enough for all of them. Callers know a task by its id, and the code by its index in `tasks`.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from operator import mul
from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from balancing.model.limits import MAX_OPERATORS_PER_STATION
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

_ZERO = Decimal(0)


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
        [], description="The kinds that the task needs. A kind that some station lists is found only there."
    )
    uses: Annotated[dict[Name, Time], WITHOUT_BLANKS] = Field(
        {}, description="Amounts that add up in a station, such as floor space."
    )
    max_parallel: Count | None = Field(None, description="The most parallel copies of the station that holds the task.")
    side: Literal[Side, "either"] = Field(
        "either", description="The side of the product. Only a two-sided line uses it."
    )
    area: Label | None = Field(None, description="A place on the product, where one task is in progress at a time.")
    crew: Annotated[Count, Field(le=MAX_OPERATORS_PER_STATION)] = Field(
        1, description="The operators who do the task together, each for its whole time."
    )
    category: Label | None = Field(
        None, description="Your own category, such as value added. It never changes a balance."
    )
    attributes: Annotated[dict[Name, Attribute], WITHOUT_NULLS] = Field(
        {}, description="Your own columns. They come back in exports."
    )

    @field_validator("times")
    @classmethod
    def _drop_empty_times(cls, times: dict[str, Decimal] | None, info: ValidationInfo) -> dict[str, Decimal] | None:
        """Treat an empty `times` as left out if the task has a `time`, so that it does not count as giving both."""
        if not times and info.data.get("time") is not None:
            return None
        return times

    @field_validator("allowed_stations")
    @classmethod
    def _drop_empty_allowed_stations(cls, stations: list[int] | None) -> list[int] | None:
        """Treat an empty list as left out, so that it allows any station."""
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
    """One person of a roster. Each person takes at most one station."""

    name: Label
    pace: Positive = Field(Decimal(1), description="A task takes its planning time divided by this, so 0.9 is slower.")
    times: Annotated[dict[TaskId, Time], WITHOUT_BLANKS] = Field(
        {}, description="This person's own time for a task, whatever the model."
    )
    cannot: Annotated[list[TaskId], WITHOUT_BLANKS] = Field([], description="Tasks that this person does not do.")


@dataclass(frozen=True)
class ExactTimes:
    """These are a line's times as whole numbers of ticks, so that sums of them are exact and quick."""

    planning: list[int]  # [task]: its planning time, in ticks of `tick`
    tick: Fraction
    by_model: list[list[int]]  # [task][model]: its time, in ticks of `model_tick`. Without models, each row is empty.
    model_tick: Fraction
    shares: list[Fraction]  # [model]: its share of the demand. The shares sum to one.

    @property
    def total(self) -> Fraction:
        """The sum of all planning times, in the line's time unit."""
        return sum(self.planning) * self.tick


class Line(Input):
    """An assembly line's work. Tasks come in any order; stations count from 1."""

    name: Text | None = None
    external_id: TaskId | None = Field(None, description="Your own reference. Lines can be listed by it.")
    revision: TaskId | None = Field(None, description="Your own label for this revision of the line.")
    time_unit: Name | None = Field(None, description="A label such as `s` or `min`. Nothing is converted.")
    tasks: list[Task]
    models: list[Model] = []
    together: list[list[TaskId]] = Field([], description="Each group shares a station.")
    apart: list[list[TaskId]] = Field([], description="No two tasks of a group share a station.")
    stations: list[Workplace] = Field([], description="Describes stations 1, 2, ... It does not set their number.")
    roster: list[Person] = Field(
        [], description="People who differ in pace or skills. With a roster, each station with work needs one of them."
    )

    @cached_property
    def position(self) -> dict[str, int]:
        """Each task's index in `tasks`, by its id."""
        return {task.id: index for index, task in enumerate(self.tasks)}

    @cached_property
    def successors(self) -> list[list[int]]:
        """The indexes of each task's direct successors, without repeats. Unknown predecessors are ignored."""
        successors: list[list[int]] = [[] for _ in self.tasks]
        for index, task in enumerate(self.tasks):
            distinct_predecessors = dict.fromkeys(task.predecessors)
            for predecessor in distinct_predecessors:
                if predecessor in self.position:
                    successors[self.position[predecessor]].append(index)
        return successors

    @cached_property
    def exact(self) -> ExactTimes:
        """The tasks' times in whole ticks. A planning time is the mean over the models, weighted by their shares."""
        # A line without models is worked out as if it had a single one with no name.
        model_names = [model.name for model in self.models] or [""]
        shares = [model.share for model in self.models] or [Decimal(1)]

        times_by_task = [_times_for_models(task, model_names) for task in self.tasks]
        whole_times, model_tick = to_whole_ticks(chain.from_iterable(times_by_task))
        ticks_by_task = []
        for times in times_by_task:
            ticks_by_task.append([whole_times[time] for time in times])

        whole_shares, _ = to_whole_ticks(shares)
        weights = [whole_shares[share] for share in shares]
        total_weight = sum(weights)
        # A weighted mean would not be whole. So the weighted sum is kept, and the tick is divided in its place.
        return ExactTimes(
            planning=[sum(map(mul, ticks, weights)) for ticks in ticks_by_task],
            tick=model_tick / total_weight,
            by_model=ticks_by_task if self.models else [[] for _ in self.tasks],
            model_tick=model_tick,
            shares=[Fraction(weight, total_weight) for weight in weights] if self.models else [],
        )

    @cached_property
    def exact_work(self) -> list[int]:
        """Each task's planning time multiplied by its crew, in ticks of `exact.tick`."""
        return [time * task.crew for time, task in zip(self.exact.planning, self.tasks, strict=True)]

    @cached_property
    def largest_crew(self) -> int:
        """The most operators that any one task needs."""
        return max(task.crew for task in self.tasks)

    def uses(self, name: str) -> tuple[list[int], Fraction]:
        """Return each task's amount of one name in `uses`, in whole ticks, and the size of that tick."""
        amounts = [task.uses.get(name, _ZERO) for task in self.tasks]
        whole_amounts, tick = to_whole_ticks(amounts)
        return [whole_amounts[amount] for amount in amounts], tick

    def fixed_equipment(self) -> dict[str, set[int]]:
        """Return the numbers of the stations that have each kind of equipment, for the kinds that any station lists."""
        stations_by_kind: dict[str, set[int]] = {}
        for number, station in enumerate(self.stations, start=1):
            for kind in station.equipment:
                stations_by_kind.setdefault(kind, set()).add(number)
        return stations_by_kind

    def zones(self) -> list[set[int] | None]:
        """Return, for each task, the stations that it allows and that have all the fixed equipment that it needs.

        None stands for any station.
        """
        stations_by_kind = self.fixed_equipment()
        zones: list[set[int] | None] = []
        for task in self.tasks:
            station_sets = [stations_by_kind[kind] for kind in task.equipment if kind in stations_by_kind]
            if task.allowed_stations:
                station_sets.append(set(task.allowed_stations))
            zones.append(set.intersection(*station_sets) if station_sets else None)
        return zones

    def current_stations(self) -> dict[str, int]:
        """Return the station where each task is done today, by task id, for the tasks that have one."""
        return {task.id: task.current_station for task in self.tasks if task.current_station}


def _times_for_models(task: Task, model_names: list[str]) -> list[Decimal]:
    """Return a task's time for each of the models. A time that is not given is 0."""
    if task.times:
        return [task.times.get(name, _ZERO) for name in model_names]
    return [task.time or _ZERO] * len(model_names)


def to_whole_ticks(values: Iterable[Decimal]) -> tuple[dict[Decimal, int], Fraction]:
    """Find the largest tick of the form 1/n of which all the values are whole multiples.

    Return the number of ticks in each distinct value, and the tick.
    """
    ratios = {value: value.as_integer_ratio() for value in set(values)}
    denominators = {denominator for _, denominator in ratios.values()}
    ticks_per_unit = math.lcm(*denominators)
    ticks = {value: numerator * (ticks_per_unit // denominator) for value, (numerator, denominator) in ratios.items()}
    return ticks, Fraction(1, ticks_per_unit)
