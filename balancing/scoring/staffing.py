"""What a station's tasks cost in time, given how it is staffed. Each station has one operator."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from balancing.model.balance import Violation
from balancing.model.line import Line
from balancing.model.quantities import at_least, plain
from balancing.scoring.case import Case


def load_of(line: Line, tasks: Iterable[str]) -> Fraction:
    return sum(line.exact.planning[line.position[task]] for task in tasks) * line.exact.tick


def overloads(case: Case) -> Iterator[Violation]:
    if (cycle_time := case.terms.cycle_time) is None:
        return
    for station, tasks in case.stations.items():
        if (load := load_of(case.line, tasks)) > cycle_time:
            detail = f"station {station} has a load of {at_least(load)}, over the cycle time {plain(cycle_time)}"
            yield Violation(code="cycle_time", detail=detail, tasks=tasks, station=station)
