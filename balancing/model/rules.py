"""The rules that say which tasks may share a station. Each room that knows rules has them under these names."""

from typing import Literal

Restriction = Literal[
    "allowed_stations",
    "together",
    "apart",
    "peak_time",
    "max_moves",
    "equipment",
    "max_equipment",
    "limits",
    "max_overrun_probability",
    "parallel",
    "max_parallel",
    "cannot",
    "operators",
    "max_operators",
    "side",
    "area",
]
