"""The sizes past which an input is refused."""

from dataclasses import dataclass

from balancing.model.faults import Fault, fault


@dataclass(frozen=True, kw_only=True)
class Limits:
    tasks: int = 10_000
    arcs: int = 200_000
    stations: int = 10_000
    models: int = 100
    time_limit: float = 3600
    workbook_bytes: int = 200 * 2**20
    people: int = 1000


DEFAULT_LIMITS = Limits()
MOST_AT_ONCE = 20  # operators who work on one unit in a station
MOST_KINDS = 200  # of equipment
MOST_ATTRIBUTES, MOST_ATTRIBUTE_VALUES = 200, 1_000_000  # names; and values on the whole line
MOST_USES = 50  # names in `uses`
MOST_OWN_TIMES = 2_000_000  # tasks, times the people who have any time of their own: the solvers tabulate them


def past_limit(what: str, found: float, limit: float, *path: str | int) -> list[Fault]:
    if found <= limit:
        return []
    return [fault("limit_exceeded", f"{what}: {found:,.15g} is past the limit of {limit:,.15g}", *path)]
