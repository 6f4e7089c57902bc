"""These are the sizes past which an input is refused. Those in `Limits` can be changed, and the others are fixed."""

from dataclasses import dataclass

from balancing.model.faults import Fault, fault


@dataclass(frozen=True, kw_only=True)
class Limits:
    """These are the largest inputs that are accepted.

    `arcs` also caps the entries in groups, in the roster, and in equipment and uses. `time_limit` is in seconds,
    `workbook_bytes` counts workbooks after unpacking, and `people` is the size of a roster.
    """

    tasks: int = 10_000
    arcs: int = 200_000
    stations: int = 10_000
    models: int = 100
    time_limit: float = 3600
    workbook_bytes: int = 200 * 2**20
    people: int = 1000


DEFAULT_LIMITS = Limits()

MAX_OPERATORS_PER_STATION = 20  # Operators in one multi-manned station.
MAX_EQUIPMENT_KINDS = 200  # Kinds of equipment on a line.
MAX_ATTRIBUTES = 200  # Distinct names in the tasks' `attributes`.
MAX_ATTRIBUTE_VALUES = 1_000_000  # Values in the `attributes` of all tasks together.
MAX_USES = 50  # Distinct names in the tasks' `uses`.
# The solvers keep a table with a cell for each task and each person who has any times of their own.
MAX_OWN_TIME_CELLS = 2_000_000


def past_limit(what: str, amount: float, limit: float, *path: str | int) -> list[Fault]:
    """Return a list with one fault at `path` if `amount` is past `limit`, and an empty list otherwise.

    `what` names the amount in the message.
    """
    if amount <= limit:
        return []
    return [fault("limit_exceeded", f"{what}: {amount:,.15g} is past the limit of {limit:,.15g}", *path)]
