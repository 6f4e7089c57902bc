"""This module defines each method's options. They are kept apart from the methods, so checking them loads no solver."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from balancing.model.quantities import Count, Input, Time

# These are the priority rules of the method `probabilistic`, under the names that its paper gives them.
PriorityRuleName = Literal[
    "T", "TdS", "TdL", "PW*", "PW", "APW", "PWv", "CPW", "CP", "L", "S",
    "FdS", "LdF", "LP", "F*", "F", "Fv", "Fs", "BNN", "RE", "CF",
]  # fmt: skip
Share = Annotated[float, Field(strict=True, ge=0, le=1)]


class NoOptions(Input):
    """This method has no options."""


class Weights(Input):
    """How much each criterion counts when PROMETHEE II ranks a Pareto set."""

    imbalance: Time = Decimal(1)
    spread: Time = Decimal(1)


class AutoOptions(Input):
    """The options of the method `auto`."""

    weights: Weights = Field(Weights(), description="For `mixed_model`.")


class ProbabilisticOptions(Input):
    """The options of the method `probabilistic`, which tries each of `rules` with each of `alphas`."""

    rules: list[PriorityRuleName] = Field(
        ["F*", "PW*", "LdF", "CPW", "CP", "LP", "RE", "CF"], min_length=1, max_length=21
    )
    alphas: list[Share] = Field([tenths / 10 for tenths in range(9)], min_length=1, max_length=101)
    repeats: Count = Field(1000, description="Balances built for each pair of a rule and an alpha.")
    draw: Literal["per_solution", "per_task"] = Field("per_solution", description="How often a random number is drawn.")


class BranchAndBoundOptions(Input):
    """The options of the method `branch_and_bound`."""

    memory_mb: Annotated[Count, Field(le=1024)] = Field(
        128, description="The memory for the visited states, in megabytes."
    )


class MilpOptions(Input):
    """The options of the method `milp`."""

    formulation: Literal["compact", "pairwise", "quadratic"] = Field(
        "compact", description="How `smoothness` states the squares."
    )
    reductions: bool = Field(
        True,
        strict=True,
        description="Whether to add station windows, a ban on empty stations, and the even-split cut.",
    )


class HoffmannOptions(Input):
    """The options of the method `hoffmann`."""

    theta: Time = Field(Decimal(0), description="Accept a load once its idle time is theta x the mean idle time.")


class LbAlbpOptions(Input):
    """The options of the method `lb_albp`.

    The model `shm` solves one MILP for each rank of load, and `ghm` solves a single weighted one.
    """

    model: Literal["shm", "ghm"] = "shm"
    time_split: Literal["h1", "h2"] = Field("h1", description="Each SHM stage gets all, or half, of the time left.")


class EpalOptions(Input):
    """The options of the method `epal`, which is a genetic algorithm."""

    population: Annotated[Count, Field(ge=4, le=500)] = 36
    generations: Count = 1000
    weights: Weights = Field(Weights(), description="For `mixed_model`.")
