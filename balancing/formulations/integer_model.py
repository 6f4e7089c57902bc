"""This module holds an integer model with whole coefficients, in a form that either CP-SAT or HiGHS can load.

A variable is just its index. A *binary* is a variable that is 0 or 1. A *row* is a linear constraint, which keeps a sum
of *terms* between two limits, and a term is a pair of a variable and its coefficient.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from balancing.core.problem import INFINITE

Term = tuple[int, int]
TaskBinaries = list[dict[int, int]]  # By station and then by task, this gives the binary that puts the task there.
OptionBinaries = list[list[int]]  # By station and then by staffing option, this gives the binary that chooses it.
OnSolution = Callable[[Sequence[float]], object]  # It is called with the value of each variable.


class OutOfTime(Exception):
    """The search halted while a model was being built for it."""


class LinearRow(NamedTuple):
    """The constraint that the variables, each times its coefficient, add up to at least `low` and at most `high`."""

    variables: list[int]
    coefficients: list[int]
    low: int
    high: int


class Interval(NamedTuple):
    """A span of time with a fixed length, which starts at the value of the variable `start`."""

    start: int
    length: int
    is_present: int | None = None  # If this binary is given, the interval exists only while it is 1.


class ConditionalEquality(NamedTuple):
    """The constraint that two variables are equal if the binary `condition` is 1."""

    condition: int
    first: int
    second: int


@dataclass
class IntegerModel:
    """A model that minimises `offset`, plus the linear `objective`, plus the squares of the variables in `squared`.

    A large model takes seconds to build and to hand to a solver. Both raise `OutOfTime` once `is_wanted()` is false.
    """

    is_wanted: Callable[[], bool]
    domains: list[tuple[int, int]] = field(default_factory=list)  # Each variable has a lowest and a highest value.
    is_branched: list[bool] = field(default_factory=list)
    rows: list[LinearRow] = field(default_factory=list)
    objective: dict[int, int] = field(default_factory=dict)  # It maps variables to their costs.
    # Only CP-SAT reads the next three. The intervals in each list of `no_overlaps` must not overlap.
    squared: list[int] = field(default_factory=list)
    no_overlaps: list[list[Interval]] = field(default_factory=list)
    equalities: list[ConditionalEquality] = field(default_factory=list)
    offset: int = 0
    hint: dict[int, int] = field(default_factory=dict)  # The solver starts from these values of some variables.

    @property
    def has_empty_domain(self) -> bool:
        """Whether some variable can take no value at all, which makes the model infeasible."""
        return any(low > high for low, high in self.domains)

    def check_clock(self) -> None:
        """Raise `OutOfTime` if nobody waits for this model any more."""
        if not self.is_wanted():
            raise OutOfTime

    def variable(self, low: int, high: int, is_branched: bool = True) -> int:
        """Add an integer variable from `low` to `high` inclusive, and return its index.

        Set `is_branched` to False if it comes out whole whenever the others do. HiGHS then treats it as continuous.
        """
        self.check_clock()
        self.domains.append((low, high))
        self.is_branched.append(is_branched)
        return len(self.domains) - 1

    def require(self, terms: Iterable[Term], low: int = -INFINITE, high: int = INFINITE) -> None:
        """Add a row that keeps the sum of these terms from `low` to `high` inclusive."""
        self.check_clock()
        variables = []
        coefficients = []
        for variable, coefficient in terms:
            if coefficient:
                variables.append(variable)
                coefficients.append(coefficient)
        self.rows.append(LinearRow(variables, coefficients, low, high))


def sum_of(variables: Iterable[int], coefficient: int = 1) -> list[Term]:
    """Return the terms that add up these variables, all with the same coefficient."""
    return [(variable, coefficient) for variable in variables]


def station_sum(binary_of_task: dict[int, int], amounts: Sequence[int]) -> list[Term]:
    """Return the terms that add up an amount, such as the time, over the tasks that one station holds."""
    return [(binary, amounts[task]) for task, binary in binary_of_task.items()]
