"""What the checker is given: a line, an assignment of it, and the terms that a request adds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from balancing.model.line import Line


@dataclass(frozen=True)
class Terms:
    """The caps that a request adds to the line's own rules."""

    cycle_time: Fraction | None = None
    stations: int | None = None
    peak_time: Fraction | None = None
    max_moves: int | None = None
    homes: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Case:
    line: Line
    assignment: Mapping[str, int]
    terms: Terms

    def by_station(self, tasks: Iterable[str]) -> dict[int, list[str]]:
        found = defaultdict(list)
        for task in tasks:
            if task in self.assignment:
                found[self.assignment[task]].append(task)
        return dict(sorted(found.items()))

    @cached_property
    def stations(self) -> dict[int, list[str]]:
        """The tasks of each station that has any."""
        return self.by_station(task.id for task in self.line.tasks)
