"""Solving a request whose kernels may not be compiled yet.

Compiling a family of kernels takes about half a minute, once for each installation. Meanwhile the kernels can run as
plain Python, hundreds of times more slowly. That is often enough to prove a small line, so it is tried first. Failing
that, the library waits for the compiler, while the service answers as well as it can and adds a warning.
"""

import logging
import threading
import time
from collections.abc import Callable

from balancing.core import plain_python
from balancing.core.alarms import alarm
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.planning.plan import Plan
from balancing.solving import compilation

MAX_TASKS_IN_PLAIN_PYTHON = 100  # a longer line does better to wait for the compiler
_TRIAL_SECONDS = 2
_MIN_TIME_LIMIT_FOR_A_TRIAL = 5  # under a shorter limit, the trial's stages would be cut short without its knowing
_POLL_SECONDS = 0.1

_WAITING = "Compiling the solvers that this request needs. This takes up to a minute, and happens only once."
_NOT_COMPILED = (
    "The solvers were still being compiled, so this search was hundreds of times slower than usual. "
    "The same request may do better in a minute."
)

Solver = Callable[[Request, threading.Event], Result]  # it ends early once the event is set


def solve_with_kernels(plan: Plan, request: Request, stop: threading.Event, solver: Solver) -> Result:
    """Get the plan's kernels ready, or decide to do without them, and return the solver's result."""
    families = compilation.families_for(plan)
    if plain_python.is_interpreting_everything() or compilation.load_if_compiled(families):
        return solver(request, stop)
    if plain_python.is_preferred_to_waiting():
        return _solve_while_compiling(families, request, stop, solver)

    if len(plan.line.tasks) <= MAX_TASKS_IN_PLAIN_PYTHON:
        with plain_python.for_missing_kernels():
            proof = try_for_quick_proof(request, _TRIAL_SECONDS, solver)
        if proof is not None:
            compilation.start_compiling(families)
            return proof
    logging.getLogger("balancing").warning(_WAITING)
    if not _wait_for(compilation.load_in_background(families), stop):
        return _solve_while_compiling(families, request, stop, solver)
    compilation.warm(families)  # if the loader failed, this raises its error for the caller to see
    return solver(request, stop)


def try_for_quick_proof(request: Request, seconds: float, solver: Solver) -> Result | None:
    """Let `auto` search on one thread for a moment. Return its result only if it finished by itself with a proof."""
    if request.method != "auto" or request.time_limit < _MIN_TIME_LIMIT_FOR_A_TRIAL:
        return None
    is_cut_short = threading.Event()
    with alarm(time.monotonic() + seconds, is_cut_short.set):
        result = solver(request.model_copy(update={"threads": 1}), is_cut_short)
    if is_cut_short.is_set() or result.outcome not in ("optimal", "infeasible"):
        return None
    return result


def _solve_while_compiling(families: list[str], request: Request, stop: threading.Event, solver: Solver) -> Result:
    """Search by plain Python, with each kernel taking over once it is loaded. If that finds nothing, wait and retry."""
    loader = compilation.load_in_background(families)
    with plain_python.for_missing_kernels() as period:
        result = solver(request, stop)
    if not period.was_used:
        return result
    if result.outcome == "unknown" and _wait_for(loader, stop) and compilation.load_if_compiled(families):
        return solver(request, stop)
    if result.outcome in ("feasible", "unknown"):
        result.warnings.append(_NOT_COMPILED)
    return result


def _wait_for(loader: threading.Thread, stop: threading.Event) -> bool:
    """Wait until the loader has ended, and return True. Return False as soon as `stop` is set."""
    while loader.is_alive() and not stop.is_set():
        loader.join(_POLL_SECONDS)
    return not stop.is_set()
