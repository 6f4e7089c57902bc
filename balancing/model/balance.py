"""A balance as callers see it: stations, metrics and broken rules, in the line's own ids and unit."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from balancing.model.line import Side
from balancing.model.quantities import Number
from balancing.model.rules import Restriction


class Output(BaseModel):
    """Base of everything sent back. Every field is always present, so the schema marks it required."""

    model_config = ConfigDict(protected_namespaces=(), json_schema_serialization_defaults_required=True)


class Violation(Output):
    """A rule that an assignment breaks."""

    code: Literal["unassigned", "stations", "precedence", "cycle_time", "roster", "crew", "schedule", Restriction]
    detail: str
    tasks: list[str]
    station: int | None = None


class TimedTask(Output):
    id: str
    start: Number = Field(description="From the moment that the unit reaches the station.")
    end: Number


class OperatorSchedule(Output):
    """What one operator does on a unit, while others work on it too."""

    side: Side | None = Field(description="Null unless the line is two-sided.")
    load: Number = Field(description="The sum of the tasks' times, without any waiting.")
    tasks: list[TimedTask]


class Station(Output):
    number: int
    tasks: list[str] = Field(description="In an order a worker can follow.")
    load: Number = Field(description="All its work on one unit. A crew's task counts for each member.")
    idle: Number = Field(description="Operators x cycle time, less the load; negative where overloaded.")
    model_loads: dict[str, Number] | None = Field(None, description="The load for each model.")
    overrun_probability: float | None = Field(None, description="Assumes independent, normal task times.")
    name: str | None = Field(None, description="From the line's `stations`.")
    operators: int = Field(1, description="The people in it: its copies, or those who work at once. It may have none.")
    cycle: Number = Field(
        description="The time that it needs per unit: its load over its copies, or its last task's end."
    )
    operator: str | None = Field(None, description="From the roster.")
    return_tasks: list[str] | None = Field(None, description="On a U-line, those of `tasks` done on the way back.")
    schedule: list[OperatorSchedule] | None = Field(None, description="One for each operator, where they work at once.")
    current_number: int | None = Field(
        None, description="With `insert_stations`: its number today, or null if it is new."
    )
    equipment: list[str] = Field([], description="The kinds that its tasks need.")
    uses: dict[str, Number] = {}

    @model_validator(mode="before")
    @classmethod
    def _as_first_stored(cls, fields: Any) -> Any:
        return {"cycle": fields.get("load")} | fields if isinstance(fields, dict) else fields


class Metrics(Output):
    """Efficiency and the measures of evenness are over operators, each with their own work on a unit."""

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
    def _as_first_stored(cls, fields: Any) -> Any:
        return {"operators": fields.get("stations")} | fields if isinstance(fields, dict) else fields


class BalanceSummary(Output):
    id: str | None = Field(None, description="Set once the balance is stored.")
    name: str | None = Field(None, description="As its job or its proposal has it.")
    line_id: str | None = None
    cycle_time: Number = Field(description="The one asked for, or else the longest `cycle`.")
    violations: list[Violation]
    metrics: Metrics


class Balance(BalanceSummary):
    stations: list[Station]
    warnings: list[str] = Field([], description="No rule is broken, but it deserves a look.")

    @property
    def assignment(self) -> dict[str, int]:
        """Station number by task id."""
        return {task: station.number for station in self.stations for task in station.tasks}

    @property
    def has_schedule(self) -> bool:
        return self.stations[0].schedule is not None

    @property
    def returning(self) -> set[str]:
        """The tasks on a U's way back."""
        return {task for station in self.stations for task in station.return_tasks or ()}


class Move(Output):
    """A task that changes station. A station is null where the task had or has none.

    Each is numbered as on its own line, so the two may be equal where stations were inserted.
    """

    task: str
    from_station: int | None
    to_station: int | None
