"""How the command line and the workers begin, so that neither keeps its user waiting for the compiler."""

from balancing.core import plain_python
from balancing.model.request import Request
from balancing.model.result import Result
from balancing.planning.plan import Plan
from balancing.solving import compilation
from balancing.solving.cold_start import MAX_TASKS_IN_PLAIN_PYTHON, prove_before_loading
from balancing.solving.solve import solver_for


def prove_without_kernels(plan: Plan, request: Request) -> Result | None:
    """Return a proof if plain Python finishes one in a moment, so that the command needs no progress bar."""
    return prove_before_loading(plan, request, solver_for(plan))


def prepare_command(plan: Plan) -> None:
    """Load the plan's kernels. If they must be compiled first, a small line goes ahead without them."""
    families = compilation.families_for(plan)
    if plan.method.name == "auto" and len(plan.line.tasks) <= MAX_TASKS_IN_PLAIN_PYTHON:
        plain_python.prefer_to_waiting()
        compilation.load_if_compiled(families)
    else:
        compilation.warm(families)


def prepare_worker() -> bool:
    """Load the kernels of a plain line, and return whether they were compiled already.

    Jobs run as plain Python for as long as their kernels are missing. So that few do, a worker that finds the cache
    empty has all families compiled in the background. Each is loaded only when a job first needs it.
    """
    plain_python.prefer_to_waiting()
    if compilation.load_if_compiled(["plain"]):
        return True
    compilation.start_compiling(compilation.ALL_FAMILIES)
    compilation.load_in_background(["plain"])
    return False
