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


DEFAULT_LIMITS = Limits()


def past_limit(what: str, found: float, limit: float, *path: str | int) -> list[Fault]:
    if found <= limit:
        return []
    return [fault("limit_exceeded", f"{what}: {found:,.15g} is past the limit of {limit:,.15g}", *path)]
