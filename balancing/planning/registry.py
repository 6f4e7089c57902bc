"""What each method can do. `/v1/methods` and the checks on a request follow from this table."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Literal, get_args

from pydantic import BaseModel

from balancing.model.request import Objective
from balancing.model.rules import Restriction
from balancing.planning import options

Kind = Literal["straight", "u", "two_sided", "single", "parallel", "roster", "at_once"]  # layouts and staffings
# Spelt out, so that a named method refuses a new rule until it has been taught it.
_CLASSIC_RULES: tuple[Restriction, ...] = ("allowed_stations", "together", "apart", "peak_time", "max_moves")
_MOST_PROGRAMME_TASKS = 500


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    objectives: tuple[Objective, ...]  # its own first
    options: type[BaseModel] = options.NoOptions
    restrictions: tuple[Restriction, ...] = ("together",)  # groups are contracted before any method sees them
    kinds: tuple[Kind, ...] = ("straight", "single")
    max_tasks: int | None = None
    needs_feasible_start: bool = False

    def load(self) -> ModuleType:
        """Imported late, so that a process which only checks requests loads no solver."""
        return import_module(f"balancing.methods.{self.name}")


METHODS = {
    method.name: method
    for method in (
        Method(
            "auto",
            "A portfolio of beam search, annealing and exact re-solving. The best choice for every objective.",
            get_args(Objective),
            options.AutoOptions,
            get_args(Restriction),
            get_args(Kind),
        ),
        Method(
            "probabilistic",
            "Hazır, Agi and Guérin's priority rules with a probabilistic rule for closing stations.",
            ("smoothness",),
            options.ProbabilisticOptions,
        ),
        Method(
            "branch_and_bound",
            "İmat's depth-first branch and bound, with corrected bounds and a memory of visited states.",
            ("smoothness",),
            options.BranchAndBoundOptions,
            max_tasks=2000,
        ),
        Method(
            "milp",
            "The integer programmes of İmat and of Rachamadugu and Talbot, and those for types 1 and 2.",
            ("smoothness", "mad", "min_stations", "min_cycle_time"),
            options.MilpOptions,
            _CLASSIC_RULES,
            max_tasks=_MOST_PROGRAMME_TASKS,
        ),
        Method(
            "leveling",
            "Rachamadugu and Talbot's transfers and exchanges, which level a given balance.",
            ("mad",),
            needs_feasible_start=True,
        ),
        Method(
            "lb_albp",
            "Pastor's hierarchical integer programmes for the lexicographic bottleneck.",
            ("lexicographic",),
            options.LbAlbpOptions,
            _CLASSIC_RULES,
            max_tasks=_MOST_PROGRAMME_TASKS,
        ),
        Method(
            "epal",
            "Rekiek's grouping genetic algorithm for equal piles, and its multi-objective form for mixed models.",
            ("equal_piles", "mixed_model"),
            options.EpalOptions,
            _CLASSIC_RULES,
            max_tasks=2000,
        ),
        Method("rpw", "Helgeson and Birnie's ranked positional weights.", ("min_stations", "min_cycle_time")),
        Method(
            "hoffmann",
            "Hoffmann's fullest station first, with Gehrlein and Patterson's theta.",
            ("min_stations", "min_cycle_time"),
            options.HoffmannOptions,
        ),
    )
}
