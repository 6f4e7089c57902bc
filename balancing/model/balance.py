"""This module defines a balance as callers see it: its stations, its metrics and the rules that it breaks.

A balance is an assignment of tasks to stations that has been checked and measured. It uses the line's own task ids and
time unit. Balances are stored as JSON, so these models must also read those that earlier releases stored.
"""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from balancing.model.line import Side
from balancing.model.quantities import Number
from balancing.model.rules import Restriction


class Output(BaseModel):
    """This is the base of everything that is sent back. Every field is always sent, so the schema marks it required."""

    model_config = ConfigDict(protected_namespaces=(), json_schema_serialization_defaults_required=True)


class Violation(Output):
    """A rule that an assignment breaks."""

    code: Literal["unassigned", "stations", "precedence", "cycle_time", "roster", "crew", "schedule", Restriction]
    detail: str
    tasks: list[str]
    station: int | None = None


class TimedTask(Output):
    """A task in an operator's schedule, with the times at which it starts and ends."""

    id: str
    start: Number = Field(description="Counted from the moment that the unit reaches the station.")
    end: Number


class OperatorSchedule(Output):
    """What one operator does on a unit, while others work on it too."""

    side: Side | None = Field(description="Null unless the line is two-sided.")
    load: Number = Field(description="The sum of the tasks' times, without any waiting.")
    tasks: list[TimedTask]


class Station(Output):
    """One station of a balance, with its tasks, its load and its staff."""

    number: int
    tasks: list[str] = Field(description="In an order a worker can follow.")
    load: Number = Field(description="All its work on one unit. A crew's task counts for each member.")
    idle: Number = Field(description="Operators x cycle time, less the load; negative where overloaded.")
    model_loads: dict[str, Number] | None = Field(None, description="The load for each model.")
    overrun_probability: float | None = Field(None, description="Assumes independent, normal task times.")
    name: str | None = Field(None, description="From the line's `stations`.")
    operators: int = Field(1, description="The people in it: its copies, or those who work at once. It may have none.")
    cycle: Number = Field(
        description="The time that it needs per unit: its load divided by its copies, or its last task's end."
    )
    operator: str | None = Field(None, description="The name of its person from the roster.")
    return_tasks: list[str] | None = Field(None, description="On a U-line, those of `tasks` done on the way back.")
    schedule: list[OperatorSchedule] | None = Field(None, description="One for each operator, where they work at once.")
    current_number: int | None = Field(
        None, description="With `insert_stations`: its number today, or null if it is new."
    )
    equipment: list[str] = Field([], description="The kinds that its tasks need.")
    uses: dict[str, Number] = {}

    @model_validator(mode="before")
    @classmethod
    def _default_cycle_to_load(cls, fields: Any) -> Any:
        """Fill in `cycle` for a station that was stored without it. Such a station has one operator."""
        if not isinstance(fields, dict):
            return fields
        return {"cycle": fields.get("load")} | fields


class Metrics(Output):
    """The measures of a balance.

    Efficiency and the measures of evenness are taken over the operators, each with their own work on a unit.
    """

    stations: int
    operators: int = Field(description="The headcount.")
    equipment: dict[str, int] = Field({}, description="How many of each kind are needed. Each copy has its own.")
    total_time: Number
    max_load: Number = Field(description="The longest `cycle`.")
    min_load: Number
    mean_load: Number
    efficiency: Number = Field(description="Total time / (operators x cycle time).")
    balance_delay: Number = Field(description="1 - efficiency.")
    idle_time: Number
    sum_squared_loads: Number
    squared_idle_time: Number
    smoothness_index: Number = Field(description="Moodie and Young: sqrt(sum((max load - load)^2)).")
    mad: Number = Field(description="Mean absolute deviation of the loads.")
    variance: Number
    range: Number
    cumulative_difference: Number = Field(description="Sum over stations of |work so far - even share so far|.")
    balance_index: Number = Field(description="Rekiek: sqrt(sum((load - mean)^2)) / mean.")
    sorted_loads: list[Number] = Field(description="Heaviest first.")
    model_spread: Number = Field(description="Mean over stations of the standard deviation between models.")
    peak_load: Number = Field(description="The heaviest load of any one model, for each operator.")
    overrun_probability: float | None = Field(
        None, description="Chance that any station overruns a cycle. Assumes independent, normal task times."
    )

    @model_validator(mode="before")
    @classmethod
    def _default_operators_to_stations(cls, fields: Any) -> Any:
        """Fill in `operators` for metrics that were stored without it. Such a balance has one at each station."""
        if not isinstance(fields, dict):
            return fields
        return {"operators": fields.get("stations")} | fields


class BalanceSummary(Output):
    """A balance without its list of stations."""

    id: str | None = Field(None, description="Set once the balance is stored.")
    name: str | None = Field(None, description="The name of its job or its proposal.")
    line_id: str | None = None
    cycle_time: Number = Field(description="The one asked for, or else the longest `cycle`.")
    violations: list[Violation]
    metrics: Metrics


class Balance(BalanceSummary):
    """An assignment of tasks to stations that has been checked and measured."""

    stations: list[Station]
    warnings: list[str] = Field([], description="Things that break no rule, but deserve a look.")

    @property
    def assignment(self) -> dict[str, int]:
        """The number of each task's station, by task id."""
        return {task: station.number for station in self.stations for task in station.tasks}

    @property
    def has_schedule(self) -> bool:
        """Whether the stations are multi-manned, and so have schedules. Either all of them do, or none does."""
        return self.stations[0].schedule is not None

    @property
    def returning(self) -> set[str]:
        """The ids of the tasks that are done on the way back of a U-line."""
        return {task for station in self.stations for task in station.return_tasks or ()}


class Move(Output):
    """A task that changes station. A station is null where the task had or has none.

    Each station is numbered as on its own line, so the two numbers may be equal where stations were inserted.
    """

    task: str
    from_station: int | None
    to_station: int | None
