"""This library balances assembly lines: it assigns their tasks to stations.

Build a `Line` with `parse_line` or `read_line`, and pass it to `solve` with a `Request`. Use `evaluate` to check and
measure an assignment of your own. The names in `__all__` are the public interface, and the modules beneath may change.
"""

from typing import TYPE_CHECKING, Any

from balancing.formats.exporting import export
from balancing.formats.importing import read_files, read_line
from balancing.formats.reading.options import ReadOptions
from balancing.formats.reading.questions import Question, Unreadable
from balancing.model.balance import Balance
from balancing.model.faults import Fault, InvalidInput
from balancing.model.limits import Limits
from balancing.model.line import Line, Model, Person, Task, Workplace
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.model.validation import parse_line
from balancing.scoring.comparison import Comparison, compare
from balancing.scoring.evaluation import Proposal, evaluate

if TYPE_CHECKING:
    from balancing.solving.solve import solve

__all__ = [
    "Balance",
    "Comparison",
    "Fault",
    "InvalidInput",
    "Limits",
    "Line",
    "Model",
    "Person",
    "Proposal",
    "Question",
    "ReadOptions",
    "Request",
    "Result",
    "Task",
    "Unreadable",
    "Workplace",
    "compare",
    "evaluate",
    "export",
    "parse_line",
    "read_files",
    "read_line",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Import `solve` on first use, so that a process which only checks input never loads Numba."""
    if name != "solve":
        raise AttributeError(f"module 'balancing' has no attribute '{name}'")
    from balancing.solving.solve import solve

    return solve
