"""This module lists the solving methods, and says what each can do.

Both `/v1/methods` and the checks on a request follow from this table.
"""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Literal, get_args

from pydantic import BaseModel

from balancing.model.request import Objective
from balancing.model.rules import Restriction
from balancing.planning import options

# A kind is a layout or a way of staffing the stations. A plan has one of each, and its method must cover both.
LayoutOrStaffing = Literal["straight", "u", "two_sided", "single", "parallel", "roster", "at_once"]

# Every method covers "straight" and "single", so no refusal needs words for those.
KIND_IN_WORDS: dict[LayoutOrStaffing, str] = {
    "u": "U-lines",
    "two_sided": "two-sided lines",
    "parallel": "parallel stations",
    "roster": "a roster",
    "at_once": "operators who work at once",
}

# These are spelt out, so that every method but `auto` refuses a new rule until it has been taught that rule.
_CLASSIC_RULES: tuple[Restriction, ...] = ("allowed_stations", "together", "apart", "peak_time", "max_moves")
_MAX_MILP_TASKS = 500


@dataclass(frozen=True)
class Method:
    """This describes a solving method, and the objectives, rules and kinds of line that it supports."""

    name: str  # This is also the name of its module in `balancing.methods`.
    summary: str
    objectives: tuple[Objective, ...]  # The first is its default.
    options: type[BaseModel] = options.NoOptions
    # Every method supports `together`, because such tasks are merged into one before the method sees them.
    restrictions: tuple[Restriction, ...] = ("together",)
    kinds: tuple[LayoutOrStaffing, ...] = ("straight", "single")
    max_tasks: int | None = None
    needs_feasible_start: bool = False  # The method only improves a balance, so a `start` must not break any rule.

    def load(self) -> ModuleType:
        """Import the method's module. This is put off so that a process which only checks requests loads no solver."""
        return import_module(f"balancing.methods.{self.name}")


_ALL_METHODS = (
    Method(
        name="auto",
        summary="A portfolio of beam search, annealing and exact re-solving. The best choice for every objective.",
        objectives=get_args(Objective),
        options=options.AutoOptions,
        restrictions=get_args(Restriction),
        kinds=get_args(LayoutOrStaffing),
    ),
    Method(
        name="probabilistic",
        summary="Hazır, Agi and Guérin's priority rules with a probabilistic rule for closing stations.",
        objectives=("smoothness",),
        options=options.ProbabilisticOptions,
    ),
    Method(
        name="branch_and_bound",
        summary="İmat's depth-first branch and bound, with corrected bounds and a memory of visited states.",
        objectives=("smoothness",),
        options=options.BranchAndBoundOptions,
        max_tasks=2000,
    ),
    Method(
        name="milp",
        summary="The integer programmes of İmat and of Rachamadugu and Talbot, and those for types 1 and 2.",
        objectives=("smoothness", "mad", "min_stations", "min_cycle_time"),
        options=options.MilpOptions,
        restrictions=_CLASSIC_RULES,
        max_tasks=_MAX_MILP_TASKS,
    ),
    Method(
        name="leveling",
        summary="Rachamadugu and Talbot's transfers and exchanges, which level a given balance.",
        objectives=("mad",),
        needs_feasible_start=True,
    ),
    Method(
        name="lb_albp",
        summary="Pastor's hierarchical integer programmes for the lexicographic bottleneck.",
        objectives=("lexicographic",),
        options=options.LbAlbpOptions,
        restrictions=_CLASSIC_RULES,
        max_tasks=_MAX_MILP_TASKS,
    ),
    Method(
        name="epal",
        summary="Rekiek's grouping genetic algorithm for equal piles, and its multi-objective form for mixed models.",
        objectives=("equal_piles", "mixed_model"),
        options=options.EpalOptions,
        restrictions=_CLASSIC_RULES,
        max_tasks=2000,
    ),
    Method(
        name="rpw",
        summary="Helgeson and Birnie's ranked positional weights.",
        objectives=("min_stations", "min_cycle_time"),
    ),
    Method(
        name="hoffmann",
        summary="Hoffmann's fullest station first, with Gehrlein and Patterson's theta.",
        objectives=("min_stations", "min_cycle_time"),
        options=options.HoffmannOptions,
    ),
)

METHODS = {method.name: method for method in _ALL_METHODS}
