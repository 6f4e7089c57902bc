"""This module defines what a peer, which is another open solver, reports, and runs CP-SAT so as to report it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from balancing import Line

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel


class PeerSolution(NamedTuple):
    """The objective value of a balance that a peer found, and the time that the peer took to find it."""

    seconds: float
    value: float


@dataclass
class PeerRun:
    """The ever better balances that a peer found on one instance, and whether it proved the last one optimal."""

    history: list[PeerSolution] = field(default_factory=list)
    is_proved: bool = False

    @property
    def value(self) -> float | None:
        """Return the value of the best balance, or None if the peer found none."""
        return self.history[-1].value if self.history else None

    def __str__(self) -> str:
        """Describe the best balance, as in "27 at 0.154 s, proved"."""
        text = "nothing"
        if self.history:
            best = self.history[-1]
            text = f"{best.value:.10g} at {best.seconds:.3f} s"
        if self.is_proved:
            text += ", proved"
        return text


# A peer takes the line, the request's fields, the time limit in seconds and the number of threads.
Peer = Callable[[Line, dict[str, Any], float, int], PeerRun]


def run_cp_sat(model: "CpModel", time_limit: float, threads: int) -> PeerRun:
    """Solve a CP-SAT model, and record the time and the value of each solution that it finds."""
    from ortools.sat.python import cp_model

    run = PeerRun()

    class SolutionRecorder(cp_model.CpSolverSolutionCallback):
        """A callback that adds each of CP-SAT's solutions to the run's history."""

        def on_solution_callback(self) -> None:
            run.history.append(PeerSolution(self.wall_time, round(self.objective_value)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = threads
    status = solver.solve(model, SolutionRecorder())
    run.is_proved = status == cp_model.OPTIMAL
    return run
