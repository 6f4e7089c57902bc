"""Assembly line balancing. The names in `__all__` are the public interface; the modules beneath may change."""

from typing import TYPE_CHECKING, Any

from balancing.balance import Balance
from balancing.comparison import Comparison, compare
from balancing.evaluation import Proposal, evaluate
from balancing.exports import export
from balancing.faults import Fault, InvalidInput
from balancing.formats.importing import read_line
from balancing.formats.reading import ReadOptions
from balancing.limits import Limits
from balancing.line import Line, Model, Task
from balancing.request import Request
from balancing.result import Result
from balancing.validation import parse_line

if TYPE_CHECKING:
    from balancing.solving import solve

__all__ = [
    "Balance",
    "Comparison",
    "Fault",
    "InvalidInput",
    "Limits",
    "Line",
    "Model",
    "Proposal",
    "ReadOptions",
    "Request",
    "Result",
    "Task",
    "compare",
    "evaluate",
    "export",
    "parse_line",
    "read_line",
    "solve",
]


def __getattr__(name: str) -> Any:
    """`solve` is imported on first use, so that a process which only checks input never loads Numba."""
    if name != "solve":
        raise AttributeError(f"module 'balancing' has no attribute '{name}'")
    from balancing.solving import solve

    return solve
