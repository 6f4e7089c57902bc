"""This module defines the result of a request: the best balance found, what was proved, or why there is no balance."""

from typing import Literal

from pydantic import Field

from balancing.model.balance import Balance, BalanceSummary, Move, Output
from balancing.model.quantities import Number
from balancing.model.request import Objective
from balancing.model.rules import Restriction

Outcome = Literal["optimal", "feasible", "infeasible", "unknown"]


class Improvement(Output):
    """A moment at which the search found a better balance, and the objective value of that balance."""

    seconds: float
    value: Number


class Conflict(Output):
    """One of a set of restrictions that cannot all hold."""

    kind: Restriction
    tasks: list[str]
    detail: str


class Remedies(Output):
    """Changes that each allow a balance on their own. A checked balance was found for each."""

    cycle_time: Number | None = None
    stations: int | None = None
    operators: int | None = None


class _ResultFields(Output):
    """These are the fields that a result and its summary share."""

    outcome: Outcome = Field(description="`optimal` and `infeasible` are proofs; `unknown` has no balance.")
    objective: Objective
    method: str
    value: Number | None = None
    lower_bound: Number | None = Field(None, description="No balance has a lower value.")
    gap: Number | None = Field(None, description="(value - lower_bound) / value.")
    seconds: float
    message: str
    warnings: list[str] = []


class ResultSummary(_ResultFields):
    """A result without its long lists."""

    balance: BalanceSummary | None = None


class Result(_ResultFields):
    """The answer to a request: the best balance that was found, or the reasons why there is none."""

    history: list[Improvement] = []
    balance: Balance | None = None
    alternatives: list[Balance] = Field([], description="The rest of a Pareto set, in ranked order.")
    moves: list[Move] | None = Field(None, description="Tasks that left their `start` or `current_station`.")
    conflicts: list[Conflict] = Field([], description="When infeasible: restrictions that cannot all hold.")
    remedies: Remedies | None = Field(None, description="When infeasible: what would work instead.")
