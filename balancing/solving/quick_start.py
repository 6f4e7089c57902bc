"""A process that solves one line. Loading the compiled kernels takes longer than a small line does without them."""

import threading
import time

from balancing.core import cache, jit
from balancing.core.alarms import alarm
from balancing.model.limits import Limits
from balancing.model.line import Line
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.planning.registry import METHODS
from balancing.solving import compilation
from balancing.solving.solve import solve

_MOST_TASKS_AT_ONCE = 40
_SECONDS_AT_ONCE = 0.4  # what a line that needs the kernels after all has lost
_LEAST_TIME_LIMIT = 5  # under a shorter one, the trial's stages would be cut short without its knowing
_MOST_TASKS_UNCOMPILED = 100  # a longer line does better to wait for the compiler


def solved_at_once(line: Line, request: Request, limits: Limits) -> Result | None:
    """A proof, if plain Python finishes one in a moment."""
    if request.method != "auto" or len(line.tasks) > _MOST_TASKS_AT_ONCE or request.time_limit < _LEAST_TIME_LIMIT:
        return None
    stop = threading.Event()
    with jit.interpreted(), alarm(time.monotonic() + _SECONDS_AT_ONCE, stop.set):
        result = solve(line, request.model_copy(update={"threads": 1}), stop=stop, limits=limits)
    if stop.is_set() or result.outcome not in ("optimal", "infeasible"):
        return None
    if not cache.seems_filled():
        compilation.start_compiling(METHODS)
    return result


def prepare_for(line: Line, request: Request) -> None:
    if request.method == "auto" and len(line.tasks) <= _MOST_TASKS_UNCOMPILED:
        compilation.warm_soon([request.method])
    else:
        compilation.warm([request.method])
