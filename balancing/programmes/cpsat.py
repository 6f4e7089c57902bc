"""Solving a programme with CP-SAT, whose arithmetic is exact."""

import math
import threading

from ortools.sat.python import cp_model

from balancing.incumbent import Search
from balancing.problem import INFINITE
from balancing.programmes.programme import OnSolution, Programme

_EXACT_IN_A_FLOAT = 2**53


class _Relay(cp_model.CpSolverSolutionCallback):
    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        self._on_solution(list(self.response_proto.solution))


def solve(programme: Programme, search: Search, seconds: float, on_solution: OnSolution, workers: int) -> int | None:
    """Returns a proved lower bound on the objective, INFINITE if there is no solution, or None."""
    if any(low > high for low, high in programme.domains):
        return INFINITE
    model, solver, is_over = _load(programme), cp_model.CpSolver(), threading.Event()
    solver.parameters.max_time_in_seconds = max(1e-3, min(seconds, search.seconds_left))
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = search.seed % 2**31
    solver.parameters.catch_sigint_signal = False

    def pass_on_halt() -> None:
        while not is_over.wait(0.02):
            if search.halt[0]:
                solver.stop_search()  # lost if the search has not begun, so it is repeated

    threading.Thread(target=pass_on_halt, daemon=True).start()
    try:
        status = solver.solve(model, _Relay(on_solution))
    finally:
        is_over.set()
    if status == cp_model.INFEASIBLE:
        return INFINITE
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE) or abs(solver.best_objective_bound) >= _EXACT_IN_A_FLOAT:
        return None
    return programme.offset + math.ceil(solver.best_objective_bound - 1e-6)


def _load(programme: Programme) -> cp_model.CpModel:
    model = cp_model.CpModel()
    variables = [model.new_int_var(low, high, "") for low, high in programme.domains]
    for row in programme.rows:
        total = cp_model.LinearExpr.weighted_sum([variables[index] for index in row.variables], row.coefficients)
        model.add_linear_constraint(total, row.low, row.high)
    terms = [variables[index] for index in programme.objective]
    for index in programme.squared:
        terms.append(model.new_int_var(0, max(end * end for end in programme.domains[index]), ""))
        model.add_multiplication_equality(terms[-1], variables[index], variables[index])
    weights = [*programme.objective.values(), *[1] * len(programme.squared)]
    model.minimize(cp_model.LinearExpr.weighted_sum(terms, weights))
    for index, value in programme.hint.items():
        model.add_hint(variables[index], value)
    return model
