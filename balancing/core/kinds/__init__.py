"""The kinds of line: how each one orders its balances, bounds them and breaks their ties."""

from balancing.core.kinds.base import LineKind
from balancing.core.kinds.multi_manned import MultiMannedLine
from balancing.core.kinds.single import SingleMannedLine
from balancing.core.kinds.staffed import ParallelLine, RosterLine
from balancing.core.problem import KindName, Problem

__all__ = ["LineKind", "kind_of"]

_KINDS: dict[KindName, type[LineKind]] = {
    "single": SingleMannedLine,
    "parallel": ParallelLine,
    "roster": RosterLine,
    "multi_manned": MultiMannedLine,
}


def kind_of(problem: Problem) -> LineKind:
    """Return the object that scores and bounds this problem's balances."""
    return _KINDS[problem.kind_name](problem)
