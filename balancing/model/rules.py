"""This module names the rules, which restrict the tasks that may share a station.

The packages `scoring`, `planning` and `solving` each have a table `RULES`, with an entry for every one of these names.
"""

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
