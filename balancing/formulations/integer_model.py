"""An integer programme with whole coefficients, stated once for either solver."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from balancing.core.problem import INFINITE

Terms = Iterable[tuple[int, int]]  # (variable, coefficient)
Held = list[dict[int, int]]  # by station, then task: the binary that puts the task there
Crewing = list[list[int]]  # by station, then crew: the binary that puts the crew there
OnSolution = Callable[[Sequence[float]], object]


class OutOfTime(Exception):
    """The search halted while a model was being built for it."""


class Row(NamedTuple):
    variables: list[int]
    coefficients: list[int]
    low: int
    high: int


class Interval(NamedTuple):
    start: int  # a variable
    length: int
    is_present: int | None = None  # a binary


@dataclass
class IntegerModel:
    """Minimise `offset` + the linear `objective` + the squares of the variables in `squared`.

    A large model takes seconds to build and to hand to a solver. Both raise `OutOfTime` once `is_wanted()` is false.
    """

    is_wanted: Callable[[], bool]
    domains: list[tuple[int, int]] = field(default_factory=list)
    is_branched: list[bool] = field(default_factory=list)  # the others come out whole by themselves
    rows: list[Row] = field(default_factory=list)
    objective: dict[int, int] = field(default_factory=dict)
    squared: list[int] = field(default_factory=list)
    disjoint: list[list[Interval]] = field(default_factory=list)  # like `squared`, for CP-SAT alone
    ties: list[tuple[int, int, int]] = field(default_factory=list)  # likewise: a binary makes two variables equal
    offset: int = 0
    hint: dict[int, int] = field(default_factory=dict)

    def check_clock(self) -> None:
        """Raise `OutOfTime` if nobody waits for this model any more."""
        if not self.is_wanted():
            raise OutOfTime

    def variable(self, low: int, high: int, is_branched: bool = True) -> int:
        self.check_clock()
        self.domains.append((low, high))
        self.is_branched.append(is_branched)
        return len(self.domains) - 1

    def require(self, terms: Terms, low: int = -INFINITE, high: int = INFINITE) -> None:
        self.check_clock()
        kept = [term for term in terms if term[1]]
        self.rows.append(Row([term[0] for term in kept], [term[1] for term in kept], low, high))
