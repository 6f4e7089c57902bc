"""Solving a request whose kernels are not loaded yet, and may not even be compiled.

A *kernel* is a function that Numba compiles, and a *family* is the kernels that one kind of request needs. Loading them
takes about a second in each process. Compiling them takes about half a minute, once for each installation.

Kernels can also run as plain Python, hundreds of times more slowly, and that is often enough to prove a small line. So
a short *trial* in plain Python comes first. If it fails and the kernels must be compiled, the library waits for them,
while the service answers as well as it can and adds a warning.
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
_SECONDS_BEFORE_COMPILING = 2
_MAX_TASKS_BEFORE_LOADING = 40
_SECONDS_BEFORE_LOADING = 0.4  # this much is lost on a line that needs the kernels after all
_MIN_TIME_LIMIT_FOR_A_TRIAL = 5  # the search shares out its limit, so a short one would hurry plain Python too much
_POLL_SECONDS = 0.1

_WAITING = "Compiling the solvers that this request needs. This takes up to a minute, and happens only once."
_NOT_COMPILED = (
    "The solvers were still being compiled, so this search was hundreds of times slower than usual. "
    "The same request may do better in a minute."
)

Solver = Callable[[Request, threading.Event], Result]  # it ends early once the event is set


def solve_with_kernels(plan: Plan, request: Request, stop: threading.Event, solver: Solver) -> Result:
    """Return the solver's result, by the first of these ways that applies.

    1. A trial proves a small line in less time than loading the kernels would take.
    2. The kernels are in the cache, so they are loaded and used.
    3. This process must not wait, as in the service, so it searches in plain Python while they are being compiled.
    4. A longer trial proves the line, and the kernels are compiled in the background for next time.
    5. The call waits until they are compiled, and uses them.
    """
    if plain_python.is_interpreting_everything():
        return solver(request, stop)
    proved_result = prove_before_loading(plan, request, solver)
    if proved_result is not None:
        return proved_result
    families = compilation.families_for(plan)
    if compilation.load_if_compiled(families):
        return solver(request, stop)
    if plain_python.is_preferred_to_waiting():
        return _solve_while_compiling(families, request, stop, solver)
    if len(plan.line.tasks) <= MAX_TASKS_IN_PLAIN_PYTHON:
        proved_result = _run_trial(request, _SECONDS_BEFORE_COMPILING, solver)
        if proved_result is not None:
            compilation.start_compiling(families)
            return proved_result
    return _solve_after_compiling(families, request, stop, solver)


def _solve_after_compiling(families: list[str], request: Request, stop: threading.Event, solver: Solver) -> Result:
    """Wait for the compiler, and then solve. A caller who stops the wait gets what plain Python finds at once."""
    logging.getLogger("balancing").warning(_WAITING)
    loader = compilation.load_in_background(families)
    was_stopped = not _wait_for(loader, stop)
    if was_stopped:
        return _solve_while_compiling(families, request, stop, solver)
    compilation.warm(families)  # if the loader failed, this raises its error for the caller to see
    return solver(request, stop)


def prove_before_loading(plan: Plan, request: Request, solver: Solver) -> Result | None:
    """Return a proof if this is the first solve of the process and plain Python finishes it in a moment, else None.

    A process that solves a second line is likely to solve many, and does better to load the kernels.
    """
    if not plain_python.claim_first_solve() or len(plan.line.tasks) > _MAX_TASKS_BEFORE_LOADING:
        return None
    proved_result = _run_trial(request, _SECONDS_BEFORE_LOADING, solver)
    if proved_result is not None:
        compilation.compile_for_later(compilation.families_for(plan))
    return proved_result


def _run_trial(request: Request, seconds: float, solver: Solver) -> Result | None:
    """Let `auto` search in plain Python for a moment, on one thread since more would only contend for the GIL.

    Return its result only if it finished by itself with a proof. One that was cut short may have its proof, but not yet
    its even loads. Named methods and requests with a short time limit get no trial.
    """
    if request.method != "auto" or request.time_limit < _MIN_TIME_LIMIT_FOR_A_TRIAL:
        return None
    is_cut_short = threading.Event()
    with plain_python.for_missing_kernels(), alarm(time.monotonic() + seconds, is_cut_short.set):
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
